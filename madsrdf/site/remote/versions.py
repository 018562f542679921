"""A copy, or its source's record, in the terms in which the two are compared."""

from collections import Counter
from functools import cached_property

from lxml import etree
from lxml.etree import _Element as Element

from madsrdf.errors import RecordError
from madsrdf.mads.model.authority_file import HEADING, VARIANT
from madsrdf.mads.profile import Profile
from madsrdf.mads.system import system_of
from madsrdf.marc import reading
from madsrdf.marc.raw_records import MADS
from madsrdf.marc.record import Record
from madsrdf.marc.repair import repaired
from madsrdf.site.catalogue.tables.sources import Received
from madsrdf.site.load.converter import ConvertedRecord, Converter, Outcome
from madsrdf.site.load.publishable import FieldCounts, mads_in, publishable
from madsrdf.site.remote import merging

# In MADS, what is said here is compared one child at a time.
_WRAPPERS = ("mads", "recordInfo", "extension", "personInfo", "organizationInfo", "familyInfo", "workInfo")
_UNCOMPARED = ("005", "recordChangeDate")
_SOURCES = ("670", "note")
_OPEN_PROFILE = Profile(withhold=())


class Version:
    """One record, in MARC or MADS. Reading any of it may raise `RecordError`."""

    def __init__(self, received: Received, profile: Profile) -> None:
        self.received, self._profile = received, profile
        self.is_marc = received.raw.form != MADS

    @cached_property
    def converted(self) -> ConvertedRecord:
        [converted], _ = Converter(self._profile)([self.received])
        if converted.outcome in (Outcome.REJECTED, Outcome.SKIPPED) or converted.numbering.is_bib:
            raise RecordError(converted.note or "it is a bib")
        return converted

    @property
    def is_deleted(self) -> bool:
        return self.converted.outcome is Outcome.DELETION or self.converted.entry.is_deprecated

    @cached_property
    def marc(self) -> Record:
        return repaired(reading.parse(self.received.raw, []), [])

    @cached_property
    def lines(self) -> dict[str, str]:
        """Each field or element as text, with what may be shown of it. Withheld text is compared, and never shown."""
        if not self.is_marc:
            shown = set(_mads_lines(self._mads(self._profile)))
            whole = _mads_lines(self._mads(_OPEN_PROFILE))
            lines = {line: line if line in shown else _withheld(line) for line in whole}
        else:
            profile, marc = self._profile, self.marc
            convention = system_of(marc, profile.conventions, self.received.convention).convention
            shown = set(map(merging.line_of, publishable(marc, convention, profile, False, Counter()).fields))
            lines = {line: line if line in shown else _withheld(line) for line in map(merging.line_of, marc.fields)}
        return {line: told for line, told in lines.items() if name_of(line) not in _UNCOMPARED}

    def _mads(self, profile: Profile) -> Element:
        return mads_in(Received(self.received.raw), profile, [], FieldCounts())

    @property
    def parts(self) -> set[str]:
        """What it shows that its source publishes."""
        return set(merging.parts_of(self.marc) if self.is_marc else map(name_of, self.lines))

    @cached_property
    def origin(self) -> tuple[str, str]:
        """The agency that made the record, and the day on which it did."""
        if self.is_marc:
            return self.marc.first("040", "a").strip(" .").upper(), self.marc.control("008")[:6].strip(" |0")
        mads = self._mads(self._profile)
        agency, day = (
            mads.findtext(f"{{*}}recordInfo/{{*}}record{name}") for name in ("ContentSource", "CreationDate")
        )
        return (agency or "").upper(), day or ""

    @property
    def words(self) -> set[str]:
        """Its heading, variants and sources, of which a later version keeps some."""
        names = {key for key, role, _ in self.converted.keys if role in (HEADING, VARIANT)}
        entry_element = self.converted.entry.marc_key[5:].split("$")[1:2]
        sources = {line for line in self.lines if name_of(line) in _SOURCES}
        return {*names, *(part.rstrip(" ,.") for part in entry_element), *sources}


def name_of(line: str) -> str:
    return line.partition(" ")[0]


def _withheld(line: str) -> str:
    return f"{name_of(line)} (withheld)"


def _mads_lines(element: Element) -> list[str]:
    if (name := etree.QName(element).localname) in _WRAPPERS:
        return [line for child in element.iterchildren("{*}*") for line in _mads_lines(child)]
    # `of` is a place in the record, and shifts when another element is added.
    said = [
        text
        for part in element.iter("{*}*")
        for text in ((part.text or "").strip(), *(f"[{value}]" for key, value in sorted(part.items()) if key != "of"))
    ]
    return [" ".join([name, *filter(None, said)])]
