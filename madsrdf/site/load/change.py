"""One change to a catalogue, from the first record written to the last reference resolved."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import UTC, datetime
from functools import partial
from typing import TYPE_CHECKING

from madsrdf.errors import SiteError
from madsrdf.linking.codes import Origin
from madsrdf.linking.rules import Rules
from madsrdf.mads.model.authority_file import OTHER_NUMBER
from madsrdf.mads.profile import Profile
from madsrdf.site.batches import batches
from madsrdf.site.catalogue import sorting
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import GONE, Activity
from madsrdf.site.catalogue.tables import (
    authorities,
    bib_titles,
    descriptions,
    edits,
    names,
    overwritten,
    records,
    references,
)
from madsrdf.site.catalogue.tables.edits import Run
from madsrdf.site.catalogue.tables.sources import stored_sources
from madsrdf.site.load.converter import ConvertedRecord, Converter, Outcome
from madsrdf.site.load.indexing import Index
from madsrdf.site.load.resolving import Resolved, resolve
from madsrdf.site.load.sharing import read_between_writes
from madsrdf.site.load.workers import Workers
from madsrdf.site.read.triples import stored_descriptions, written
from madsrdf.site.record_ids import RecordIds
from madsrdf.site.stamping import TIME_FORMAT
from madsrdf.site.summary import Reporter

if TYPE_CHECKING:
    from madsrdf.site.links.linker import Relinked

BATCH = 200

_RESOLVED_AT_ONCE = 1000


class Change:
    """What a load, a rebuild or an edit of links has written so far, and which records that affects."""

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
        self.time = datetime.now(UTC).strftime(TIME_FORMAT)
        self.first_new = records.last_id(database) + 1
        self.converter = Converter(profile, is_searchable=not is_scratch)
        self.index = Index(database, is_empty=self.first_new == 1, compresses=not is_scratch)
        self.changed = RecordIds()
        """Records whose triples differ from those in the triple store."""
        self.only_gained = RecordIds()
        """Those of them that have all their old triples still."""
        self.deprecated = RecordIds()
        """Records that are deprecated now, and were live or unknown before the change."""
        self.gone = RecordIds()
        """Records that the change has emptied."""
        self.returned = RecordIds()
        """New records that have the URI, and so the id, of one whose load was undone."""
        self.load: overwritten.LastLoad | None = None
        """The load for which what is overwritten is being kept."""
        self.is_rebuild = False
        self.is_idle = False
        """True when whatever was written leaves all that is published as it was."""
        self.links_made = 0
        self.run = Run(edits.next_run(database), self.time, Origin.LOAD)
        """What the log says of the changes to links that are made from now on."""
        self._was_deprecated = RecordIds()
        self._is_unresolved = self.first_new == 1
        """Whether the catalogue has no cited keys, resolved references or top terms yet."""

    @contextmanager
    def indexing(self) -> Iterator[None]:
        """For writing many records. Their keys and names may be looked up only afterwards."""
        with self._sorted_after(sorting.KEYS_AND_NAMES):
            yield
            self.index.flush()
            self.reporter.stage("Sorting", None)

    def _sorted_after(self, names: tuple[str, ...]) -> AbstractContextManager[None]:
        return sorting.sorted_after(self.database, names) if self._is_unresolved else nullcontext()

    def add(self, record: int, path: str, converted: ConvertedRecord) -> None:
        self.index.add(record, path, converted)
        if converted.entry.is_deprecated:
            self.deprecated.add(record)

    def is_new(self, record: int) -> bool:
        return record >= self.first_new or record in self.returned

    def rewrite(self, record: int, path: str, converted: ConvertedRecord) -> None:
        [converted] = self._with_former_numbers({record: converted})
        old = self.index.replace(record, path, converted)
        records.set_entry(self.database, record, converted.entry)
        if converted.entry.type == GONE:
            self.gone.add(record)
        if old.is_deprecated and record not in self.deprecated:
            self._was_deprecated.add(record)
        if converted.entry.is_deprecated and record not in self._was_deprecated:
            self.deprecated.add(record)
        else:
            self.deprecated.discard(record)

    def _with_former_numbers(self, by_id: dict[int, ConvertedRecord]) -> list[ConvertedRecord]:
        for record, numbers in records.former_numbers_of(self.database, by_id).items():
            keys = [*by_id[record].keys, *((key, OTHER_NUMBER, "") for key in numbers.split())]
            by_id[record] = by_id[record]._replace(keys=tuple(dict.fromkeys(keys)))
        return list(by_id.values())

    def withdraw(self, record: int) -> None:
        """Deprecate a record while keeping its source."""
        records.withdraw(self.database, record)
        self.convert_again(record)

    def convert_again(self, record: int) -> None:
        """From its sources as the catalogue now has them."""
        [received] = stored_sources(self.database, [record])
        [converted], counts = self.converter([received])
        self.rewrite(record, received.raw.file, _checked(converted, received.raw.file))
        self.index.mention(counts.mentioned_schemes)

    def convert_many_again(self, ids: Iterable[list[int]]) -> None:
        """The same for batches of records, which the workers share."""
        sources = (stored_sources(self.database, batch) for batch in ids)
        for batch, (results, counts) in self.workers.map(self.converter, sources):
            for (raw, *_), converted in zip(batch, results, strict=True):
                self.rewrite(raw.number, raw.file, _checked(converted, raw.file))
            self.index.mention(counts.mentioned_schemes)
            self.index.flush()
            self.reporter.advance(len(batch))

    def rederive(self, may_alter_some: bool) -> None:
        """Make every derived table again from the sources. Links stay as they were decided.

        With `may_alter_some`, only the records whose triples come out otherwise count as changed.
        """
        before = self._digests() if may_alter_some else None
        self.run = self.run._replace(origin=Origin.REBUILD)
        self.is_rebuild = self._is_unresolved = True
        records.clear_counts(self.database)
        # `fields` is rewritten bib by bib. Emptied, it would let a link whose field is gone take an unlinked one.
        for tables in (descriptions, authorities, references, names, bib_titles):
            tables.clear(self.database)
        with self.indexing():
            self._convert_all_again()
        self.resolve(makes_links=False)
        self.run = Run(edits.next_run(self.database), self.time, Origin.LOAD)
        if before is not None:
            self.changed = RecordIds()
            pairs = enumerate(zip(before, self._digests(), strict=True), 1)
            self.changed.update(record for record, (old, new) in pairs if old != new)

    def _convert_all_again(self) -> None:
        self.reporter.stage("Converting", self.first_new - 1)
        sources = (stored_sources(self.database, ids) for ids in batches(range(1, self.first_new), BATCH))
        for batch, (results, counts) in self.workers.map(self.converter, sources):
            by_id = {one.raw.number: converted for one, converted in zip(batch, results, strict=True)}
            for (raw, *_), converted in zip(batch, self._with_former_numbers(by_id), strict=True):
                if key := converted.numbering.system.key:
                    records.set_system_number(self.database, raw.number, key)
                if converted.numbering.has_other_010:
                    records.give_up_lccn(self.database, raw.number, converted.numbering.control)
                records.set_entry(self.database, raw.number, _checked(converted, raw.file).entry)
                self.index.add(raw.number, raw.file, converted)
            self.index.mention(counts.mentioned_schemes)
            self.index.flush()
            self.reporter.advance(len(batch))

    def _digests(self) -> Sequence[int]:
        base, digests = self.profile.base, array("q")
        self.reporter.stage("Comparing", self.first_new - 1)
        for ids in batches(range(1, self.first_new), BATCH):
            digests.extend(hash(written([one], base, "nt")) for one in stored_descriptions(self.database, ids, base))
            self.reporter.advance(len(ids))
        return digests

    def resolve(self, makes_links: bool = True) -> None:
        """Resolve again the references and links of every record that the change may have touched."""
        index, database = self.index, self.database
        index.flush()
        bibs, in_hierarchy = RecordIds(), RecordIds()
        self.changed.update(index.rewritten)
        self.reporter.stage("Resolving references", len(index.to_resolve))
        resolving = partial(resolve, is_scratch=self.is_scratch)
        found = read_between_writes(database, resolving, index.to_resolve, _RESOLVED_AT_ONCE, self.workers)
        with self._sorted_after(sorting.CITED_KEYS):
            for ids, resolved in found:
                self._keep_references(resolved, in_hierarchy)
                bibs.update(resolved.bibs)
                if not self._is_unresolved:
                    in_hierarchy.update(record for record in ids if record in index.rewritten)
                self.reporter.advance(len(ids))
        if not self.is_scratch:
            for ids in batches(in_hierarchy, 2000):
                references.find_top_terms(database, ids)
        self._link(bibs, makes_links)
        index.rewritten, index.to_resolve, self._is_unresolved = RecordIds(), RecordIds(), False

    def _keep_references(self, resolved: Resolved, in_hierarchy: RecordIds) -> None:
        new, old = resolved.references, resolved.old_references
        references.add_cited_keys(self.database, resolved.cited_keys)
        references.replace(self.database, old, new)
        if self.is_scratch:
            return
        self.changed.update(reference.source for reference in new ^ old)
        old_inverses, new_inverses = (
            {(found.source, found.target, found.relation) for found in side if found.has_inverse} for side in (old, new)
        )
        self.changed.update(target for _, target, _ in old_inverses ^ new_inverses)
        for source, target, relation in old_inverses | new_inverses:
            if relation in (references.BROADER, references.NARROWER):
                in_hierarchy.update((source, target))

    def _link(self, bibs: RecordIds, makes_links: bool) -> None:
        if not (total := len(bibs)):
            return
        from madsrdf.site.links.linker import relink

        self.reporter.stage("Linking bibs", total)
        linking = partial(relink, self.profile, self.rules, makes_links, is_scratch=self.is_scratch)
        self.keep_relinked(read_between_writes(self.database, linking, bibs, BATCH, self.workers))

    def keep_relinked(self, found: Iterable[tuple[list[int], tuple[list["Relinked"], int]]]) -> None:
        """Takes each batch of bibs with their new rows, and the number of links that were made."""
        for ids, (relinked, made) in found:
            self.keep_links(relinked)
            self.links_made += made
            self.reporter.advance(len(ids))

    def keep_links(self, relinked: list["Relinked"]) -> None:
        from madsrdf.site.links.linker import keep_links

        if self.load and (old := [one for one in relinked if not self.is_new(one.bib)]):
            with_new_links = [one.bib for one in old if one.links is not None]
            with_new_fields = [one.bib for one in old if one.fields is not None]
            overwritten.keep_bibs(self.database, self.load, with_new_links, with_new_fields)
        keep_links(self.database, relinked)
        edits.log(self.database, self.run, [edit for one in relinked for edit in one.edits])
        for one in relinked:
            if one.loses_triples:
                self.only_gained.discard(one.bib)
            elif one.has_new_triples and one.bib not in self.changed:
                self.only_gained.add(one.bib)
        self.changed.update(one.bib for one in relinked if one.has_new_triples)

    def activities(self) -> Iterator[tuple[int, Activity]]:
        """For the log. A record that has returned is updated too, so that a store which is catching up replaces it."""
        for record in self.changed:
            # Even one that arrives deleted: a consumer cannot deprecate what it was never told of.
            if self.is_new(record):
                yield record, Activity.ADD if self.first_new == 1 else Activity.CREATE
            if record in self.gone:
                yield record, Activity.DELETE
            elif record in self.deprecated:
                yield record, Activity.DEPRECATE
            elif record < self.first_new:
                yield record, Activity.UPDATE


def _checked(converted: ConvertedRecord, path: str) -> ConvertedRecord:
    if converted.outcome is not Outcome.RECORD:
        raise SiteError(f"{path} can no longer be converted, so nothing was changed: {converted.note}")
    return converted
