"""Files into a catalogue."""

import glob
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from madsrdf.errors import InputError, Problem, SiteError
from madsrdf.marc import reading
from madsrdf.marc.raw_records import UNREADABLE, RawRecord
from madsrdf.marc.rejects import Rejects
from madsrdf.marc.streams import Source
from madsrdf.site.catalogue.tables import gone, overwritten, parallels, records
from madsrdf.site.catalogue.tables.sources import Received
from madsrdf.site.conventions import NO_CONVENTIONS, NamedConventions
from madsrdf.site.cut_files import sign_of_a_cut
from madsrdf.site.load.change import BATCH, Change
from madsrdf.site.load.converter import ConvertedRecord, Outcome
from madsrdf.site.load.inputs import refuse_overwriting, total_size
from madsrdf.site.load.overlay.versions import Overlay
from madsrdf.site.load.publishable import FieldCounts
from madsrdf.site.record_ids import RecordIds
from madsrdf.site.summary import Summary, place_of, reject, warn

_BATCH_BYTES = 2**20


@dataclass(frozen=True)
class LoadOptions:
    """The options of `madsrdf load` that bear on how files are read and merged."""

    encoding: str = ""
    rejects: Path | None = None
    replace: bool = False
    force: bool = False
    conventions: NamedConventions = NO_CONVENTIONS


class Load:
    """One load, from the files to the last reference resolved."""

    def __init__(
        self,
        change: Change,
        options: LoadOptions,
        harvested_kinds: Collection[str] | None = None,
        decided: Mapping[str, int | None] | None = None,
    ) -> None:
        """The last two are for records from another server, as `Overlay` explains."""
        self._change, self._options = change, options
        self._reporter = change.reporter
        self._summary = Summary()
        self._overlay = Overlay(
            change, self._summary, options.force, options.conventions.codes, harvested_kinds, decided
        )
        self._refusals: list[str] = []
        self._skipped_files = 0
        self._kinds: set[bool] = set()
        self._has_nameless_rejects = False
        self._sign_of_a_cut = ""
        self._rejects: Rejects | None = None

    @property
    def has_unreadable_files(self) -> bool:
        return bool(self._refusals)

    def run(self, sources: Sequence[Source]) -> Summary:
        if rejects := self._options.rejects:
            for path in (rejects, *rejects.parent.glob(glob.escape(rejects.name) + ".*")):
                refuse_overwriting(path, sources)
        self._reporter.stage("Converting", total_size(sources))
        raw_records = reading.records_in(sources, self._options.encoding, self._reporter.advance)
        return self.run_on(Received(raw, False, self._options.conventions.codes) for raw in raw_records)

    def run_on(self, incoming: Iterable[Received]) -> Summary:
        change, summary, counts = self._change, self._summary, FieldCounts()
        change.profile.conventions.named(self._options.conventions.codes)  # refuses a name that is not known
        if not change.is_scratch:
            change.load = overwritten.begin(change.database, change.time, change.first_new)
        with ExitStack() as stack:
            if rejects := self._options.rejects:
                self._rejects = stack.enter_context(closing(Rejects(rejects)))
            stack.enter_context(change.indexing())
            for batch, (results, batch_counts) in change.workers.map(change.converter, _in_batches(incoming)):
                for received, converted in zip(batch, results, strict=True):
                    self._take(received.raw, converted)
                counts.add(batch_counts)
                change.index.flush()
        if self._refusals and len(self._refusals) + self._skipped_files == summary.read:
            raise InputError("\n".join(self._refusals))
        for refusal in self._refusals:
            self._reporter.rejection(refusal)
        self._overlay.finish()
        if self._options.replace:
            self._deprecate_the_rest()
        change.index.mention(counts.mentioned_schemes)
        has_written = len(change.index.rewritten) > 0
        change.resolve()
        change.is_idle = not has_written and not change.links_made
        if change.load:
            overwritten.finish(change.database, change.load, not change.is_idle)
        if first_returned := next(iter(change.returned), 0):
            gone.compare_again_from(change.database, first_returned)
        summary.rejects_files = list(map(str, self._rejects.paths)) if self._rejects else []
        summary.deprecated = sum(not change.is_new(record) for record in change.deprecated)
        summary.linked = change.links_made
        summary.withheld, summary.unmapped, summary.sensitive = (
            counts.withheld,
            counts.unmapped,
            counts.sensitive,
        )
        summary.conventions, summary.unnumbered = counts.conventions, counts.unnumbered
        return summary

    def _take(self, raw: RawRecord, converted: ConvertedRecord) -> None:
        summary, numbering = self._summary, converted.numbering
        summary.read += 1
        report = partial(self._warn, raw, numbering.identifier or raw.harvest_id)
        for problem in converted.problems:
            report(problem)
        if raw.ending and self._options.replace and not self._sign_of_a_cut:
            is_rejected, versions = converted.outcome is Outcome.REJECTED, self._overlay.versions_of(numbering)
            self._sign_of_a_cut = sign_of_a_cut(raw, is_rejected, self._change.database, versions)
        if converted.outcome is Outcome.RECORD:
            self._kinds.add(numbering.is_bib)
            self._overlay.add_or_overlay(raw, converted, report)
        elif converted.outcome is Outcome.DELETION:
            self._overlay.delete(raw, numbering, report)
        elif converted.outcome is Outcome.SKIPPED:
            summary.skipped += 1
            self._skipped_files += not raw.number
            summary.skipped_kinds[converted.note] += 1
        else:
            self._reject(raw, converted)

    def _warn(self, raw: RawRecord, identifier: str, problem: Problem) -> None:
        warn(self._summary, self._reporter, place_of(raw, identifier), problem)

    def _reject(self, raw: RawRecord, converted: ConvertedRecord) -> None:
        numbering = converted.numbering
        self._summary.rejected += 1
        self._has_nameless_rejects |= not self._overlay.note_rejected(numbering)
        if raw.form == UNREADABLE:
            self._refusals.append(f"{place_of(raw)}: {converted.note}")
            return
        reject(self._summary, self._reporter, place_of(raw, numbering.identifier), converted.note)
        if self._rejects:
            self._rejects.keep(raw)

    def _deprecate_the_rest(self) -> None:
        """Files of authorities alone say nothing of the bibs, nor files of bibs of the authorities."""
        change, languages, lacking, live = self._change, self._overlay.languages, [], 0
        in_languages = RecordIds()
        for record, language in parallels.live_languages(change.database) if False in self._kinds else ():
            in_languages.add(record)
            if not change.is_new(record):
                live += 1
                if not languages.was_seen(record, language):
                    lacking.append((record, language))
        for is_bib in self._kinds:
            for record in records.live_ids(change.database, is_bib):
                if not change.is_new(record) and record not in in_languages:
                    live += 1
                    if record not in self._overlay.seen:
                        lacking.append((record, ""))
        if lacking and not self._options.force:
            outcome = f"--replace would deprecate {len(lacking):,} of {live:,} records"
            if self._sign_of_a_cut:
                raise SiteError(
                    f"{outcome}, but {self._sign_of_a_cut}, so the file may be cut short; nothing was changed. "
                    "If it is whole, end it with a blank line, or add --force"
                )
            if len(lacking) * 10 > live:
                raise SiteError(
                    f"{outcome}, which is more than a tenth; nothing was changed. Add --force if that is meant"
                )
            if self._has_nameless_rejects:
                raise SiteError(
                    f"{outcome}, and some may be among the unreadable ones; nothing was changed. Add --force to go on"
                )
        self._reporter.stage("Deprecating", len(lacking))
        for done, (record, language) in enumerate(lacking, 1):
            if language:
                languages.withdraw(languages.of(records.known(change.database, record))[language])
                self._summary.withdrawn_languages[language] += 1
            else:
                change.withdraw(record)
            self._reporter.advance(1)
            if done % BATCH == 0:
                change.index.flush()


def _in_batches(incoming: Iterable[Received]) -> Iterator[list[Received]]:
    batch: list[Received] = []
    size = 0
    for received in incoming:
        batch.append(received)
        size += len(received.raw.data)
        if len(batch) == BATCH or size > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
