"""Keeping the derived tables in step with records as they are written, and noting whom that affects."""

from collections import Counter
from collections.abc import Iterable

from madsrdf.mapping.collections import PLACE_SUBDIVISIONS, SUBDIVISIONS
from madsrdf.site.catalogue import compression
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import AS_SUBDIVISION, FORMS_OF, GONE, MAX_NAMES, Name
from madsrdf.site.catalogue.tables import (
    authorities,
    bib_titles,
    collections,
    descriptions,
    links,
    meta,
    names,
    records,
    references,
)
from madsrdf.site.catalogue.tables.bib_titles import BibTitle
from madsrdf.site.catalogue.tables.descriptions import NewDescription
from madsrdf.site.catalogue.tables.records import Entry
from madsrdf.site.load.converter import ConvertedRecord
from madsrdf.site.record_ids import RecordIds

_OF_SUBDIVISION_FORMS = " ".join(collections.codes_of([SUBDIVISIONS.name, PLACE_SUBDIVISIONS.name]))


class Index:
    """The derived tables during a change. Rows are written many at a time, so `flush` before reading them."""

    def __init__(self, database: Database, is_empty: bool, compresses: bool) -> None:
        self._database = database
        self._is_empty, self._compresses = is_empty, compresses
        self._pending: dict[int, ConvertedRecord] = {}
        self._changed_keys: set[str] = set()
        self._counts: Counter[tuple[str, str, bool]] = Counter()
        self.rewritten = RecordIds()
        """Records with a new description."""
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
        database = self._database
        old, old_keys = records.entry_of(database, record), descriptions.keys_of(database, record)
        cited = {key for old_one in descriptions.referring(database, [record]) for key in old_one.cited_keys}
        references.remove_cited_keys(database, record, cited)
        authorities.remove_keys(database, record, old_keys)
        names.remove(database, record)
        bib_titles.remove(database, record)
        self._count(old, -1)
        self._gather(record, converted)
        new_keys = set(converted.keys)
        if affected := old_keys ^ new_keys if old == converted.entry else old_keys | new_keys:
            self._changed_keys.update([key for key, _, _ in affected], ["path:" + path])
            self.to_resolve.update(links.bibs_linked_to(database, record))
        return old

    def _gather(self, record: int, converted: ConvertedRecord) -> None:
        self._pending[record] = converted
        self._count(converted.entry, 1)
        self.rewritten.add(record)
        self.to_resolve.add(record)

    def _count(self, entry: Entry, amount: int) -> None:
        if entry.type != GONE:
            self._counts[entry.scheme, entry.type, entry.is_deprecated] += amount

    def mention(self, schemes: Iterable[str]) -> None:
        for scheme in schemes:
            self._counts[scheme, "", False] += 0

    def flush(self) -> None:
        database, pending = self._database, self._pending.items()
        descriptions.keep(
            database,
            [
                NewDescription(record, new.entry.scheme, new.triples, new.references, new.keys)
                for record, new in pending
            ],
        )
        authorities.add_keys(database, [(*key, record) for record, new in pending for key in new.keys])
        names.add(database, [name for record, new in pending for name in names_of(record, new)])
        bib_titles.add(database, [BibTitle(record, *new.bib_title) for record, new in pending if new.bib_title])
        collections.note_subdivision_forms(database, [record for record, new in pending if new.as_subdivision])
        if any(new.entry.labels for _, new in pending):
            meta.put(database, meta.MULTILINGUAL, "yes")
        records.add_to_counts(database, self._counts)
        if self._compresses and pending:
            compression.compress_grown_schemes(database)
        if self._changed_keys:
            self.to_resolve.update(references.records_citing(database, self._changed_keys))
        self._pending, self._changed_keys, self._counts = {}, set(), Counter()


def names_of(record: int, converted: ConvertedRecord) -> list[Name]:
    entry = converted.entry
    is_live = not (entry.is_deprecated or entry.is_reference)
    codes = " ".join(collections.codes_of(converted.collections or [collections.DEPRECATED]))
    found = [
        Name(name, entry.scheme, filing, entry.type, is_live, label, words, role.value, language, codes)
        for name, (filing, label, words, role, language) in enumerate(converted.names, record * MAX_NAMES)
    ]
    if converted.as_subdivision:
        kind, (filing, label, words, role, language) = converted.as_subdivision
        name, scheme = record * MAX_NAMES + AS_SUBDIVISION, FORMS_OF + entry.scheme
        found.append(Name(name, scheme, filing, kind, True, label, words, role.value, language, _OF_SUBDIVISION_FORMS))
    return found
