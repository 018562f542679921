"""Records that are gone: their URIs and ids stay, with an empty source and no number that anything could match."""

from collections.abc import Iterable, Iterator

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import GONE, Published
from madsrdf.site.catalogue.sql import AMONG, among, select, value, values


def at(database: Database, path: str) -> Published | None:
    return next(select(database, Published, "FROM records WHERE path = ? AND type = ?", (path, GONE)), None)


def empty(database: Database, ids: list[int]) -> None:
    """The records must then be converted again. A source keeps its format, which says in which lists /oai has it."""
    numbers = """lccn = NULL, control = NULL, agency = '', harvest_id = NULL, version = '', digest = x'',
        system_number = NULL, former_numbers = '', convention = '', is_withdrawn = 1"""
    for statement in (
        f"UPDATE records SET {numbers} WHERE id",
        "UPDATE sources SET encoding = '', dictionary = NULL, data = x'' WHERE record",
        "DELETE FROM parallel_records WHERE record",
        "DELETE FROM links WHERE bib",
        "DELETE FROM fields WHERE bib",
        "DELETE FROM rejections WHERE bib",
    ):
        database.execute(f"{statement} {AMONG}", among(ids))


def bibs_naming(database: Database, authorities: Iterable[int]) -> Iterator[int]:
    query = f"SELECT bib FROM links WHERE authority {AMONG} UNION SELECT bib FROM fields WHERE authority {AMONG}"
    return values(database, query, among(authorities) * 2)


def drop_links_to(database: Database, authorities: Iterable[int]) -> None:
    database.execute(f"DELETE FROM links WHERE authority {AMONG}", among(authorities))


def drop_rejections_of(database: Database, authorities: Iterable[int]) -> None:
    database.execute(f"DELETE FROM rejections WHERE authority {AMONG}", among(authorities))


def free_id(database: Database, path: str) -> int | None:
    """That of the record that had this path, if it is gone and was not erased."""
    query = "SELECT id FROM records WHERE path = ? AND type = ? AND id NOT IN (SELECT record FROM erased_numbers)"
    record: int | None = value(database, query, (path, GONE))
    return record


def compare_again_from(database: Database, record: int) -> None:
    """A refresh takes the copies after the last id that it knew for new, and so would pass over an id used again."""
    query = """UPDATE meta SET value = json_set(value, '$.records', ?1)
        WHERE CASE WHEN name LIKE 'refresh-%' THEN json_extract(value, '$.records') > ?1 END"""
    database.execute(query, (record - 1,))


def erased_numbers(database: Database) -> Iterator[tuple[bytes, str, str]]:
    """The digest of each, with its agency and its record's path."""
    return iter(database.execute("SELECT e.digest, e.agency, path FROM erased_numbers e JOIN records ON id = record"))


def add_erased_numbers(database: Database, record: int, numbers: Iterable[tuple[bytes, str]]) -> None:
    query = "INSERT INTO erased_numbers (record, digest, agency) VALUES (?, ?, ?)"
    database.executemany(query, [(record, *number) for number in numbers])


def is_erased(database: Database, record: int) -> bool:
    return bool(value(database, "SELECT 1 FROM erased_numbers WHERE record = ?", (record,)))


def forget_erased_numbers(database: Database, record: int) -> None:
    database.execute("DELETE FROM erased_numbers WHERE record = ?", (record,))
