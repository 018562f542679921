"""The bare words of many names, by id. They come as one row, because SQLite gives up Python's lock for every row."""

from collections.abc import Sequence

import orjson

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.sql import AMONG, among, value
from madsrdf.site.catalogue.tables.names import Scope, having_words


def matching(database: Database, scope: Scope, expression: str, limit: int) -> dict[int, str]:
    """Of the first names that fit an FTS5 expression, in order of loading."""
    if not scope.schemes:
        return {}
    parameters: list[object] = []
    return _read(database, f"{having_words(scope, expression, parameters)} LIMIT {limit:d}", parameters)


def of_names(database: Database, ids: Sequence[int]) -> dict[int, str]:
    return _read(database, f"FROM names WHERE id {AMONG}", among(ids)) if ids else {}


def _read(database: Database, rest: str, parameters: Sequence[object]) -> dict[int, str]:
    query = f"SELECT json_group_array(json_array(id, words)) FROM (SELECT id, names.words AS words {rest})"
    return dict(orjson.loads(value(database, query, parameters)))
