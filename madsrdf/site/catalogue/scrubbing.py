"""Taking out of SQLite's files what has been deleted from its tables."""

from madsrdf.site.catalogue import quality
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.sql import value


def merge_word_indexes(database: Database) -> None:
    """A full-text index keeps a deleted word, with a note that it is deleted, until its parts are merged."""
    for table in ("name_words", "bib_words"):
        database.execute(f"INSERT INTO {table} ({table}) VALUES ('optimize')")


def forget_findings(store: Database) -> None:
    """Commits a file of findings that has only the history, so that the next check is a whole one."""
    quality.clear(store)
    store.execute("DELETE FROM mark")
    store.execute("COMMIT")


def rewrite_file(database: Database) -> bool:
    """Outside a transaction. Returns False if a reader still holds the old pages."""
    database.execute("VACUUM")
    return not value(database, "PRAGMA wal_checkpoint(TRUNCATE)")
