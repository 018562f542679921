"""All the work on a record that needs no other record, and so can be done in any process."""

from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import NamedTuple
from xml.etree.ElementTree import Element

from madsrdf.errors import ForeignRecordError, Problem, RecordError
from madsrdf.mads.from_marc.convert import Conversion, NoHeadingError
from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.identity import identify, lacks_number
from madsrdf.mads.model.labels import as_labels
from madsrdf.mads.model.tree import from_lxml
from madsrdf.mads.profile import Profile
from madsrdf.mads.system import System, system_of
from madsrdf.mapping.record import MERGED
from madsrdf.marc import raw_records, reading
from madsrdf.marc.record import AUTHORITY, BIB, Record
from madsrdf.marc.repair import repaired
from madsrdf.rdf.bib import describe_bib, title_of
from madsrdf.rdf.description import Reference
from madsrdf.rdf.from_mads.authority import STEPS
from madsrdf.rdf.from_mads.context import Context
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.rows import GONE
from madsrdf.site.catalogue.tables.descriptions import Key, encoded_references
from madsrdf.site.catalogue.tables.records import Entry
from madsrdf.site.catalogue.tables.sources import Received
from madsrdf.site.load.digests import mads_digest, marc_digest
from madsrdf.site.load.keys import SearchName, authority_keys, cited_by, search_names, subdivision_name
from madsrdf.site.load.numbering import Numbering, numbering_of, uri_key
from madsrdf.site.load.publishable import FieldCounts, count_sensitive_notes, mads_in, publishable
from madsrdf.site.search.bib_words import filing_and_words
from madsrdf.standards.headings import marc_key
from madsrdf.standards.schemes import LOCAL, OTHERS_SCHEMES

BIB_TYPE = "Bib"
_IN_STEP = 12
_OPEN_PROFILE = Profile(withhold=())
_NO_SYSTEM = System()


class Outcome(StrEnum):
    """What a raw record turned out to be."""

    RECORD = auto()
    DELETION = auto()
    SKIPPED = auto()
    REJECTED = auto()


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
    names: tuple[SearchName, ...] = ()
    cancelled: tuple[str, ...] = ()
    collections: tuple[str, ...] = ()
    as_subdivision: tuple[str, SearchName] | None = None
    bib_title: tuple[str, str] | None = None
    """A live bib's title as it files, and its searchable words."""

    @property
    def folder(self) -> str:
        """What its path begins with, if it is new to the site."""
        return "bibs/" if self.numbering.is_bib else f"authorities/{self.entry.scheme}/"


Steps = Generator[None, None, ConvertedRecord]


def _in_step(work: list[Steps]) -> list[ConvertedRecord]:
    """Takes every record through one step before any takes the next.

    A processor's caches hold the code of one step and a dozen records, but not the code of the whole conversion.
    """
    results: dict[Steps, ConvertedRecord] = {}
    while len(results) < len(work):
        for steps in work:
            try:
                next(steps)
            except StopIteration as end:
                results.setdefault(steps, end.value)  # only the first end has the result
    return [results[steps] for steps in work]


@dataclass(frozen=True)
class Converter:
    """Converts a batch of records as they were received."""

    profile: Profile
    is_searchable: bool = True

    def __call__(self, batch: list[Received]) -> tuple[list[ConvertedRecord], FieldCounts]:
        counts = FieldCounts()
        work = (self._prepare(received, counts) for received in batch)
        return [converted for group in batches(work, _IN_STEP) for converted in _in_step(group)], counts

    def _prepare(self, received: Received, counts: FieldCounts) -> Steps:
        raw = received.raw
        problems: list[Problem] = []
        if received.is_gone:
            return ConvertedRecord(Outcome.RECORD, problems, entry=Entry("", GONE, "", is_deprecated=True))
        if raw.form == raw_records.DELETION:
            return ConvertedRecord(Outcome.DELETION, problems)
        if raw.form == raw_records.FOREIGN:
            return ConvertedRecord(Outcome.SKIPPED, problems, note=raw.fault or "neither MARC nor MADS")
        record, system = None, _NO_SYSTEM
        try:
            if raw.form == raw_records.MADS or received.parallels:
                return (yield from self._mads(received, problems, counts))
            parsed = reading.parse(raw, problems)
            yield
            record = repaired(parsed, problems)
            yield
            if (kind := record.kind) not in (AUTHORITY, BIB):
                return ConvertedRecord(Outcome.SKIPPED, [], note="holdings or another kind of record")
            system = system_of(record, self.profile.conventions, received.convention)
            digest = marc_digest(record, received.convention)
            yield
            published = publishable(record, system.convention, self.profile, received.is_withdrawn, counts.withheld)
            if kind == BIB:
                return self._bib(record, published, system, digest, problems, counts)
            conversion = Conversion(published, system, self.profile, problems, counts.unmapped)
            counts.conventions[system.convention.title] += 1
            for step in Conversion.STEPS:
                yield
                step(conversion)
            return (yield from self._authority(conversion.mads, [system], digest, problems, counts))
        except ForeignRecordError as error:
            return ConvertedRecord(Outcome.SKIPPED, [], note=str(error))
        except RecordError as error:
            cause = str(error)
            if isinstance(error, NoHeadingError) and record and record.is_deleted:
                numbering = numbering_of(record, system, self.profile)
                if numbering.identifier:
                    return ConvertedRecord(Outcome.DELETION, [], numbering)
        except Exception as error:  # a fault of ours in one record must not cost the other twelve million
            cause = f"madsrdf failed on it ({error!r}); please report this"
        numbering = numbering_of(record, system, self.profile) if record else Numbering()
        return ConvertedRecord(Outcome.REJECTED, problems, numbering, cause)

    def _mads(self, received: Received, problems: list[Problem], counts: FieldCounts) -> Steps:
        withheld = counts.withheld.total()
        mads = whole = mads_in(received, self.profile, problems, counts)
        if counts.withheld.total() > withheld and not received.parallels:
            whole = mads_in(Received(received.raw), _OPEN_PROFILE, [], FieldCounts())
        systems = [
            system_of(repaired(reading.parse(one.raw, []), []), self.profile.conventions, one.convention)
            for one in (received, *received.parallels)
            if one.raw.form != raw_records.MADS
        ]
        return (
            yield from self._authority(from_lxml(mads), systems or [_NO_SYSTEM], mads_digest(whole), problems, counts)
        )

    def _authority(
        self, mads: Element, systems: list[System], digest: bytes, problems: list[Problem], counts: FieldCounts
    ) -> Steps:
        yield
        authority = Authority(mads)
        yield
        identity, scheme = identify(authority, self.profile, problems)
        described = Context(authority, identity, scheme, self.profile)
        for step in STEPS:
            yield
            step(described)
        yield
        counts.mentioned_schemes |= described.mentioned_schemes
        _count_sensitive(authority, counts.sensitive)
        heading, system = authority.heading, systems[0]
        if lacks_number(identity, scheme, self.profile):
            counts.unnumbered[scheme.title] += 1
        # What a system's default 008 says is true only of records that were made elsewhere, and have its numbers.
        is_coded = not system.convention.has_default_008 or scheme.name in OTHERS_SCHEMES
        coded_scheme = self.profile.schemes.for_code(identity.claimed_code) if identity.claimed_code else scheme
        thesaurus = coded_scheme.name if is_coded else scheme.name
        own_uri, language = uri_key(identity.uri, self.profile), authority.stated_language
        has_parallels = len(described.labels) > 1 or MERGED in authority.coded
        entry = Entry(
            scheme.name,
            described.heading_type,
            heading.label,
            heading.marc_key
            or marc_key("1" + heading.heading.kind, heading.heading.indicators, heading.heading.subfields),
            authority.is_deprecated,
            described.has_thing,
            authority.is_undifferentiated,
            authority.coded.get("use", "") if is_coded else "",
            " ".join(sorted(identity.own_numbers, key=lambda key: not key.startswith(("lccn:", ":")))),
            thesaurus if thesaurus != LOCAL else "",
            described.language,
            authority.is_reference,
            own_uri or None,
            language,
            as_labels([(tag, form.label) for tag, form in described.labels.items()]) if has_parallels else "",
        )
        is_named_by_uri = bool(own_uri) and not authority.info_text("recordIdentifier")
        yield
        numbers = identity.lccn, identity.control, identity.agency, identity.version
        return ConvertedRecord(
            Outcome.RECORD,
            problems,
            Numbering(False, *numbers, system, own_uri, language, is_named_by_uri, identity.has_other_010),
            "",
            digest,
            entry,
            described.description.text(),
            encoded_references(described.description.references),
            authority_keys(authority, identity, entry, systems, self.is_searchable),
            search_names(authority, described) if self.is_searchable else (),
            tuple(identity.cancelled_numbers),
            tuple(dict.fromkeys(described.collections)),
            subdivision_name(authority, described.language) if self.is_searchable else None,
        )

    def _bib(
        self, record: Record, bib: Record, system: System, digest: bytes, problems: list[Problem], counts: FieldCounts
    ) -> ConvertedRecord:
        """`bib` is what may be published of the record."""
        numbering = numbering_of(record, system, self.profile)
        if record.is_deleted and not record.tagged("245") and (numbering.control or system.number):
            return ConvertedRecord(Outcome.DELETION, [], numbering)
        count_sensitive_notes(bib, self.profile, counts.sensitive)
        counts.conventions[system.convention.title] += 1
        if not numbering.control and not numbering.system.number:
            other = "".join((bib.first("010", "a") or bib.first("035", "a")).split())
            numbering = numbering._replace(control=other or digest.hex()[:16])
            problems.append(Problem("no identifier", "001", f"the bib has no 001, so its id is {numbering.control}"))
        keys = cited_by(bib, numbering.system, self.profile)
        entry = Entry("", BIB_TYPE, title_of(bib) or numbering.identifier, is_deprecated=bib.is_deleted)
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
            bib_title=filing_and_words(bib, entry.label) if self.is_searchable and not bib.is_deleted else None,
        )


def _count_sensitive(authority: Authority, sensitive: Counter[str]) -> None:
    for term in authority.terms:
        if term.name == "gender":
            sensitive["375"] += 1
            break
    for affiliation, _ in authority.each("affiliation"):
        for part in affiliation.iter():
            if part.tag in ("street", "email") and part.text:
                sensitive["371"] += 1
                return
