"""Deciding a record's encoding from its bytes, since its label often lies."""

import codecs
import re
import unicodedata

from madsrdf.errors import InputError, Problem
from madsrdf.marc.marc8 import UNREADABLE, decode_marc8

UTF8, MARC8, WINDOWS = "utf-8", "marc-8", "cp1252"
_TITLES = {UTF8: "UTF-8", MARC8: "MARC-8", WINDOWS: "Windows-1252"}

_SCRIPT_CHANGE = re.compile(rb"\x1b(?:[gbps]|\$?[(,)\-]!?[!-~]|\$1)")
_HIGH_RUN = re.compile(rb"[\xe0-\xfe]+|[\x80-\xdf\xff]")
_VOWELS = b"aeiouAEIOU"


def known_encoding(name: str) -> str:
    if name.lower().replace("-", "").replace("_", "") == "marc8":
        return MARC8
    try:
        b"test".decode(name, "replace")
    except (LookupError, ValueError):
        raise InputError(f'"{name}" is not an encoding; try utf-8, marc-8, utf-16 or cp1252') from None
    return codecs.lookup(name).name.removesuffix("-sig")


def choose_encoding(data: bytes, stated: str, problems: list[Problem]) -> str:
    """The encoding of a record that is labelled `stated`, or not labelled if that is empty."""
    if data.isascii():
        chosen, sure = MARC8 if b"\x1b" in data and _SCRIPT_CHANGE.search(data) else stated or UTF8, True
    else:
        chosen, sure = _judge(data, stated)
    if not sure:
        message = (
            f"the text could be MARC-8 or Windows-1252; read as {_TITLES[chosen]} (--encoding overrides)"
        )
        problems.append(Problem("uncertain encoding", "", message))
    elif chosen != (stated or UTF8):
        message = (
            f"the text is not {_TITLES[stated or UTF8]}; read as {_TITLES[chosen]} (--encoding overrides)"
        )
        problems.append(Problem("wrong encoding label", "", message))
    return chosen


def _judge(data: bytes, stated: str) -> tuple[str, bool]:
    try:
        data.decode()
    except UnicodeDecodeError:
        text = data.decode(errors="replace")
    else:
        return UTF8, True
    if _SCRIPT_CHANGE.search(data):
        return MARC8, True
    bad = text.count(UNREADABLE)
    good = sum(character > "\x7f" for character in text) - bad
    if good >= bad and (stated != MARC8 or good > 2 * bad):
        return UTF8, True
    votes = [_vote(data, run) for run in _HIGH_RUN.finditer(data)]
    if sum(votes):
        return MARC8 if sum(votes) > 0 else WINDOWS, True
    return MARC8 if stated == MARC8 else WINDOWS, False


def _vote(data: bytes, run: re.Match[bytes]) -> int:
    """Above zero if these bytes look like MARC-8, below if they look like Windows-1252."""
    first, before, after = run[0][0], data[run.start() - 1 : run.start()], data[run.end() : run.end() + 1]
    if first in (0x88, 0x89, 0x8D, 0x8E):
        return 1
    if first < 0xA1 or UNREADABLE in decode_marc8(run[0]):
        return -2
    if first < 0xE0:
        # In MARC-8 these are letters such as ø, ł and ayn; in Windows-1252, signs and capitals.
        if first < 0xC0:
            return int(after.isalpha() or before.isalpha()) if first not in (0xA1, 0xAB, 0xBB, 0xBF) else 0
        return -1 if after.isalpha() else int(not before.isalpha())
    if not after.isalpha() and after < b"\x80":
        return -2
    if first in (0xEB, 0xEC, 0xFA, 0xFB) and re.search(rb"\xeb.{1,3}\xec|\xfa.{1,3}\xfb", data):
        return 2
    if len(unicodedata.normalize("NFC", decode_marc8(run[0] + after))) > 1:
        return -1 if len(run[0]) == 1 and first not in (0xEF, 0xF2, 0xF6, 0xF7) else 0
    return _vote_on_letter(first, before, after)


def _vote_on_letter(mark: int, before: bytes, letter: bytes) -> int:
    """Both readings give real letters: `P\\xe9rez` is Pérez, and it is also Přez."""
    if mark == 0xE9:
        if letter in b"eE" or not before.isalpha():
            return 0
        return 1 if before in _VOWELS else 0 if letter in b"crszCRSZ" else -1
    if letter in _VOWELS:
        return (
            0
            if mark == 0xE7 or (mark == 0xE3 and letter == b"o")
            else -1
            if mark == 0xEA and letter not in b"aAu"
            else 1
        )
    if mark in (0xF0, 0xF2) or before in _VOWELS:
        return 1
    return 0 if mark in (0xE2, 0xE7) else -1


def decode(data: bytes, encoding: str) -> str:
    return decode_marc8(data) if encoding == MARC8 else data.decode(encoding, "replace")


def decode_text_record(data: bytes, forced: str, problems: list[Problem]) -> str:
    """A record of a text format, which is UTF-8 unless its bytes say otherwise."""
    encoding = forced or choose_encoding(data, "", problems)
    if encoding == MARC8:
        return "\n".join(map(decode_marc8, data.split(b"\n")))
    return decode(data, encoding)
