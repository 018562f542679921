"""What the catalogue gives to those who read a site. Each field has the name of its column."""

from collections import Counter
from enum import StrEnum
from typing import NamedTuple

from madsrdf.linking.codes import Reason, Role, Status

# A name's id is its record's id times this, plus 0 for the heading and 1 or more for a variant.
MAX_NAMES = 65_536


class Published(NamedTuple):
    """An authority or a bib, as far as a list of records needs to know it."""

    id: int
    path: str
    is_bib: bool
    scheme: str
    type: str
    label: str
    is_deprecated: bool
    had_thing: bool

    @property
    def identifier(self) -> str:
        return self.path.rpartition("/")[2]


class Counts(NamedTuple):
    """How many records a scheme has: the live ones by type of heading, and the deprecated."""

    live: Counter[str]
    deprecated: int

    @property
    def total(self) -> int:
        return self.live.total() + self.deprecated


class Name(NamedTuple):
    """A heading or a variant, as search and browsing find it."""

    id: int
    scheme: str
    filing: str
    type: str
    is_live: bool
    label: str
    words: str

    @property
    def record(self) -> int:
        return self.id // MAX_NAMES

    @property
    def is_heading(self) -> bool:
        return self.id % MAX_NAMES == 0

    @property
    def place(self) -> tuple[str, str, int]:
        """In its scheme's filing order."""
        return self.filing, self.type, self.id


class Suggestion(NamedTuple):
    """A name that fits what was typed, with what a list of suggestions shows of its record."""

    name: int
    label: str
    path: str
    heading: str
    type: str
    marc_key: str
    is_deprecated: bool
    variants: str | None
    """One to a line."""

    @property
    def variant(self) -> str:
        """The name that fitted, unless that is the heading."""
        return self.label if self.name % MAX_NAMES else ""


class Activity(StrEnum):
    """What happened to a record, in the terms of the Entity Metadata Management API."""

    ADD = "Add"
    CREATE = "Create"
    UPDATE = "Update"
    DEPRECATE = "Deprecate"


class LoggedChange(NamedTuple):
    """One entry of the log from which the change feed is made."""

    record: int
    activity: Activity
    time: str
    path: str
    is_bib: bool


class FieldRow(NamedTuple):
    """A linkable field of a bib: its state, and the triples that it gives."""

    bib: int
    position: int
    """Below zero for a link whose field is gone."""
    part: int
    """0 for a whole field. A subdivision has a row only if it has a link."""
    name: str
    status: Status
    reason: Reason | None
    heading_reason: Reason | None
    """Why the last search by heading made no link."""
    heading: str
    authority: int | None = None
    role: Role | None = None
    properties: str = ""
    object: str = ""
    """One URI or more, with blanks between."""
    components: str = ""
    """As JSON, those of a subject string whose subdivisions have authorities."""
    heading_key: str = ""
    """For an unlinked field, what it has in common with all others that have its heading."""
