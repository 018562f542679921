"""Which of the site's records an incoming record is a version of, by the numbers that they share."""

import re
from collections.abc import Callable, Collection

from madsrdf.errors import Problem
from madsrdf.mads.model.identity import last_segment
from madsrdf.marc.record import AUTHORITY, BIB
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables import records
from madsrdf.site.catalogue.tables.records import Entry, KnownRecord
from madsrdf.site.load.converter import ConvertedRecord
from madsrdf.site.load.numbering import Numbering
from madsrdf.site.load.overlay.languages import Languages, is_in_another_language
from madsrdf.site.load.overlay.met_numbers import MetNumbers
from madsrdf.site.record_ids import RecordIds
from madsrdf.standards.identifiers import normalised_lccn
from madsrdf.standards.naco import fold

Warn = Callable[[Problem], None]


class Matching:
    """Finds the site's records by the numbers of a load's."""

    def __init__(self, database: Database, languages: Languages, seen: RecordIds, is_empty: bool) -> None:
        self._database, self._languages, self._seen = database, languages, seen
        self._met = MetNumbers() if is_empty else None

    def numbered(self, numbering: Numbering) -> list[KnownRecord]:
        number = numbering.bib_number
        # Every number that a record is stored under has been asked for here before.
        if self._met and not self._met.meet(numbering.lccn, numbering.control, number) and not numbering.own_uri:
            return []
        found = records.numbered(
            self._database, numbering.is_bib, numbering.lccn, numbering.control, number, numbering.own_uri
        )
        if not numbering.is_bib:
            parallel = self._languages.with_control(numbering.control)
            by_id = {known.id: known for known in (*found, *parallel)} if parallel else None
            return [known for known in (by_id.values() if by_id else found) if self._may_be(known, numbering)]
        # Bibs with different numbers in their system are different, whatever 001 they share.
        return [known for known in found if not number or known.system_number in (None, number)]

    def _may_be(self, known: KnownRecord, numbering: Numbering) -> bool:
        """Records of one language may cite the same URI as their own, and two URIs may end alike."""
        if not (known.own_uri and numbering.own_uri):
            return True
        is_in_another = is_in_another_language(known, numbering) or bool(self._languages.of(known))
        if known.own_uri != numbering.own_uri:
            return not (is_in_another or numbering.is_named_by_uri)
        # Format 2 took the whole URI for the number of a record that had no 001.
        had_no_001 = known.control == last_segment(known.own_uri) or "://" in (known.control or "")
        has_no_001 = had_no_001 or numbering.is_named_by_uri
        return is_in_another or has_no_001 or known.control == numbering.control

    def to_delete(self, numbering: Numbering) -> list[KnownRecord]:
        found = self.numbered(numbering)
        if numbering.own_uri and (same := [known for known in found if known.own_uri == numbering.own_uri]):
            return same
        return [known for known in found if _has_its_number(known, numbering)] or [
            known for known in found if _same_agency(known, numbering) and not (known.lccn and numbering.lccn)
        ]

    def harvested(self, harvest_id: str, kinds: Collection[str] | None) -> list[KnownRecord]:
        """By the identifier that it was harvested under, or with no `kinds` by the number which that ends in."""
        found = records.harvested_as(self._database, harvest_id)
        if kinds is not None:  # Evergreen gives bib 1 and authority 1 the same identifier
            return [known for known in found if (AUTHORITY if known.scheme else BIB) in kinds]
        if found:
            return found
        number = "".join(re.split("[:/]", harvest_id)[-1].split())
        return [
            known
            for is_bib in (False, True)
            for known in records.numbered(self._database, is_bib, normalised_lccn(number), number)
            if not known.harvest_id
        ]

    def same_record(self, namesakes: list[KnownRecord], converted: ConvertedRecord, warn: Warn) -> KnownRecord | None:
        numbering = converted.numbering
        if not namesakes:
            return None
        namesakes = [known for known in namesakes if not _is_another_authority(known, converted)]
        if numbering.own_uri and (same := [known for known in namesakes if known.own_uri == numbering.own_uri]):
            return min(same, key=lambda known: known.control != numbering.control)
        for known in sorted(namesakes, key=lambda known: is_another_bib(known, converted)):
            if _has_its_number(known, numbering) and not (known.id in self._seen and is_another_bib(known, converted)):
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
        return is_vouched_for and known.id not in self._seen


def _has_its_number(known: KnownRecord, numbering: Numbering) -> bool:
    return known.system_number == numbering.bib_number if numbering.is_bib else known.lccn == numbering.lccn


def is_another_bib(known: KnownRecord, converted: ConvertedRecord) -> bool:
    """Two libraries that have the same system both number their bibs from 1."""
    numbering = converted.numbering
    has_another_001 = known.control and numbering.control not in ("", known.control)
    return bool(numbering.bib_number and has_another_001) and fold(known.label) != fold(converted.entry.label)


def _is_another_authority(known: KnownRecord, converted: ConvertedRecord) -> bool:
    """Files in two languages that are each numbered from 1 share their numbers by chance."""
    numbering, entry = converted.numbering, converted.entry
    if not is_in_another_language(known, numbering) or (known.own_uri and known.own_uri == numbering.own_uri):
        return False
    if numbering.system.key and numbering.system.key == known.system_number:
        return False
    is_unlike_in_kind = (known.scheme, known.marc_key[:3]) != (entry.scheme, entry.marc_key[:3])
    return is_unlike_in_kind and not (known.lccn and known.lccn == numbering.lccn)


def is_unlike(known: KnownRecord, entry: Entry) -> bool:
    """Files that are each numbered from 1 look like this."""
    return (known.scheme, known.type) != (entry.scheme, entry.type) and fold(known.label) != fold(entry.label)


def _same_agency(known: KnownRecord, numbering: Numbering) -> bool:
    return not known.agency or not numbering.agency or known.agency.lower() == numbering.agency.lower()
