"""046 and 3XX: what RDA says of a person, family, body, place or work, one row for each subfield.

To map a subfield, add its row to `life`, `agents`, `affiliations` or `works`; `row` explains the columns. The page
shows attributes in the order of the rows. The look-ups here are made from the rows and need no change.
"""

from collections.abc import Iterable
from typing import TypeVar

from madsrdf.mapping.attributes import affiliations, agents, life, works
from madsrdf.mapping.attributes.row import ADDRESS, AFFILIATION, Attribute, Date, Language, Place

_Key = TypeVar("_Key")


def _unique(pairs: Iterable[tuple[_Key, Attribute]]) -> dict[_Key, Attribute]:
    found: dict[_Key, Attribute] = {}
    for key, row in pairs:
        if found.setdefault(key, row) is not row:
            raise ValueError(f"the rows for {found[key].subfield} and {row.subfield} both claim {key}")
    return found


def _by_tag() -> dict[str, dict[str, Attribute]]:
    tags: dict[str, dict[str, Attribute]] = {}
    for row in _unique((row.subfield, row) for row in ATTRIBUTES if not row.mads_only).values():
        tags.setdefault(row.tag, {})[row.code] = row
    return tags


def _by_place() -> dict[Place, Attribute]:
    """A row's own place outranks another row's second one."""
    second = {place: row for row in ATTRIBUTES for place in row.places_by_name_type.values()}
    second |= {Place.at(row.also_read_from): row for row in ATTRIBUTES if row.also_read_from}
    own = [(row.place, row) for row in ATTRIBUTES if row.place and not row.shares_place and row.said_of is not ADDRESS]
    return second | _unique((place.without_part, row) for place, row in own)


ATTRIBUTES = [*life.ROWS, *agents.ROWS, *works.ROWS, *affiliations.ROWS]

BY_TAG = _by_tag()
"""The row for each code of each tag."""
BY_PLACE = _by_place()
"""What a child of a top-level element means when it has no `mx:role`."""
BY_NAME = _unique((row.name, row) for row in ATTRIBUTES if row.said_of not in (AFFILIATION, ADDRESS))
"""The rows that are said directly of a thing or an authority."""

AFFILIATION_PARTS = {row.place.element: row for row in ATTRIBUTES if row.place and row.said_of is AFFILIATION}
ADDRESS_LINES = {row.place.part: row for row in ATTRIBUTES if row.place and row.said_of is ADDRESS}
OTHER_ADDRESS_LINE = ADDRESS_LINES[""]
ADDRESS_TAG = OTHER_ADDRESS_LINE.tag
ADDRESS_NOTE = "addressNote"
"""The element in `extension` for an address that has qualifiers and nothing else."""
GROUP = AFFILIATION_PARTS["organization"]
LANGUAGE_NAME = next(row for row in ATTRIBUTES if row.value == Language())

CONTAINERS = frozenset(place.container for place, row in BY_PLACE.items() if row.said_of is not AFFILIATION)
"""The top-level elements whose children are attributes, each by itself."""
PERIOD_ELEMENTS = {"startDate": "start", "endDate": "end"}
PERIOD_CONTAINERS = ("fieldOfEndeavor", "locale")
"""In these, `PERIOD_ELEMENTS` beside a term are its qualifiers and not attributes."""
DATE_ELEMENTS = frozenset(
    {"dateValid", *(place.element for place, row in BY_PLACE.items() if isinstance(row.value, Date))}
)
