"""Compressing sources and descriptions with Zstandard.

One record is too short to compress well by itself, so each table has a dictionary for each scheme, trained on the
scheme's first records. Until there are enough of those, rows are stored as they are. A dictionary never changes.
"""

from collections.abc import Iterable

import zstandard

from madsrdf.errors import SiteError
from madsrdf.site.catalogue.database import Database, path_of
from madsrdf.site.catalogue.sql import placeholders, value, values

SOURCES, DESCRIPTIONS = "sources", "descriptions"
RECORDS_TO_TRAIN_ON = 500

_COLUMNS = {SOURCES: ("data",), DESCRIPTIONS: ("triples", "refs", "keys")}
_DICTIONARY_BYTES = 2**16
_MOST_OF_A_SAMPLE = 2**14


def compressed(database: Database, table: str, scheme: str, *parts: bytes) -> tuple[int | bytes | None, ...]:
    """The id of the dictionary that was used, if any was, and then the parts. An empty part stays empty."""
    if (table, scheme) not in database.compressors:
        query = "SELECT id, data FROM dictionaries WHERE table_name = ? AND scheme = ?"
        row = database.execute(query, (table, scheme)).fetchone()
        database.compressors[table, scheme] = row and _compressor(*row)
    if (found := database.compressors[table, scheme]) is None:
        return None, *parts
    dictionary, compressor = found
    return dictionary, *[part and compressor.compress(part) for part in parts]


def _compressor(dictionary: int, data: bytes) -> tuple[int, zstandard.ZstdCompressor]:
    trained = zstandard.ZstdCompressionDict(data)
    return dictionary, zstandard.ZstdCompressor(dict_data=trained, write_checksum=True, write_dict_id=False)


def decompressed(database: Database, dictionary: int | None, part: bytes) -> bytes:
    if dictionary is None or not part:
        return part
    try:
        if dictionary not in database.decompressors:
            data = value(database, "SELECT data FROM dictionaries WHERE id = ?", (dictionary,)) or b""
            database.decompressors[dictionary] = zstandard.ZstdDecompressor(zstandard.ZstdCompressionDict(data))
        return database.decompressors[dictionary].decompress(part)
    except (zstandard.ZstdError, MemoryError) as error:
        raise SiteError(f"{path_of(database)} is damaged ({error}); restore it from a backup") from None


def train(database: Database, table: str, scheme: str, parts: Iterable[bytes]) -> None:
    samples = [part[:_MOST_OF_A_SAMPLE] for part in parts if part]
    try:
        # With k and d given, Zstandard does not try others, which takes ten times as long.
        # Pieces (k) as long as a description keep its triples in order, which saves a tenth over short ones.
        data = zstandard.train_dictionary(_DICTIONARY_BYTES, list(samples), k=2000, d=8).as_bytes()
    except zstandard.ZstdError:  # too little to learn from, but any text will do as a dictionary
        data = b"".join(samples)[:_DICTIONARY_BYTES]
    database.execute("INSERT INTO dictionaries (table_name, scheme, data) VALUES (?, ?, ?)", (table, scheme, data))
    database.compressors.pop((table, scheme), None)


def schemes_to_train_on(database: Database) -> list[str]:
    query = """SELECT scheme FROM counts WHERE scheme NOT IN (SELECT scheme FROM dictionaries)
        GROUP BY scheme HAVING sum(count) >= ?"""
    return list(values(database, query, (RECORDS_TO_TRAIN_ON,)))


def compress_grown_schemes(database: Database) -> None:
    """Train the dictionaries of each scheme that now has enough records, and compress what it has stored so far."""
    for scheme in schemes_to_train_on(database):
        for table, names in _COLUMNS.items():
            query = f"SELECT record, dictionary, {', '.join(names)} FROM records JOIN {table} ON record = id"
            rows = {
                record: [decompressed(database, dictionary, part) for part in parts]
                for record, dictionary, *parts in database.execute(f"{query} WHERE scheme = ?", (scheme,))
            }
            train(database, table, scheme, (part for parts in rows.values() for part in parts))
            assignment = f"(dictionary, {', '.join(names)}) = (?, {placeholders(names)})"
            database.executemany(
                f"UPDATE {table} SET {assignment} WHERE record = ?",
                [(*compressed(database, table, scheme, *parts), record) for record, parts in rows.items()],
            )
