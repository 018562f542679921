"""Candidates for a name in someone's data, put in order by what else is known of it."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from madsrdf.site.read.description import PublishedDescription, descriptions
from madsrdf.site.read.view import View
from madsrdf.site.search.additions import without_relators_after_dates
from madsrdf.site.search.matching import is_beyond_doubt, is_heading
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import Found, Results, best_first, by_identifier, search
from madsrdf.site.search.scoring import EXACT, IDENTIFIER, UNTIDY
from madsrdf.site.search.untidy import resembling
from madsrdf.standards.naco import fold

YEAR_PROPERTIES = {"birthYear": "birth", "deathYear": "death"}
TERM_PROPERTIES = {
    "occupation": "madsrdf:occupation",
    "birthPlace": "madsrdf:birthPlace",
    "deathPlace": "madsrdf:deathPlace",
}
SCHEME, NUMBER = "scheme", "identifier"
RANKING = (SCHEME, NUMBER, *YEAR_PROPERTIES, *TERM_PROPERTIES)

_YEAR = re.compile(r"^-\d{1,4}|(?<!\d)\d{4}(?!\d)|^\d{1,4}(?!.*\d{4})|^\d{4}", re.ASCII)
_WEIGHED, _CONTRADICTED = 60, 30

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
    is_contradicted: bool
    """Whether a year or the scheme is not the one that was given."""
    score: float


def candidates(view: View, text: str, types: Sequence[str], properties: Properties, limit: int) -> list[Candidate]:
    known_schemes = view.schemes()
    schemes = [
        name if name in known_schemes else view.profile.schemes.for_code(name).name
        for name in properties.get(SCHEME, ())
    ] or known_schemes
    names = Names(view, schemes, types)
    numbers = [" ".join(number.split()) for number in properties.get(NUMBER, ())]
    numbered = [Found(name, IDENTIFIER) for number in numbers for name in by_identifier(names, number)]
    text, results = _searched(names, text)
    elsewhere = Names(view, known_schemes, types).in_schemes(set(known_schemes) - set(schemes))
    whole = [one for one in _searched(elsewhere, text)[1].found if one.score > UNTIDY] if elsewhere.has_schemes else []
    if numbered and text.strip().isdigit():
        results = results._replace(found=[one._replace(score=min(one.score, EXACT)) for one in results.found])
    found = best_first(names, numbered + results.found)
    is_narrowed = any(name in properties for name in (*YEAR_PROPERTIES, *TERM_PROPERTIES))
    most = max(limit, _WEIGHED) if is_narrowed else limit + len(numbered)

    def ranked(found: list[Found]) -> list[_Weighed]:
        chosen = found[:most] + whole[:limit]
        described = descriptions(view, [one.name.record for one in chosen])
        weighed = [_weighed(one, described[one.name.record], schemes, properties) for one in chosen]
        return sorted(weighed, key=lambda one: (one.is_contradicted or one.found.score != IDENTIFIER, -one.score))

    weighed = ranked(found)
    excluded = {one.found.name.record for one in weighed if one.is_contradicted}
    remaining = [one for one in found if one.name.record not in excluded]
    is_sure = (
        bool(weighed)
        and not weighed[0].is_contradicted
        # Among more namesakes than were listed, another may have the same year.
        and not (results.is_cut and is_narrowed and not numbered and fold(weighed[0].found.name.label) != fold(text))
        and is_beyond_doubt(view, text, weighed[0].found, remaining, weighed[0].years_agree, bool(numbered))
    )
    if not is_sure:
        found = best_first(names, found + resembling(names, text))
        weighed = ranked(found or search(names, text, most=most).found)
    return [
        Candidate(one.description, round(max(min(one.score, 100), 1), 1), is_sure and not position)
        for position, one in enumerate(_first(weighed, text, limit))
    ]


def _searched(names: Names, text: str) -> tuple[str, Results]:
    """The text, less any relators after a person's dates unless some name has those words too, and what it finds."""
    results = search(names, text, forgives=False)
    if not results.found and (shorter := without_relators_after_dates(text)) != text:
        return shorter, search(names, shorter, forgives=False)
    return text, results


def _first(weighed: list[_Weighed], text: str, limit: int) -> list[_Weighed]:
    """Headings that are the query keep a place, wherever properties have put them. Only the first place is not kept."""
    exact = [place for place, one in enumerate(weighed) if is_heading(one.found.name, fold(text))]
    places = list(dict.fromkeys([0, *exact, *range(limit)]))[:limit]
    return [weighed[place] for place in sorted(places) if place < len(weighed)]


def _weighed(
    found: Found, description: PublishedDescription, schemes: Sequence[str], properties: Properties
) -> _Weighed:
    score, years_agree, is_contradicted = found.score, False, description.record.scheme not in schemes
    for name, event in YEAR_PROPERTIES.items():
        given = [int(year[0]) for value in properties.get(name, ()) if (year := _YEAR.search(value))]
        known = description.years(event) or _heading_years(description.record.label, description.record.type, event)
        if given and known and not any(min(known) <= year <= max(known) for year in given):
            is_contradicted = True
        elif given:
            score += 4 if known else -8
            years_agree |= len(set(known)) == 1
    for name, predicate in TERM_PROPERTIES.items():
        if words := [fold(value) for value in properties.get(name, ()) if fold(value)]:
            score += 2 if any(word in fold(text) for word in words for text in description.texts(predicate)) else -2
    return _Weighed(found, description, years_agree, is_contradicted, score - _CONTRADICTED * is_contradicted)


def _heading_years(label: str, heading_type: str, event: str) -> list[int]:
    dates = re.search(r", (\d{4})?-(\d{4})?(?: \(.*\))?$", label) if heading_type == "PersonalName" else None
    year = dates and dates[1 if event == "birth" else 2]
    return [int(year)] if year else []
