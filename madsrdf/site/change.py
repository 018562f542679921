"""One change to a catalogue, from the first record written to the last reference resolved."""

from datetime import UTC, datetime

from madsrdf.errors import SiteError
from madsrdf.linking.rules import Rules
from madsrdf.profile import Profile
from madsrdf.rdf.resolution import answers, has_inverse, wanted_keys
from madsrdf.site import catalogue
from madsrdf.site.bib_links import BibLinker
from madsrdf.site.catalogue import AMONG, Database, among, batches, stored_sources
from madsrdf.site.holdings import CatalogueHoldings
from madsrdf.site.indexing import ENTRY_COLUMNS, Index, references_in
from madsrdf.site.marks import Marks
from madsrdf.site.preparing import MAX_NAMES, RECORD, Entry, Prepared, Preparer
from madsrdf.site.summary import Reporter
from madsrdf.site.workers import Workers

BATCH = 200

Edge = tuple[int, int, int, str, bool]
_SET_ENTRY = f"({ENTRY_COLUMNS}) = ({', '.join('?' * len(Entry._fields))}), had_thing = had_thing OR ?"


class Change:
    def __init__(
        self, database: Database, profile: Profile, rules: Rules, reporter: Reporter, is_scratch: bool = False
    ) -> None:
        """A scratch catalogue serves one conversion: it is never searched and never changed again."""
        self.database = database
        self.profile = profile
        self.rules = rules
        self.reporter = reporter
        self.is_scratch = is_scratch
        self.time = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        self.first_new: int = database.execute("SELECT coalesce(max(id), 0) + 1 FROM records").fetchone()[0]
        self.preparer = Preparer(profile, is_searchable=not is_scratch)
        self.index = Index(database, is_empty=self.first_new == 1)
        self.dirty = Marks()
        """Records whose triples differ from those in the triple store."""
        self.deprecated = Marks()
        """Records that are deprecated now, and were live or unknown before the change."""
        self.is_rebuild = False
        self.is_idle = False
        """True when whatever was written leaves all that is published as it was."""
        self.links_made = 0
        self._was_deprecated = Marks()
        self._has_tops = self.first_new > 1

    def add(self, record: int, path: str, prepared: Prepared) -> None:
        self.index.add(record, path, prepared)
        if prepared.entry.is_deprecated:
            self.deprecated.add(record)

    def rewrite(self, record: int, path: str, prepared: Prepared) -> None:
        old = self.index.replace(record, path, prepared)
        self._set_entry(record, prepared.entry)
        if old.is_deprecated and record not in self.deprecated:
            self._was_deprecated.add(record)
        if prepared.entry.is_deprecated and record not in self._was_deprecated:
            self.deprecated.add(record)
        else:
            self.deprecated.discard(record)

    def _set_entry(self, record: int, entry: Entry) -> None:
        self.database.execute(f"UPDATE records SET {_SET_ENTRY} WHERE id = ?", (*entry, entry.has_thing, record))

    def withdraw(self, record: int) -> None:
        """Deprecate a record while keeping its source."""
        [(frame, _)] = stored_sources(self.database, [record])
        self.database.execute("UPDATE records SET is_withdrawn = 1 WHERE id = ?", (record,))
        [prepared], tally = self.preparer([(frame, True)])
        self.rewrite(record, frame.file, _checked(prepared, frame.file))
        self.index.mention(tally.mentioned_schemes)

    def rederive(self, workers: Workers) -> None:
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
        for batch, (results, tally) in workers.map(self.preparer, sources):
            for (frame, _), prepared in zip(batch, results, strict=True):
                self._set_entry(frame.number, _checked(prepared, frame.file).entry)
                self.index.add(frame.number, frame.file, prepared)
            self.index.mention(tally.mentioned_schemes)
            self.index.flush()
            self.reporter.advance(len(batch))
        self.settle(makes_links=False)

    def settle(self, makes_links: bool = True) -> None:
        """Resolve again the references and links of every record that the change may have touched."""
        index = self.index
        index.flush()
        holdings, bibs, in_hierarchy = CatalogueHoldings(self.database), Marks(), Marks()
        self.dirty.update(index.rewritten)
        self.reporter.stage("Resolving references", len(index.stale))
        for ids in batches(index.stale, 2000):
            self._resolve(ids, holdings, bibs, in_hierarchy)
            self.reporter.advance(len(ids))
        if not self.is_scratch:
            self._mark_tops(in_hierarchy)
        if total := len(bibs):
            self.reporter.stage("Linking bibs", total)
            linker = BibLinker(self.database, self.profile, self.rules, self.dirty)
            for ids in batches(bibs, BATCH):
                for bib in linker.open(ids):
                    self.links_made += bib.link_automatically() if makes_links else 0
                    linker.save(bib)
                self.reporter.advance(len(ids))
        index.rewritten, index.stale, self._has_tops = Marks(), Marks(), True

    def _resolve(self, ids: list[int], holdings: CatalogueHoldings, bibs: Marks, in_hierarchy: Marks) -> None:
        database = self.database
        query = f"SELECT id, is_bib, scheme, refs FROM records JOIN drafts ON record = id WHERE id {AMONG}"
        rows = [
            (record, is_bib, scheme, references_in(text))
            for record, is_bib, scheme, text in database.execute(query, among(ids))
        ]
        wants = {
            (key, record)
            for record, _, _, references in rows
            for reference in references
            for key in wanted_keys(reference)
        }
        if not self.is_scratch:
            database.executemany("INSERT OR IGNORE INTO wants VALUES (?, ?)", sorted(wants))
        holdings.fetch(key for key, _ in wants)
        edges: set[Edge] = set()
        for record, is_bib, scheme, references in rows:
            if is_bib:
                # In a conversion only a $0 can give a triple, and nobody asks for a report.
                bibs.update([record] if references or not self.is_scratch else [])
                continue
            for position, reference in enumerate(references):
                found = answers(reference, record, scheme, holdings)
                if len(found) == 1:
                    edges.add(
                        (
                            record,
                            position,
                            found[0].id,
                            reference.relation,
                            has_inverse(reference.relation, found[0]),
                        )
                    )
        old: set[Edge] = set(database.execute(f"SELECT * FROM edges WHERE source {AMONG}", among(ids)))
        database.executemany("DELETE FROM edges WHERE source = ? AND position = ?", [edge[:2] for edge in old - edges])
        database.executemany("INSERT INTO edges VALUES (?, ?, ?, ?, ?)", sorted(edges - old))
        self.dirty.update(edge[0] for edge in edges ^ old)
        inverses = [
            {(source, target, relation) for source, _, target, relation, inverse in side if inverse}
            for side in (old, edges)
        ]
        self.dirty.update(target for _, target, _ in inverses[0] ^ inverses[1])
        for source, target, relation in inverses[0] | inverses[1]:
            if relation in ("broader", "narrower"):
                in_hierarchy.update((source, target))
        if self._has_tops:
            in_hierarchy.update(record for record in ids if record in self.index.rewritten)

    def _mark_tops(self, records: Marks) -> None:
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


def _checked(prepared: Prepared, path: str) -> Prepared:
    if prepared.outcome != RECORD:
        raise SiteError(f"{path} can no longer be converted, so nothing was changed: {prepared.note}")
    return prepared
