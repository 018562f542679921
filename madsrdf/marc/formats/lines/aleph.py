"""Aleph sequential: each line has the record's system number, a tag, two indicators and a letter for the script."""

import re
from collections.abc import Iterator

from madsrdf.errors import Problem
from madsrdf.marc.formats.lines import ALEPH, splitting
from madsrdf.marc.raw_records import RawRecord, Window
from madsrdf.marc.record import Field, Record, control_field

_COLUMNS = r"([\w-]{1,20}) (\w{3})([ -~]{2}) [A-Z](?: |(?![^\r\n]))"
_START = re.compile(_COLUMNS.encode())
_LINE = re.compile(_COLUMNS + "(.*)", re.S | re.A)
_OPENING_TAGS = (b"FMT", b"LDR")
_ONCE_IN_A_RECORD = (*_OPENING_TAGS, b"001")
_OPENING = re.compile(rb"\w{9} (?:FMT|LDR)   L ")
_DAMAGED_LINE = re.compile(r" [A-Z] \$\$|^\d{9}")
_LONGEST_STRAY = 2**16

# Leader/06-07 by FMT, for a record that has no LDR.
_TYPES = {"AU": "z ", "BK": "am", "SE": "as", "CF": "mm", "MP": "em", "MU": "cm", "VM": "gm", "MX": "pc", "HO": "x "}
# Aleph cuts a field of over 2,000 bytes, and begins the next part with one of these.
_NEXT_SUBFIELD, _SAME_SUBFIELD = "$$9^$$", "$$9^^$$"


def split(window: Window) -> Iterator[RawRecord]:
    return splitting.records_of(ALEPH.code, _marked(_lines(window)))


def _lines(window: Window) -> Iterator[bytes]:
    """A record begins even in the middle of a line, where the one before it was cut short."""
    for line in splitting.lines_in(window):
        if b"   L " in line and not _is_opening(line) and (opening := _OPENING.search(line, 1)):
            yield from (line[: opening.start()], line[opening.start() :])
        elif not splitting.is_blank(line):
            yield line


def _is_opening(line: bytes) -> bool:
    return bool((start := _START.match(line)) and start[2] in _OPENING_TAGS and not _OPENING.search(line, start.end()))


def _marked(lines: Iterator[bytes]) -> Iterator[splitting.Marked]:
    """Lines with no system number that stand between two records could be of either, and so are of neither."""
    number, stray = b"", b""
    opened: set[bytes] = set()
    for line in lines:
        if not (start := _START.match(line)):
            stray += line
            if len(stray) > _LONGEST_STRAY:
                yield bool(number), stray
                number, stray = b"", b""
            continue
        # Records that were made for loading often have one number for all.
        begins = start[1] != number or (start[2] in opened and (start[2] in _OPENING_TAGS or not number.strip(b"0")))
        if begins:
            number, opened = start[1], set()
        if start[2] in _ONCE_IN_A_RECORD:
            opened.add(start[2])
        if stray:
            yield begins, stray
            stray = b""
        yield begins, line
    yield not (number and stray.startswith(number + b" ")), stray


def parse(data: bytes, forced_encoding: str, problems: list[Problem]) -> Record:
    number, parts = _parts(splitting.decoded_lines(data, forced_encoding, problems), problems)
    record, kind = Record("", []), ""
    for tag, indicators, text in parts:
        if tag == "FMT":
            kind = text.strip()
        elif tag == "LDR":
            splitting.set_leader(record, text.replace("^", " ").replace("-", " "))
        elif not text.startswith("$$") and (tag < "010" or not tag.isdigit()):
            record.fields.append(control_field(tag, text.replace("^", " ")))
        else:
            start, *subfields = (text.replace("^", " ") if tag == "010" else text).split("$$")
            record.fields.append(Field(tag, indicators + start, _subfields(subfields)))
    if not record.leader and kind in _TYPES:
        record.leader = f"00000n{_TYPES[kind]} a2200000   4500"
    if _is_deleted(record):
        record.leader = f"{record.leader[:5]:5}d{record.leader[6:]}"
    _add_system_number(record, number)
    return record


def _parts(lines: list[str], problems: list[Problem]) -> tuple[str, list[tuple[str, str, str]]]:
    """The system number, and each field's tag, indicators and whole text."""
    number = ""
    parts: list[tuple[str, str, list[str]]] = []
    for line in lines:
        if found := _LINE.fullmatch(line):
            number, tag, indicators, text = found.groups()
            if parts and parts[-1][0] == tag and text.startswith((_NEXT_SUBFIELD, _SAME_SUBFIELD)):
                _continue(parts[-1][2], text)
            else:
                parts.append((tag, indicators, [text]))
        elif not parts or _DAMAGED_LINE.search(line):
            raise splitting.not_a_field(line, "000000001 1001  L $$a")
        else:
            problems.append(splitting.runs_over(parts[-1][0]))
            parts[-1][2].append(" " + line.strip())
    return number, [(tag, indicators, "".join(texts)) for tag, indicators, texts in parts]


def _continue(texts: list[str], text: str) -> None:
    """A blank at the cut is written as ^ or, by some programs, left out."""
    if text.startswith(_SAME_SUBFIELD):
        texts[-1:] = [texts[-1].removesuffix("^").rstrip(" "), " ", text[len(_SAME_SUBFIELD) + 1 :].lstrip(" ")]
    else:
        texts.append(text.removeprefix("$$9^"))


def _subfields(parts: list[str]) -> list[tuple[str, str]]:
    subfields: list[tuple[str, str]] = []
    for part in parts:
        # In `US$$$b` the first dollar sign is text.
        if part.startswith("$") and subfields:
            subfields[-1], part = (subfields[-1][0], subfields[-1][1] + "$"), part[1:]
        subfields.append((part[:1], part[1:]))
    return subfields


def _is_deleted(record: Record) -> bool:
    marks = {(field.tag, field.first("a").strip().upper()) for field in record.tagged("DEL", "STA")}
    return not record.is_deleted and not marks.isdisjoint([("DEL", "Y"), ("STA", "DELETED")])


def _add_system_number(record: Record, number: str) -> None:
    """Aleph needs its number to take a record back, so one that the 001 does not give is kept as SYS."""
    control = record.control("001").strip()
    if not number.strip("0") or control.lstrip("0") == number.lstrip("0"):
        return
    if not control:
        record.fields = [control_field("001", number), *(field for field in record.fields if field.tag != "001")]
    elif not record.tagged("SYS"):
        record.fields.append(Field("SYS", "  ", [("a", number)]))
