"""Search: finding all the names that may be meant, and putting the likeliest first.

A common word is in too many names to score them one by one. So the catalogue hands over their ids in groups, each with
a score that none of its names can pass, and groups are read, the best first, until the rest could change nothing.
"""

import heapq
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from madsrdf.mads.model.authority_file import by_number
from madsrdf.site.catalogue.rows import MAX_NAMES, Name
from madsrdf.site.catalogue.tables.authorities import StoredAuthorities
from madsrdf.site.catalogue.tables.hits import Fits, Groups, Wording
from madsrdf.site.search.names import Names
from madsrdf.site.search.scoring import EXACT, IDENTIFIER, MISTYPED, best_score, score
from madsrdf.site.search.spelling import corrections
from madsrdf.site.search.words import all_of, words_of
from madsrdf.standards.languages import best_language
from madsrdf.standards.naco import fold
from madsrdf.standards.text import clean

MAX_QUERY_LENGTH = 1000

_MAX_WORDS = 24
_READ_TOGETHER = 100


class Found(NamedTuple):
    """A name that fits a query, and how well."""

    name: Name
    score: float


class Results(NamedTuple):
    """The best of what a search found, and whether it forgave a typing error."""

    found: list[Found]
    """One for each record, the best first."""
    total: int
    is_approximate: bool = False
    records: Set[int] = frozenset()
    """The ids of all that fit, by which the totals of several searches can be joined."""

    @classmethod
    def of(cls, found: list[Found]) -> "Results":
        return cls(found, len(found), records={one.name.record for one in found})

    @property
    def is_cut(self) -> bool:
        return self.total > len(self.found)


class _Group(NamedTuple):
    """Names that are yet to be read."""

    best_score: float
    ids: list[int]
    query: Wording
    loss: float = 0


def search(
    names: Names, text: str, enough: float = 20, fits: Fits | None = None, forgives: bool = True, most: int = 1000
) -> Results:
    """The `most` best records. The last word is taken as unfinished anywhere in a name if fewer than `enough` fit."""
    text = " ".join(clean(text).split())
    folded = fold(text)
    query = Wording(text, folded, words_of(folded)[:_MAX_WORDS])
    numbered = [Found(name, IDENTIFIER) for name in by_identifier(names, text)]
    if not query.words:
        return Results.of(best_first(names, numbered + [Found(name, EXACT) for name in names.labelled(text) if text]))
    groups = _groups(names, query, enough, fits)
    is_approximate = forgives and not groups and not numbered
    if is_approximate:
        groups = [group for words in corrections(names, query.words) for group in _corrected(names, words, fits)]
    records = {name // MAX_NAMES for group in groups for name in group.ids} | {one.name.record for one in numbered}
    return Results(_best(names, numbered, groups, most), len(records), is_approximate and bool(groups), records)


def listing(names: Names, fits: Fits | None, most: int) -> Results:
    """Every record, with the first `most` in filing order."""
    ids = names.ids_with_uris(fits)
    first, limit, fitting = ids, most, set(ids)
    # Unless they are few, the first are sooner met in the filing order than sorted out of all the others.
    while (limit := 4 * limit) < len(ids):
        if len(met := [name for name in names.ids_beginning("", limit) if name in fitting]) >= 2 * most:
            first = met
            break
    found = (Found(name, 0) for name in names.in_filing_order(first))
    records = {name // MAX_NAMES for name in ids}
    return Results(_first_records(names, found, 0, most)[:most], len(records), records=records)


def _groups(names: Names, query: Wording, enough: float, fits: Fits | None) -> list[_Group]:
    expression = all_of(query.words)
    worded, begun = names.groups_with_words(expression, query, fits), names.groups_beginning(query, fits)
    if sum(len(ids) for _, ids in worded + begun) < enough and len(query.words[-1]) > 1:
        worded = names.groups_with_words(expression + "*", query, fits)
    known = {name for _, ids in worded for name in ids}
    others = [(likeness, [name for name in ids if name not in known]) for likeness, ids in begun]
    return _scored(worded + others, query)


def _corrected(names: Names, words: list[str], fits: Fits | None) -> list[_Group]:
    query = Wording("", " ".join(words), words)
    return _scored(names.groups_with_words(all_of(words), query, fits), query, MISTYPED)


def _scored(groups: Groups, query: Wording, loss: float = 0) -> list[_Group]:
    return [_Group(best_score(query, likeness) - loss, ids, query, loss) for likeness, ids in groups if ids]


def _best(names: Names, found: list[Found], groups: list[_Group], most: int) -> list[Found]:
    scores = {one.name.record: one.score for one in found}
    for best, ids, query, loss in _in_turn(groups):
        if len(scores) >= most and all(reached > best for reached in heapq.nlargest(most, scores.values())):
            break
        scored = (Found(name, score(query, name) - loss) for name in names.in_filing_order(ids))
        read = _first_records(names, scored, best, most)
        scores.update((one.name.record, max(one.score, scores.get(one.name.record, 0))) for one in read)
        found = found + read
    return best_first(names, found)[:most]


def _in_turn(groups: list[_Group]) -> Iterator[_Group]:
    """The best first. Small ones are joined, to save queries, and so are later ones, since few searches reach them."""
    waiting, size = sorted(groups, key=lambda group: group.best_score), _READ_TOGETHER
    while waiting:
        group = waiting.pop()
        while waiting and waiting[-1].query is group.query and len(group.ids) + len(waiting[-1].ids) <= size:
            group.ids.extend(waiting.pop().ids)
        size += len(group.ids)
        yield group


def _first_records(names: Names, in_filing_order: Iterable[Found], best: float, most: int) -> list[Found]:
    """Best first, those up to where `most` records have the best score, since no later one could come before these."""
    read, unbeaten = [], set()
    for one in in_filing_order:
        read.append(one)
        if one.score >= best and is_in(one.name, names.view.languages):
            unbeaten.add(one.name.record)
            if len(unbeaten) >= most:
                break
    return best_first(names, read)


def best_first(names: Names, found: list[Found]) -> list[Found]:
    """One for each record."""
    best: dict[int, Found] = {}
    for one in sorted(
        found, key=lambda one: (-one.score, not is_in(one.name, names.view.languages), one.name.filing, one.name.id)
    ):
        best.setdefault(one.name.record, one)
    return list(best.values())


def is_in(name: Name, languages: Sequence[str]) -> bool:
    """A name that has no language is as good in one as in another."""
    return not languages or not name.language or best_language(languages, [name.language]) is not None


def by_identifier(names: Names, text: str) -> list[Name]:
    if not text:
        return []
    view, authority_file = names.view, StoredAuthorities(names.view.database)
    keys = view.profile.numbers.keys(text)
    authority_file.fetch(keys)
    records = by_number([hit for key in keys for hit in authority_file.hits(key)])
    return names.with_ids([record.id * MAX_NAMES for record in records])
