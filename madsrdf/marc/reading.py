"""Telling a file's format from its content, and splitting it into raw records."""

import codecs
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from madsrdf.errors import InputError, Problem, RecordError
from madsrdf.marc import endings, refusals
from madsrdf.marc.encoding.decoding import known_encoding
from madsrdf.marc.formats import BY_CODE, FORMATS, iso2709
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
from madsrdf.marc.streams import SkippedFile, Source, Stream, Transcoded, streams
from madsrdf.marc.unimarc import recognition as unimarc

PARSERS = {file_format.code: file_format.parse for file_format in FORMATS if file_format.parse}

_WIDE_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ENVELOPE = re.compile(rb"<(?:[\w.-]+:)?(?:OAI-PMH|searchRetrieveResponse)[\s>]")
_ENVELOPE_ERROR = re.compile(rb"<(?:[\w.-]+:)?(?:error|diagnostics?)[\s>]")


def records_in(
    sources: Iterable[Source], encoding: str = "", on_bytes: Callable[[int], None] = lambda _: None
) -> Iterator[RawRecord]:
    """Every record of every source. What cannot be read comes as a raw record whose form is `UNREADABLE`."""
    encoding = encoding and known_encoding(encoding)
    for source in sources:
        for stream in streams(source, on_bytes):
            if isinstance(stream, SkippedFile):
                yield RawRecord(FOREIGN, b"", stream.reason, file=stream.name)
                continue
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
    tail = endings.Tail(Transcoded(stream, wide) if wide else stream)
    window = Window(tail)
    encoding = "utf-8" if wide else encoding
    while window.more() and window.data.isspace():
        window.position = len(window.data) - 5 if len(window.data) > 5 else 0
    if window.data.startswith(codecs.BOM_UTF8):
        window.position = len(codecs.BOM_UTF8)
    head = window.data[window.position :]
    file_format = _format_of(head)
    declared = "" if encoding else file_format.declared_encoding(head)
    found: Iterator[RawRecord] = map(_within_limits, file_format.split(window))
    if file_format.is_of_lines:
        found = endings.judged(found, file_format, encoding, stream, tail)
    for number, raw in enumerate(_if_any_is_usable(found, head), 1):
        data = _as_utf8(raw.data, declared) if declared else raw.data
        yield RawRecord(raw.form, data, raw.fault, raw.harvest_id, encoding, stream.name, number, raw.ending)


def _within_limits(raw: RawRecord) -> RawRecord:
    if len(raw.data) <= MAX_RECORD_PARTS:
        return raw
    if len(raw.data) > MAX_RECORD_BYTES:
        return raw._replace(data=b"", fault=TOO_LARGE)
    if sum(map(raw.data.count, BY_CODE[raw.form].delimiters)) > MAX_RECORD_PARTS:
        return raw._replace(fault=TOO_MANY_PARTS)
    return raw


def _if_any_is_usable(found: Iterator[RawRecord], head: bytes) -> Iterator[RawRecord]:
    """Records of other kinds are counted as skipped if the file has any of ours. Otherwise the file is refused."""
    reasons: Counter[str] = Counter()
    has_usable = False
    try:
        for raw in found:
            if has_usable := raw.form != FOREIGN and not _is_unimarc_bib(raw):
                yield from (RawRecord(FOREIGN, b"", reason) for reason in reasons.elements())
                yield from chain([raw], found)
                return
            reasons[raw.fault if raw.form == FOREIGN else unimarc.BIB_REASON] += 1
    except InputError:
        if has_usable or not reasons:
            raise
    if unimarc.BIB_REASON in reasons:
        raise InputError(f"these records are UNIMARC bibs; {refusals.UNIMARC_BIBS_REMEDY}")
    # An answer with no records is what a harvest gets in a week without changes.
    is_empty_answer = _ENVELOPE.search(head) and (b"noRecordsMatch" in head or not _ENVELOPE_ERROR.search(head))
    if reasons or not is_empty_answer:
        kind = refusals.other_kind(head)
        raise InputError(kind.refusal if kind else "the file holds no MARC or MADS records")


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
    if not iso2709.LEADER.match(text) and (kind := refusals.look_alike(text)):
        raise InputError(kind.refusal)
    # The whole head has a say, since the first record may be the damaged one.
    counts = [file_format.count_fields(head) for file_format in FORMATS]
    if any(counts):
        return FORMATS[counts.index(max(counts))]
    # A harvest may have nothing but deletions and records of another kind in its head.
    if not _ENVELOPE.search(head) and (kind := refusals.other_kind(text)):
        raise InputError(kind.refusal)
    for file_format in FORMATS:
        if file_format.could_begin(text):
            return file_format
    if re.match(rb'[\[\s]*+(?:\{\s*+["}]|\])', text):
        raise InputError("this is JSON, but it holds no MARC-in-JSON records")
    *others, last = (file_format.name for file_format in FORMATS)
    raise InputError(f"this is not {', '.join(others)} or {last}")


def _as_utf8(data: bytes, declared: str) -> bytes:
    """A file that was saved again as UTF-8 often keeps its old declaration."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return data.decode(declared, "replace").encode(errors="replace")
    return data


def _is_unimarc_bib(raw: RawRecord) -> bool:
    try:
        return raw.form in PARSERS and unimarc.is_unimarc(record := parse(raw, [])) and not unimarc.is_authority(record)
    except RecordError:
        return False
