"""Compressing sources and descriptions with Zstandard.

One record is too short to compress well by itself, so each table has a dictionary for each scheme, trained on the
scheme's first records. Until there are enough of those, rows are stored as they are. A dictionary never changes.
"""

from collections.abc import Iterable, Iterator
from itertools import product

import zstandard

from madsrdf.site.catalogue.database import DamagedError, Database, path_of
from madsrdf.site.catalogue.rows import GONE
from madsrdf.site.catalogue.sql import placeholders, value, values

SOURCES, DESCRIPTIONS = "sources", "descriptions"
RECORDS_TO_TRAIN_ON = 500

_COLUMNS = {SOURCES: ("data",), DESCRIPTIONS: ("triples", "refs", "keys")}
_DICTIONARY_BYTES = 2**16
_MOST_OF_A_SAMPLE = 2**14
_AT_ONCE = 2000
_NO_SCHEME = "no scheme"  # no real one has a blank

_PlainRow = tuple[int, str, list[bytes]]
"""A record, its scheme, and its parts decompressed."""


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
        raise DamagedError(path_of(database), error) from None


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
        for table in _COLUMNS:
            rows = _plain_rows(database, table, "scheme = ?", scheme)
            train(database, table, scheme, (part for _, _, parts in rows for part in parts))
            _compress_rows(database, table, rows)


def replace_dictionaries(database: Database) -> Iterator[int]:
    """A dictionary has pieces of the records that it was trained on. Yields how many more records are compressed anew.

    The old ones stay as empty rows, because a server remembers each dictionary by its id.
    """
    had_any = database.execute("UPDATE dictionaries SET table_name = '', scheme = ?", (_NO_SCHEME,)).rowcount
    database.compressors.clear()
    for scheme, table in product(schemes_to_train_on(database), _COLUMNS):
        first = f"scheme = ? AND type != '{GONE}' ORDER BY id LIMIT {RECORDS_TO_TRAIN_ON}"
        rows = _plain_rows(database, table, first, scheme)
        train(database, table, scheme, (part for _, _, parts in rows for part in parts))
    last = value(database, "SELECT max(id) FROM records") if had_any else 0
    for start in range(0, last, _AT_ONCE):
        for table in _COLUMNS:
            _compress_rows(database, table, _plain_rows(database, table, f"id > ?1 AND id <= ?1 + {_AT_ONCE}", start))
        yield min(_AT_ONCE, last - start)
    database.execute("UPDATE dictionaries SET data = x'' WHERE scheme = ?", (_NO_SCHEME,))


def _plain_rows(database: Database, table: str, condition: str, parameter: object) -> list[_PlainRow]:
    query = f"SELECT record, scheme, dictionary, {', '.join(_COLUMNS[table])} FROM records JOIN {table} ON record = id"
    return [
        (record, scheme, [decompressed(database, dictionary, part) for part in parts])
        for record, scheme, dictionary, *parts in database.execute(f"{query} WHERE {condition}", (parameter,))
    ]


def _compress_rows(database: Database, table: str, rows: list[_PlainRow]) -> None:
    names = _COLUMNS[table]
    database.executemany(
        f"UPDATE {table} SET (dictionary, {', '.join(names)}) = (?, {placeholders(names)}) WHERE record = ?",
        [(*compressed(database, table, scheme, *parts), record) for record, scheme, parts in rows],
    )
