"""The letters with which a scheme's headings begin, in whatever scripts it has."""

import unicodedata
from typing import NamedTuple

from madsrdf.site.catalogue.tables import names
from madsrdf.site.read.view import View
from madsrdf.standards.naco import fold

_MOST_STEPS = 600
_HANGUL, _SYLLABLES_OF_A_CONSONANT = 0xAC00, 588
# Han characters are too many to list, so each run of so many has one link.
_HAN_IN_A_RUN = 0x800


class Letter(NamedTuple):
    """What a link says, and the text at which it begins the list."""

    label: str
    start: str


def alphabets_of(view: View, scheme: str) -> list[list[Letter]]:
    """A list for each script, in filing order. Each letter takes one look-up, whatever the scheme's size."""
    by_script: dict[str, list[Letter]] = {}
    code = 1
    for _ in range(_MOST_STEPS):
        if not (following := names.page(view.database, scheme, (chr(code), "", 0), 1, backwards=False)):
            break
        first = following[0].filing[0]
        script, code = unicodedata.name(first, "").partition(" ")[0], ord(first) + 1
        if "0" <= first <= "9":
            script, letter, code = "LATIN", Letter("0–9", first), ord("9") + 1
        elif "\uac00" <= first <= "\ud7a3":
            start = ord(first) - (ord(first) - _HANGUL) % _SYLLABLES_OF_A_CONSONANT
            letter, code = Letter(chr(start), first), start + _SYLLABLES_OF_A_CONSONANT
        elif script == "CJK":
            letter, code = Letter(first, first), (ord(first) // _HAN_IN_A_RUN + 1) * _HAN_IN_A_RUN
        elif first.isalpha():
            capital = first.title() if fold(first.title()) == first else first
            letter = Letter(capital, capital)
        else:
            continue
        by_script.setdefault(script, []).append(letter)
    return list(by_script.values())
