"""The names that a SPARQL query asks for by their words or their place in filing order, with no limit on how many."""

import heapq
from collections.abc import Iterator, Sequence

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import Name, NameRole
from madsrdf.site.catalogue.sql import placeholders, select

_LAST_CHARACTER = "\U0010ffff"
_IS_HEADING = f"AND role IN ({NameRole.HEADING:d}, {NameRole.SUBDIVISION:d})"


def with_words(database: Database, expression: str, only_headings: bool) -> Iterator[Name]:
    rest = "FROM name_words CROSS JOIN names ON names.id = name_words.rowid WHERE name_words MATCH ?"
    return select(database, Name, f"{rest} {_IS_HEADING * only_headings}", (expression,), "names")


def filed_from(
    database: Database, schemes: Sequence[str], types: Sequence[str], start: str, beginning: str, only_headings: bool
) -> Iterator[Name]:
    """In filing order from `start`, for as long as they have that beginning. Rows are read as they are taken."""
    of_types = f"AND type IN ({placeholders(types)})" if types else ""
    rest = f"""FROM names WHERE scheme = ? AND filing >= ? AND filing < ? {of_types} {_IS_HEADING * only_headings}
        ORDER BY filing, type, id"""
    each = [select(database, Name, rest, (scheme, start, beginning + _LAST_CHARACTER, *types)) for scheme in schemes]
    return heapq.merge(*each, key=lambda name: (name.filing, name.type, name.id))
