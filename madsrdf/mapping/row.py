"""What the rows of all the tables have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True, kw_only=True)
class Row:
    """One thing that a record may say, with its RDF, its label on the page and an example."""

    rdf: str | Sequence[str]
    """The property, or several that are all given."""
    label: str = ""
    """Empty for what the page does not list."""
    example: str
    """A MARC field, or MADS XML for what has no field of its own."""
    shown: str = ""
    """What the page shows for the example, where that is not simply the text of the subfield."""

    @cached_property
    def properties(self) -> tuple[str, ...]:
        return (self.rdf,) if isinstance(self.rdf, str) else tuple(self.rdf)
