"""Keeping the derived tables in step with records as they are written, and noting whom that affects."""

from collections import Counter
from collections.abc import Iterable

import orjson

from madsrdf.rdf.description import CitedHeading, Reference
from madsrdf.rdf.resolution import cited_keys
from madsrdf.site.catalogue.database import AMONG, Database, among
from madsrdf.site.catalogue.record_ids import RecordIds
from madsrdf.site.load.converter import MAX_NAMES, ConvertedRecord, Entry
from madsrdf.site.search.words import indexed_text

ENTRY_COLUMNS = ", ".join(Entry._fields)


def references_in(text: str) -> list[Reference]:
    return [
        Reference(relation, field, label, numbers, [CitedHeading._make(cited) for cited in headings])
        for relation, field, label, numbers, headings in (orjson.loads(text) if text else ())
    ]


class Index:
    """Rows are gathered and written many at a time; `flush` before reading the tables."""

    def __init__(self, database: Database, is_empty: bool) -> None:
        self._database = database
        self._is_empty = is_empty
        self._pending: dict[int, ConvertedRecord] = {}
        self._changed_keys: set[str] = set()
        self._counts: Counter[tuple[str, str, bool]] = Counter()
        self.rewritten = RecordIds()
        """Records with a new draft."""
        self.to_resolve = RecordIds()
        """Records whose references or links must be looked at again."""

    def add(self, record: int, path: str, converted: ConvertedRecord) -> None:
        self._gather(record, converted)
        if not self._is_empty:
            self._changed_keys.update([key for key, _, _ in converted.keys], ["path:" + path])

    def replace(self, record: int, path: str, converted: ConvertedRecord) -> Entry:
        """Call this while `records` still has the old entry, which it returns."""
        if record in self._pending:
            self.flush()
        execute = self._database.execute
        old = Entry._make(execute(f"SELECT {ENTRY_COLUMNS} FROM records WHERE id = ?", (record,)).fetchone())
        references, keys_text = execute("SELECT refs, keys FROM drafts WHERE record = ?", (record,)).fetchone()
        old_keys = {tuple(key) for key in orjson.loads(keys_text)}
        wanted = {key for reference in references_in(references) for key in cited_keys(reference)}
        self._database.executemany("DELETE FROM wants WHERE key = ? AND record = ?", [(key, record) for key in wanted])
        self._database.executemany(
            "DELETE FROM keys WHERE (key, role, exact, record) = (?, ?, ?, ?)",
            [(*key, record) for key in old_keys],
        )
        span = (record * MAX_NAMES, (record + 1) * MAX_NAMES - 1)
        names = execute("DELETE FROM names WHERE id BETWEEN ? AND ? RETURNING id, words", span).fetchall()
        self._database.executemany(
            "INSERT INTO name_words (name_words, rowid, words) VALUES ('delete', ?, ?)",
            [(name, indexed_text(words, old.scheme, old.type)) for name, words in names],
        )
        self._counts[old.scheme, old.type, old.is_deprecated] -= 1
        self._gather(record, converted)
        new_keys = set(converted.keys)
        if affected := old_keys ^ new_keys if old == converted.entry else old_keys | new_keys:
            self._changed_keys.update([key[0] for key in affected], ["path:" + path])
            self.to_resolve.update(bib for (bib,) in execute("SELECT bib FROM links WHERE authority = ?", (record,)))
        return old

    def _gather(self, record: int, converted: ConvertedRecord) -> None:
        entry = converted.entry
        self._pending[record] = converted
        self._counts[entry.scheme, entry.type, entry.is_deprecated] += 1
        self.rewritten.add(record)
        self.to_resolve.add(record)

    def mention(self, schemes: Iterable[str]) -> None:
        for scheme in schemes:
            self._counts[scheme, "", False] += 0

    def flush(self) -> None:
        many, pending = self._database.executemany, self._pending.items()
        drafts = [(record, new.references, orjson.dumps(new.keys).decode(), new.triples) for record, new in pending]
        many("INSERT OR REPLACE INTO drafts VALUES (?, ?, ?, ?)", drafts)
        many("INSERT INTO keys VALUES (?, ?, ?, ?)", [(*key, record) for record, new in pending for key in new.keys])
        self._write_names()
        many(
            "INSERT INTO counts VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count",
            [(*kind, count) for kind, count in self._counts.items()],
        )
        if self._changed_keys:
            query = f"SELECT record FROM wants WHERE key {AMONG}"
            self.to_resolve.update(record for (record,) in self._database.execute(query, among(self._changed_keys)))
        self._pending, self._changed_keys, self._counts = {}, set(), Counter()

    def _write_names(self) -> None:
        names, texts = [], []
        for record, converted in self._pending.items():
            entry = converted.entry
            # SQLite binds an int at once, and a bool only after looking for an adapter.
            is_live = 0 if entry.is_deprecated else 1
            for name, (filing, label, words) in enumerate(converted.names, record * MAX_NAMES):
                names.append((name, entry.scheme, filing, entry.type, is_live, label, words))
                texts.append((name, indexed_text(words, entry.scheme, entry.type)))
        self._database.executemany("INSERT INTO names VALUES (?, ?, ?, ?, ?, ?, ?)", names)
        self._database.executemany("INSERT INTO name_words (rowid, words) VALUES (?, ?)", texts)
