"""Deciding whether an incoming record is new, a version of one that the site has, or a rival for its URI."""

from collections.abc import Collection, Iterator, Mapping
from itertools import count

from madsrdf.errors import Problem
from madsrdf.marc.raw_records import RawRecord
from madsrdf.site.catalogue.tables import gone, records, sources
from madsrdf.site.catalogue.tables.records import KnownRecord, RecordNumbers
from madsrdf.site.load.change import Change
from madsrdf.site.load.converter import ConvertedRecord
from madsrdf.site.load.numbering import Numbering
from madsrdf.site.load.overlay.erased import Erased
from madsrdf.site.load.overlay.languages import Languages, is_in_another_language, is_parallel
from madsrdf.site.load.overlay.matching import Matching, Warn, is_another_bib, is_unlike
from madsrdf.site.load.overlay.parallel import ParallelOverlay
from madsrdf.site.load.overlay.tally import Tally
from madsrdf.site.record_ids import RecordIds
from madsrdf.site.summary import Summary
from madsrdf.standards.iris import segment
from madsrdf.standards.naco import fold


class Overlay:
    """Matches each record of a load with the site's, and adds it, overlays one with it, or skips it."""

    def __init__(
        self,
        change: Change,
        summary: Summary,
        force: bool,
        convention: str,
        harvested_kinds: Collection[str] | None = None,
        decided: Mapping[str, int | None] | None = None,
    ) -> None:
        """With `harvested_kinds`, a deletion is only of a record of those kinds that came under its identifier.

        `decided` has, by the name of a record's file, the record that it is known to be a version of, or None.
        """
        self._harvested_kinds, self._decided = harvested_kinds, {} if decided is None else decided
        self._change, self._summary = change, summary
        self._database = change.database
        self.seen = RecordIds()
        """Records that the files hold."""
        self.languages = Languages(change)
        self._convention = convention
        self._matching = Matching(self._database, self.languages, self.seen, is_empty=change.first_new == 1)
        self._tally = Tally(summary, force, convention)
        self._parallel = ParallelOverlay(self.languages, self._tally, self.seen)
        self._accepted = RecordIds()
        self._erased = Erased(self._database)
        self._early_deletions: list[tuple[Numbering, Warn]] = []
        records.start_remembering(self._database)

    def add_or_overlay(self, raw: RawRecord, converted: ConvertedRecord, warn: Warn) -> None:
        namesakes = self._matching.numbered(converted.numbering)
        if raw.file in self._decided:
            known = next(iter(self._decided_for(raw)), None)
        else:
            known = self._matching.same_record(namesakes, converted, warn)
        if known is None:
            self._add(raw, converted, namesakes, warn)
            return
        numbering = converted.numbering
        if (in_languages := self.languages.of(known)) or is_parallel(known, numbering):
            self._parallel.overlay(known, in_languages, raw, converted, warn)
            return
        self.seen.add(known.id)
        if raw.harvest_id and raw.harvest_id != known.harvest_id:
            records.set_harvest_id(self._database, known.id, raw.harvest_id)
        if converted.digest == known.digest and not known.is_withdrawn:
            self._summary.unchanged += 1
            self._accepted.add(known.id)
        elif self._may_overwrite(known, numbering, warn):
            has_another_lccn = known.lccn and numbering.lccn not in ("", known.lccn)
            if has_another_lccn and f"lccn:{known.lccn}" not in converted.cancelled:
                message = f'taken by its 001 as a version of {known.path}, "{known.label}", whose LCCN was {known.lccn}'
                warn(Problem("changed LCCN", "010", message))
            elif is_another_bib(known, converted):
                system = numbering.system.convention.name
                message = f'taken by its number in {system} as a version of {known.path}, "{known.label}"'
                warn(Problem("another 001 and title under a known number", "001", message))
            elif known.id not in self._accepted and known.lccn != numbering.lccn and is_unlike(known, converted.entry):
                message = f'taken by its 001 as a version of {known.path}, "{known.label}"; if it is not, give it a 003'
                warn(Problem("another kind of record under a known 001", "001", message))
            elif is_in_another_language(known, numbering) or (
                known.language != converted.entry.language and fold(known.label) != fold(converted.entry.label)
            ):
                message = f'it replaces {known.path}, "{known.label}", whose language was not the same'
                warn(Problem("a heading that may be in another language", "040 $b", message))
            if raw.file not in self._decided:
                self._tally.warn_of_convention(known.convention, warn)
            self._count_change(known, warn)
            self._replace(known, raw, converted)

    def _decided_for(self, raw: RawRecord) -> list[KnownRecord]:
        return [records.known(self._database, record)] if (record := self._decided[raw.file]) else []

    def delete(self, raw: RawRecord, numbering: Numbering, warn: Warn) -> None:
        if raw.file in self._decided:
            found = self._decided_for(raw)
        elif numbering.identifier:
            found = self._matching.to_delete(numbering)
        else:
            found = self._matching.harvested(raw.harvest_id, self._harvested_kinds)
        if not found and numbering.version:
            self._early_deletions.append((numbering, warn))
        else:
            self._delete(found, numbering, warn)

    def finish(self) -> None:
        """A deletion that came before an older version of its record still holds."""
        for numbering, warn in self._early_deletions:
            found = [known for known in self._matching.to_delete(numbering) if "" < known.version < numbering.version]
            self._delete(found, numbering, warn)

    def _delete(self, found: list[KnownRecord], numbering: Numbering, warn: Warn) -> None:
        if len(found) != 1:
            self._tally.skip_deletion(
                "more than one record has that number" if found else "the site has no such record", warn
            )
            return
        [known] = found
        if (in_languages := self.languages.of(known)) or is_parallel(known, numbering):
            self._parallel.delete(known, in_languages, numbering, warn)
            return
        self.seen.add(known.id)
        if numbering.version > known.version:
            records.set_version(self._database, known.id, numbering.version)
        if known.is_deprecated:
            self._summary.unchanged += 1
            self._accepted.add(known.id)
        elif self._may_overwrite(known, numbering, warn):
            self._count_change(known, warn)
            self._change.withdraw(known.id)
            self._forget_if_restored(known.id)

    def _may_overwrite(self, known: KnownRecord, numbering: Numbering, warn: Warn) -> bool:
        return self._tally.is_new_enough(known.path, known.version, known.id in self._accepted, numbering, warn)

    def versions_of(self, numbering: Numbering) -> list[int]:
        return [known.id for known in self._matching.to_delete(numbering)]

    def note_rejected(self, numbering: Numbering) -> bool:
        """A rejected record is still in the files, so `--replace` must not deprecate it."""
        for known in self._matching.to_delete(numbering):
            self.seen.add(known.id)
            for language in [numbering.language] if numbering.language else self.languages.of(known):
                self.languages.see(known.id, language)
        return bool(numbering.identifier)

    def _add(self, raw: RawRecord, converted: ConvertedRecord, namesakes: list[KnownRecord], warn: Warn) -> None:
        numbering, entry = converted.numbering, converted.entry
        if erased := self._erased.path_of(converted):
            self._summary.skipped += 1
            message = f"{erased} was erased; skipped. To let a load publish it, run: madsrdf erase --allow {erased}"
            warn(Problem("an erased record", "", message))
            return
        numbers = RecordNumbers(
            numbering.lccn or None,
            numbering.control or None,
            numbering.agency,
            numbering.version,
            converted.digest,
            numbering.system.key or None,
            convention=self._convention,
        )
        identifiers, record = _identifiers(numbering, bool(namesakes)), None
        while record is None:
            path = converted.folder + segment(identifier := next(identifiers))
            record = records.add(self._database, path, numbering.is_bib, raw.harvest_id, numbers, entry)
            if record is None and (record := gone.free_id(self._database, path)):
                records.set_numbers(self._database, record, numbers)
                records.set_entry(self._database, record, entry)
                if raw.harvest_id:
                    records.set_harvest_id(self._database, record, raw.harvest_id)
                self._change.returned.add(record)
        if identifier != (preferred := numbering.identifier):
            message = f"another record already has the id {preferred}; this one is {path}"
            warn(Problem("two records claim one URI", "", message))
        sources.keep(self._database, record, entry.scheme, raw)
        self._change.add(record, path, converted)
        self.seen.add(record)
        self._accepted.add(record)
        self._summary.added += 1

    def _replace(self, known: KnownRecord, raw: RawRecord, converted: ConvertedRecord) -> None:
        numbering = converted.numbering
        numbers = RecordNumbers(
            lccn=None if numbering.has_other_010 else numbering.lccn or known.lccn,
            control=numbering.control or known.control,
            agency=numbering.agency or known.agency,
            version=numbering.version,
            digest=converted.digest,
            system_number=numbering.system.key or known.system_number,
            former_numbers=self._former_numbers(known, numbering),
            convention=known.convention if raw.file in self._decided else self._convention,
        )
        records.set_numbers(self._database, known.id, numbers)
        sources.keep(self._database, known.id, converted.entry.scheme, raw)
        self._change.rewrite(known.id, known.path, converted)
        self._forget_if_restored(known.id)

    def _former_numbers(self, known: KnownRecord, numbering: Numbering) -> str:
        """Bibs may go on citing the number that a record had before another with its LCCN took its place."""
        keys = known.former_numbers.split()
        if known.lccn and known.lccn == numbering.lccn:
            if known.control and numbering.control not in ("", known.control):
                keys += [":" + known.control, self._change.profile.numbers.key(known.agency, known.control)]
            if known.system_number and known.system_number != numbering.system.key:
                keys.append(known.system_number)
        return " ".join(dict.fromkeys(keys))

    def _count_change(self, known: KnownRecord, warn: Warn) -> None:
        """Of several versions in one load, one counts as what the load did and the rest as skipped."""
        was_written = known.id in self._change.index.rewritten
        if known.id in self._accepted:
            self._tally.warn_of_repeat(known, warn)
            if not was_written:
                self._summary.unchanged -= 1
        if not was_written:
            self._summary.changed += 1
            records.remember_as_it_was(self._database, known)
        self._accepted.add(known.id)

    def _forget_if_restored(self, record: int) -> None:
        """A later version in the same load may put back what the site had."""
        if records.is_as_it_was(self._database, record):
            self._change.index.rewritten.discard(record)
            self._summary.changed -= 1
            self._summary.unchanged += 1


def _identifiers(numbering: Numbering, has_namesakes: bool) -> Iterator[str]:
    """The ids that a new record may have, the best first."""
    preferred, is_qualified = numbering.identifier, numbering.agency and numbering.control and not numbering.bib_number
    if numbering.lccn or not (has_namesakes and is_qualified):
        yield preferred
    if is_qualified:
        yield f"{numbering.agency}-{numbering.control}"
    yield from (f"{preferred}-{number}" for number in count(2))
