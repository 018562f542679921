"""What the catalogue gives to those who read a site. Each field has the name of its column."""

from collections import Counter
from collections.abc import Sequence
from enum import IntEnum, StrEnum
from typing import NamedTuple

from madsrdf.linking.codes import Reason, Role, Status
from madsrdf.mads.model.labels import label_in, tagged_labels

# A name's id is its record's id times this, plus 0 for the heading and 1 or more for a variant.
MAX_NAMES = 65_536
AS_SUBDIVISION = MAX_NAMES - 1
"""What is added for a place's form as a geographic subdivision."""
FORMS_OF = "781 "
"""Before a scheme's name, the scheme in which those forms are filed. No real one has a blank."""
GONE = "Gone"
"""The type of a record that was erased, or whose load was undone. It has its URI, and no content, keys or names."""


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
    is_reference: bool
    labels: str

    def in_language(self, asked: Sequence[str]) -> "Published":
        """With the label that suits a reader of these languages best."""
        return self._replace(label=label_in(self.labels, asked) or self.label) if self.labels and asked else self

    def in_first_language(self) -> "Published":
        return self._replace(label=tagged_labels(self.labels)[0][1]) if self.labels else self

    @property
    def identifier(self) -> str:
        return self.path.rpartition("/")[2]

    @property
    def is_gone(self) -> bool:
        return self.type == GONE


class Counts(NamedTuple):
    """How many records a scheme has: the live ones by type of heading, and the deprecated."""

    live: Counter[str]
    deprecated: int

    @property
    def total(self) -> int:
        return self.live.total() + self.deprecated


class NameRole(IntEnum):
    """What a name is to its record."""

    VARIANT = 0
    HEADING = 1
    """The heading, or a parallel heading."""
    EQUIVALENT = 2
    """Its heading in another file (7XX)."""
    SUBDIVISION = 3
    """Its form as a geographic subdivision (781)."""


class Name(NamedTuple):
    """A heading or a variant, as search and browsing find it."""

    id: int
    scheme: str
    filing: str
    type: str
    is_live: bool
    label: str
    words: str
    role: int
    language: str
    """Its own, or else its record's."""
    collections: str

    @property
    def record(self) -> int:
        return self.id // MAX_NAMES

    @property
    def is_heading(self) -> bool:
        return self.role == NameRole.HEADING

    @property
    def has_uri(self) -> bool:
        """Whether it is the one name that stands for its record, or for a form as a subdivision."""
        return self.id % MAX_NAMES in (0, AS_SUBDIVISION)

    @property
    def is_subdivision_form(self) -> bool:
        return self.role == NameRole.SUBDIVISION

    @property
    def own_scheme(self) -> str:
        """Its record's."""
        return self.scheme.removeprefix(FORMS_OF)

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
    is_reference: bool
    labels: str
    scheme: str
    has_lccn: bool
    collections: str
    variants: str | None
    """One to a line."""

    @property
    def is_subdivision_form(self) -> bool:
        return self.name % MAX_NAMES == AS_SUBDIVISION

    @property
    def variant(self) -> str:
        """The name that fitted, unless that is the heading."""
        is_another = self.label != self.heading if self.labels else self.name % MAX_NAMES
        return self.label if is_another else ""

    @property
    def other_labels(self) -> list[str]:
        variants = self.variants.split("\n") if self.variants else []
        if not self.labels:
            return variants
        return [label for label in (tagged_labels(self.labels)[0][1], *variants) if label != self.heading]

    def in_language(self, asked: Sequence[str]) -> "Suggestion":
        return self._replace(heading=label_in(self.labels, asked) or self.heading) if self.labels and asked else self


class Activity(StrEnum):
    """What happened to a record, in the terms of the Entity Metadata Management API."""

    ADD = "Add"
    CREATE = "Create"
    UPDATE = "Update"
    DEPRECATE = "Deprecate"
    DELETE = "Delete"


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
