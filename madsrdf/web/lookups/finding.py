"""Answering a query in LC's language with the site's own search."""

import math
from collections.abc import Sequence

from madsrdf.site.catalogue.rows import MAX_NAMES, NameRole
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import Found, Results, best_first, listing, search
from madsrdf.site.search.scoring import EXACT, IDENTIFIER
from madsrdf.site.search.words import words_of
from madsrdf.standards.naco import fold
from madsrdf.web.lookups import limits
from madsrdf.web.lookups.query import Kind, Term, alternatives

_TEXTS = (Kind.WORD, Kind.PHRASE)
_LABELS = {Kind.HEADING: (NameRole.HEADING, NameRole.SUBDIVISION), Kind.VARIANT: (NameRole.VARIANT,)}


def find(names: Names, parts: Sequence[str], most: int, is_scheme_chosen: bool = False) -> Results:
    """No typing error is forgiven, because programs take the first result for a match."""
    each = [
        _search(limited, terms, most)
        for terms in alternatives(parts)
        for limited in (_limited(names, terms, is_scheme_chosen) if terms else ())
    ]
    found = best_first(names, [one for part in each for one in part.found])[:most]
    return Results(found, len(set[int]().union(*(part.records for part in each))))


def _limited(names: Names, terms: list[Term], is_scheme_chosen: bool) -> list[Names]:
    is_scheme_chosen |= any(term.kind is Kind.SCHEME and not term.is_negated for term in terms)
    each = [names]
    for kind, text, is_negated in terms:
        if kind is Kind.SCHEME:
            each = [limits.in_scheme(one, text, is_negated) for one in each]
        elif kind is Kind.CLASS:
            each = [limits.of_class(one, text, is_negated) for one in each]
        elif kind is Kind.COLLECTION and is_negated:
            each = [part for one in each for part in limits.outside_collection(one, text, is_scheme_chosen)]
        elif kind is Kind.COLLECTION:
            each = [limits.in_collection(one, text, is_scheme_chosen) for one in each]
        each = [one for one in each if one.has_schemes]
    return each


def _search(names: Names, terms: list[Term], most: int) -> Results:
    text = " ".join(term.text for term in terms if term.kind in _TEXTS and not term.is_negated)
    exact = [(term, _exactly(names, term)) for term in terms if term.kind in (*_LABELS, Kind.TOKEN)]
    records = [({one.name.record for one in found}, term.is_negated) for term, found in exact]
    wanted = next((found for term, found in exact if not term.is_negated), None)
    runs = [
        (_run(term.text, is_whole=not term.text.endswith("*")), term.is_negated)
        for term in terms
        if term.kind is Kind.PHRASE or (term.kind is Kind.WORD and (term.is_negated or wanted is not None))
    ]

    def fits(name: int, words: str) -> bool:
        spaced = f" {' '.join(words_of(words))} "
        has_words = all((run in spaced) != is_negated for run, is_negated in runs if run)
        return has_words and all((name // MAX_NAMES in among) != is_negated for among, is_negated in records)

    if wanted is not None:
        return Results.of(best_first(names, [one for one in wanted if fits(one.name.id, one.name.words)]))
    test = fits if runs or records else None
    if not text.strip("*() "):
        return listing(names, test, most)
    return search(names, text, math.inf if text.rstrip(")").endswith("*") else 20, test, forgives=False, most=most)


def _run(text: str, is_whole: bool) -> str:
    """Words as they would stand in a name that has a blank at each end."""
    words = words_of(fold(text))
    return f" {' '.join(words)}{' ' if is_whole else ''}" if words else ""


def _exactly(names: Names, term: Term) -> list[Found]:
    if term.kind is Kind.TOKEN:
        return [Found(name, IDENTIFIER) for name in names.with_token(term.text)]
    return [Found(name, EXACT) for name in names.labelled(term.text) if name.role in _LABELS[term.kind]]
