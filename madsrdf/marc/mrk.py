"""MarcEdit's text format: a line for each field, and a blank line between records."""

import re
from collections.abc import Iterator

from madsrdf.errors import Problem, RecordError
from madsrdf.marc.encodings import decode_text_record
from madsrdf.marc.frames import MRK, TOO_LARGE, Frame, Window
from madsrdf.marc.mnemonics import read_mnemonics, write_mnemonics
from madsrdf.marc.record import Field, Record, control_field, unicode_leader

FIRST_LINE = re.compile(rb"(?:^|[\r\n])[ \t]*=(?:LDR|\d{3})[ \t]")
# A blank line ends a record only before a leader or a 001: editors leave others among the fields.
_BOUNDARY = re.compile(rb"=LDR[ \t]|(?<=[\r\n])=000[ \t]|(?:(?<=\n\n)|(?<=\n\r\n)|(?<=\r\r))=001[ \t]")
_LINE = re.compile(r"=(\w{3})(?:  |\t| |$)(.*)", re.S)
_LEADER_ONLY = re.compile(rb"=(?:LDR|000)[^\r\n]*\s*")
_BOM = b"\xef\xbb\xbf"


def frames(window: Window) -> Iterator[Frame]:
    skipping = False
    while True:
        boundary = _BOUNDARY.search(window.data, window.position + 1)
        if boundary and _LEADER_ONLY.fullmatch(window.data, window.position, boundary.start()):
            boundary = _BOUNDARY.search(window.data, boundary.start() + boundary[0].startswith(b"=001"))
        if not boundary and window.is_overfull:
            if not skipping:
                yield Frame(MRK, b"", TOO_LARGE)
            window.position, skipping = len(window.data) - 16, True
        if not boundary and window.more():
            continue
        record = window.take(boundary.start() if boundary else len(window.data)).removesuffix(_BOM)
        if record.strip(b" \t\r\n\x1a") and not skipping:
            yield Frame(MRK, record.rstrip(b"\r\n\x1a"))
        skipping = False
        if not boundary:
            return


def parse(data: bytes, forced_encoding: str, problems: list[Problem]) -> Record:
    lines: list[list[str]] = []
    for line in re.split(r"\r\n|\r|\n", decode_text_record(data, forced_encoding, problems)):
        if found := _LINE.fullmatch(line.lstrip(" \t\ufeff")):
            lines.append([found[1], found[2]])
        elif line.strip() and not lines:
            raise RecordError(f'"{line.strip()[:40]}" is not a field: a field begins like "=100  "')
        elif line.lstrip().startswith("="):
            raise RecordError(f'the line "{line.strip()[:40]}" has no tag of three characters')
        elif line.strip():
            problems.append(
                Problem("line ends inside a field", lines[-1][0], "it runs over a line end; joined")
            )
            lines[-1][1] += "\n" + line
    record = Record("", [])
    for tag, text in lines:
        if tag in ("LDR", "000"):
            record.leader = text.replace("\\", " ")
        elif tag.startswith("00") or (not tag.isdigit() and "$" not in text):
            record.fields.append(control_field(tag, read_mnemonics(text.replace("\\", " "))))
        else:
            indicators, *parts = text.split("$")
            subfields = [(part[:1], read_mnemonics(part[1:])) for part in parts]
            record.fields.append(Field(tag, indicators.replace("\\", " "), subfields))
    return record


def write(record: Record) -> bytes:
    lines = [f"=LDR  {unicode_leader(record.leader)}"]
    for field in record.fields:
        if field.data is None:
            subfields = "".join(f"${code}{write_mnemonics(text)}" for code, text in field.subfields)
            lines.append(f"={field.tag}  " + field.indicators.replace(" ", "\\") + subfields)
        else:
            lines.append(f"={field.tag}  " + write_mnemonics(field.data).replace(" ", "\\"))
    return ("\r\n".join(lines) + "\r\n\r\n").encode(errors="replace")
