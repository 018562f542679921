"""All the work on a record that needs no other record, and so can be done in any process."""

from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import NamedTuple
from xml.etree.ElementTree import Element

from madsrdf.errors import Problem, RecordError
from madsrdf.mads.from_marc.convert import NoHeadingError, marc_to_mads
from madsrdf.mads.model import authority_file
from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.identity import Identity, identify, sortable_version
from madsrdf.mads.model.tree import from_lxml
from madsrdf.mads.profile import Profile
from madsrdf.marc import raw_records, reading
from madsrdf.marc.raw_records import RawRecord
from madsrdf.marc.record import AUTHORITY, BIB, Record
from madsrdf.marc.repair import repaired
from madsrdf.rdf.bib import describe_bib, title_of
from madsrdf.rdf.description import Reference
from madsrdf.rdf.from_mads.authority import describe_authority
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.rows import MAX_NAMES
from madsrdf.site.catalogue.tables.authorities import Key
from madsrdf.site.catalogue.tables.descriptions import encoded_references
from madsrdf.site.catalogue.tables.records import Entry
from madsrdf.site.load.digests import mads_digest, marc_digest
from madsrdf.site.load.publishable import FieldCounts, count_sensitive_notes, mads_in, publishable
from madsrdf.site.search.words import search_words
from madsrdf.standards.headings import loose_key, marc_key
from madsrdf.standards.identifiers import normalised_lccn

BIB_TYPE = "Bib"
_IN_STEP = 12
_OPEN_PROFILE = Profile(withhold=())


class Outcome(StrEnum):
    """What a raw record turned out to be."""

    RECORD = auto()
    DELETION = auto()
    SKIPPED = auto()
    REJECTED = auto()


class Numbering(NamedTuple):
    """The numbers by which an incoming record is matched with those of the site."""

    is_bib: bool = False
    lccn: str = ""
    control: str = ""
    agency: str = ""
    version: str = ""


class ConvertedRecord(NamedTuple):
    """All that is to be stored of one record, or the reason why nothing is."""

    outcome: Outcome
    problems: list[Problem]
    numbering: Numbering = Numbering()
    note: str = ""
    """Why it was rejected or skipped."""
    digest: bytes = b""
    entry: Entry = Entry("", "", "")
    triples: str = ""
    references: bytes = b""
    keys: tuple[Key, ...] = ()
    names: tuple[tuple[str, str, str], ...] = ()
    """Filing form, label and searchable words of the heading and then of each variant."""
    cancelled: tuple[str, ...] = ()


Steps = Generator[None, None, ConvertedRecord]


def _in_step(work: list[Steps]) -> list[ConvertedRecord]:
    """Takes every record through one step before any takes the next.

    A processor's caches hold the code of one step and a dozen records, but not the code of the whole conversion.
    """
    results: dict[int, ConvertedRecord] = {}
    while len(results) < len(work):
        for position, steps in enumerate(work):
            if position not in results:
                try:
                    next(steps)
                except StopIteration as end:
                    results[position] = end.value
    return [results[position] for position in range(len(work))]


@dataclass(frozen=True)
class Converter:
    """Converts a batch of raw records, each with whether it has been withdrawn."""

    profile: Profile
    is_searchable: bool = True

    def __call__(self, batch: list[tuple[RawRecord, bool]]) -> tuple[list[ConvertedRecord], FieldCounts]:
        counts = FieldCounts()
        work = (self._prepare(raw, is_withdrawn, counts) for raw, is_withdrawn in batch)
        return [converted for group in batches(work, _IN_STEP) for converted in _in_step(group)], counts

    def _prepare(self, raw: RawRecord, is_withdrawn: bool, counts: FieldCounts) -> Steps:
        problems: list[Problem] = []
        if raw.form == raw_records.DELETION:
            return ConvertedRecord(Outcome.DELETION, problems)
        if raw.form == raw_records.FOREIGN:
            return ConvertedRecord(Outcome.SKIPPED, problems, note="neither MARC nor MADS")
        record = None
        try:
            if raw.form == raw_records.MADS:
                return (yield from self._mads(raw, is_withdrawn, problems, counts))
            record = repaired(reading.parse(raw, problems), problems)
            if record.kind not in (AUTHORITY, BIB):
                return ConvertedRecord(Outcome.SKIPPED, [], note="holdings or another kind of record")
            yield
            return (yield from self._marc(record, is_withdrawn, problems, counts))
        except RecordError as error:
            cause = str(error)
        except Exception as error:  # a fault of ours in one record must not cost the other twelve million
            cause = f"madsrdf failed on it ({error!r}); please report this"
        return ConvertedRecord(Outcome.REJECTED, problems, _numbering(record) if record else Numbering(), cause)

    def _mads(self, raw: RawRecord, is_withdrawn: bool, problems: list[Problem], counts: FieldCounts) -> Steps:
        withheld = counts.withheld.total()
        mads = whole = mads_in(raw, self.profile, is_withdrawn, problems, counts)
        if counts.withheld.total() > withheld:
            whole = mads_in(raw, _OPEN_PROFILE, False, [], FieldCounts())
        return (yield from self._authority(from_lxml(mads), mads_digest(whole), problems, counts))

    def _marc(self, record: Record, is_withdrawn: bool, problems: list[Problem], counts: FieldCounts) -> Steps:
        digest = marc_digest(record)
        published = publishable(record, self.profile, is_withdrawn, counts.withheld)
        if record.kind == BIB:
            numbering = _numbering(record)
            if record.is_deleted and not record.tagged("245") and numbering.control:
                return ConvertedRecord(Outcome.DELETION, [], numbering)
            count_sensitive_notes(published, self.profile, counts.sensitive)
            return self._bib(published, numbering, digest, problems)
        try:
            mads = marc_to_mads(published, self.profile, problems, counts.unmapped)
        except NoHeadingError:
            numbering = _numbering(record)
            if record.is_deleted and (numbering.lccn or numbering.control):
                return ConvertedRecord(Outcome.DELETION, [], numbering)
            raise
        yield
        return (yield from self._authority(mads, digest, problems, counts))

    def _authority(self, mads: Element, digest: bytes, problems: list[Problem], counts: FieldCounts) -> Steps:
        authority = Authority(mads)
        identity, scheme = identify(authority, self.profile, problems)
        yield
        described = describe_authority(authority, identity, scheme, self.profile)
        yield
        counts.mentioned_schemes |= described.mentioned_schemes
        _count_sensitive(authority, counts.sensitive)
        heading = authority.heading
        entry = Entry(
            scheme.name,
            described.heading_type,
            heading.label,
            heading.marc_key
            or marc_key("1" + heading.heading.kind, heading.heading.indicators, heading.heading.subfields),
            authority.is_deprecated,
            described.has_thing,
            authority.is_undifferentiated,
            authority.coded.get("use", ""),
            " ".join(sorted(identity.own_numbers, key=lambda key: not key.startswith(("lccn:", ":")))),
        )
        forms = (authority.headings + authority.variants)[:MAX_NAMES] if self.is_searchable else []
        return ConvertedRecord(
            Outcome.RECORD,
            problems,
            Numbering(False, identity.lccn, identity.control, identity.agency, identity.version),
            "",
            digest,
            entry,
            described.description.text(),
            encoded_references(described.description.references),
            self._keys(authority, identity),
            tuple(search_words(form.filing_label, form.label) for form in forms),
            tuple(identity.cancelled_numbers),
        )

    def _keys(self, authority: Authority, identity: Identity) -> tuple[Key, ...]:
        keys = [(key, authority_file.OWN_NUMBER, "") for key in identity.own_numbers]
        keys += [(key, authority_file.OTHER_NUMBER, "") for key in identity.other_numbers]
        keys += [(key, authority_file.CANCELLED_NUMBER, "") for key in identity.cancelled_numbers]
        subdivision_forms = [form for form in authority.related if form.marc_key.startswith("781")]
        variants = authority.variants if self.is_searchable else []
        for role, forms in (
            (authority_file.HEADING, authority.headings + subdivision_forms),
            (authority_file.VARIANT, variants),
        ):
            keys += [(loose_key(key), role, form.heading.kind + key) for form in forms if (key := form.heading.key)]
        return tuple(dict.fromkeys(keys))

    def _bib(self, bib: Record, numbering: Numbering, digest: bytes, problems: list[Problem]) -> ConvertedRecord:
        if not numbering.control:
            other = "".join((bib.first("010", "a") or bib.first("035", "a")).split())
            numbering = numbering._replace(control=other or digest.hex()[:16])
            problems.append(Problem("no identifier", "001", f"the bib has no 001, so its id is {numbering.control}"))
        keys = [
            key
            for found in bib.fields
            if found.tag >= "100"
            for number in found.values("0")
            for key in self.profile.numbers.keys(number)
        ]
        entry = Entry("", BIB_TYPE, title_of(bib) or numbering.control, is_deprecated=bib.is_deleted)
        references = [Reference("link", "", "", keys, [])] if keys else []
        return ConvertedRecord(
            Outcome.RECORD,
            problems,
            numbering,
            "",
            digest,
            entry,
            describe_bib(bib).text(),
            encoded_references(references),
        )


def _numbering(record: Record) -> Numbering:
    is_bib = record.kind == BIB
    return Numbering(
        is_bib,
        "" if is_bib else normalised_lccn(record.first("010", "a")),
        "".join(record.control("001").split()),
        record.control("003").strip(),
        sortable_version(record.control("005")),
    )


def _count_sensitive(authority: Authority, sensitive: Counter[str]) -> None:
    if authority.terms and "gender" in [term.name for term in authority.terms]:
        sensitive["375"] += 1
    for affiliation, _ in authority.each("affiliation"):
        if any(part.text and part.tag in ("street", "email") for part in affiliation.iter()):
            sensitive["371"] += 1
            return
