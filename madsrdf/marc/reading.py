"""Telling a file's format from its content, and splitting it into raw records."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from madsrdf.errors import InputError, Problem, RecordError
from madsrdf.marc.encoding.decoding import known_encoding
from madsrdf.marc.formats import BY_CODE, FORMATS
from madsrdf.marc.formats.file_format import FileFormat
from madsrdf.marc.raw_records import (
    FOREIGN,
    MAX_RECORD_BYTES,
    MAX_RECORD_PARTS,
    TOO_LARGE,
    TOO_MANY_PARTS,
    UNREADABLE,
    RawRecord,
    Window,
)
from madsrdf.marc.record import Record
from madsrdf.marc.streams import Source, Stream, Transcoded, streams

PARSERS = {file_format.code: file_format.parse for file_format in FORMATS if file_format.parse}

_NOT_MARC = {
    b"%PDF": "a PDF",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or another Office document",
    b"{\\rtf": "a Rich Text document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"SQLite format": "a database",
    b"BZh": "a bzip2 archive (unpack it first)",
    b"\xfd7zXZ": "an xz archive (unpack it first)",
    b"7z\xbc\xaf": "a 7-Zip archive (unpack it first)",
    b"Rar!": "a RAR archive (unpack it first)",
}
_WIDE_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ENVELOPE = re.compile(rb"<(?:[\w.-]+:)?(?:OAI-PMH|searchRetrieveResponse)[\s>]")
_ENVELOPE_ERROR = re.compile(rb"<(?:[\w.-]+:)?(?:error|diagnostics?)[\s>]")
_UNIMARC_SAMPLE = 5
_UNIMARC_CODED_DATA = re.compile(r"[\d ]{8}[a-z ].{8,}")


def records_in(
    sources: Iterable[Source], encoding: str = "", on_bytes: Callable[[int], None] = lambda _: None
) -> Iterator[RawRecord]:
    """Every record of every source. What cannot be read comes as a raw record whose form is `UNREADABLE`."""
    encoding = encoding and known_encoding(encoding)
    for source in sources:
        for stream in streams(source, on_bytes):
            fault = ""
            try:
                yield from _records_of(stream, encoding)
            except InputError as error:
                fault = str(error)
            if stream.fault or fault:
                yield RawRecord(UNREADABLE, b"", stream.fault or fault, file=stream.name)


def parse(raw: RawRecord, problems: list[Problem]) -> Record:
    if raw.fault:
        raise RecordError(raw.fault)
    return PARSERS[raw.form](raw.data, raw.encoding, problems)


def _records_of(stream: Stream, encoding: str) -> Iterator[RawRecord]:
    wide = _wide_encoding(stream.peek(512), encoding)
    window = Window(Transcoded(stream, wide) if wide else stream)
    encoding = "utf-8" if wide else encoding
    while window.more() and window.data.isspace():
        window.position = len(window.data) - 5 if len(window.data) > 5 else 0
    if window.data.startswith(codecs.BOM_UTF8):
        window.position = len(codecs.BOM_UTF8)
    head = window.data[window.position :]
    file_format = _format_of(head)
    declared = "" if encoding else file_format.declared_encoding(head)
    number = usable = 0
    for number, raw in enumerate(_unless_unimarc(map(_within_limits, file_format.split(window))), 1):
        data = _as_utf8(raw.data, declared) if declared else raw.data
        usable += raw.form != FOREIGN
        yield RawRecord(raw.form, data, raw.fault, raw.harvest_id, encoding, stream.name, number)
    # An answer with no records is what a harvest gets in a week without changes.
    is_empty_answer = _ENVELOPE.search(head) and (b"noRecordsMatch" in head or not _ENVELOPE_ERROR.search(head))
    if not usable and (number or not is_empty_answer):
        raise InputError("the file holds no MARC or MADS records")


def _within_limits(raw: RawRecord) -> RawRecord:
    if len(raw.data) <= MAX_RECORD_PARTS:
        return raw
    if len(raw.data) > MAX_RECORD_BYTES:
        return raw._replace(data=b"", fault=TOO_LARGE)
    if sum(map(raw.data.count, BY_CODE[raw.form].delimiters)) > MAX_RECORD_PARTS:
        return raw._replace(fault=TOO_MANY_PARTS)
    return raw


def _unless_unimarc(found: Iterator[RawRecord]) -> Iterator[RawRecord]:
    """A file is refused only if its first few records are all UNIMARC: one alone may be a stray."""
    sample = []
    try:
        for raw in islice(found, _UNIMARC_SAMPLE):
            sample.append(raw)
            if not _is_raw_unimarc(raw):
                break
    except InputError:
        yield from sample
        raise
    if sample and _is_raw_unimarc(sample[-1]):
        raise InputError("these records are UNIMARC, not MARC 21; convert them first")
    yield from chain(sample, found)


def _wide_encoding(head: bytes, forced: str) -> str:
    for bom, encoding in _WIDE_ENCODINGS.items():
        if head.startswith(bom) and (b"\0" in head or head == bom):
            return encoding
    if forced.startswith(("utf-16-", "utf-32-")):
        return forced
    if forced == "utf-32":
        return "utf-32-be" if head.startswith(b"\0") else "utf-32-le"
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if forced == "utf-16" or (max(even, odd) > len(head) // 3 and min(even, odd) < len(head) // 20):
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _format_of(head: bytes) -> FileFormat:
    text = head.lstrip()
    if not text:
        raise InputError("the file is empty")
    for magic, kind in _NOT_MARC.items():
        if text.startswith(magic):
            raise InputError(f"this is {kind}, not MARC or MADS")
    if head[257:262] == b"ustar":
        raise InputError("this is a tar archive (unpack it first), not MARC or MADS")
    # The whole head has a say, since the first record may be the damaged one.
    counts = [file_format.count_fields(head) for file_format in FORMATS]
    if any(counts):
        return FORMATS[counts.index(max(counts))]
    if b"urn:schemas-microsoft-com:office:spreadsheet" in head:
        raise InputError("this is a spreadsheet, not MARC or MADS")
    if re.match(rb"<!doctype html|<html", text, re.I):
        raise InputError("this is a web page, not MARC or MADS")
    for file_format in FORMATS:
        if file_format.could_begin(text):
            return file_format
    if re.match(rb'[\[\s]*+(?:\{\s*+["}]|\])', text):
        raise InputError("this is JSON, but it holds no MARC-in-JSON records")
    rows = text.splitlines()[:2]
    if len(rows) == 2 and b"\0" not in head and any(all(byte in row for row in rows) for byte in b"\t;,"):
        raise InputError("this looks like a spreadsheet saved as text (CSV), not MARC or MADS")
    *others, last = (file_format.name for file_format in FORMATS)
    raise InputError(f"this is not {', '.join(others)} or {last}")


def _as_utf8(data: bytes, declared: str) -> bytes:
    """A file that was saved again as UTF-8 often keeps its old declaration."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return data.decode(declared, "replace").encode(errors="replace")
    return data


def _is_raw_unimarc(raw: RawRecord) -> bool:
    try:
        return raw.form in PARSERS and is_unimarc(parse(raw, []))
    except RecordError:
        return False


def is_unimarc(record: Record) -> bool:
    """UNIMARC has no 008, coded data in 100, and its heading or title in 2XX."""
    if record.control("008") or record.tagged("245"):
        return False
    has_2xx = any(field.tag.startswith("2") for field in record.fields)
    return has_2xx and (bool(_UNIMARC_CODED_DATA.match(record.first("100", "a"))) or record.leader[20:24] == "450 ")
