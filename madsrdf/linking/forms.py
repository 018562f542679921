"""Comparing a field's text with the forms of an authority's heading."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from madsrdf.linking.fields import BibField, authority_heading, truncations
from madsrdf.mads.from_marc.descriptors import split_article
from madsrdf.mads.model.authority_file import (
    FILING_FORM,
    HEADING,
    VARIANT,
    AuthorityFile,
    BriefAuthority,
    Hit,
    of_record,
    sample,
)
from madsrdf.mads.model.labels import tagged_labels
from madsrdf.standards.articles import MARKS, marked_article
from madsrdf.standards.headings import SUBDIVISIONS, Heading, Subfield, heading_keys, loose_key
from madsrdf.standards.languages import scripts_of
from madsrdf.standards.letters import differ_by_own_letters, is_german
from madsrdf.standards.naco import fold

# Which indicator counts the characters that do not file.
NON_FILING_INDICATORS = {"130": 0, "630": 0, "730": 0, "240": 1, "440": 1, "830": 1}
TITLE_CODES = frozenset("tkflmnoprsh")

# By kind of name: what a field may add to it and still be about it.
_ADDITIONS = {"00": "jtk", "10": "tkndc", "11": "tkndce"}
_OPENING_MARKS = tuple(begin for begin, _ in MARKS)
_CLOSED_DATES = re.compile(r"(.*\d.*-).*\d.*")
_BIRTH_AND_DEATH = re.compile(r"(\d[^-]*)-.*\d.*")
_DEATH_ONLY = re.compile(r"(?:-|d\. ).*")


class Form(Enum):
    """Which form of a heading a field has."""

    HEADING = auto()
    OTHER_LETTERS = auto()
    """The heading by the NACO rules, but not in the language of the records."""
    VARIANT = auto()
    EARLIER = auto()
    """A person's heading before a death date or a fuller form was added."""


class Fit(NamedTuple):
    """The form of a heading that a field begins with, and how many of its heading's subfields that takes."""

    form: Form
    covered: int


def article_of(text: str, non_filing: str = "0") -> tuple[str, str]:
    """A subfield's initial article, by its marks or else by an indicator, and the rest."""
    article, rest, marks = marked_article(text)
    return (article, rest) if marks or non_filing not in "123456789" else split_article(text, int(non_filing))


def non_filing_of(bib_field: BibField) -> str:
    field = bib_field.field
    return field.indicators[NON_FILING_INDICATORS[field.tag]] if field.tag in NON_FILING_INDICATORS else "0"


def non_filing_in(marc_key: str) -> str:
    return marc_key[4] if marc_key[:3] == "130" else "0"


def as_filed(subfields: list[Subfield], non_filing: str) -> list[Subfield]:
    filed = [(code, marked_article(text)[1] if text.startswith(_OPENING_MARKS) else text) for code, text in subfields]
    if filed and non_filing != "0":
        code, text = subfields[0]
        filed[0] = code, article_of(text, non_filing)[1]
    return filed


def keys_of(bib_field: BibField, subfields: list[Subfield]) -> list[str]:
    """The key of some of a field's heading, and its key without initial articles if that is another."""
    filed = as_filed(subfields, non_filing_of(bib_field))
    key = bib_field.key if subfields is bib_field.own_heading.subfields else bib_field.as_heading(subfields).key
    return [key] if filed == subfields else [key, bib_field.as_heading(filed).key]


def german_keys(bib_field: BibField, subfields: list[Subfield]) -> list[str]:
    """The key by which a German record that has Mueller is found for Müller."""
    if all(text.isascii() for _, text in subfields):
        return []
    return heading_keys(bib_field.as_heading(subfields), "de")[1:]


def beginnings(bib_field: BibField, has_number: bool) -> Iterator[list[Subfield]]:
    """The field's heading, and then each shorter beginning of it that may be a heading.

    Subdivisions and a name's title may be left over. Where a number vouches for the link, so may more.
    """
    own = bib_field.own_heading
    yield own.subfields
    if len(own.subfields) < 2:
        return
    codes = [code for code, _ in own.subfields]
    title_start = 0 if own.kind == "30" else codes.index("t") if "t" in codes else len(codes)
    for length in range(len(codes) - 1, 0, -1):
        next_code = codes[length]
        if has_number:
            is_addition = next_code in (TITLE_CODES if length > title_start else _ADDITIONS.get(own.kind, ""))
        else:
            is_addition = length == title_start
        if is_addition or SUBDIVISIONS.issuperset(codes[length:]):
            yield own.subfields[:length]


def is_known(authority_file: AuthorityFile, key: str) -> bool:
    """Whether any record has a form with these words."""
    return bool(key and authority_file.hits(loose_key(key)))


def with_form(
    authority_file: AuthorityFile, bib_field: BibField, key: str, role: int, lists_all: bool
) -> list[BriefAuthority]:
    """The records of the field's kinds that have this key in this role. Of a crowd, all or a sample."""
    if not key or not (hits := authority_file.hits(loose_key(key))):
        return []
    return _with_form(hits if lists_all else sample(hits), bib_field, key, role)


def _with_form(hits: Iterable[Hit], bib_field: BibField, key: str, *roles: int) -> list[BriefAuthority]:
    kinds = bib_field.kinds
    return list(
        dict.fromkeys(
            hit.record
            for hit in hits
            if hit.role in roles and hit.exact[:2] in kinds and (hit.exact[2:] == key or bib_field.part)
        )
    )


def fit(authority_file: AuthorityFile, bib_field: BibField, authority: BriefAuthority, language: str) -> Fit | None:
    """`language` is the site's."""
    for subfields in beginnings(bib_field, has_number=True):
        keys = keys_of(bib_field, subfields) + (
            german_keys(bib_field, subfields) if is_german(authority.language) else []
        )
        if _is_heading(bib_field, keys, authority.marc_key):
            is_other = has_other_letters(bib_field, subfields, authority, language)
            return Fit(Form.OTHER_LETTERS if is_other else Form.HEADING, len(subfields))
        for key in filter(None, keys):
            hits = of_record(authority_file.hits(loose_key(key)), authority.id)
            if _with_form(hits, bib_field, key, HEADING, VARIANT, FILING_FORM):
                return Fit(Form.VARIANT, len(subfields))
        if keys[0] in _earlier_keys(authority):
            return Fit(Form.EARLIER, len(subfields))
    return None


def covered_by(bib_field: BibField, marc_key: str) -> int | None:
    """How many of the field's heading subfields are this heading, if it begins with it."""
    for subfields in beginnings(bib_field, has_number=True):
        if _is_heading(bib_field, keys_of(bib_field, subfields), marc_key):
            return len(subfields)
    return None


def _is_heading(bib_field: BibField, keys: list[str], marc_key: str) -> bool:
    heading = authority_heading(marc_key)
    if bib_field.part:
        return loose_key(heading.key) in map(loose_key, keys)
    if heading.key in keys:
        return True
    return Heading(heading.kind, heading.indicators, as_filed(heading.subfields, non_filing_in(marc_key))).key in keys


def has_other_letters(bib_field: BibField, subfields: list[Subfield], authority: BriefAuthority, language: str) -> bool:
    own = bib_field.as_heading(subfields).label
    if own.isascii() and authority.label.isascii() and authority.labels.isascii():
        return False
    if authority.labels and fold(own) in [fold(label) for _, label in tagged_labels(authority.labels)]:
        return authority.is_spelt_otherwise(own, bib_field.language)
    theirs = authority_heading(authority.marc_key).subfields
    if fold(own) != fold(authority.label):  # they are the same only as they file
        own = bib_field.as_heading(as_filed(subfields, non_filing_of(bib_field))).label
        theirs = as_filed(theirs, non_filing_in(authority.marc_key))
    languages = (authority.language or language, bib_field.language)
    return differ_by_own_letters(own, Heading("", "", theirs).label, languages)


def is_in_another_script(bib_field: BibField, text: list[Subfield]) -> bool:
    """`text` is the authority's, as the field would have it."""
    own = bib_field.own_heading.subfields
    if not own or not text or own[0][1] == text[0][1] or (own[0][1].isascii() and text[0][1].isascii()):
        return False
    ours, theirs = scripts_of(own[0][1]), scripts_of(text[0][1])
    return bool((ours and theirs and ours.isdisjoint(theirs)) or (ours - {"LATIN"} and theirs == {"LATIN"}))


def may_be_another(bib_field: BibField, text: list[Subfield]) -> bool:
    """Whether a field says anything that an authority's text does not, beyond shortening it or leaving some out."""
    stem = list(truncations(bib_field.own_heading))[-1].subfields
    codes = {code for code, _ in text}
    # The title and the $j stay in the field, whatever the authority.
    end = next((position for position, (code, _) in enumerate(stem) if code in "jt" and code not in codes), len(stem))
    own, theirs = (fold(" ".join(value for _, value in side)).split() for side in (stem[:end], text))
    remaining = iter(theirs)
    return not all(
        any(word == other or (len(word) == 1 and word.isalpha() and other.startswith(word)) for other in remaining)
        for word in own
    )


def _earlier_keys(authority: BriefAuthority) -> set[str]:
    if authority.tag != "100":
        return set()
    full = authority_heading(authority.marc_key).subfields
    dates = next((text for code, text in full if code == "d"), "")
    earlier_dates = {dates, _CLOSED_DATES.sub(r"\1", dates), "" if _DEATH_ONLY.fullmatch(dates) else dates}
    if life := _BIRTH_AND_DEATH.fullmatch(dates):
        earlier_dates.add(f"b. {life[1]}")
    return {
        Heading("00", "  ", [(code, earlier if code == "d" else text) for code, text in full if code != dropped]).key
        for earlier in earlier_dates
        for dropped in ("", "q")
    }
