"""What every form that changes links has in common."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import abort, request

from madsrdf.errors import LinkError
from madsrdf.linking.codes import Origin
from madsrdf.site.links.jobs import LinkJobs
from madsrdf.web.editor.editing import editor
from madsrdf.web.services import release_view, services, text_argument

FIELD = {"bib": "The bib's id.", "field": "A tag and its occurrence, such as 700/2."}


@contextmanager
def link_jobs() -> Iterator[LinkJobs]:
    """One run of the log. It is kept whole or not at all."""
    release_view()
    try:
        with services().directory.changing() as change:
            yield LinkJobs(change, Origin.BROWSER, request.remote_addr or "", editor().name)
    except LinkError as error:
        abort(409, f"Nothing was changed: {error}.")


def require_unchanged(parameter: str, stamp: str, what: str = "this field") -> None:
    if text_argument(parameter) != stamp:
        raise LinkError(f"{what} has changed since the page was shown; reload the page")
