"""Each record as it was received."""

from collections.abc import Iterable
from typing import NamedTuple

from madsrdf.marc import raw_records
from madsrdf.marc.raw_records import RawRecord
from madsrdf.site.catalogue.compression import SOURCES, compressed, decompressed
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.sql import AMONG, among, select, value
from madsrdf.site.catalogue.tables import parallels


class _Stored(NamedTuple):
    """A row of `sources`, with what `records` says of it."""

    id: int
    path: str
    is_withdrawn: bool
    convention: str
    stated_language: str
    format: str
    encoding: str
    dictionary: int | None
    data: bytes


class Received(NamedTuple):
    """All that a record is converted from."""

    raw: RawRecord
    is_withdrawn: bool = False
    convention: str = ""
    """The conventions that the user named for it, with commas between."""
    parallels: tuple["Received", ...] = ()
    """The records of the same authority in other languages."""

    @property
    def is_gone(self) -> bool:
        return self.is_withdrawn and not self.raw.data


def keep(database: Database, record: int, scheme: str, raw: RawRecord) -> None:
    query = "INSERT OR REPLACE INTO sources (record, format, encoding, dictionary, data) VALUES (?, ?, ?, ?, ?)"
    database.execute(query, (record, raw.form, raw.encoding, *compressed(database, SOURCES, scheme, raw.data)))


def stored_sources(database: Database, ids: Iterable[int]) -> list[Received]:
    """In order of id. The file of each is its path, and its number its id."""
    rest = f"FROM records JOIN sources ON record = id WHERE id {AMONG} ORDER BY id"
    rows = list(select(database, _Stored, rest, among(ids)))
    in_languages = parallels.of_records(database, [row.id for row in rows if row.stated_language])
    found = []
    for row in rows:
        data = decompressed(database, row.dictionary, row.data)
        raw = RawRecord(row.format, data, encoding=row.encoding, file=row.path, number=row.id)
        others = tuple(
            Received(other.raw(row.path), other.is_deleted, other.convention)
            for other in in_languages.get(row.id, ())
            if other.language != row.stated_language
        )
        found.append(Received(raw, row.is_withdrawn, row.convention, others))
    return found


def is_marc(database: Database, record: int) -> bool:
    return bool(value(database, "SELECT format FROM sources WHERE record = ?", (record,)) != raw_records.MADS)
