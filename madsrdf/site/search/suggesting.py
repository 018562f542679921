"""Suggestions: the records with a name that begins in some way."""

from madsrdf.site.catalogue.rows import MAX_NAMES
from madsrdf.site.search.names import Names
from madsrdf.standards.naco import fold

MAX_COUNTED = 1000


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
            return list(firsts.values())[:needed], max(len(firsts), names.count_beginning(start, MAX_COUNTED))
        limit *= 4
