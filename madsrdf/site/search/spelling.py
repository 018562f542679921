"""What a query may have been meant as, when nothing fits it as it was typed."""

from collections.abc import Iterator

from madsrdf.site.search.names import Names
from madsrdf.site.search.words import all_of, words_of

_ALPHABETS = (
    "abcdefghijklmnopqrstuvwxyz",
    "абвгдежзиклмнопрстуфхцчшщъыьэюяієґђјљњћџ",
    "αβγδεζηθικλμνξοπρστυφχψω",
    "ابتثجحخدذرزسشصضطظعغفقكلمنهويىةءپچژگکی",
    "אבגדהוזחטיכךלמםנןסעפףצץקרשת",
)
_MAX_WORDS = 6
_READ_TOGETHER = 200


def corrections(names: Names, words: list[str]) -> Iterator[list[str]]:
    """The queries that some name fits, with one letter of one word added, dropped, changed or swapped."""
    for position, word in enumerate(words if len(words) <= _MAX_WORDS else ()):
        if 3 <= len(word) <= 24 and word.isalpha() and (len(word) > 3 or len(words) > 1):
            before, after = words[:position], words[position + 1 :]
            for meant in _occurring(names, neighbours(word), before + after):
                yield [*before, meant, *after]


def _occurring(names: Names, wanted: set[str], beside: list[str]) -> Iterator[str]:
    """A common word may fill a whole answer, so the question is asked again without those that were met."""
    while wanted:
        any_of = f"({' OR '.join(all_of([word]) for word in wanted)})"
        found = names.matching(f"{any_of} AND {all_of(beside)}" if beside else any_of, _READ_TOGETHER)
        met = wanted.intersection(word for name in found for word in words_of(name.words))
        yield from sorted(met)
        wanted = wanted - met if met and len(found) == _READ_TOGETHER else set()


def neighbours(word: str) -> set[str]:
    letters = next((alphabet for alphabet in _ALPHABETS if word[0] in alphabet), word)
    splits = [(word[:position], word[position:]) for position in range(len(word) + 1)]
    return (
        {start + rest[1:] for start, rest in splits}
        | {start + rest[1:2] + rest[:1] + rest[2:] for start, rest in splits}
        | {start + letter + rest[skip:] for start, rest in splits for letter in letters for skip in (0, 1)}
    )
