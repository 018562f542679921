"""Finding bibs by their titles, authors and numbers, and listing them by title."""

import re
from typing import NamedTuple

from madsrdf.site.catalogue.rows import Published
from madsrdf.site.catalogue.tables import bib_titles
from madsrdf.site.read.view import View
from madsrdf.site.search.words import all_of, words_of
from madsrdf.standards.iris import encoded_segment
from madsrdf.standards.naco import fold

MOST_FOUND = 1000

_MOST_WORDS = 32
_SHORTEST_BEGINNING = 3
_STANDARD_NUMBER = re.compile(r"(?:IS[BS]N:? ?)?((?:\d[- ]?){7,12}[\dX])", re.A | re.I)


class FoundBibs(NamedTuple):
    """The ids of the bibs that a search found, the best first."""

    ids: list[int]
    has_more: bool


class Listed(NamedTuple):
    """Some bibs in the order of their titles, and whether there are others on each side."""

    ids: list[int]
    has_earlier: bool
    has_later: bool


def search(view: View, text: str) -> FoundBibs:
    """First the bib with this id or URI, then titles that begin with the text, then the rest that have every word."""
    text, database, most = text.strip(), view.database, MOST_FOUND + 1
    named = view.record(f"bibs/{encoded_segment(text)}") or view.record(text.removeprefix(view.uri("")))
    ids = [named.id] if named and named.is_bib else []
    if number := _STANDARD_NUMBER.fullmatch(text):
        ids += bib_titles.matching(database, all_of([re.sub("[- ]", "", number[1])]), most)
    if words := words_of(fold(text))[:_MOST_WORDS]:
        ids += bib_titles.beginning(database, fold(text), most) + bib_titles.matching(database, all_of(words), most)
        if not ids and len(words[-1]) >= _SHORTEST_BEGINNING:
            ids = bib_titles.matching(database, all_of(words) + "*", most)
    ids = list(dict.fromkeys(ids))
    return FoundBibs(ids[:MOST_FOUND], len(ids) > MOST_FOUND)


def listed(view: View, start: str | Published, size: int, backwards: bool = False) -> Listed:
    """From the place where a text would file, or else after or before a bib."""
    database = view.database
    if isinstance(start, str):
        filing, record = fold(start), 0
    else:
        titles = bib_titles.of_records(database, [start.id])
        filing, record = titles[0].filing if titles else fold(start.label), start.id
    ids = bib_titles.page(database, filing, record, size + 1, backwards)
    if backwards:
        return Listed(ids[-size:], len(ids) > size, True)
    has_earlier = bool(bib_titles.page(database, filing, record + 1, 1, backwards=True))
    return Listed(ids[:size], has_earlier, len(ids) > size)
