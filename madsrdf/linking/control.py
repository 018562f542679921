"""Writing an authority's text into a bib's field."""

from itertools import takewhile

from madsrdf.linking.fields import BibField, truncations
from madsrdf.linking.rules import is_subject
from madsrdf.mads.model.punctuation import unpunctuated
from madsrdf.marc.record import Field
from madsrdf.standards.headings import SUBDIVISIONS, Heading, Subfield, marc_key_subfields, relator_code
from madsrdf.standards.naco import fold

_CONTROLLABLE = frozenset("abcdefghjklmnopqrstu") | SUBDIVISIONS
_ENDS_A_FIELD = (".", ")", "]", "-", "?", "!", '"')
_LEADING = "683i"
_NON_FILING_FIRST = ("130", "630", "730")


def controlled_text(bib_field: BibField, marc_key: str) -> list[Subfield]:
    subfields = [subfield for subfield in marc_key_subfields(marc_key) if subfield[0] in _CONTROLLABLE]
    codes = [code for code, _ in subfields]
    if bib_field.is_title_part and "t" in codes:
        return [("a" if code == "t" else code, text) for code, text in subfields[codes.index("t") :]]
    return subfields


def controlled_positions(bib_field: BibField, marc_key: str, covered: int | None) -> set[int]:
    """Which of the field's subfields are the authority's.

    `covered` is how many of its subdivisions belong to the form of the heading that it has. Where it has
    no form of the heading, those that the authority has too are taken as covered.
    """
    text = controlled_text(bib_field, marc_key)
    codes = (set(bib_field.rule.controlled) | {code for code, _ in text}) - SUBDIVISIONS
    subfields = bib_field.field.subfields
    positions = {position for position, (code, _) in enumerate(subfields) if code in codes}
    if not is_subject(bib_field.field.tag):
        return positions
    subdivisions = [position for position, (code, _) in enumerate(subfields) if code in SUBDIVISIONS]
    if covered is not None:
        return positions | set(subdivisions[:covered])
    shared = {fold(value) for code, value in text if code in SUBDIVISIONS}
    return positions | {position for position in subdivisions if fold(subfields[position][1]) in shared}


def covered_by(bib_field: BibField, marc_key: str) -> int | None:
    """How many of the field's subdivisions are the heading's, if the field has this heading."""
    authorised = Heading.of(bib_field.own_heading.kind, "  ", controlled_text(bib_field, marc_key)).key
    for heading in truncations(bib_field.own_heading):
        if heading.key == authorised:
            return subdivision_count(heading)
    return None


def subdivision_count(heading: Heading) -> int:
    return sum(code in SUBDIVISIONS for code, _ in heading.subfields)


def is_same_heading(marc_key: str, other: str) -> bool:
    """To the letter, since to NACO a changed accent is no change. Control subfields and a final stop are none."""
    return marc_key == other or _letters(marc_key) == _letters(other)


def _letters(marc_key: str) -> tuple[str, list[Subfield]]:
    indicator = marc_key[4] if marc_key[:3] == "130" else marc_key[3]
    return marc_key[:3] + indicator, _bare([one for one in marc_key_subfields(marc_key) if one[0] in _CONTROLLABLE])


def _bare(subfields: list[Subfield]) -> list[Subfield]:
    return [(code, text.rstrip(" .,;")) for code, text in subfields]


def has_exact_text(bib_field: BibField, marc_key: str) -> bool:
    if bib_field.is_title_part and bib_field.heading.key != Heading.from_marc_key(marc_key).key:
        return False
    field, covered = bib_field.field, covered_by(bib_field, marc_key)
    if covered is None or field.indicators != _indicators(bib_field, marc_key):
        return False
    own = [field.subfields[position] for position in sorted(controlled_positions(bib_field, marc_key, covered))]
    return _bare(own) == _bare(controlled_text(bib_field, marc_key))


def also_controlling(bib_field: BibField, heading: list[Subfield]) -> BibField:
    """For replacing a form of a heading whole, though it has subfields that the rule does not list."""
    codes = bib_field.rule.controlled + "".join(code for code, _ in heading)
    return bib_field._replace(rule=bib_field.rule._replace(controlled=codes))


def controlled_field(bib_field: BibField, marc_key: str, covered: int | None) -> Field:
    field = bib_field.field
    positions = controlled_positions(bib_field, marc_key, covered)
    first = min(positions) if positions else len(list(takewhile(lambda one: one[0] in _LEADING, field.subfields)))
    before = field.subfields[:first]
    after = [
        subfield for position, subfield in enumerate(field.subfields) if position >= first and position not in positions
    ]
    text = controlled_text(bib_field, marc_key)
    last_code, last = text.pop()
    replaced = field.subfields[max(positions)][1] if positions else "."
    following = next((code for code, _ in after if code.isalpha()), "")
    if bib_field.is_punctuated:
        last = _leading_to(following, last, bib_field, replaced)
    return Field(field.tag, _indicators(bib_field, marc_key), [*before, *text, (last_code, last), *after])


def _leading_to(following: str, text: str, bib_field: BibField, replaced: str) -> str:
    """The last controlled text with the punctuation that ISBD puts before the subfield after it."""
    tag = bib_field.field.tag
    # A stop that the cataloguer kept in the middle of the field is an abbreviation's.
    has_kept_stop = replaced.rstrip(" ,;") == text and (following in SUBDIVISIONS or replaced != text)
    inner = text if has_kept_stop else unpunctuated(text, is_last=False)
    if following in SUBDIVISIONS and is_subject(tag):
        return inner
    if following == "v":
        return inner.rstrip(" ;") + " ;"
    if following and following in relator_code(bib_field.own_heading.kind) + "x":
        return inner if inner.endswith("-") else inner.rstrip("،") + ("،" if replaced.endswith("،") else ",")
    # A field that was catalogued without its final full stop is left without.
    is_bare = bib_field.is_title_part or (not following and replaced[-1].isalnum())
    return text if is_bare or text.endswith(_ENDS_A_FIELD) else text + "."


def _indicators(bib_field: BibField, marc_key: str) -> str:
    tag, indicators = bib_field.field.tag, bib_field.field.indicators
    first, second = indicators[0], indicators[1]
    name_type, non_filing = marc_key[3], marc_key[4] if marc_key[4].isdigit() else "0"
    if bib_field.is_title_part:
        return first + "0"
    if marc_key[:3] == "130" and tag in _NON_FILING_FIRST:
        return non_filing + second
    if marc_key[:3] == "130" and tag == "830":
        return first + non_filing
    return name_type + second if marc_key[:3] in ("100", "110", "111") and name_type != " " else first + second
