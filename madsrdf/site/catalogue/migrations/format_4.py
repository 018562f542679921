"""Format 4 logs the name of the editor who changed a link, and has the tables by which bibs are searched.

It reads no row. The upgrade fills the new tables afterwards.
"""

from madsrdf.site.catalogue.database import Database
from madsrdf.site.summary import Reporter

_STATEMENTS = """
ALTER TABLE edits ADD COLUMN editor TEXT NOT NULL DEFAULT '';
CREATE TABLE bib_titles (record INTEGER PRIMARY KEY, filing TEXT NOT NULL, words TEXT NOT NULL);
CREATE INDEX bib_titles_in_order ON bib_titles (filing);
CREATE VIRTUAL TABLE bib_words USING fts5(words, content='', tokenize=ascii, detail=none, columnsize=0)
"""


def migrate(database: Database, _: Reporter) -> None:
    for statement in _STATEMENTS.split(";"):
        database.execute(statement)
