"""Format 4 logs the name of the editor who changed a link, and has tables to search bibs, undo a load and erase.

It reads no row. The upgrade fills the tables for bibs afterwards.
"""

from madsrdf.site.catalogue.database import Database
from madsrdf.site.summary import Reporter

_STATEMENTS = """
ALTER TABLE edits ADD COLUMN editor TEXT NOT NULL DEFAULT '';
CREATE TABLE overwritten_records (
    load INTEGER NOT NULL,
    record INTEGER NOT NULL,
    lccn TEXT,
    control TEXT,
    agency TEXT NOT NULL,
    harvest_id TEXT,
    version TEXT NOT NULL,
    digest BLOB NOT NULL,
    is_withdrawn INTEGER NOT NULL,
    system_number TEXT,
    former_numbers TEXT NOT NULL,
    convention TEXT NOT NULL,
    stated_language TEXT NOT NULL,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    dictionary INTEGER,
    data BLOB NOT NULL,
    UNIQUE (load, record)
);
CREATE TABLE overwritten_parallels (
    load INTEGER NOT NULL,
    id INTEGER NOT NULL,
    record INTEGER NOT NULL,
    language TEXT NOT NULL,
    control TEXT,
    version TEXT NOT NULL,
    digest BLOB NOT NULL,
    is_deleted INTEGER NOT NULL,
    convention TEXT NOT NULL,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    data BLOB NOT NULL,
    UNIQUE (load, record, id)
);
CREATE TABLE overwritten_links (
    load INTEGER NOT NULL, bib INTEGER NOT NULL, links BLOB, fields BLOB, UNIQUE (load, bib)
);
CREATE TABLE erased_numbers (record INTEGER NOT NULL, digest BLOB NOT NULL, agency TEXT NOT NULL);
CREATE TABLE bib_titles (record INTEGER PRIMARY KEY, filing TEXT NOT NULL, words TEXT NOT NULL);
CREATE INDEX bib_titles_in_order ON bib_titles (filing);
CREATE VIRTUAL TABLE bib_words USING fts5(words, content='', tokenize=ascii, detail=none, columnsize=0)
"""


def migrate(database: Database, _: Reporter) -> None:
    for statement in _STATEMENTS.split(";"):
        database.execute(statement)
