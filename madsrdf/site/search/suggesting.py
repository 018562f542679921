"""Suggestions: the records with a name that begins in some way, and what a list shows of each."""

from typing import NamedTuple

import orjson

from madsrdf.site.catalogue.database import Database
from madsrdf.site.load.converter import MAX_NAMES
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import MAX_CANDIDATES
from madsrdf.standards.naco import fold

_MOST_VARIANTS = 100
_SUGGESTIONS = f"""
    SELECT json_group_array(json_array(n.id, n.label, r.path, r.label, r.type, r.marc_key, r.is_deprecated, (
        SELECT group_concat(v.label, char(10)) FROM names v
        WHERE v.id BETWEEN r.id * {MAX_NAMES} + 1 AND r.id * {MAX_NAMES} + {_MOST_VARIANTS})))
    FROM json_each(?) CROSS JOIN names n ON n.id = value CROSS JOIN records r ON r.id = n.id / {MAX_NAMES}"""


class Suggestion(NamedTuple):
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


def left_anchored(names: Names, text: str, needed: int) -> tuple[list[int], int]:
    """The first records' names, and how many records were seen to fit.

    A record comes by its first name that fits, which is the same however far the list is read. So pages never overlap.
    """
    start, limit = fold(text), 3 * needed + 1
    while True:
        ids = names.ids_beginning(start, limit) if start else []
        firsts: dict[int, int] = {}
        for name in ids:
            firsts.setdefault(name // MAX_NAMES, name)
        if len(ids) < limit:
            return list(firsts.values())[:needed], len(firsts)
        if len(firsts) > needed:
            return list(firsts.values())[:needed], max(len(firsts), names.count_beginning(start, MAX_CANDIDATES))
        limit *= 4


def suggestions(database: Database, names: list[int]) -> list[Suggestion]:
    rows = orjson.loads(database.execute(_SUGGESTIONS, (orjson.dumps(names).decode(),)).fetchone()[0])
    found = {row[0]: Suggestion(*row) for row in rows}
    return [found[name] for name in names]
