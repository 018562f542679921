"""Comparing text by the NACO rules, in every script."""

import unicodedata
from functools import lru_cache

_DROPPED = "'[]ʻʼʹʺʾʿ’‘`´\u00ad\u0640"
_KEPT = "+&@#♭♯,"
# The combining classes that are letters in all but form: Indic vowels (0) and virama, the voicing of kana, and the
# vowels and tones of Telugu, Thai, Lao and Tibetan. Without them ガラス, glass, would be カラス, a crow.
_SPELLING_MARKS = frozenset({0, 8, 9, 84, 91, 103, 107, 118, 122, 129, 130, 132})
_SPELLED_OUT = {"æ": "ae", "œ": "oe", "þ": "th", "đ": "d", "ð": "d", "ø": "o", "ł": "l", "ı": "i"}


class _Folding(dict[int, str]):
    """A translation table that works out each character when it first meets it."""

    def __missing__(self, code: int) -> str:
        self[code] = folded = _fold(chr(code))
        return folded


def _fold(character: str) -> str:
    if character in _DROPPED:
        return ""
    decomposed = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", character).casefold())
    # Hangul syllables decompose into letters, not into a letter and its marks.
    if "\uac00" <= character <= "\ud7a3":
        return character
    return "".join(map(_fold_decomposed, decomposed))


def _fold_decomposed(character: str) -> str:
    category = unicodedata.category(character)
    if character in _DROPPED or _is_diacritic(character) or category in ("Cf", "Cs"):
        return ""
    if category == "Cc":
        return " " if character.isspace() else ""
    if category[0] in "LNM" or category == "Sc" or character in _KEPT:
        return _SPELLED_OUT.get(character, character)
    return " "


def _is_diacritic(character: str) -> bool:
    return unicodedata.combining(character) not in _SPELLING_MARKS


_FOLDING = _Folding()


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """The words of a text, without case, diacritics or punctuation."""
    return " ".join(text.translate(_FOLDING).replace(",", " ").split())


@lru_cache(maxsize=4096)
def fold_entry(text: str) -> str:
    """Like `fold`, for a $a: its first comma counts, unless nothing follows it."""
    before, _, after = text.translate(_FOLDING).partition(",")
    words = after.replace(",", " ").split()
    entry = " ".join(before.split())
    return f"{entry}, {' '.join(words)}" if words else entry
