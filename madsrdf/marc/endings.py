"""Telling whether a record of lines is whole, which no terminator says."""

import re
from collections import deque
from collections.abc import Iterable, Iterator

from madsrdf.errors import Problem, RecordError
from madsrdf.marc.formats.file_format import FileFormat
from madsrdf.marc.raw_records import IN_A_LINE, OPEN, RawRecord, Readable
from madsrdf.marc.record import Record
from madsrdf.marc.streams import Stream

_BLANKS = b" \t\x1a\0"
_BLANK_LINE = re.compile(rb"(?:\n|\r(?!\r?\n))[ \t]*+[\r\n][\s\x1a\0]*+\Z")
# Notes and descriptions. Half of any other field could be a wrong heading, or the number of another record.
_NOTES_OF_AUTHORITIES = re.compile(r"6(?!6[34])\d\d|[A-Z]{3}")
_NOTES_OF_BIBS = re.compile(r"2[5-9]\d|[35]\d\d|[A-Z]{3}")
_WITNESSES = 3
_IF_WHOLE = "if the record is whole, add a blank line after it"


class Tail:
    """A stream that remembers its last bytes."""

    def __init__(self, stream: Readable) -> None:
        self._stream = stream
        self.last = b""

    def read(self, size: int, /) -> bytes:
        block = self._stream.read(size)
        self.last = (self.last + block[-256:])[-256:]
        return block


def judged(
    found: Iterable[RawRecord], file_format: FileFormat, encoding: str, stream: Stream, tail: Tail
) -> Iterator[RawRecord]:
    """The records, each with its `ending`, and with a fault if it is cut short or cannot safely be taken as whole."""
    before: deque[RawRecord] = deque(maxlen=_WITNESSES)

    def parsed(raw: RawRecord, problems: list[Problem]) -> Record | None:
        try:
            record = file_format.parse(raw.data, encoding, problems) if file_format.parse and not raw.fault else None
        except RecordError:
            return None
        # Aleph's system number becomes a last field that was no line.
        if record and record.fields and record.fields[-1].tag == "SYS" and b"SYS " not in raw.data:
            record.fields.pop()
        return record

    def with_ending(raw: RawRecord, ending: str, is_broken_off: bool = False) -> RawRecord:
        problems: list[Problem] = []
        if not (record := parsed(raw, problems)):
            return raw._replace(ending=ending)
        # A leader is believed only in a file whose other leaders are true: many systems and editors leave them stale.
        others = [parsed(other, []) for other in before]
        has_true_leaders = bool(others) and all(one and _promised(one) == len(one.fields) for one in others)
        fault = _fault(record, problems, ending, has_true_leaders, is_broken_off)
        return raw._replace(ending=ending, fault=fault)

    held = None
    for raw in found:
        if held:
            yield with_ending(held, IN_A_LINE) if _ends_in_a_line(held) else held
            before.append(held)
        held = raw
    if held and _ends_in_a_line(held):
        yield with_ending(held, IN_A_LINE, bool(stream.fault))
    elif held:
        yield held if _BLANK_LINE.search(tail.last) else with_ending(held, OPEN, bool(stream.fault))


def _ends_in_a_line(raw: RawRecord) -> bool:
    return not raw.data.endswith(b"\n") and not raw.data.rstrip(_BLANKS).endswith((b"\n", b"\r"))


def _fault(record: Record, problems: list[Problem], ending: str, has_true_leaders: bool, is_broken_off: bool) -> str:
    held, promised = len(record.fields), _promised(record)
    if held == promised and record.leader[:5] == f"{_length(record):05d}":
        return ""
    if is_broken_off:
        return "the file breaks off in it"
    if has_true_leaders and held < promised:
        return f"the record is cut short, after {held} of its {promised} fields; {_IF_WHOLE}"
    if ending == OPEN:
        return ""
    tag = record.fields[-1].tag if record.fields else "leader"
    notes = _NOTES_OF_AUTHORITIES if record.leader[6:7] == "z" else _NOTES_OF_BIBS
    # What is left of the next field's tag passes for the rest of this field.
    runs_over = any(problem[:2] == ("line ends inside a field", tag) for problem in problems)
    if notes.fullmatch(tag) and not runs_over and _may_end_a_note(record):
        return ""
    return f"its last line ({tag}) has no line end, so it may be cut short; {_IF_WHOLE}"


def _may_end_a_note(record: Record) -> bool:
    """Not before its text begins, nor in the middle of a character or a mnemonic."""
    last = record.fields[-1]
    text = last.subfields[-1][1] if last.subfields else last.data or ""
    return bool(text.strip()) and not re.search(r"(?:\ufffd|\{[\w+]{0,12})\Z", text)


def _promised(record: Record) -> int:
    """The base address counts the leader, the directory's terminator and 12 bytes for each field."""
    base = record.leader[12:17]
    return (int(base) - 25) // 12 if base.isdecimal() else -1


def _length(record: Record) -> int:
    """As ISO 2709 in UTF-8."""
    texts = [
        field.indicators + "".join(f"${code}{text}" for code, text in field.subfields)
        if field.data is None
        else field.data
        for field in record.fields
    ]
    return 26 + 13 * len(texts) + len("".join(texts).encode(errors="replace"))
