"""Format 2 compresses sources and descriptions, has codes where format 1 had English, and renames some tables.

The new columns that are read from a record's source are filled when the site next converts its records.
"""

import json
import re
from collections.abc import Iterator

from madsrdf.errors import SiteError
from madsrdf.site.batches import batches
from madsrdf.site.catalogue import compression
from madsrdf.site.catalogue.compression import DESCRIPTIONS, SOURCES, compressed
from madsrdf.site.catalogue.database import Database, path_of
from madsrdf.site.catalogue.sql import insertion, value
from madsrdf.site.summary import Reporter

_REWRITTEN = ("sources", "drafts", "links", "edits", "fields")
_OLD_INDEXES = (
    *("links_by_authority", "edits_by_bib", "edges_by_target"),
    *("tops_in_order", "fields_by_authority", "fields_by_status"),
)
_TABLES = """
ALTER TABLE wants RENAME TO cited_keys;
ALTER TABLE edges RENAME TO resolved_references;
ALTER TABLE tops RENAME TO top_terms;
ALTER TABLE changes RENAME COLUMN type TO activity;
ALTER TABLE records ADD COLUMN thesaurus TEXT NOT NULL DEFAULT '';
ALTER TABLE records ADD COLUMN language TEXT NOT NULL DEFAULT '';
ALTER TABLE records ADD COLUMN is_reference INTEGER NOT NULL DEFAULT 0;
ALTER TABLE records ADD COLUMN system_number TEXT;
ALTER TABLE records ADD COLUMN former_numbers TEXT NOT NULL DEFAULT '';
CREATE TABLE rejections (bib INTEGER, key TEXT, authority INTEGER, PRIMARY KEY (bib, key, authority)) WITHOUT ROWID;
CREATE TABLE dictionaries (id INTEGER PRIMARY KEY, table_name TEXT NOT NULL, scheme TEXT NOT NULL, data BLOB NOT NULL);
CREATE TABLE sources (
    record INTEGER PRIMARY KEY, format TEXT NOT NULL, encoding TEXT NOT NULL, dictionary INTEGER, data BLOB NOT NULL
);
CREATE TABLE descriptions (
    record INTEGER PRIMARY KEY, dictionary INTEGER, refs BLOB NOT NULL, keys BLOB NOT NULL, triples BLOB NOT NULL
);
CREATE TABLE links (
    bib INTEGER NOT NULL, ordinal INTEGER NOT NULL, state TEXT NOT NULL, method TEXT NOT NULL,
    authority INTEGER NOT NULL, field_name TEXT NOT NULL, received TEXT NOT NULL, agreed TEXT, written TEXT,
    marc_key TEXT NOT NULL, number TEXT NOT NULL, is_attached INTEGER NOT NULL, name_key TEXT NOT NULL,
    PRIMARY KEY (bib, ordinal)
) WITHOUT ROWID;
CREATE TABLE edits (
    id INTEGER PRIMARY KEY, run INTEGER NOT NULL, time TEXT NOT NULL, origin TEXT NOT NULL, address TEXT NOT NULL,
    action TEXT NOT NULL, bib INTEGER NOT NULL, field_name TEXT NOT NULL, authority INTEGER, before TEXT NOT NULL,
    after TEXT, received TEXT, earlier TEXT, is_undone INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE fields (
    bib INTEGER, position INTEGER, part INTEGER, name TEXT NOT NULL, status TEXT NOT NULL, reason TEXT,
    heading_reason TEXT, heading TEXT NOT NULL, authority INTEGER, role TEXT, properties TEXT NOT NULL,
    object TEXT NOT NULL, components TEXT NOT NULL, heading_key TEXT NOT NULL, PRIMARY KEY (bib, position, part)
) WITHOUT ROWID;
CREATE INDEX links_by_authority ON links (authority, bib);
CREATE INDEX records_by_system_number ON records (system_number) WHERE system_number IS NOT NULL;
CREATE INDEX edits_by_run ON edits (run);
CREATE INDEX edits_by_bib ON edits (bib);
CREATE INDEX resolved_references_by_target ON resolved_references (target) WHERE has_inverse;
CREATE INDEX top_terms_in_order ON top_terms (scheme, filing);
CREATE INDEX fields_by_authority ON fields (authority, role, bib) WHERE authority IS NOT NULL;
CREATE INDEX fields_by_status ON fields (status, reason, heading_reason)
"""
# Format 1 had no runs. Its changes that have one time and one origin are one run.
_NUMBER_THE_RUNS = """
UPDATE edits SET run = (SELECT run FROM runs WHERE runs.time = edits.time AND runs.origin = edits.origin
    AND runs.address = edits.address)"""
_RUNS = """
CREATE TEMP TABLE runs (run INTEGER PRIMARY KEY, time, origin, address, UNIQUE (time, origin, address));
INSERT INTO runs (time, origin, address) SELECT time, origin, address FROM edits GROUP BY 1, 2, 3 ORDER BY min(id)"""
# Format 1's automatic links could overwrite a relator, a script or another thesaurus's words, and were not logged.
# A link without a text takes one when its bib is next examined, by the present rules and with an entry in the log.
_FORGET_AUTOMATIC_TEXTS = """
UPDATE links SET written = NULL WHERE state = 'linked' AND method != 'hand' AND is_attached AND agreed IS NULL
    AND EXISTS (SELECT 1 FROM records r WHERE r.id = authority AND r.marc_key = links.marc_key AND NOT is_deprecated)
    AND NOT EXISTS (SELECT 1 FROM edits e WHERE e.bib = links.bib AND e.authority = links.authority)"""
_CODES = {
    "linked": "linked",
    "no $0": "no_number",
    "no such number": "no_such_number",
    "no such heading": "no_such_heading",
    "several matches": "several_matches",
    "field has no $a": "no_entry_element",
    "undifferentiated name": "undifferentiated",
    "heading is in another thesaurus": "other_thesaurus",
    "heading is not for this use": "use_forbidden",
    "only part of the heading is held": "only_part_known",
    "$0 names another record": "number_contradicts",
    "not linked yet: run links auto": "not_linked_yet",
    "unlinked by hand": "unlinked_by_hand",
    "broken link removed": "broken_link_removed",
    "authority is deleted": "authority_is_deleted",
    "wrong kind of heading": "wrong_kind",
    "authority has no $a": "authority_lacks_entry_element",
    "authority has a title": "authority_has_title",
    "authority has no title": "authority_lacks_title",
    "authority has subdivisions": "authority_has_subdivisions",
    "partial: subdivisions are the bib's own": "partial",
    "field names another thesaurus": "field_names_other_thesaurus",
    "doubtful: the text is another heading": "doubtful",
    "field was removed": "field_gone",
    "bib was deleted": "bib_gone",
    "field's text changed": "text_changed",
    "field's $0 changed": "number_changed",
    "field's $0 now names another record": "number_taken",
    "authority's heading changed": "heading_changed",
    "authority's kind of heading changed": "kind_changed",
    "authority's number changed": "authority_renumbered",
    "authority was deleted": "authority_gone",
}

Row = dict[str, object]


def migrate(database: Database, reporter: Reporter) -> None:
    for index in _OLD_INDEXES:
        database.execute(f"DROP INDEX {index}")
    for table in _REWRITTEN:
        database.execute(f"ALTER TABLE {table} RENAME TO old_{table}")
    for statement in _TABLES.split(";"):
        database.execute(statement)
    _compress(database, reporter)
    for table, converted in (("links", _link), ("edits", _edit), ("fields", _field)):
        for rows in batches(_rows(database, f"old_{table}"), 1000):
            new = [converted(database, row) for row in rows]
            database.executemany(insertion(table, list(new[0])), [list(row.values()) for row in new])
    for statement in (*_RUNS.split(";"), _NUMBER_THE_RUNS, "DROP TABLE runs", _FORGET_AUTOMATIC_TEXTS):
        database.execute(statement)
    for table in _REWRITTEN:
        database.execute(f"DROP TABLE old_{table}")


def _rows(database: Database, table: str) -> Iterator[Row]:
    cursor = database.execute(f"SELECT * FROM {table}")
    names = [name for name, *_ in cursor.description]
    return (dict(zip(names, row, strict=True)) for row in cursor)


def _compress(database: Database, reporter: Reporter) -> None:
    texts = ", ".join(f"CAST({name} AS BLOB)" for name in ("refs", "keys", "triples"))
    query = f"""SELECT id, scheme, form, encoding, data, {texts}
        FROM records CROSS JOIN old_sources s ON s.record = id CROSS JOIN old_drafts d ON d.record = id"""
    for scheme in compression.schemes_to_train_on(database):
        first = database.execute(f"{query} WHERE scheme = ? LIMIT ?", (scheme, compression.RECORDS_TO_TRAIN_ON))
        samples = [(data, description) for _, _, _, _, data, *description in first]
        compression.train(database, SOURCES, scheme, (data for data, _ in samples))
        compression.train(database, DESCRIPTIONS, scheme, (part for _, parts in samples for part in parts))
    total = value(database, "SELECT count(*) FROM records")
    reporter.stage("Upgrading", total)
    for record, scheme, form, encoding, data, *description in database.execute(query):
        database.execute(
            "INSERT INTO sources (record, format, encoding, dictionary, data) VALUES (?, ?, ?, ?, ?)",
            (record, form, encoding, *compressed(database, SOURCES, scheme, data)),
        )
        database.execute(
            "INSERT INTO descriptions (record, dictionary, refs, keys, triples) VALUES (?, ?, ?, ?, ?)",
            (record, *compressed(database, DESCRIPTIONS, scheme, *description)),
        )
        reporter.advance(1)
    if value(database, "SELECT count(*) FROM sources") != total:
        raise SiteError(
            f"{path_of(database)} is damaged: some of its records lack their text; restore it from a backup"
        )


def _code(database: Database, words: object) -> str:
    if words not in _CODES:
        raise SiteError(f'{path_of(database)} cannot be upgraded: format 1 has no state "{words}"; it is as it was')
    return _CODES[str(words)]


def _link(database: Database, row: Row) -> Row:
    """Format 1 kept a 240's name at the end of the field as received."""
    tag, indicators, subfields, *name_key = json.loads(str(row["received"]))
    received = json.dumps([tag, indicators, subfields])
    return row | {"state": _code(database, row["state"]), "received": received, "name_key": "".join(name_key)}


def _edit(_: Database, row: Row) -> Row:
    tag, (place, _at, address) = str(row["field_name"])[:3], str(row["origin"]).partition(" at ")
    before, after = (_field_in(tag, str(row[name])) if row[name] else None for name in ("before", "after"))
    return row | {"run": 0, "origin": place.replace(" ", "_"), "address": address, "before": before, "after": after}


def _field_in(tag: str, text: str) -> str:
    """Format 1 logged a field as `1# $a Twain, Mark`."""
    indicators, *subfields = re.split(r" \$(?=. )", text.removesuffix(" "))
    return json.dumps([tag, indicators.replace("#", " "), [(part[0], part[2:]) for part in subfields]])


def _field(database: Database, row: Row) -> Row:
    reasons = [_code(database, words) if words else None for words in str(row["reason"]).partition("; ")[::2]]
    new: Row = {"part": 0, "components": "", "heading_key": ""}
    return row | new | {"reason": reasons[0], "heading_reason": reasons[1], "role": row["role"] or None}
