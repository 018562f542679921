"""Each record as it was received."""

from collections.abc import Iterable
from typing import NamedTuple

from madsrdf.marc import raw_records
from madsrdf.marc.raw_records import RawRecord
from madsrdf.site.catalogue.compression import SOURCES, compressed, decompressed
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.sql import AMONG, among, select, value


class _Stored(NamedTuple):
    """A row of `sources`, with what `records` says of it."""

    id: int
    path: str
    is_withdrawn: bool
    format: str
    encoding: str
    dictionary: int | None
    data: bytes


def keep(database: Database, record: int, scheme: str, raw: RawRecord) -> None:
    query = "INSERT OR REPLACE INTO sources (record, format, encoding, dictionary, data) VALUES (?, ?, ?, ?, ?)"
    database.execute(query, (record, raw.form, raw.encoding, *compressed(database, SOURCES, scheme, raw.data)))


def stored_sources(database: Database, ids: Iterable[int]) -> list[tuple[RawRecord, bool]]:
    """In order of id, each with whether it has been withdrawn. Its file is its path, and its number its id."""
    found = []
    for row in select(
        database, _Stored, f"FROM records JOIN sources ON record = id WHERE id {AMONG} ORDER BY id", among(ids)
    ):
        data = decompressed(database, row.dictionary, row.data)
        found.append(
            (RawRecord(row.format, data, encoding=row.encoding, file=row.path, number=row.id), row.is_withdrawn)
        )
    return found


def is_marc(database: Database, record: int) -> bool:
    return bool(value(database, "SELECT format FROM sources WHERE record = ?", (record,)) != raw_records.MADS)
