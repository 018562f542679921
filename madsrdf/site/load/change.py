"""One change to a catalogue, from the first record written to the last reference resolved."""

from collections.abc import Iterable
from datetime import UTC, datetime
from functools import partial

from madsrdf.errors import SiteError
from madsrdf.linking.rules import Rules
from madsrdf.mads.profile import Profile
from madsrdf.site.catalogue import database as catalogue
from madsrdf.site.catalogue.database import AMONG, Database, among, batches, stored_sources
from madsrdf.site.catalogue.record_ids import RecordIds
from madsrdf.site.links.linker import Relinked, keep_links, relink
from madsrdf.site.load.converter import MAX_NAMES, RECORD, ConvertedRecord, Converter, Entry
from madsrdf.site.load.indexing import ENTRY_COLUMNS, Index
from madsrdf.site.load.resolving import Resolved, resolve
from madsrdf.site.load.sharing import read_between_writes
from madsrdf.site.load.workers import Workers
from madsrdf.site.summary import Reporter

BATCH = 200

_RESOLVED_AT_ONCE = 1000
_SET_ENTRY = f"({ENTRY_COLUMNS}) = ({', '.join('?' * len(Entry._fields))}), had_thing = had_thing OR ?"


class Change:
    def __init__(
        self,
        database: Database,
        profile: Profile,
        rules: Rules,
        reporter: Reporter,
        workers: Workers,
        is_scratch: bool = False,
    ) -> None:
        """A scratch catalogue serves one conversion: it is never searched and never changed again."""
        self.database = database
        self.profile = profile
        self.rules = rules
        self.reporter = reporter
        self.workers = workers
        self.is_scratch = is_scratch
        self.time = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        self.first_new: int = database.execute("SELECT coalesce(max(id), 0) + 1 FROM records").fetchone()[0]
        self.converter = Converter(profile, is_searchable=not is_scratch)
        self.index = Index(database, is_empty=self.first_new == 1)
        self.changed = RecordIds()
        """Records whose triples differ from those in the triple store."""
        self.deprecated = RecordIds()
        """Records that are deprecated now, and were live or unknown before the change."""
        self.is_rebuild = False
        self.is_idle = False
        """True when whatever was written leaves all that is published as it was."""
        self.links_made = 0
        self._was_deprecated = RecordIds()
        self._has_tops = self.first_new > 1

    def add(self, record: int, path: str, converted: ConvertedRecord) -> None:
        self.index.add(record, path, converted)
        if converted.entry.is_deprecated:
            self.deprecated.add(record)

    def rewrite(self, record: int, path: str, converted: ConvertedRecord) -> None:
        old = self.index.replace(record, path, converted)
        self._set_entry(record, converted.entry)
        if old.is_deprecated and record not in self.deprecated:
            self._was_deprecated.add(record)
        if converted.entry.is_deprecated and record not in self._was_deprecated:
            self.deprecated.add(record)
        else:
            self.deprecated.discard(record)

    def _set_entry(self, record: int, entry: Entry) -> None:
        self.database.execute(f"UPDATE records SET {_SET_ENTRY} WHERE id = ?", (*entry, entry.has_thing, record))

    def withdraw(self, record: int) -> None:
        """Deprecate a record while keeping its source."""
        [(raw, _)] = stored_sources(self.database, [record])
        self.database.execute("UPDATE records SET is_withdrawn = 1 WHERE id = ?", (record,))
        [converted], counts = self.converter([(raw, True)])
        self.rewrite(record, raw.file, _checked(converted, raw.file))
        self.index.mention(counts.mentioned_schemes)

    def rederive(self) -> None:
        """Make every derived table again from the sources. Links stay as they were decided."""
        self.is_rebuild, self._has_tops = True, False
        # A scheme's row stays, because its URI must go on resolving when its last record has left it.
        self.database.execute("UPDATE counts SET count = 0")
        # `fields` is rewritten bib by bib. Emptied, it would let a link whose field is gone take an unlinked one.
        for table in catalogue.DERIVED_TABLES:
            if table != "fields":
                self.database.execute(f"DELETE FROM {table}")
        self.database.execute("INSERT INTO name_words (name_words) VALUES ('delete-all')")
        self.reporter.stage("Converting", self.first_new - 1)
        sources = (stored_sources(self.database, ids) for ids in batches(range(1, self.first_new), BATCH))
        for batch, (results, counts) in self.workers.map(self.converter, sources):
            for (raw, _), converted in zip(batch, results, strict=True):
                self._set_entry(raw.number, _checked(converted, raw.file).entry)
                self.index.add(raw.number, raw.file, converted)
            self.index.mention(counts.mentioned_schemes)
            self.index.flush()
            self.reporter.advance(len(batch))
        self.resolve(makes_links=False)

    def resolve(self, makes_links: bool = True) -> None:
        """Resolve again the references and links of every record that the change may have touched."""
        index, database = self.index, self.database
        index.flush()
        bibs, in_hierarchy = RecordIds(), RecordIds()
        self.changed.update(index.rewritten)
        self.reporter.stage("Resolving references", len(index.to_resolve))
        resolving = partial(resolve, is_scratch=self.is_scratch)
        for ids, resolved in read_between_writes(
            database, resolving, index.to_resolve, _RESOLVED_AT_ONCE, self.workers
        ):
            self._keep_edges(resolved, in_hierarchy)
            bibs.update(resolved.bibs)
            if self._has_tops:
                in_hierarchy.update(record for record in ids if record in index.rewritten)
            self.reporter.advance(len(ids))
        if not self.is_scratch:
            self._mark_tops(in_hierarchy)
        self._link(bibs, makes_links)
        index.rewritten, index.to_resolve, self._has_tops = RecordIds(), RecordIds(), True

    def _keep_edges(self, resolved: Resolved, in_hierarchy: RecordIds) -> None:
        new, old, many = resolved.edges, resolved.old_edges, self.database.executemany
        many("INSERT OR IGNORE INTO wants VALUES (?, ?)", resolved.wants)
        many("DELETE FROM edges WHERE source = ? AND position = ?", [edge[:2] for edge in old - new])
        many("INSERT INTO edges VALUES (?, ?, ?, ?, ?)", sorted(new - old))
        if self.is_scratch:
            return
        self.changed.update(edge[0] for edge in new ^ old)
        old_inverses, new_inverses = (
            {(source, target, relation) for source, _, target, relation, inverse in side if inverse}
            for side in (old, new)
        )
        self.changed.update(target for _, target, _ in old_inverses ^ new_inverses)
        for source, target, relation in old_inverses | new_inverses:
            if relation in ("broader", "narrower"):
                in_hierarchy.update((source, target))

    def _link(self, bibs: RecordIds, makes_links: bool) -> None:
        if not (total := len(bibs)):
            return
        self.reporter.stage("Linking bibs", total)
        linking = partial(relink, self.profile, self.rules, makes_links, self.is_scratch)
        self.keep_relinked(read_between_writes(self.database, linking, bibs, BATCH, self.workers))

    def keep_relinked(self, found: Iterable[tuple[list[int], tuple[list[Relinked], int]]]) -> None:
        """Takes each batch of bibs with their new rows, and the number of links that were made."""
        for ids, (relinked, made) in found:
            keep_links(self.database, relinked, self.changed)
            self.links_made += made
            self.reporter.advance(len(ids))

    def _mark_tops(self, records: RecordIds) -> None:
        has = """EXISTS (SELECT 1 FROM edges WHERE source = r.id AND has_inverse AND relation = '{}'
            UNION ALL SELECT 1 FROM edges WHERE target = r.id AND has_inverse AND relation = '{}')"""
        for ids in batches(records, 2000):
            self.database.execute(f"DELETE FROM tops WHERE record {AMONG}", among(ids))
            self.database.execute(
                f"""INSERT INTO tops SELECT r.id, r.scheme, filing FROM records r
                JOIN names ON names.id = r.id * {MAX_NAMES} WHERE r.id {AMONG}
                AND {has.format("narrower", "broader")} AND NOT {has.format("broader", "narrower")}""",
                among(ids),
            )


def _checked(converted: ConvertedRecord, path: str) -> ConvertedRecord:
    if converted.outcome != RECORD:
        raise SiteError(f"{path} can no longer be converted, so nothing was changed: {converted.note}")
    return converted
