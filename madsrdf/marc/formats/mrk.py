"""MarcEdit's text format: a line for each field, and a blank line between records."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest

from madsrdf.errors import Problem, RecordError
from madsrdf.marc.changes import Change
from madsrdf.marc.encoding.decoding import MARC8, UTF8, choose_encoding, decode, decode_text_record, is_plain_ascii
from madsrdf.marc.encoding.encoding import encode
from madsrdf.marc.formats.file_format import FileFormat
from madsrdf.marc.raw_records import MRK, TOO_LARGE, RawRecord, Window
from madsrdf.marc.record import TWO_LEADERS, Field, Record, control_field, whole_leader

# After a tag, 0xA0 and 0xC2 begin the no-break space that a web page or a word processor leaves for a blank.
FIELD_LINE = re.compile(rb"(?:^|[\r\n])[ \t]*+=(LDR|\d{3})[ \t\xa0\xc2]")
# A leader begins a record even in the middle of a line, where the record before it was cut short.
_BOUNDARY = re.compile(
    rb"=(?:LDR(?:(?<![^\r\n]=LDR)[ \t\xa0\xc2]|[ \t\xa0\xc2]+[\d\\ ]{5}[a-z]{2})|000(?<=[\r\n]=000)[ \t\xa0\xc2]"
    rb"|001(?:(?<=\n\n=001)|(?<=\n\r\n=001)|(?<=\r\r=001))[ \t\xa0\xc2])"
)
_FIELD_START = re.compile(rb"[ \t]*+=\w{3}[ \t\xa0\xc2]")
_BLANK_LINES = re.compile(rb"(?>\r{0,2}\n|\r)(?:[ \t]*+(?>\r{0,2}\n|\r))++")
_LINE_END = re.compile(r"\r{1,2}\n|\r|\n")
_LINE = re.compile(r"=(\w{3})(?:  |\t| |$)(.*)", re.S)
_LINE_WITHOUT_SIGN = re.compile(r"(\d{3})  ([\d\\ ]{2}\$.*)", re.S)
_LEADER_ONLY = re.compile(rb"=(?:LDR|000)[^\r\n]*+\s*+")
_MARC8_LEADER = re.compile(rb"\s*+=(?:LDR|000)(?>  |\t| )[^\r\n]{9}[ \\]")
# A field other than the leader, with any lines that it runs over.
_WHOLE_FIELD = re.compile(
    rb"(?<![^\r\n])[ \t]*+(?:=(?!LDR|000)|%(unsigned)s)[^\r\n]*+(?:[\r\n]\s*+(?!=|%(unsigned)s)[^\r\n]++)*+"
    % {b"unsigned": rb"\d{3}  [\d\\ ]{2}\$"}
)
_FILLER = b" \t\r\n\x1a"
_BOM = b"\xef\xbb\xbf"


def split(window: Window) -> Iterator[RawRecord]:
    skipping = False
    while True:
        boundary = _BOUNDARY.search(window.data, window.position + 1)
        is_001 = boundary and boundary[0].startswith(b"=001")
        if boundary and is_001 and _LEADER_ONLY.fullmatch(window.data, window.position, boundary.start()):
            boundary = _BOUNDARY.search(window.data, boundary.end())
        if not boundary and window.is_overfull:
            if not skipping:
                yield RawRecord(MRK, b"", TOO_LARGE)
            window.position, skipping = len(window.data) - 64, True
        if not boundary and window.more():
            continue
        piece = window.take(boundary.start() if boundary else len(window.data)).removesuffix(_BOM)
        if piece.strip(_FILLER) and not skipping:
            yield from (RawRecord(MRK, record) for record in _records(piece.rstrip(b"\x1a")))
        skipping = False
        if not boundary:
            return


def _records(piece: bytes) -> Iterator[bytes]:
    """The piece, cut again at each blank line after which a record has lost its beginning.

    Editors leave blank lines among the fields too, so a blank line alone proves nothing.
    """
    gaps = list(islice(_BLANK_LINES.finditer(piece, 0, len(piece.rstrip(_FILLER))), 10_000))
    start = previous = 0
    for gap, following in zip_longest(gaps, gaps[1:]):
        before = FIELD_LINE.findall(piece[previous : gap.start()])
        after = FIELD_LINE.findall(piece[gap.end() : following.start() if following else None])
        is_double_spaced = len(before) == 1 and len(after) == 1
        goes_back = before and after and before[-1] != b"LDR" and after[0][:1] < before[-1][:1]
        is_junk = not _FIELD_START.match(piece, gap.end()) and (len(before) > 1 or (before and not following))
        if is_junk or (goes_back and not is_double_spaced):
            yield piece[start : gap.end()]
            start = gap.end()
        previous = gap.end()
    yield piece[start:]


def parse(data: bytes, forced_encoding: str, problems: list[Problem]) -> Record:
    from madsrdf.marc.encoding.mnemonics import read_mnemonics, unknown_mnemonics

    record = Record("", [])
    whole = decode_text_record(data, forced_encoding, problems)
    for tag, text in _fields(_with_plain_blanks(whole) if "\xa0" in whole else whole, problems):
        if "{" in text and (unknown := unknown_mnemonics(text)):
            problems.append(Problem("unknown mnemonic", tag, f"{unknown[0]} is not a mnemonic; kept as text"))
        if tag in ("LDR", "000"):
            if record.leader:
                raise RecordError(TWO_LEADERS)
            record.leader = text.replace("\\", " ")
        elif tag.startswith("00") or (not tag.isdigit() and "$" not in text):
            record.fields.append(control_field(tag, read_mnemonics(text.replace("\\", " "))))
        else:
            # MARCBreaker writes the blanks of an LCCN as it does those of a control field.
            indicators, *parts = (text.replace("\\", " ") if tag == "010" else text).split("$")
            subfields = [(part[:1], read_mnemonics(part[1:])) for part in parts]
            record.fields.append(Field(tag, indicators.replace("\\", " "), subfields))
    if not data.rstrip(b" \t").endswith((b"\n", b"\r")):
        message = "its last line has no line end, so it may be cut short; read as it is"
        problems.append(Problem("perhaps cut short", "", message))
    return record


def _with_plain_blanks(text: str) -> str:
    """No-break spaces are blanks in control fields, up to the first subfield of others, and on an empty line."""
    frame = r"(?<![^\r\n])[ \t\xa0\ufeff]*+(?:=(?:LDR|00\d|010)[^\r\n]*+|=\w{3}[^$\r\n]{0,4}|(?![^\r\n]))"
    return re.sub(frame, lambda found: found[0].replace("\xa0", " "), text)


def _fields(text: str, problems: list[Problem]) -> list[tuple[str, str]]:
    fields: list[tuple[str, list[str]]] = []
    lines = [line.lstrip(" \t\ufeff") for line in _LINE_END.split(text.strip("\r\n"))]
    for line in lines:
        if found := _LINE.fullmatch(line):
            fields.append((found[1], [found[2]]))
        elif not line.strip():
            continue
        elif not fields:
            raise RecordError(f'{line.strip()[:40]!r} is not a field: a field begins like "=100  "')
        elif line.startswith("="):
            raise RecordError(f"the line {line.strip()[:40]!r} has no tag of three characters with a blank after it")
        elif found := _LINE_WITHOUT_SIGN.fullmatch(line):
            problems.append(Problem("odd tag", found[1], "the line lacks its =; read as a field"))
            fields.append((found[1], [found[2]]))
        else:
            tag, parts = fields[-1]
            problems.append(Problem("line ends inside a field", tag, "it runs over a line end; joined"))
            parts[-1:] = [parts[-1].rstrip(" "), line]
    while lines and not lines[-1].strip():
        lines.pop()
    if 0 < lines.count("") < len(fields) - 1:
        message = "a blank line stands among its fields; read as one record"
        problems.append(Problem("blank line inside a record", "", message))
    return [(tag, " ".join(parts)) for tag, parts in fields]


def encodings(data: bytes) -> tuple[str, str]:
    """The encoding that the leader states, and the one that the bytes or the mnemonics show, if they show any."""
    from madsrdf.marc.encoding.mnemonics import has_marc8_mnemonics

    stated = MARC8 if _MARC8_LEADER.match(data) else UTF8
    if not is_plain_ascii(data):
        return stated, choose_encoding(data, "", [])
    return stated, MARC8 if stated == MARC8 and has_marc8_mnemonics(data.decode()) else ""


def write(record: Record, encoding: str = UTF8, label: str = "a") -> bytes:
    """The record with `label` in leader/09. MARC-8 is spelled in mnemonics, as MarcEdit spells it."""
    lines = [f"=LDR  {whole_leader(record.leader, label)}".encode()]
    lines += (_line(field, encoding, {}) for field in record.fields)
    return b"\r\n".join(lines) + b"\r\n\r\n"


def rewrite(data: bytes, encoding: str, record: Record, changes: Sequence[Change]) -> bytes | None:
    if not changes:
        return data
    fields = list(_WHOLE_FIELD.finditer(data))
    if len(fields) != len(record.fields):
        return None
    for change in reversed(changes):
        old = fields[change.position]
        if change.before:
            line = _line(change.after, encoding, _subfields_received(old[0], encoding))
            data = data[: old.start()] + line + data[old.end() :]
        else:
            data = data[: old.start()] + _line(change.after, encoding, {}) + _line_end(data) + data[old.start() :]
    return data


def joined(records: Iterable[bytes]) -> Iterator[bytes]:
    """A record that was the last of its file may lack the blank line that must stand before another."""
    lacking = b""
    for data in records:
        yield lacking + data
        line_end = _line_end(data)
        lacking = line_end * max(2 - data[len(data.rstrip(_FILLER)) :].count(line_end[-1:]), 0)


def _line_end(data: bytes) -> bytes:
    return next((end for end in (b"\r\n", b"\n", b"\r") if end in data), b"\r\n")


def _subfields_received(line: bytes, encoding: str) -> dict[tuple[str, str], bytes]:
    """The bytes of each subfield, by its code and text. An escape or a line end ties them to their place."""
    from madsrdf.marc.encoding.mnemonics import read_mnemonics

    parts = [] if re.search(rb"[\x1b\r\n]", line) else line.split(b"$")[1:]
    texts = (decode(part, encoding) for part in parts)
    return {(text[:1], read_mnemonics(text[1:])): part for text, part in zip(texts, parts, strict=True)}


def _line(field: Field, encoding: str, received: dict[tuple[str, str], bytes]) -> bytes:
    from madsrdf.marc.encoding.mnemonics import write_marc8_mnemonics, write_mnemonics

    def spelled(text: str) -> str:
        if encoding == MARC8 and not text.isascii():
            return write_marc8_mnemonics(text)
        # Left as it is, a no-break space in these fields would be read as a blank.
        is_coded = field.data is not None or field.tag == "010"
        return write_mnemonics(text).replace("\xa0", "{U+00A0}") if is_coded else write_mnemonics(text)

    start = (field.indicators if field.data is None else spelled(field.data)).replace(" ", "\\")
    subfields = (
        received.get((code, text)) or encode(code.replace("$", "?") + spelled(text), encoding, field.tag)
        for code, text in field.subfields
    )
    return b"$".join([encode(f"={field.tag}  {start}", encoding, field.tag), *subfields])


FORMAT = FileFormat(
    code=MRK,
    name="MarcEdit text",
    count_fields=lambda head: len(FIELD_LINE.findall(head)),
    split=split,
    parse=parse,
    delimiters=b"\r\n${",
    suffix=".mrk",
    after_each=b"\r\n",
    is_of_lines=True,
)
