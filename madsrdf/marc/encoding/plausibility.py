"""How odd a record's bytes would be as MARC-8, and as Windows-1252.

Nearly any bytes are legal in both: `P\\xe9rez` is Pérez, and it is also Přez. So each reading is charged
for what no language spells that way, from 0 for the usual up to `IMPOSSIBLE`.
"""

import re
from typing import NamedTuple

IMPOSSIBLE = 8

_RUN = re.compile(rb"[\xe0-\xfb\xfe]+|[\x80-\xff]")
_SUBFIELD_START = re.compile(r"\x1f.|\$[a-z]")
_ENOUGH_RUNS = 200
_VOWELS = frozenset("aeiouy")
_CONSONANTS = frozenset("bcdfghjklmnpqrstvwxz")

# A MARC-8 mark: the letters that usually bear it, and those that sometimes do.
_BEARERS = {
    0xE0: ("", "aeiouy"),  # hook above
    0xE1: ("aeiou", "y"),  # grave
    0xE2: ("aeiouycnsz", "gklr"),  # acute
    0xE3: ("aeiou", "cgswyz"),  # circumflex
    0xE4: ("aon", "e"),  # tilde
    0xE5: ("aeiou", "ylnrg"),  # macron
    0xE6: ("aioug", "e"),  # breve
    0xE7: ("zenmI", "cgsy"),  # dot above
    0xE8: ("aeiou", "y"),  # diaeresis
    0xE9: ("csz", "redntlagijou"),  # caron
    0xEA: ("a", "u"),  # ring
    0xED: ("", "dtlk"),  # comma above right
    0xEE: ("ou", ""),  # double acute
    0xEF: ("", "mn"),  # candrabindu
    0xF0: ("cst", "gklnr"),  # cedilla
    0xF1: ("ae", "iou"),  # ogonek
    0xF2: ("dhkmnrstvzaeiou", "bgly"),  # dot below
    0xF4: ("", "rl"),  # ring below
    0xF6: ("", "dghklnrstz"),  # underscore
    0xF7: ("st", "gklnr"),  # comma below
    0xF8: ("", "co"),  # right cedilla
    0xF9: ("", "h"),  # breve below
    0xFE: ("", "gk"),  # comma above
}
_DOUBLE_MARKS = re.compile(rb"[\xeb\xfa][^\x1e\x1f]{1,4}[\xec\xfb]")
_MARC8_SMALL = b"\xa7\xae\xb0\xb1\xb2\xb3\xb4\xb5\xb6\xb7\xb8\xba\xbc\xbd\xc7"
_MARC8_CAPITALS = b"\xa1\xa2\xa3\xa4\xa5\xa6\xac\xad"
# A MARC-8 sign, and the neighbours that it is usually found with.
_MARC8_SIGNS = {
    0xA8: r"[lL].[lL]",  # middle dot
    0xA9: r"[A-G].[^a-z]",  # flat
    0xAA: r"[A-Za-z].[^A-Za-z]",  # registered
    0xAB: r"..[ \d]",  # plus or minus
    0xB9: r"..\d",  # pound
    0xC0: r"[\dnN].[^a-z]| .[CF\d]",  # degree
    0xC1: r"[\d ].[^a-z]",  # script l
    0xC2: r"..[ \d]",  # sound recording copyright
    0xC3: r"..[ \d]",  # copyright
    0xC4: r"[A-G].[^A-Za-z]",  # sharp
    0xC5: r"[^A-Za-z].[A-Z]",  # inverted question mark
    0xC6: r"[^A-Za-z].[A-Z]",  # inverted exclamation mark
    0xC8: r"..[ \d]",  # euro
}

_WINDOWS_USUAL = frozenset("áàâãäåçéèêíñóôöøúüß")
_WINDOWS_VOWELS = frozenset("àáâãäåæèéêëìíîïòóôõöøùúûüý")
_WINDOWS_VOWEL_PAIRS = re.compile(
    r"ã[oe]s?\b|õe|ée(?:s?\b|[nr])|é[aiou]|åe[nr]|í[aoe]|ú[ao]|ä[uiy]|ö[iy]|øy|ó[i]|á[i]|ü[ei]|ï[aeo]|ää|öö|éé"
)
_WINDOWS_AFTER_VOWEL = re.compile(r"[iu][áéèêíóúãôö]|[iu]ân|[aeo][íïëúü]|aé[lr]|oé[lmst]|o[ûîùã]|aî|y.")
_WINDOWS_UNLIKELY = re.compile(r"(?<![a-z])é[sz]|éck|éz[^ei]|â[cz]\b|âz")
# A sign of Windows-1252, and the neighbours that it is usually found with.
_WINDOWS_SIGNS = {
    "¡¿": r"[^A-Za-z].[A-Za-z]",
    "«„“‘": r"[^A-Za-z]..",
    "»”…™®": r"..[^A-Za-z]",
    "²³": r"[m\d].[^A-Za-z]",
    "’–—\xa0": r"...",
    "©£§€¥±¢•¶": r"[^A-Za-z\d].[^a-z]",
    "×½¼¾": r"[\d ].[^a-z]",
    "°ºª": r"[\dnN ].[^a-z]",
    "·": r"[lL ].[lL ]",
}


class Oddness(NamedTuple):
    """What each reading of a record is charged, and in how many places the two were compared."""

    marc8: int
    windows: int
    places: int


def oddness(data: bytes) -> Oddness:
    marc8 = windows = places = 0
    for places, run in enumerate(_RUN.finditer(data), 1):
        start, end = run.span()
        before = _SUBFIELD_START.sub("  ", data[max(start - 3, 0) : start].decode("latin-1")).rjust(2)[-2:]
        after = data[end : end + 3].decode("latin-1").ljust(3)
        if _DOUBLE_MARKS.search(data, max(start - 5, 0), end + 5) and set(run[0]) & {0xEB, 0xEC, 0xFA, 0xFB}:
            windows += IMPOSSIBLE // 2
        else:
            is_non_sort = run[0] in (b"\x88", b"\x89") and b"\x88" in data and b"\x89" in data
            marc8 += 0 if is_non_sort else _as_marc8(before, run[0], after)
            windows += _as_windows(before[1], run[0].decode("cp1252", "replace"), after)
        if places == _ENOUGH_RUNS:
            break
    return Oddness(marc8, windows, places)


def _as_marc8(two_before: str, run: bytes, after: str) -> int:
    byte, before = run[0], two_before[1]
    if byte >= 0xE0:
        return _as_marks(two_before.lower(), run, after)
    if byte in (0x8D, 0x8E):
        # The joiners belong with Arabic, which needs an escape.
        return IMPOSSIBLE if before.isalpha() or after[0].islower() else 2
    if before.isdigit() and byte in _MARC8_SMALL:
        # The soft and hard signs serve for minutes and seconds.
        return 0 if byte in (0xA7, 0xB7) else 4
    if byte in _MARC8_SMALL:
        return 0 if before.isalpha() or after[0].isalpha() else 4
    if byte in _MARC8_CAPITALS:
        return 0 if not before.islower() and (after[0].isalpha() or after[0] == "." or before.isalpha()) else 5
    if byte in _MARC8_SIGNS:
        return 1 if re.match(_MARC8_SIGNS[byte], f"{before}*{after}", re.S) else 5
    return 2 * IMPOSSIBLE


def _as_marks(two_before: str, marks: bytes, after: str) -> int:
    before, bearer, letter = two_before[1], after[0], after[0].lower()
    if ord(bearer) in _MARC8_SMALL + _MARC8_CAPITALS or after == "&#x":
        return 1
    if letter not in _VOWELS and letter not in _CONSONANTS:
        return IMPOSSIBLE
    cost = len(marks) - 1
    for mark in marks:
        usual, rare = _BEARERS.get(mark, ("", ""))
        cost += 0 if letter in usual or bearer in usual else 2 if letter in rare else 6
    if letter in _VOWELS:
        return cost + 4 * (marks == b"\xf1" and before in "aeou") + 3 * (marks == b"\xe3" and after[1] < "A")
    if marks[0] not in (0xF2, 0xF4) and before in _CONSONANTS:
        # Had the mark been a vowel, these consonants would not be piled up.
        is_between_vowels = two_before[0] in _VOWELS and (after[1].lower() in _VOWELS or after[1] > "\x7f")
        cost += 0 if before + letter == "dz" else 1 if is_between_vowels else 4
    if marks == b"\xe4" and letter == "n" and before not in _VOWELS and before != " ":
        cost += 2
    return cost + 2 * (marks == b"\xe9" and after[:2] in ("co", "cr", "cu", "ch") and not before.isalpha())


def _as_windows(before: str, run: str, after: str) -> int:
    for signs, neighbours in _WINDOWS_SIGNS.items():
        if run in tuple(signs):
            return 1 if re.match(neighbours, f"{before}*{after}", re.S) else 5
    if not run.isalpha() or run in "µˆƒ":
        return IMPOSSIBLE
    if run.isupper():
        return 5 if before.islower() or before.isdigit() else 1 if after[0].isalpha() or before.isalpha() else 3
    cost = 6 * (after[0].isupper() and after[0].isascii())
    text = (before + run + after).lower()
    for place, letter in enumerate(run, 1):
        previous, following = text[place - 1], text[place + 1]
        cost += 0 if letter == "é" else 1 if letter in _WINDOWS_USUAL else 2
        if letter in _WINDOWS_VOWELS:
            is_paired = following in _VOWELS or following in _WINDOWS_VOWELS
            cost += 4 * (is_paired and not _WINDOWS_VOWEL_PAIRS.match(text, place))
            cost += 3 * (previous in _VOWELS and not _WINDOWS_AFTER_VOWEL.match(text, place - 1))
            cost += 2 * bool(_WINDOWS_UNLIKELY.match(text, place))
            cost += 2 * (letter in "àòùì" and following.isalpha())
        elif letter in "çñ":
            cost += 4 * (following in _CONSONANTS) + 4 * (letter == "ñ" and previous in _CONSONANTS)
        else:
            cost += 3 * (letter == "ð" and (following in "cst" or not previous.isalpha()))
    return cost
