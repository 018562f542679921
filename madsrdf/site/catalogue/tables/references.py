"""References between records: the keys that each record cites, the records that they lead to, and the hierarchy."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import MAX_NAMES, Published
from madsrdf.site.catalogue.sql import AMONG, among, chosen, insert, select, values

BROADER, NARROWER = "broader", "narrower"


class ResolvedReference(NamedTuple):
    """A reference that has found its record. Its position is its place among the references of its source."""

    source: int
    position: int
    target: int
    relation: str
    has_inverse: bool


class Neighbour(NamedTuple):
    """Another record that a record's triples name, or an outside URI that a bib's do."""

    record: int
    position: int
    """The reference's position, or `INVERSE`, `BIB_LINK` or `SUBJECT_STRING`."""
    relation: str
    """For a bib's link, the properties with blanks between."""
    other: str
    """A path, or for a bib's link its URIs with blanks between, or a subject string's components as JSON."""


INVERSE, BIB_LINK, SUBJECT_STRING = -1, -2, -3

_NEIGHBOURS = f"""FROM (
    SELECT source AS record, position, relation, path AS other
        FROM resolved_references JOIN records ON id = target WHERE source {{chosen}}
    UNION ALL SELECT target, {INVERSE}, relation, path
        FROM resolved_references JOIN records ON id = source WHERE has_inverse AND target {{chosen}}
    UNION ALL SELECT bib, {BIB_LINK}, properties, object FROM fields WHERE object != '' AND bib {{chosen}}
    UNION ALL SELECT bib, {SUBJECT_STRING}, properties, components
        FROM fields WHERE components != '' AND bib {{chosen}})"""


def add_cited_keys(database: Database, keys_and_records: Iterable[tuple[str, int]]) -> None:
    database.executemany("INSERT OR IGNORE INTO cited_keys (key, record) VALUES (?, ?)", keys_and_records)


def remove_cited_keys(database: Database, record: int, keys: Iterable[str]) -> None:
    database.executemany("DELETE FROM cited_keys WHERE key = ? AND record = ?", [(key, record) for key in keys])


def records_citing(database: Database, keys: Iterable[str]) -> Iterator[int]:
    return values(database, f"SELECT record FROM cited_keys WHERE key {AMONG}", among(keys))


def authorities_citing(database: Database, keys: Iterable[str]) -> Iterator[int]:
    query = f"SELECT DISTINCT id FROM cited_keys CROSS JOIN records ON id = record WHERE key {AMONG} AND NOT is_bib"
    return values(database, query, among(keys))


def made_by(database: Database, ids: Iterable[int]) -> set[ResolvedReference]:
    return set(select(database, ResolvedReference, f"FROM resolved_references WHERE source {AMONG}", among(ids)))


def replace(database: Database, old: set[ResolvedReference], new: set[ResolvedReference]) -> None:
    query = "DELETE FROM resolved_references WHERE source = ? AND position = ?"
    database.executemany(query, [(gone.source, gone.position) for gone in old - new])
    insert(database, "resolved_references", sorted(new - old))


def clear(database: Database) -> None:
    for table in ("cited_keys", "resolved_references", "top_terms"):
        database.execute(f"DELETE FROM {table}")


def neighbours(database: Database, ids: Iterable[int]) -> Iterator[Neighbour]:
    condition, parameters = chosen(ids)
    return select(database, Neighbour, _NEIGHBOURS.replace("{chosen}", condition), parameters)


def _terms(relation: str, record: str) -> str:
    """A query for the broader or narrower terms of a record, whichever of the two records says so."""
    inverse = BROADER if relation == NARROWER else NARROWER
    of_both = "FROM resolved_references WHERE has_inverse AND relation"
    return f"""SELECT target {of_both} = '{relation}' AND source = {record}
        UNION ALL SELECT source {of_both} = '{inverse}' AND target = {record}"""


def terms_related_as(database: Database, relation: str, record: int, limit: int, offset: int) -> list[Published]:
    """A record's broader or narrower terms, in filing order."""
    rest = f"""FROM records r JOIN names ON names.id = r.id * {MAX_NAMES} WHERE r.id IN ({_terms(relation, "?1")})
        ORDER BY filing, r.path LIMIT ?2 OFFSET ?3"""
    return list(select(database, Published, rest, (record, limit, offset), "r"))


def ids_related_as(database: Database, relation: str, record: int) -> set[int]:
    return set(values(database, _terms(relation, "?1"), (record,)))


def with_narrower_terms(database: Database, ids: Iterable[int]) -> set[int]:
    query = f"SELECT value FROM json_each(?) WHERE EXISTS ({_terms(NARROWER, 'value')})"
    return set(values(database, query, among(ids)))


def broader_terms(database: Database) -> dict[int, set[int]]:
    """Of every record that has any."""
    broader: dict[int, set[int]] = {}
    rest = "FROM resolved_references WHERE has_inverse AND relation IN (?, ?)"
    for found in select(database, ResolvedReference, rest, (BROADER, NARROWER)):
        below, above = (found.source, found.target) if found.relation == BROADER else (found.target, found.source)
        broader.setdefault(below, set()).add(above)
    return broader


def find_top_terms(database: Database, ids: list[int]) -> None:
    """Decide again which of these records have narrower terms and no broader one."""
    database.execute(f"DELETE FROM top_terms WHERE record {AMONG}", among(ids))
    query = f"""INSERT INTO top_terms (record, scheme, filing) SELECT r.id, r.scheme, filing FROM records r
        JOIN names ON names.id = r.id * {MAX_NAMES} WHERE r.id {AMONG}
        AND EXISTS ({_terms(NARROWER, "r.id")}) AND NOT EXISTS ({_terms(BROADER, "r.id")})"""
    database.execute(query, among(ids))


def top_terms(database: Database, scheme: str, limit: int, offset: int) -> list[Published]:
    rest = """FROM records r JOIN (
        SELECT record, filing FROM top_terms WHERE scheme = ? ORDER BY filing, record LIMIT ? OFFSET ?
    ) ON record = r.id ORDER BY filing, record"""
    return list(select(database, Published, rest, (scheme, limit, offset), "r"))
