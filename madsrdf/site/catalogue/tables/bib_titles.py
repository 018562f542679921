"""The live bibs in the order of their titles, with the index of their words."""

from collections.abc import Iterable
from typing import NamedTuple

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.sql import AMONG, among, insert, select, values
from madsrdf.site.catalogue.tables.names import LAST_CHARACTER


class BibTitle(NamedTuple):
    """A bib's title as it files, and the words that it is found by."""

    record: int
    filing: str
    words: str


def add(database: Database, titles: list[BibTitle]) -> None:
    insert(database, "bib_titles", titles)
    indexed = [(title.record, title.words) for title in titles]
    database.executemany("INSERT INTO bib_words (rowid, words) VALUES (?, ?)", indexed)


def remove(database: Database, record: int) -> None:
    for title in of_records(database, [record]):
        database.execute(
            "INSERT INTO bib_words (bib_words, rowid, words) VALUES ('delete', ?, ?)", (record, title.words)
        )
        database.execute("DELETE FROM bib_titles WHERE record = ?", (record,))


def clear(database: Database) -> None:
    database.execute("DELETE FROM bib_titles")
    database.execute("INSERT INTO bib_words (bib_words) VALUES ('delete-all')")


def of_records(database: Database, records: Iterable[int]) -> list[BibTitle]:
    return list(select(database, BibTitle, f"FROM bib_titles WHERE record {AMONG}", among(records)))


def page(database: Database, filing: str, record: int, size: int, backwards: bool) -> list[int]:
    """The bibs after a place in the filing order, or those before it."""
    sign, order = ("<", "DESC") if backwards else (">", "")
    # Compared as a pair, they would be sought by the title alone, which thousands of bibs may share.
    same = f"SELECT record FROM bib_titles WHERE filing = ? AND record {sign} ? ORDER BY record {order} LIMIT ?"
    others = f"SELECT record FROM bib_titles WHERE filing {sign} ? ORDER BY filing {order}, record {order} LIMIT ?"
    found = list(values(database, same, (filing, record, size)))
    found += values(database, others, (filing, size - len(found)))
    return found[::-1] if backwards else found


def beginning(database: Database, filing: str, limit: int) -> list[int]:
    """Those whose titles begin with these whole words, in filing order."""
    query = "SELECT record FROM bib_titles WHERE filing >= ? AND filing < ? ORDER BY filing, record LIMIT ?"
    return list(values(database, query, (filing, f"{filing} {LAST_CHARACTER}", limit)))


def matching(database: Database, expression: str, limit: int) -> list[int]:
    """The first to be loaded that fit an FTS5 expression, in filing order."""
    query = """SELECT record FROM (SELECT rowid AS hit FROM bib_words(?) LIMIT ?) CROSS JOIN bib_titles ON record = hit
        ORDER BY filing, record"""
    return list(values(database, query, (expression, limit)))
