"""The linkable fields of a bib, and the headings in them."""

from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.linking.rules import PRESENT, Rule, Rules, is_subject
from madsrdf.marc.record import Field, Record
from madsrdf.standards.headings import SUBDIVISIONS, Heading, codes_outside_heading
from madsrdf.standards.text import clean, is_plain, without_marks

_MAIN_ENTRIES = ("100", "110", "111")


class BibField(NamedTuple):
    """A field that may be linked, with what linking needs to know of the rest of its bib."""

    position: int
    """Among all the fields of the bib as it was received."""
    name: str
    """Its tag and occurrence: `700/2`."""
    field: Field
    rule: Rule
    main_entry: Field | None
    is_punctuated: bool

    @property
    def is_title_part(self) -> bool:
        """A 240 holds only the title of a name/title heading."""
        return self.rule.title == PRESENT and self.field.tag[0] == "2"

    @property
    def own_heading(self) -> Heading:
        return heading_in(self.field, "30" if self.is_title_part else self.rule.authority[0][1:])

    @property
    def name_key(self) -> str:
        """For a title part, the key of the name that goes with it."""
        return main_entry_key(self.main_entry) if self.main_entry and self.is_title_part else ""

    @property
    def kinds(self) -> list[str]:
        """The kinds of heading that the field may hold."""
        return [self.heading.kind] if self.is_title_part else [tag[1:] for tag in self.rule.authority]

    @property
    def heading(self) -> Heading:
        """What an authority's heading would be if it were this field's."""
        own = self.own_heading
        if not self.is_title_part or self.main_entry is None:
            return own
        name = heading_in(self.main_entry, self.main_entry.tag[1:])
        title = [("t" if code == "a" else code, text) for code, text in own.subfields]
        return Heading(name.kind, name.indicators, name.subfields + title)


def heading_in(field: Field, kind: str) -> Heading:
    others = _other_codes(kind, is_subject(field.tag))
    return Heading(kind, field.indicators, [subfield for subfield in field.subfields if subfield[0] not in others])


def _other_codes(kind: str, in_subject: bool) -> frozenset[str]:
    """Outside a subject, $v is a volume and $x an ISSN. $u is always an affiliation."""
    return codes_outside_heading(kind).union("u" if in_subject else "uvxyz")


def main_entry_key(field: Field) -> str:
    return heading_in(field, field.tag[1:]).key if field.tag in _MAIN_ENTRIES else ""


def truncations(heading: Heading) -> Iterator[Heading]:
    """The heading, and then what is left as each trailing subdivision is dropped."""
    yield heading
    subfields = heading.subfields
    while len(subfields) > 1 and subfields[-1][0] in SUBDIVISIONS:
        subfields = subfields[:-1]
        yield Heading(heading.kind, heading.indicators, subfields)


def linkable_fields(bib: Record, rules: Rules) -> list[BibField]:
    found: list[BibField] = []
    occurrences: dict[str, int] = {}
    main_entry = next((_cleaned(field) for field in bib.fields if field.tag in _MAIN_ENTRIES), None)
    is_punctuated = bib.leader[18:19] not in ("c", "n")
    for position, field in enumerate(bib.fields):
        if field.tag in rules:
            occurrences[field.tag] = occurrences.get(field.tag, 0) + 1
            name = f"{field.tag}/{occurrences[field.tag]}"
            found.append(BibField(position, name, _cleaned(field), rules[field.tag], main_entry, is_punctuated))
    return found


def _cleaned(field: Field) -> Field:
    if field.data is None and all(is_plain(text) for _, text in field.subfields):
        return field
    subfields = [(code, kept) for code, text in field.subfields if (kept := without_marks(clean(text)))]
    return Field(field.tag, field.indicators, subfields)
