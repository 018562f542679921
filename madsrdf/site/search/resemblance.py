"""How far an untidy name is from a heading or a variant, word by word."""

import re
from typing import NamedTuple

from rapidfuzz.distance import DamerauLevenshtein

from madsrdf.site.catalogue.rows import Name
from madsrdf.site.search.additions import DATE_WORDS, TITLES, before_relators
from madsrdf.site.search.scoring import PERSONAL_TYPES, QUALIFIER
from madsrdf.site.search.words import words_of
from madsrdf.standards.naco import fold

# What each difference adds to the distance. First, between two words that are taken as the same.
TYPO, _AS_INITIAL, _SHORTENED, _OUT_OF_PLACE = 1.5, 1, 2.5, 0.7
# Then for a word that only one of the two names has.
_ADDITION, _YEAR, _INITIAL, _LESSER_WORD, _WORD, _SURNAME = 0.2, 0.6, 1.4, 2.5, 4, 7
_OTHER_YEARS = 4

_MOST_WORDS = 40


class Word(NamedTuple):
    """A word of a name, and the distance that it makes if the other name lacks it."""

    text: str
    weight: float
    is_entry: bool = False
    """Whether it comes before the comma of an inverted name."""


class Parts(NamedTuple):
    """A name's words, and apart from them its years."""

    words: list[Word]
    years: list[str]

    @property
    def proper(self) -> list[str]:
        """The words that are not additions."""
        return [word.text for word in self.words if word.weight > _ADDITION]


def is_initial(word: str) -> bool:
    return len(word) == 1 and word != word.upper()


def _is_year(word: str) -> bool:
    return word.isdigit() and len(word) in (3, 4)


def _words(text: str) -> list[str]:
    return words_of(fold(text))[:_MOST_WORDS]


def _parts(words: list[Word]) -> Parts:
    for position, word in enumerate(words[:-1]):
        if word.text in DATE_WORDS and len(word.text) > 1 and _is_year(words[position + 1].text):
            words[position] = word._replace(weight=_ADDITION)
    return Parts([word for word in words if not _is_year(word.text)], [one.text for one in words if _is_year(one.text)])


def parts_of_query(text: str) -> Parts:
    text = re.sub(r"\bPh\. ?D\b", "PhD", text)
    words = _words(text)
    entry = len(_words(text.partition(",")[0])) if "," in text else 0
    # What follows a second comma or a bracket may be a relator that is in no list.
    main = len(_words(re.split(r"[(\[]", ",".join(text.split(",")[:2]))[0])) or len(words)
    end = before_relators(words, 1 if re.match(r"[^\s,]+\s*[(\[]", text) else 2)

    def weight(position: int, word: str) -> float:
        if position >= end or (word in TITLES and end > 1 and not position == 0 == entry - 1):
            return _ADDITION
        return _INITIAL if is_initial(word) else _WORD if position < main else _LESSER_WORD

    return _parts([Word(word, weight(position, word), position < entry) for position, word in enumerate(words)])


def _parts_of_name(name: Name) -> Parts:
    bare = QUALIFIER.sub(" ", name.label)
    qualifiers = [Word(word, _ADDITION) for word in _words(" ".join(QUALIFIER.findall(name.label)))]
    if name.type not in PERSONAL_TYPES:
        return _parts([Word(word, _WORD if len(word) > 3 else _LESSER_WORD) for word in _words(bare)] + qualifiers)
    surname, forenames, rest = map(_words, [*bare.split(",", 2), "", ""][:3])
    words = [Word(word, _WORD if position else _SURNAME, bool(forenames)) for position, word in enumerate(surname)]
    for position, word in enumerate(forenames):
        words.append(Word(word, _WORD if not position else _INITIAL if is_initial(word) else _LESSER_WORD))
    return _parts(words + [Word(word, _ADDITION) for word in rest] + qualifiers)


def _between(typed: Word, own: Word) -> float | None:
    """None if they are different words."""
    if typed.text == own.text:
        return 0
    shorter, longer = sorted((typed, own), key=lambda word: len(word.text))
    if is_initial(shorter.text):
        return _AS_INITIAL if longer.text[0] == shorter.text and not (own.is_entry and longer is own) else None
    if (typos := DamerauLevenshtein.distance(typed.text, own.text, score_cutoff=2)) <= min(2, len(longer.text) // 2):
        return TYPO * typos
    return _SHORTENED if len(shorter.text) > 2 and longer.text.startswith(shorter.text) else None


def _by_words(query: Parts, name: Parts) -> float | None:
    """Words are paired, those first whose pairing saves most. None if only initials and additions pair."""
    is_inverted = any(word.is_entry for word in query.words) and any(word.is_entry for word in name.words)
    pairs = [
        (apart + _OUT_OF_PLACE * (is_inverted and typed.is_entry > own.is_entry), left, right)
        for left, typed in enumerate(query.words)
        for right, own in enumerate(name.words)
        if (apart := _between(typed, own)) is not None
    ]
    typed_left, own_left = dict(enumerate(query.words)), dict(enumerate(name.words))
    total, shares_a_word = 0.0, False
    for apart, left, right in sorted(pairs, key=lambda pair: (pair[0], -name.words[pair[2]].weight)):
        if left in typed_left and right in own_left and apart < typed_left[left].weight + own_left[right].weight:
            pair = typed_left.pop(left), own_left.pop(right)
            shares_a_word |= all(word.weight > _ADDITION and not is_initial(word.text) for word in pair)
            total += apart
    return total + sum(word.weight for word in (*typed_left.values(), *own_left.values())) if shares_a_word else None


def _by_letters(query: Parts, name: Parts) -> float | None:
    """For names whose words are divided in other places, or are too short to be known after a typing error."""
    typed, own = "".join(query.proper), "".join(name.proper)
    typos = DamerauLevenshtein.distance(typed, own, score_cutoff=2)
    return _OUT_OF_PLACE + TYPO * typos if own and typos <= min(2, len(own) // 3) else None


def distance(query: Parts, name: Name) -> float | None:
    """None if the two have too little in common."""
    own = _parts_of_name(name)
    found = [apart for apart in (_by_words(query, own), _by_letters(query, own)) if apart is not None]
    if not found or min(found) > _WORD + TYPO + sum(map(len, query.proper)) / 5:
        return None
    added, lacking = set(query.years) - set(own.years), set(own.years) - set(query.years)
    return min(found) + _YEAR * len(added) + _ADDITION * len(lacking) + _OTHER_YEARS * bool(added and lacking)
