"""The headings and variants that search and browsing read, with the index of their words."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import orjson

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import AS_SUBDIVISION, FORMS_OF, MAX_NAMES, Name, NameRole, Suggestion
from madsrdf.site.catalogue.sql import AMONG, among, insert, placeholders, select, value, values
from madsrdf.site.catalogue.tables import collections
from madsrdf.site.catalogue.tables.collections import codes_of, listed

LAST_CHARACTER = "\U0010ffff"
_MOST_VARIANTS = 100
# Each letter leaves about one name in so many, and so many entries of an index are passed while one row is fetched.
_LETTERS, _ENTRIES_FOR_A_ROW = 15, 8
_HAS_URI = f"% {MAX_NAMES} IN (0, {AS_SUBDIVISION})"
_SUGGESTION_COLUMNS = {
    "name": "n.id",
    "label": "n.label",
    "path": "r.path",
    "heading": "r.label",
    "type": "n.type",
    "marc_key": "r.marc_key",
    "is_deprecated": "r.is_deprecated",
    "is_reference": "r.is_reference",
    "labels": "r.labels",
    "scheme": "r.scheme",
    "has_lccn": "r.lccn IS NOT NULL",
    "collections": "n.collections",
    "variants": f"""(SELECT group_concat(v.label, char(10)) FROM names v
        WHERE v.id BETWEEN r.id * {MAX_NAMES} + 1 AND r.id * {MAX_NAMES} + {_MOST_VARIANTS}
        AND v.role != {NameRole.EQUIVALENT:d})""",
}
_SUGGESTIONS = f"""
    SELECT json_group_array(json_array({", ".join(_SUGGESTION_COLUMNS[name] for name in Suggestion._fields)}))
    FROM json_each(?) CROSS JOIN names n ON n.id = value CROSS JOIN records r ON r.id = n.id / {MAX_NAMES}"""


class Scope(NamedTuple):
    """The schemes in which names are looked for, and what else they must be."""

    schemes: Sequence[str]
    types: Sequence[str] = ()
    """The types of heading, if not all will do."""
    collections: Sequence[str] = ()
    """A name must be in each of these."""
    excluded: Sequence[str] = ()
    """It must be in none of these collections."""
    is_live: bool | None = None
    with_subdivision_forms: bool = False
    by_type: bool = False
    """Whether to go through all the names of the types, and not through the filing order."""

    @property
    def filed_in(self) -> Sequence[str]:
        forms = [FORMS_OF + scheme for scheme in self.schemes] if self.with_subdivision_forms else []
        return [*self.schemes, *forms]

    def admits(self, name: Name) -> bool:
        own = set(collections.names_in(name.collections))
        return (
            name.scheme in self.filed_in
            and (not self.types or name.type in self.types)
            and self.is_live in (None, name.is_live)
            and own.issuperset(self.collections)
            and own.isdisjoint(self.excluded)
        )


def _conditions(scope: Scope, parameters: list[object]) -> str:
    """All that the scope asks but its schemes. Parameters are numbered, so that a query can use them again."""
    conditions = [] if scope.is_live is None else [f"AND is_live = {scope.is_live:d}"]
    if scope.types:
        conditions.append(f"AND type IN ({added(parameters, *scope.types)})")
    for word, names in (("AND", scope.collections), ("AND NOT", scope.excluded)):
        for code in codes_of(names):
            conditions.append(f"{word} instr(' ' || collections || ' ', {added(parameters, f' {code} ')})")
    return " ".join(conditions)


def added(parameters: list[object], *given: object) -> str:
    """The placeholders of values that are added to a query's parameters."""
    parameters += given
    return ", ".join([f"?{number + 1}" for number in range(len(parameters) - len(given), len(parameters))])


def _in_filing_order(scope: Scope, parameters: list[object]) -> list[str]:
    """For each scheme, a query of the scope's names from its FROM on, which an index has in the order of `f.filing`."""
    conditions = _conditions(scope, parameters)
    if codes := listed(codes_of(scope.collections)):
        start = f"members f CROSS JOIN names ON id = name WHERE collection = {added(parameters, codes[0])} AND"
        schemes = scope.schemes
        conditions += "" if scope.with_subdivision_forms else f" AND role != {NameRole.SUBDIVISION:d}"
    elif scope.by_type:
        of_types = added(parameters, " OR ".join(map(_filter_word, scope.types)))
        start = f"(SELECT rowid AS hit FROM name_words({of_types})) CROSS JOIN names f ON id = hit WHERE"
        schemes = scope.filed_in
    else:
        start, schemes = "names f WHERE", scope.filed_in
    return [f"FROM {start} f.scheme = {added(parameters, scheme)} {conditions}" for scheme in schemes]


def _filter_word(name: str) -> str:
    """A word for a scheme, a type or a collection, by which the index itself can filter. No folded text has a §."""
    return "§" + name.encode().hex()


@lru_cache(maxsize=4096)
def _filter_words(scheme: str, heading_type: str, codes: str) -> str:
    return " ".join(map(_filter_word, (scheme, heading_type, *(f" {code}" for code in listed(codes.split())))))


def indexed(names: Iterable[Name]) -> list[tuple[int, str]]:
    return [(name.id, f"{name.words} {_filter_words(name.scheme, name.type, name.collections)}") for name in names]


def add(database: Database, names: list[Name]) -> None:
    insert(database, "names", names)
    database.executemany("INSERT INTO name_words (rowid, words) VALUES (?, ?)", indexed(names))
    collections.add(database, names)


def remove(database: Database, record: int) -> None:
    query = "INSERT INTO name_words (name_words, rowid, words) VALUES ('delete', ?, ?)"
    names = of_records(database, [record])
    database.executemany(query, indexed(names))
    collections.remove(database, names)
    database.execute("DELETE FROM names WHERE id >= ? AND id < ?", (record * MAX_NAMES, (record + 1) * MAX_NAMES))


def clear(database: Database) -> None:
    database.execute("DELETE FROM names")
    database.execute("INSERT INTO name_words (name_words) VALUES ('delete-all')")
    collections.clear(database)


def with_ids(database: Database, ids: Iterable[int]) -> list[Name]:
    return list(select(database, Name, f"FROM names WHERE id {AMONG}", among(ids)))


def in_filing_order(database: Database, ids: Iterable[int]) -> Iterator[Name]:
    return select(database, Name, f"FROM names WHERE id {AMONG} ORDER BY filing, id", among(ids))


def of_records(database: Database, records: Iterable[int]) -> list[Name]:
    span = f"names.id BETWEEN value * {MAX_NAMES} AND value * {MAX_NAMES} + {MAX_NAMES - 1}"
    return list(select(database, Name, f"FROM json_each(?) CROSS JOIN names ON {span}", among(records), "names"))


def filed_as(database: Database, schemes: Sequence[str], filing: str) -> list[Name]:
    rest = f"FROM names WHERE scheme IN ({placeholders(schemes)}) AND filing = ?"
    return list(select(database, Name, rest, (*schemes, filing)))


def ids_beginning(database: Database, scope: Scope, filing: str, limit: int) -> list[int]:
    """In filing order."""
    return _beginning(database, scope, filing, "id, f.filing AS filing", f"ORDER BY filing LIMIT {limit:d}")


def count_beginning(database: Database, scope: Scope, filing: str, limit: int) -> int:
    """How many records have such a name, as far as `limit` names show."""
    return len(set(_beginning(database, scope, filing, f"id / {MAX_NAMES} AS id", f"LIMIT {limit:d}")))


def _beginning(database: Database, scope: Scope, filing: str, columns: str, ending: str) -> list[int]:
    """The ids come as one row, because SQLite gives up Python's lock for every row."""
    if not scope.schemes:
        return []
    if scope.types and _is_rare(database, scope, filing):
        scope = scope._replace(by_type=True)
    parameters: list[object] = []
    query = f"SELECT json_group_array(id) FROM ({beginning_with(scope, filing, columns, parameters)} {ending})"
    ids: list[int] = orjson.loads(value(database, query, parameters))
    return ids


def _is_rare(database: Database, scope: Scope, filing: str) -> bool:
    """Whether all the names of the scope's one type are sooner read than those of all types that begin in this way."""
    if len(scope.types) > 1 or scope.with_subdivision_forms or len(filing) > 3:
        return False
    query = "SELECT total(count * (type = ?)), total(count) FROM counts WHERE scheme != ''"
    [(of_type, of_all)] = database.execute(query, scope.types)
    return bool(of_type * _ENTRIES_FOR_A_ROW * _LETTERS ** len(filing) < of_all)


def beginning_with(scope: Scope, filing: str, columns: str, parameters: list[object]) -> str:
    """A query of the names that begin in this way, in which the filing form is `f.filing`."""
    span = f"f.filing >= {added(parameters, filing)} AND f.filing < {added(parameters, filing + LAST_CHARACTER)}"
    return " UNION ALL ".join(f"SELECT {columns} {rest} AND {span}" for rest in _in_filing_order(scope, parameters))


def matching(database: Database, scope: Scope, expression: str, limit: int) -> list[Name]:
    """The first names that fit an FTS5 expression, in order of loading. With none, the first that have a URI."""
    if not scope.schemes:
        return []
    parameters: list[object] = []
    rest = f"{having_words(scope, expression, parameters)} LIMIT {limit:d}"
    return list(select(database, Name, rest, parameters, "names"))


def having_words(scope: Scope, expression: str, parameters: list[object]) -> str:
    """From its FROM on, a query of the names that fit an FTS5 expression, or with none of those that have a URI."""
    schemes, parts = scope.filed_in, [expression] if expression else []
    each_collection = ([f" {code}"] for code in listed(codes_of(scope.collections)))
    for allowed in (scope.types, schemes if len(schemes) == 1 or not expression else [], *each_collection):
        if allowed:
            parts.append(" OR ".join(map(_filter_word, allowed)))
    return f"""FROM name_words CROSS JOIN names ON names.id = name_words.rowid
        WHERE name_words MATCH {added(parameters, " AND ".join(f"({part})" for part in parts))}
        AND scheme IN ({added(parameters, *schemes)})
        {_conditions(scope, parameters)} {"" if expression else f"AND name_words.rowid {_HAS_URI}"}"""


def members(database: Database, scheme: str, collection: str, start: Name | None, size: int, step: int) -> list[Name]:
    """One name for each of a collection's members, in filing order: those after a name, or with -1 those before it."""
    sign, order = (">", "") if step > 0 else ("<", "DESC")
    is_listed = bool(listed(codes_of([collection])))
    parameters: list[object] = [start.filing, start.type, start.id] if start else ["", "", 0]
    [rest] = _in_filing_order(Scope([scheme], (), [collection], with_subdivision_forms=is_listed), parameters)
    key, place = (("f.filing", "name"), "?1, ?3") if is_listed else (("f.filing", "type", "id"), "?1, ?2, ?3")
    query = f"""SELECT id {rest} AND ({", ".join(key)}) {sign} ({place}) AND id {_HAS_URI}
        ORDER BY {", ".join(f"{column} {order}" for column in key)} LIMIT {size:d}"""
    ids = list(values(database, query, parameters))[::step]
    found = {name.id: name for name in with_ids(database, ids)}
    return [found[name] for name in ids]


def page(database: Database, scheme: str, place: tuple[str, str, int], size: int, backwards: bool) -> list[Name]:
    """The names after a place in a scheme's filing order, or those before it."""
    sign, order = ("<", "DESC") if backwards else (">", "")
    rest = f"""FROM names WHERE scheme = ? AND (filing, type, id) {sign} (?, ?, ?)
        ORDER BY filing {order}, type {order}, id {order} LIMIT {size:d}"""
    found = list(select(database, Name, rest, (scheme, *place)))
    return found[::-1] if backwards else found


def suggestions(database: Database, ids: list[int]) -> list[Suggestion]:
    """In the order of the names' ids as given."""
    rows = map(Suggestion._make, orjson.loads(value(database, _SUGGESTIONS, among(ids))))
    found = {suggestion.name: suggestion for suggestion in rows}
    return [found[name] for name in ids]
