"""Asking whether a catalogue is as it was written, and whether its indexes have what their tables have."""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from madsrdf.errors import SiteError
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.compression import decompressed
from madsrdf.site.catalogue.database import FORMAT_VERSION, DamagedError, Database, format_version, is_damage, path_of
from madsrdf.site.catalogue.rows import GONE, Name
from madsrdf.site.catalogue.sql import AMONG, among, select, value, values
from madsrdf.site.catalogue.tables import names, records
from madsrdf.site.catalogue.tables.descriptions import Key
from madsrdf.site.summary import Reporter

_WORD = re.compile(r"[^\x00-/:-@\[-`{-\x7f]+")  # as FTS5's ascii tokenizer has it
_STEPS_BETWEEN_SIGNALS = 1_000_000


def structure_fault(database: Database, is_quick: bool = False) -> str:
    """The first thing that SQLite finds wrong with the file. A quick look does not compare indexes with tables."""
    try:
        with _interruptible(database):
            [verdict, *_] = values(database, f"PRAGMA {'quick' if is_quick else 'integrity'}_check(1)")
    except sqlite3.DatabaseError as error:
        if not is_damage(error):
            raise
        return str(error)
    return "" if verdict == "ok" else str(verdict).splitlines()[-1]


@contextmanager
def _interruptible(database: Database) -> Iterator[None]:
    """Python hears Ctrl-C only when it is called, and sqlite3 then reports that as an error of its own."""
    database.set_progress_handler(lambda: 0, _STEPS_BETWEEN_SIGNALS)
    try:
        yield
    except sqlite3.OperationalError as error:
        if getattr(error, "sqlite_errorname", "") == "SQLITE_INTERRUPT":
            raise KeyboardInterrupt from None
        raise
    finally:
        database.set_progress_handler(None, 0)


def check_truth(database: Database, reporter: Reporter) -> None:
    """Raises if the file is damaged, or a record as it was received. Of an older format it reads only the structure."""
    reporter.stage("Checking the catalogue", None)
    if cause := structure_fault(database):
        raise DamagedError(path_of(database), cause)
    if format_version(database) == FORMAT_VERSION:
        reporter.stage("Reading the records", total := records.last_id(database))
        for ids in batches(range(1, total + 1), 1000):
            _check_sources(database, ids)
            reporter.advance(len(ids))


def _check_sources(database: Database, ids: list[int]) -> None:
    """Raises unless each record has its text, and that fits its checksum if it has one."""
    query = f"SELECT record, dictionary, data FROM records JOIN sources ON record = id WHERE id {AMONG}"
    lacking = set(ids)
    for record, dictionary, data in database.execute(query, among(ids)).fetchall():
        try:
            decompressed(database, dictionary, data)
        except SiteError:
            raise DamagedError(path_of(database), f"record {record:,} in order of loading cannot be read") from None
        lacking.remove(record)
    if lacking:
        raise DamagedError(path_of(database), f"record {min(lacking):,} in order of loading is missing")


def keys_present(database: Database, keys: Iterable[tuple[int, Key]]) -> bool:
    query = "SELECT 1 FROM keys WHERE key = ? AND role = ? AND exact = ? AND record = ?"
    return all(value(database, query, (*key, record)) for record, key in keys)


def counts_agree(database: Database) -> bool:
    kind = "scheme, type, is_deprecated"
    counted = database.execute(f"SELECT {kind}, count(*) FROM records WHERE type != ? GROUP BY {kind}", (GONE,))
    return set(counted) == set(database.execute(f"SELECT {kind}, count FROM counts WHERE count"))


def words_agree(database: Database) -> bool:
    """Whether the indexes of words are as large as names and titles make them. FTS5's own check needs to write."""
    texts = {"name_words": _texts_of_names(database), "bib_words": values(database, "SELECT words FROM bib_titles")}
    for index, indexed in texts.items():
        expected = sum(len({word.encode().lower() for word in _WORD.findall(text)}) for text in indexed)
        database.execute(f"CREATE VIRTUAL TABLE IF NOT EXISTS temp.{index}_used USING fts5vocab(main, {index}, row)")
        with _interruptible(database):
            if value(database, f"SELECT total(doc) FROM temp.{index}_used") != expected:
                return False
    return True


def _texts_of_names(database: Database) -> Iterator[str]:
    for name in select(database, Name, "FROM names"):
        yield from (text for _, text in names.indexed([name]))
