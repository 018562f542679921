"""The letters that a language tells apart, though the NACO rules fold them into others."""

import unicodedata
from collections.abc import Iterable

from madsrdf.standards.naco import fold

_VIETNAMESE = "đ" + "".join(
    unicodedata.normalize("NFC", vowel + tone)
    for vowel in "aăâeêioôơuưy"
    for tone in ("", "\u0300", "\u0301", "\u0303", "\u0309", "\u0323")
    if tone or not vowel.isascii()
)
_LETTERS_BY_LANGUAGES = {
    "fi sv": "åäö",
    "da no nb nn": "æøå",
    "is": "áðéíóúýþæö",
    "et": "šžõäöü",
    "de": "äöü",
    "es": "ñ",
    "pl": "ąćęłńóśźż",
    "cs": "čšžř",
    "sk": "čšžäô",
    "hr": "čšžćđ",
    "sl": "čšž",
    "hu": "öőüű",
    "tr": "çğıöşü",
    "vi": _VIETNAMESE,
    "ru": "й",
    "uk": "йїґ",
}
OWN_LETTERS = {tag: letters for tags, letters in _LETTERS_BY_LANGUAGES.items() for tag in tags.split()}


def differ_by_own_letters(one: str, other: str, languages: Iterable[str]) -> bool:
    """For two texts that the NACO rules take as equal: whether any of these languages would not."""
    letters = "".join(OWN_LETTERS.get(tag.partition("-")[0], "") for tag in languages)
    if not letters:
        return False
    apart = {ord(letter): f"{ord(letter)}x" for letter in letters}
    # In Turkish, the capital of ı is I.
    capitals = {ord("I"): "ı"} if "ı" in letters and "ı" in one + other else {}
    return len({fold(text.translate(capitals).lower().translate(apart)) for text in (one, other)}) > 1
