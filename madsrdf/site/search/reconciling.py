"""Candidates for a name in someone's data, and whether the first is beyond doubt."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from madsrdf.site.catalogue.rows import Name, NameRole
from madsrdf.site.catalogue.tables.authorities import StoredAuthorities
from madsrdf.site.read.description import PublishedDescription, descriptions
from madsrdf.site.read.view import View
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import Found, Results, is_in, search
from madsrdf.site.search.scoring import COMPLEX_TYPES, IDENTIFIER, bare_forms, has_other_letters
from madsrdf.standards.naco import fold

YEAR_PROPERTIES = {"birthYear": "birth", "deathYear": "death"}
TERM_PROPERTIES = {
    "occupation": "madsrdf:occupation",
    "birthPlace": "madsrdf:birthPlace",
    "deathPlace": "madsrdf:deathPlace",
}
SCHEME, NUMBER = "scheme", "identifier"

_YEAR = re.compile(r"^-\d{1,4}|(?<!\d)\d{4}(?!\d)|^\d{1,4}(?!.*\d{4})|^\d{4}", re.ASCII)
_DATES = re.compile(r"\d{3}")
_WEIGHED = 60

Properties = Mapping[str, Sequence[str]]


class Candidate(NamedTuple):
    """A record that a name may mean."""

    description: PublishedDescription
    score: float
    is_match: bool


class _Weighed(NamedTuple):
    """A record that was found, with its score after the query's properties have been compared."""

    found: Found
    description: PublishedDescription
    years_agree: bool
    score: float


def candidates(view: View, text: str, types: Sequence[str], properties: Properties, limit: int) -> list[Candidate]:
    known_schemes = view.schemes()
    schemes = [
        name if name in known_schemes else view.profile.schemes.for_code(name).name
        for name in properties.get(SCHEME, ())
    ]
    names = Names(view, schemes or known_schemes, types)
    numbered = [
        one for number in properties.get(NUMBER, ()) for one in search(names, number).found if one.score == IDENTIFIER
    ]
    results = Results.of(numbered) if numbered else search(names, text)
    is_narrowed = any(name in properties for name in (*YEAR_PROPERTIES, *TERM_PROPERTIES))
    found = results.found[: max(limit, _WEIGHED) if is_narrowed else limit]
    described = descriptions(view, [one.name.record for one in found])
    weighed = [kept for one in found if (kept := _weighed(one, described[one.name.record], properties))]
    weighed.sort(key=lambda one: -one.score)
    excluded = {one.name.record for one in found} - {one.found.name.record for one in weighed}
    remaining = [one for one in results.found if one.name.record not in excluded]
    is_sure = (
        bool(weighed)
        and not results.is_approximate
        # Among more namesakes than were listed, another may have the same year.
        and not (results.is_cut and is_narrowed and fold(weighed[0].found.name.label) != fold(text))
        and _is_beyond_doubt(view, text, weighed[0], remaining, properties)
    )
    return [
        Candidate(one.description, round(min(one.score, 100), 1), is_sure and not position)
        for position, one in enumerate(weighed[:limit])
    ]


def _weighed(found: Found, description: PublishedDescription, properties: Properties) -> _Weighed | None:
    """None if the record's dates rule it out."""
    score, years_agree = found.score, False
    for name, event in YEAR_PROPERTIES.items():
        given = [int(year[0]) for value in properties.get(name, ()) if (year := _YEAR.search(value))]
        known = description.years(event) or _heading_years(description.record.label, description.record.type, event)
        if given and known and not any(min(known) <= year <= max(known) for year in given):
            return None
        if given:
            score += 4 if known else -8
            years_agree |= len(set(known)) == 1
    for name, predicate in TERM_PROPERTIES.items():
        if words := [fold(value) for value in properties.get(name, ()) if fold(value)]:
            score += 2 if any(word in fold(text) for word in words for text in description.texts(predicate)) else -2
    return _Weighed(found, description, years_agree, score)


def _heading_years(label: str, heading_type: str, event: str) -> list[int]:
    dates = re.search(r", (\d{4})?-(\d{4})?(?: \(.*\))?$", label) if heading_type == "PersonalName" else None
    year = dates and dates[1 if event == "birth" else 2]
    return [int(year)] if year else []


def _is_beyond_doubt(view: View, text: str, first: _Weighed, found: list[Found], properties: Properties) -> bool:
    name, folded = first.found.name, fold(text)
    rivals = [
        one
        for one in found
        if one.name.record != name.record and one.name.is_live and one.name.role != NameRole.EQUIVALENT
        if not has_other_letters(one.name, text)
        # The same word in a language that was not asked for is another word.
        if is_in(one.name, view.languages) or not is_in(name, view.languages)
    ]
    authority = StoredAuthorities(view.database).with_ids([name.record])[name.record]
    if authority.is_deprecated or authority.is_reference:
        return False
    if first.found.score == IDENTIFIER:
        # "1984" may be a title as well as somebody's 001.
        is_plain_number = text.strip().isdigit() and NUMBER not in properties
        return not any(one.score == IDENTIFIER for one in rivals) and not is_plain_number
    if name.role == NameRole.EQUIVALENT or has_other_letters(name, text):
        return False
    if authority.is_undifferentiated or any(_answers_to(one.name, folded) for one in rivals):
        return False
    # Only headings are unique. Other records may share a variant, unless it is a person's and has their dates.
    is_dated_person = name.type == "PersonalName" and _DATES.search(name.label)
    if fold(name.label) == folded and (name.is_heading or is_dated_person):
        return True
    return first.years_agree and _answers_to(name, folded)


def _answers_to(name: Name, folded: str) -> bool:
    if fold(name.label) == folded:
        return True
    return name.type not in COMPLEX_TYPES and folded in bare_forms(name)
