"""What can go wrong: exceptions stop a piece of work, problems are noted and the work goes on."""

from typing import NamedTuple


class MadsrdfError(Exception):
    """The base of every error that madsrdf raises on purpose. Its text is written for the user."""


class InputError(MadsrdfError):
    """A whole file, or the rest of one, cannot be read."""


class RecordError(MadsrdfError):
    """One record cannot be read or converted."""


class ForeignRecordError(RecordError):
    """A record is of a kind that is not read. A load counts it as skipped, under this text."""


class UnencodableError(RecordError):
    """A record has a character that the encoding to be written cannot hold."""


class SiteError(MadsrdfError):
    """A site is missing, wrongly set up, or cannot do what was asked."""


class SiteBusyError(SiteError):
    """Another process is writing to the site."""


class ExternalStoreError(MadsrdfError):
    """The external triple store cannot be reached, or refuses a request."""


class LinkError(MadsrdfError):
    """A link that the rules forbid, or whose bib, field or authority does not exist."""


class QueryError(MadsrdfError):
    """A SPARQL query was refused or stopped. `status` is for HTTP, and `place` is a syntax error's line and column."""

    def __init__(self, message: str, status: int = 400, place: tuple[int, int] = (0, 0)) -> None:
        super().__init__(message)
        self.status, self.place = status, place


class NoStoreError(QueryError):
    """The snapshot that a query was to read cannot be opened. `retry_after` is in seconds, if waiting will help."""

    def __init__(self, message: str = "", retry_after: int = 0) -> None:
        remedy = "if missing, run madsrdf index, and if damaged, madsrdf rebuild"
        super().__init__(message or f"the site's triple store is missing or damaged; {remedy}", 503)
        self.retry_after = retry_after


def cause_of(error: Exception) -> str:
    """For an error of the system, its words without its number and file."""
    return getattr(error, "strerror", None) or str(error)


class Problem(NamedTuple):
    """A warning about a record. Problems of one `kind` are summarised together."""

    kind: str
    field: str
    message: str
