"""The flat format of SirsiDynix Symphony: a boundary before each record, and tags between full stops."""

import re
from collections.abc import Iterator
from itertools import pairwise

from madsrdf.errors import Problem
from madsrdf.marc.formats.lines import SYMPHONY, splitting
from madsrdf.marc.raw_records import RawRecord, Window
from madsrdf.marc.record import Field, Record, control_field

_BOUNDARY = "*** DOCUMENT BOUNDARY ***"
_FORM = "FORM="
# A wrapped line may begin with a class number such as `.B52.`, but has no subfield straight after it.
_TAG = r"\.(\d{3}(?=\. |\.$)|(?:\d{3,4}|[A-Z]\w{2,29})(?=\. .{0,2}\|))\. ?"
_START = re.compile(_TAG.encode())
_LINE = re.compile(_TAG + "(.*)", re.S | re.A)
_ONCE_IN_A_RECORD = (b"000", b"001", b"008", b"100", b"110", b"111", b"130", b"150", b"151", b"155", b"245")
_DAMAGED_LINE = re.compile(r"\.?\w{0,3}\.? [\d ]{2}\|\w|\.\d{3}\.")
# Symphony breaks a line at a blank, near column 80.
_SHORTEST_WRAPPED = 60
# `|?UNAUTHORIZED` and `|=^A123` say whether Symphony has matched a heading. Its MARC exports have neither.
_OWN_MARKS = re.compile(r"\|(?:\?UNAUTHORIZED|=\^A\d+) *(?=\||$)")
_SHORTEST_008 = 33


def split(window: Window) -> Iterator[RawRecord]:
    return splitting.records_of(SYMPHONY.code, _marked(window))


def _marked(window: Window) -> Iterator[splitting.Marked]:
    """A record whose boundary is damaged still begins at its FORM, or at a field that the last one has had."""
    seen: set[bytes] = set()
    last, wrapped = b"", b""
    for line in _lines(window):
        start, is_boundary = _START.match(line), line.startswith(_BOUNDARY.encode())
        if not start and not is_boundary and not line.startswith(_FORM.encode()) and len(wrapped) < 2**16:
            wrapped += line
            continue
        if is_boundary:
            yield _is_stray(wrapped, last), wrapped
            wrapped = b""
        is_repeated = line.startswith(_FORM.encode())
        if start and start[1] in _ONCE_IN_A_RECORD:
            # A heading in a second script comes straight after the first.
            is_repeated = start[1] in seen and not last.startswith(start[0])
        if begins := is_boundary or (bool(seen) and is_repeated):
            seen = set()
        if start and len(seen) < 1000:
            seen.add(start[1])
        yield begins, wrapped + line
        last, wrapped = line, b""
    is_cut_tag = bool(re.fullmatch(rb"\.\d{0,3}", wrapped))
    yield not is_cut_tag and _is_stray(wrapped + b"\n", last), wrapped


def _lines(window: Window) -> Iterator[bytes]:
    """A record begins even in the middle of a line, where the one before it was cut short."""
    for line in splitting.lines_in(window):
        place = line.find(_BOUNDARY.encode(), 1)
        yield from (line[:place], line[place:]) if place > 0 else (line,)


def _is_stray(text: bytes, last_field: bytes) -> bool:
    """Whether text between two records is something other than the rest of the last field."""
    words = text.split(None, 1)
    is_whole_line = text.endswith((b"\n", b"\r")) and not text.startswith(b"*")
    return bool(words) and (not is_whole_line or len(last_field) + len(words[0]) < _SHORTEST_WRAPPED)


def parse(data: bytes, forced_encoding: str, problems: list[Problem]) -> Record:
    record = Record("", [])
    for tag, text in _parts(splitting.decoded_lines(data, forced_encoding, problems), problems):
        if tag.isdigit() and len(tag) == 3 and tag < "010":
            text = text.lstrip(" ").removeprefix("|a") if "|a" in text[:4] else text
            if tag == "000":
                splitting.set_leader(record, _leader(text))
            else:
                # Symphony leaves out the blanks at the end of a line.
                is_trimmed = tag == "008" and len(text) >= _SHORTEST_008
                record.fields.append(control_field(tag, text.ljust(40) if is_trimmed else text))
        else:
            place = 2 if text[2:3] == "|" else 0
            start, *subfields = _OWN_MARKS.sub("", text[place:]).split("|")
            indicators = (text[:place] + start).ljust(2)
            record.fields.append(Field(tag, indicators, [(part[:1], part[1:]) for part in subfields]))
    return record


def _parts(lines: list[str], problems: list[Problem]) -> list[tuple[str, str]]:
    parts: list[tuple[str, list[str]]] = []
    for previous, line in pairwise(["", *lines]):
        if found := _LINE.fullmatch(line):
            parts.append((found[1], [found[2]]))
        elif not parts and (line.strip() == _BOUNDARY or line.startswith(_FORM)):
            continue
        elif not parts or _DAMAGED_LINE.match(line):
            raise splitting.not_a_field(line, ".100. 1 |a")
        elif line.strip():
            tag, texts = parts[-1]
            if len(previous) + len(line.split()[0]) < _SHORTEST_WRAPPED:
                problems.append(splitting.runs_over(tag))
            line = line.lstrip(" ")
            texts[-1:] = [texts[-1].rstrip(" "), "" if line.startswith("|") else " ", line]
    return [(tag, "".join(texts)) for tag, texts in parts]


def _leader(text: str) -> str:
    """The short form has leader/06, 07, 17, 18, then a digit, and then the record's status."""
    if text[:5].isdigit() or len(text.rstrip()) > 12:
        return text
    text = text.ljust(6)
    return f"00000{text[5].strip() or 'n'}{text[:2]} a2200000{text[2:4]} 4500"
