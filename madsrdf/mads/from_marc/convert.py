"""One MARC authority record as a MADS 2.1 element."""

from collections import Counter, deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from madsrdf.errors import Problem, RecordError
from madsrdf.mads.from_marc import attributes, headings, notes, numbers, record_info
from madsrdf.mads.from_marc.builder import Builder
from madsrdf.mads.from_marc.codes import authority_codes
from madsrdf.mads.from_marc.languages import field_language, is_parallel_heading
from madsrdf.mads.from_marc.own_numbers import own_numbers, stated_language
from madsrdf.mads.from_marc.relationships import as_attributes, meaning_of
from madsrdf.mads.profile import Profile
from madsrdf.mads.system import System
from madsrdf.mapping.attributes import ADDRESS_TAG
from madsrdf.mapping.coded_data import CODED_FIELDS
from madsrdf.mapping.conventions.files import OMITTED
from madsrdf.mapping.notes import NOTES_BY_TAG, URL_TAG
from madsrdf.mapping.numbers import CLASS_NUMBERS, IDENTIFIERS
from madsrdf.mapping.record import ADDITIONAL_HEADING, RECORD_SUBFIELDS_BY_TAG
from madsrdf.marc.record import Field, Record
from madsrdf.marc.unimarc.recognition import unmapped_names
from madsrdf.standards.headings import KINDS, Heading
from madsrdf.standards.languages import script_tag
from madsrdf.standards.text import NON_SORT_BEGIN, NON_SORT_END, without_marks

# The order that the schema requires.
AUTHORITY, RELATED, VARIANT, OTHER = range(4)

# $6 and $8 tie fields together within MARC, and mean nothing outside it.
_LINKAGE = "68"
_HEADING_CODES = "abcdefghijklmnopqrstuvwxyz?014579"


@dataclass(frozen=True, slots=True)
class Mapping:
    """How a tag is converted: by which function, from which subfields, and into which part of the record."""

    add: Callable[[Builder, Field], None] | None
    """None where the field is taken up with the record as a whole."""
    codes: frozenset[str]
    group: int


def _mapping(add: Callable[[Builder, Field], None] | None, codes: Iterable[str], group: int = OTHER) -> Mapping:
    return Mapping(add, frozenset([*codes, *_LINKAGE]), group)


MAPPINGS = {
    **{tag: _mapping(None, "") for tag in record_info.CONTROL_TAGS},
    **{tag: _mapping(None, codes) for tag, codes in RECORD_SUBFIELDS_BY_TAG.items()},
    **{"1" + kind: _mapping(None, _HEADING_CODES, AUTHORITY) for kind in KINDS},
    **{"4" + kind: _mapping(headings.add_variant, _HEADING_CODES, VARIANT) for kind in KINDS},
    **{"5" + kind: _mapping(headings.add_see_also, _HEADING_CODES, RELATED) for kind in KINDS},
    **{"7" + kind: _mapping(headings.add_linking_entry, _HEADING_CODES + "2", RELATED) for kind in KINDS},
    **{
        tag: _mapping(
            attributes.add_address if tag == ADDRESS_TAG else attributes.add_attributes,
            [*rows.attributes, *rows.qualifiers],
        )
        for tag, rows in attributes.FIELD_ROWS.items()
    },
    **{tag: _mapping(notes.add_note, [*row.codes, *notes.QUALIFIERS]) for tag, row in NOTES_BY_TAG.items()},
    URL_TAG: _mapping(notes.add_urls, notes.URL_CODES),
    **{row.tag: _mapping(numbers.add_identifiers, numbers.IDENTIFIER_CODES) for row in IDENTIFIERS},
    **{row.tag: _mapping(numbers.add_class_number, numbers.class_codes(row.tag)) for row in CLASS_NUMBERS},
    **{row.tag: _mapping(numbers.add_coded_data, row.parts) for row in CODED_FIELDS},
}


class NoHeadingError(RecordError):
    """A record without a 1XX. If its leader says that it is deleted, it may still name what to delete."""


class Conversion:
    """One record on its way into MADS. It is there when each of `STEPS` has been taken, in their order."""

    def __init__(
        self, record: Record, system: System, profile: Profile, problems: list[Problem], unmapped: Counter[str]
    ) -> None:
        """`record` must have been repaired. Tags and subfields that are not converted are counted in `unmapped`."""
        convention = system.convention
        builder = Builder(profile, convention, own_numbers(record, convention, profile), problems, unmapped)
        if record.leader[18:19] == "c":
            builder.punctuation = OMITTED
        self._headings, self._related, self._variants, others = _grouped(record, builder)
        if not self._headings:
            raise NoHeadingError("it has no heading (1XX)")
        self._others = deque(others)
        self._code, self._claimed_code = authority_codes(record, self._headings[0], builder)
        self._record, self._system, self._builder, self.mads = record, system, builder, builder.root

    def _add_headings(self) -> None:
        heading, *others = self._headings
        headings.add_authority(self._builder, heading, self._code, self._record.control("008")[6:7])
        if others:
            _add_repeated_headings(self._builder, heading, others)

    def _add_tracings(self) -> None:
        if self._related:
            self._others += _add_related(self._builder, self._record, self._headings[0], self._code, self._related)
        for field in self._variants:
            headings.add_variant(self._builder, field)

    def _add_numbers(self) -> None:
        self._add_fields_up_to("045")

    def _add_attributes(self) -> None:
        self._add_fields_up_to("399")

    def _add_notes(self) -> None:
        self._add_fields_up_to("999")

    def _add_fields_up_to(self, tag: str) -> None:
        """Fields keep their order, so one that is out of its place waits for a later step."""
        others = self._others
        while others and others[0].tag <= tag:
            field = others.popleft()
            if add := MAPPINGS[field.tag].add:
                add(self._builder, field)

    def _finish(self) -> None:
        if self._builder.own.uri:
            numbers.add_own_uri(self._builder, self._record)
        record_info.add_record_info(self._builder, self._record, self._system, self._claimed_code)
        self._builder.finish()

    STEPS = (_add_headings, _add_tracings, _add_numbers, _add_attributes, _add_notes, _finish)


def marc_to_mads(
    record: Record, system: System, profile: Profile, problems: list[Problem], unmapped: Counter[str]
) -> Element:
    conversion = Conversion(record, system, profile, problems, unmapped)
    for step in Conversion.STEPS:
        step(conversion)
    return conversion.mads


def _grouped(record: Record, builder: Builder) -> list[list[Field]]:
    unmapped, private = builder.unmapped, builder.convention.private_subfields
    groups: list[list[Field]] = [[], [], [], []]
    for field in record.fields:
        if field.tag == "880":
            field = _as_linked_field(field)
        mapping = MAPPINGS.get(field.tag)
        if mapping is None:
            for name in unmapped_names(field):
                unmapped[name] += 1
            continue
        codes, group = mapping.codes, mapping.group
        for code, text in field.subfields:
            if code not in codes or (private and code in private):
                unmapped[f"{field.tag} ${code}"] += 1
            if not text.isascii() and group == OTHER and (NON_SORT_BEGIN in text or NON_SORT_END in text):
                field = _without_marks(field)
        if group != OTHER:
            if _has_content(field, builder):
                groups[group].append(field)
        elif mapping.add:
            groups[OTHER].append(headings.without_private_subfields(field, builder.convention) if private else field)
    return groups


def _add_repeated_headings(builder: Builder, heading: Field, others: list[Field]) -> None:
    """A 1XX in another language or script is a parallel heading. Any other may be of a record that ran into this."""

    def written_in(field: Field) -> tuple[str, str]:
        label = _heading(field).label
        return field_language(field, label, builder.convention), script_tag(label)

    for field in others:
        if field.tag == heading.tag and written_in(field) != written_in(heading):
            headings.add_parallel_heading(builder, field)
        else:
            message = f"a second heading; {heading.tag} is taken as the heading"
            builder.problems.append(Problem("more than one 1XX", field.tag, message))
            builder.extend(ADDITIONAL_HEADING, [("value", without_marks(_heading(field).label))])


def _add_related(builder: Builder, record: Record, heading: Field, code: str, fields: list[Field]) -> list[Field]:
    """Returns, as 046 and 3XX, the 5XX that state a fact and are no reference."""
    related, facts = [], []
    for field in fields:
        if field.tag[0] == "7" and is_parallel_heading(field, heading, code, stated_language(record), builder):
            headings.add_parallel_heading(builder, field)
        else:
            related.append(field)
    for field in related:
        if field.tag[0] == "7":
            headings.add_linking_entry(builder, field)
        elif (meaning := meaning_of(field, heading, builder.convention)) and meaning.tag and field.first("a"):
            facts.append((headings.without_private_subfields(field, builder.convention), meaning))
        else:
            headings.add_see_also(builder, field, meaning.relation if meaning else "")
    stated = as_attributes(facts, builder.convention) if facts else []
    return builder.profile.authority_withholding.apply(Record("", stated), Counter()).fields if stated else []


def _as_linked_field(field: Field) -> Field:
    """An 880 is converted as the field that it repeats in another script, and a heading's as a variant."""
    tag = field.first("6")[:3]
    if tag not in MAPPINGS or tag < "011":
        return field
    return Field("4" + tag[1:] if tag[0] == "1" else tag, field.indicators, field.subfields)


def _heading(field: Field) -> Heading:
    return Heading.of(field.tag[1:], field.indicators, field.subfields)


def _has_content(field: Field, builder: Builder) -> bool:
    if field.subfields[0][0] == "a" or _heading(field).subfields or (field.tag >= "500" and field.values("01")):
        return True
    builder.problems.append(Problem("field without a heading", field.tag, "it has no heading text; left out"))
    return False


def _without_marks(field: Field) -> Field:
    return Field(field.tag, field.indicators, [(code, without_marks(text)) for code, text in field.subfields])
