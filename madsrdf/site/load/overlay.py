"""Deciding whether an incoming record is new, a version of one that the site has, or a rival for its URI."""

import re
from collections.abc import Callable, Iterator
from itertools import count

from madsrdf.errors import Problem
from madsrdf.marc.raw_records import RawRecord
from madsrdf.site.catalogue.tables import records, sources
from madsrdf.site.catalogue.tables.records import Entry, KnownRecord, RecordNumbers
from madsrdf.site.load.change import Change
from madsrdf.site.load.converter import ConvertedRecord, Numbering
from madsrdf.site.record_ids import RecordIds
from madsrdf.site.summary import Summary
from madsrdf.standards.identifiers import normalised_lccn
from madsrdf.standards.iris import segment
from madsrdf.standards.naco import fold

_TWO_VERSIONS = "two versions in one load"

Warn = Callable[[Problem], None]


class Overlay:
    """Matches each record of a load with the site's, and adds it, overlays one with it, or skips it."""

    def __init__(self, change: Change, summary: Summary, force: bool) -> None:
        self._change, self._summary, self._force = change, summary, force
        self._database = change.database
        self.seen = RecordIds()
        """Records that the files hold."""
        self._accepted = RecordIds()
        self._early_deletions: list[tuple[Numbering, Warn]] = []
        records.start_remembering(self._database)

    def add_or_overlay(self, raw: RawRecord, converted: ConvertedRecord, warn: Warn) -> None:
        namesakes = self._numbered(converted.numbering)
        known = self._same_record(namesakes, converted, warn)
        if known is None:
            self._add(raw, converted, namesakes, warn)
            return
        self.seen.add(known.id)
        numbering = converted.numbering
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
            elif _is_another_bib(known, converted):
                system = numbering.system.convention.name
                message = f'taken by its number in {system} as a version of {known.path}, "{known.label}"'
                warn(Problem("another 001 and title under a known number", "001", message))
            elif known.id not in self._accepted and known.lccn != numbering.lccn and _is_unlike(known, converted.entry):
                message = f'taken by its 001 as a version of {known.path}, "{known.label}"; if it is not, give it a 003'
                warn(Problem("another kind of record under a known 001", "001", message))
            self._count_change(known, warn)
            self._replace(known, raw, converted)

    def delete(self, raw: RawRecord, numbering: Numbering, warn: Warn) -> None:
        found = self._to_delete(numbering) if numbering.identifier else self._harvested(raw.harvest_id)
        if not found and numbering.version:
            self._early_deletions.append((numbering, warn))
        else:
            self._delete(found, numbering, warn)

    def finish(self) -> None:
        """A deletion that came before an older version of its record still holds."""
        for numbering, warn in self._early_deletions:
            found = [known for known in self._to_delete(numbering) if "" < known.version < numbering.version]
            self._delete(found, numbering, warn)

    def _delete(self, found: list[KnownRecord], numbering: Numbering, warn: Warn) -> None:
        if len(found) != 1:
            cause = "more than one record has that number" if found else "the site has no such record"
            warn(Problem("deletion of an unknown record", "", f"it is a deletion, but {cause}; skipped"))
            self._skip("deletion of an unknown record")
            return
        [known] = found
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
        is_repeat = known.id in self._accepted
        if not "" < numbering.version < known.version or (self._force and not is_repeat):
            return True
        where = "earlier in this load" if is_repeat else "in the site (--force overwrites it)"
        kind = _TWO_VERSIONS if is_repeat else "older version"
        warn(Problem(kind, "005", f"a newer version of {known.path} is {where}; this one is skipped"))
        self._skip(kind)
        return False

    def note_rejected(self, numbering: Numbering) -> bool:
        """A rejected record is still in the files, so `--replace` must not deprecate it."""
        self.seen.update(known.id for known in self._to_delete(numbering))
        return bool(numbering.identifier)

    def _numbered(self, numbering: Numbering) -> list[KnownRecord]:
        number = numbering.bib_number
        found = records.numbered(self._database, numbering.is_bib, numbering.lccn, numbering.control, number)
        # Bibs with different numbers in their system are different, whatever 001 they share.
        return [known for known in found if not number or known.system_number in (None, number)]

    def _to_delete(self, numbering: Numbering) -> list[KnownRecord]:
        found = self._numbered(numbering)
        return [known for known in found if _has_its_number(known, numbering)] or [
            known for known in found if _same_agency(known, numbering) and not (known.lccn and numbering.lccn)
        ]

    def _harvested(self, harvest_id: str) -> list[KnownRecord]:
        """By the identifier that it was harvested under, or else by the number which that ends in."""
        if found := records.harvested_as(self._database, harvest_id):
            return found
        number = "".join(re.split("[:/]", harvest_id)[-1].split())
        return [
            known
            for is_bib in (False, True)
            for known in records.numbered(self._database, is_bib, normalised_lccn(number), number)
            if not known.harvest_id
        ]

    def _same_record(self, namesakes: list[KnownRecord], converted: ConvertedRecord, warn: Warn) -> KnownRecord | None:
        numbering = converted.numbering
        for known in sorted(namesakes, key=lambda known: _is_another_bib(known, converted)):
            if _has_its_number(known, numbering) and not (known.id in self.seen and _is_another_bib(known, converted)):
                return known
        found = [
            known
            for known in namesakes
            if not _has_its_number(known, numbering)
            and _same_agency(known, numbering)
            and self._may_be_renumbered(known, converted)
        ]
        if len(found) > 1:
            label = fold(converted.entry.label)
            found.sort(key=lambda known: (known.agency.lower() != numbering.agency.lower(), fold(known.label) != label))
            message = f"{len(found)} records have this 001; taken as a version of {found[0].path}"
            warn(Problem("shared 001", "001", message))
        return found[0] if found else None

    def _may_be_renumbered(self, known: KnownRecord, converted: ConvertedRecord) -> bool:
        """Two LCCNs under one 001 are one record only if something else says so: systems reuse 001s."""
        numbering = converted.numbering
        if not (known.lccn and numbering.lccn) or f"lccn:{known.lccn}" in converted.cancelled:
            return True
        is_vouched_for = bool(known.agency and numbering.agency) or fold(known.label) == fold(converted.entry.label)
        return is_vouched_for and known.id not in self.seen

    def _add(self, raw: RawRecord, converted: ConvertedRecord, namesakes: list[KnownRecord], warn: Warn) -> None:
        numbering, entry = converted.numbering, converted.entry
        folder = "bibs/" if numbering.is_bib else f"authorities/{entry.scheme}/"
        numbers = RecordNumbers(
            numbering.lccn or None,
            numbering.control or None,
            numbering.agency,
            numbering.version,
            converted.digest,
            numbering.system.key or None,
        )
        identifiers, record = _identifiers(numbering, bool(namesakes)), None
        while record is None:
            path = folder + segment(identifier := next(identifiers))
            record = records.add(self._database, path, numbering.is_bib, raw.harvest_id, numbers, entry)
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
            lccn=numbering.lccn or known.lccn,
            control=numbering.control or known.control,
            agency=numbering.agency or known.agency,
            version=numbering.version,
            digest=converted.digest,
            system_number=numbering.system.key or known.system_number,
            former_numbers=self._former_numbers(known, numbering),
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
            message = f'{known.path} came earlier in this load as "{known.label}"; this version replaces it'
            warn(Problem(_TWO_VERSIONS, "", message))
            self._skip(_TWO_VERSIONS)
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

    def _skip(self, kind: str) -> None:
        self._summary.skipped += 1
        self._summary.skipped_kinds[kind] += 1


def _identifiers(numbering: Numbering, has_namesakes: bool) -> Iterator[str]:
    """The ids that a new record may have, the best first."""
    preferred, is_qualified = numbering.identifier, numbering.agency and numbering.control and not numbering.bib_number
    if numbering.lccn or not (has_namesakes and is_qualified):
        yield preferred
    if is_qualified:
        yield f"{numbering.agency}-{numbering.control}"
    yield from (f"{preferred}-{number}" for number in count(2))


def _has_its_number(known: KnownRecord, numbering: Numbering) -> bool:
    return known.system_number == numbering.bib_number if numbering.is_bib else known.lccn == numbering.lccn


def _is_another_bib(known: KnownRecord, converted: ConvertedRecord) -> bool:
    """Two libraries that have the same system both number their bibs from 1."""
    numbering = converted.numbering
    has_another_001 = known.control and numbering.control not in ("", known.control)
    return bool(numbering.bib_number and has_another_001) and fold(known.label) != fold(converted.entry.label)


def _is_unlike(known: KnownRecord, entry: Entry) -> bool:
    """Files that are each numbered from 1 look like this."""
    return (known.scheme, known.type) != (entry.scheme, entry.type) and fold(known.label) != fold(entry.label)


def _same_agency(known: KnownRecord, numbering: Numbering) -> bool:
    return not known.agency or not numbering.agency or known.agency.lower() == numbering.agency.lower()
