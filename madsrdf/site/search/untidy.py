"""Finding the names that an untidy one may stand for: one with a word too many, an initial, or typing errors.

The indexes are asked ever looser questions until a near name turns up. Each answer is cut at a fixed length, and a
question whose answer was cut is asked again more narrowly.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from rapidfuzz import fuzz, process

from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import Found, best_first
from madsrdf.site.search.resemblance import TYPO, distance, is_initial, parts_of_query
from madsrdf.site.search.scoring import PERSONAL_TYPES, untidy_score
from madsrdf.site.search.spelling import neighbours
from madsrdf.site.search.words import all_of

_MOST_READ, _MOST_IN_FILING_ORDER, _MOST_COMPARED = 500, 60, 12
_MOST_WORDS, _LONGEST_WORD = 6, 24


def resembling(names: Names, text: str) -> list[Found]:
    """One for each record, the nearest first."""
    return _Enquiry(names, text).run()


class _Enquiry:
    """The questions that are asked for one name, and what they have found."""

    def __init__(self, names: Names, text: str) -> None:
        self._names, self._query = names, parts_of_query(text)
        self._proper = self._query.proper
        self._whole_words = [word for word in dict.fromkeys(self._proper) if not is_initial(word)]
        self._longest = sorted(dict.fromkeys(self._proper), key=len, reverse=True)[:_MOST_WORDS]
        self._typed = " ".join(self._proper + self._query.years)
        self._was_cut: dict[str, bool] = {}
        self._met: set[int] = set()
        self._found: list[Found] = []
        self._nearest = float("inf")

    def run(self) -> list[Found]:
        steps = (
            (self._with_every_word, TYPO + 1),
            (self._without_one_word, 2 * TYPO),
            (self._without_two_words, 2 * TYPO + 1),
            (self._with_no_word_right, 0),
        )
        for step, near_enough in steps if self._proper else ():
            step()
            if self._nearest <= near_enough:
                break
        return best_first(self._names, self._found)

    def _with_every_word(self) -> None:
        if self._whole_words:
            others = [word.text for word in self._query.words if word.text not in self._whole_words]
            self._ask(all_of(self._whole_words), (all_of([word]) for word in others[:_MOST_WORDS]))
        # The index of words cannot find a forename by its initial, but the filing order can.
        for start in range(len(self._proper) if len(self._proper) <= _MOST_WORDS else 1):
            turned = self._proper[start:] + self._proper[:start]
            if not is_initial(turned[0]):
                initial = next((place for place, word in enumerate(turned) if is_initial(word)), len(turned))
                for filing in {" ".join(turned), " ".join(turned[: initial + 1])}:
                    most = _MOST_READ if initial < len(turned) else _MOST_IN_FILING_ORDER
                    self._compare(self._names.words_beginning(filing, most))

    def _without_one_word(self) -> None:
        self._without(1)

    def _without_two_words(self) -> None:
        self._without(2)

    def _without(self, count: int) -> None:
        for left_out in combinations(self._longest, count):
            kept = [word for word in self._longest if word not in left_out]
            if kept and (count == 1 or not all(map(is_initial, kept))):
                self._ask(all_of(kept), _traces(left_out))

    def _with_no_word_right(self) -> None:
        words = [word for word in self._longest if not is_initial(word)][:2]
        if words:
            self._ask(" AND ".join(map(_mistyped, words)))
            self._ask(" AND ".join(_begun(word, 2) for word in words), [_begun(words[0], 3), _begun(words[0], 4)])
        if len(words) == 1 and len(words[0]) > 4:
            self._ask(_any_of(f'"{start}"*' for start in neighbours(words[0][:4]) if len(start) > 3))
        if len(self._proper) > 1:
            self._ask(all_of(["".join(self._proper)]))

    def _ask(self, expression: str, narrowings: Iterable[str] = ()) -> None:
        if not self._is_cut(expression):
            return
        # A composer's works could crowd out the composer.
        if (persons := self._names.of_types(PERSONAL_TYPES)).has_schemes:
            self._compare(persons.words_matching(expression, _MOST_READ))
        for narrowing in (*(all_of([year]) for year in self._query.years[:2]), *narrowings):
            self._is_cut(f"({expression}) AND ({narrowing})")

    def _is_cut(self, expression: str) -> bool:
        if expression not in self._was_cut:
            found = self._names.words_matching(expression, _MOST_READ)
            self._was_cut[expression] = len(found) == _MOST_READ
            self._compare(found)
        return self._was_cut[expression]

    def _compare(self, words_by_id: dict[int, str]) -> None:
        """Comparing word by word is slow, so it is kept for those whose letters are most alike."""
        ids = set(words_by_id)
        if len(ids) > _MOST_COMPARED:
            ids = {
                name
                for scorer in (fuzz.token_sort_ratio, fuzz.partial_ratio)
                for _, _, name in process.extract(self._typed, words_by_id, scorer=scorer, limit=_MOST_COMPARED)
            }
        new = ids - self._met
        self._met |= new
        for name in self._names.with_ids(sorted(new)) if new else ():
            if (apart := distance(self._query, name)) is not None:
                self._found.append(Found(name, untidy_score(name, apart)))
                self._nearest = min(self._nearest, apart)


def _traces(left_out: Iterable[str]) -> Iterator[str]:
    """What may be left of words that were mistyped."""
    if words := [word for word in left_out if not is_initial(word)]:
        yield " AND ".join(_begun(word, 2) for word in words)
        yield " AND ".join(map(_mistyped, words))


def _begun(word: str, length: int) -> str:
    return all_of([word[:length]]) + "*" * (len(word) > 1)


def _mistyped(word: str) -> str:
    return _any_of(all_of([near]) for near in {word, *(neighbours(word) if len(word) <= _LONGEST_WORD else ())} if near)


def _any_of(expressions: Iterable[str]) -> str:
    return f"({' OR '.join(sorted(expressions))})"
