"""Dates as cataloguers code them, read as EDTF with an earliest and a latest year."""

import calendar
import re
from functools import lru_cache
from typing import NamedTuple


class Date(NamedTuple):
    """A date in EDTF, with the earliest and the latest year that it can mean."""

    edtf: str
    earliest: int | None
    latest: int | None


_SIMPLE = re.compile(r"(-?)(\d[\dX]{3})(?:-(\d\d|XX)(?:-(\d\d|XX))?)?[?~%]?", re.ASCII)
_RESPELLINGS = [
    (re.compile(pattern, re.ASCII), spelling)
    for pattern, spelling in [
        # "65" is not the sixty-sixth century.
        (r"(-\d\d|[01]\d|2[01])([?~%]?)", r"\1XX\2"),
        (r"(-?\d{4})(\d\d)(\d\d)([?~%]?)", r"\1-\2-\3\4"),
        (r"(1\d{3}|20\d\d)(0[1-9]|1[0-2])([?~%]?)", r"\1-\2\3"),
        (r"(0[1-9]|1[0-2])-(1\d{3}|20\d\d)", r"\2-\1"),
    ]
]
_EDTF_CHARACTERS = re.compile(r"[\d\-+:TZYESX?~%/\[\]{},.]{4,80}", re.ASCII)
_TWO_NUMBERS = re.compile(r"\d +\d{3}", re.ASCII)
_SEASONS = {21: "spring", 22: "summer", 23: "autumn", 24: "winter"}
_DOUBT = {"?": "probably ", "~": "about ", "%": "probably about "}
_MONTHS = "January February March April May June July August September October November December"


@lru_cache(maxsize=10_000)
def read_date(text: str) -> Date | None:
    """The date that a text codes, or None. Only spellings with one possible meaning are mended."""
    if date := _simple(text):
        return date
    if _TWO_NUMBERS.search(text):
        return None
    text = text.replace(" or ", ",").replace(" ", "").replace("?~", "%")
    text = text.replace("/open", "/..").replace("/unknown", "/").replace("unknown/", "/")
    text = text.replace("u", "X").replace("x", "X")
    if not text.endswith(".."):
        text = text.rstrip(",.;-")
    if "/" in text:
        return _interval(text) or _by_grammar(text)
    if text[:1] == "[" and text[-1:] == "]":
        return _one_of(text[1:-1]) or _by_grammar(text)
    if text[:1] != "{" and ("," in text or ".." in text):
        return _one_of(text)
    return _single(text) or _by_grammar(text)


def _single(text: str) -> Date | None:
    for pattern, spelling in _RESPELLINGS:
        if found := pattern.fullmatch(text):
            return _simple(found.expand(spelling))
    return _simple(text)


def _simple(text: str) -> Date | None:
    found = _SIMPLE.fullmatch(text)
    if not found or text.startswith("-0000"):
        return None
    sign, year, month, day = found.groups()
    first, last = sorted(int(sign + year.replace("X", digit)) for digit in "09")
    if month and month != "XX":
        if not (1 <= int(month) <= 12 or (int(month) in _SEASONS and not day)):
            return None
        leap = first != last or calendar.isleap(first)
        if day and day != "XX" and not 1 <= int(day) <= calendar.monthrange(2000 if leap else 2001, int(month))[1]:
            return None
    elif day and day != "XX" and not 1 <= int(day) <= 31:
        return None
    return Date(text, first, last)


def _span(start: str, end: str, joint: str) -> Date | None:
    """Two dates in order, of which one may be left open."""
    ends = [Date(side, None, None) if side in ("", "..") else _single(side) for side in (start, end)]
    first, last = ends
    if first is None or last is None or (first.earliest is None and last.latest is None):
        return None
    if first.earliest is not None and last.latest is not None and first.earliest > last.latest:
        return None
    return Date(first.edtf + joint + last.edtf, first.earliest, last.latest)


def _interval(text: str) -> Date | None:
    start, _, end = text.partition("/")
    # "1990/91" is not from 1990 to the ninety-second century.
    return None if len(end) == 2 and end != ".." and len(start) > 2 else _span(start, end, "/")


def _one_of(text: str) -> Date | None:
    members = []
    for member in text.split(","):
        start, dots, end = member.partition("..")
        date = _span(start, end, dots) if dots else _single(member)
        if date is None or (len(member) == 2 and len(text) > 5):
            return None
        members.append(date)
    firsts = [date.earliest for date in members if date.earliest is not None]
    lasts = [date.latest for date in members if date.latest is not None]
    return Date(
        f"[{','.join(date.edtf for date in members)}]",
        min(firsts) if len(firsts) == len(members) else None,
        max(lasts) if len(lasts) == len(members) else None,
    )


def _by_grammar(text: str) -> Date | None:
    """The rarer forms of EDTF. The full grammar is slow to import and to run, so it comes last."""
    if not _EDTF_CHARACTERS.fullmatch(text) or not re.search(r"[TYSX?~%{]", text) or _SIMPLE.fullmatch(text):
        return None
    from edtf import parse_edtf

    try:
        parsed = parse_edtf(text)
        first, last = parsed.lower_strict().tm_year, parsed.upper_strict().tm_year
    except Exception:  # the library fails in many ways, and each means that this is no date
        return None
    return Date(text, first, last) if -(10**12) < first <= last < 10**12 else None


def in_words(edtf: str) -> str:
    """An EDTF date for a reader: `1964-06-27` is 27 June 1964 and `-0360` is 361 BC."""
    if edtf[:1] == "[":
        return " or ".join(_span_in_words(member, "..", "between", "and") for member in edtf[1:-1].split(","))
    return _span_in_words(edtf, "/", "from", "to")


def _span_in_words(edtf: str, joint: str, opening: str, middle: str) -> str:
    start, found, end = edtf.partition(joint)
    if not found:
        return _simple_in_words(edtf)
    if not start.strip("."):
        return f"{_simple_in_words(end)} or earlier"
    if not end.strip("."):
        return f"{_simple_in_words(start)} or later"
    return f"{opening} {_simple_in_words(start)} {middle} {_simple_in_words(end)}"


def _simple_in_words(edtf: str) -> str:
    found, date = _SIMPLE.fullmatch(edtf), _simple(edtf)
    if not found or not date or date.earliest is None or date.latest is None:
        return edtf
    _, _, month, day = found.groups()
    years = dict.fromkeys(str(year) if year > 0 else f"{1 - year} BC" for year in (date.earliest, date.latest))
    words = "–".join(years)
    if month and month != "XX":
        words = f"{_SEASONS.get(int(month)) or _MONTHS.split()[int(month) - 1]} {words}"
        if day and day != "XX":
            words = f"{int(day)} {words}"
    return _DOUBT.get(edtf[-1], "") + words
