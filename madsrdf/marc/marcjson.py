"""MARC-in-JSON: one record, an array of them, or one on each line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from madsrdf.errors import Problem, RecordError
from madsrdf.marc.encodings import decode_text_record
from madsrdf.marc.frames import FOREIGN, JSON, TOO_LARGE, Frame, Window
from madsrdf.marc.record import Field, Record, control_field

MARC_KEY = re.compile(rb'"(?:leader|fields|subfields)"\s*:')
_RECORD_START = re.compile(r'\{\s*"(?:leader|fields)"\s*:|(?<=\n)\{')
_BETWEEN = re.compile(r"(?:[\s,\[\]}\x1e]|\xef\xbb\xbf)*")
_DECODER = json.JSONDecoder(strict=False)


def frames(window: Window) -> Iterator[Frame]:
    # Latin-1 keeps a character to a byte, so the decoder finds where a record ends in any encoding.
    text, at_end, skipping = window.data.decode("latin-1"), False, False
    while True:
        between = _BETWEEN.match(text, window.position)
        start = window.position = between.end() if between else window.position
        try:
            value, end = _DECODER.raw_decode(text, start)
        except (ValueError, RecursionError):
            value, end = None, len(text)
        if isinstance(value, dict) and ("fields" in value or "leader" in value):
            skipping = False
            yield Frame(JSON, window.take(end))
            continue
        following = _RECORD_START.search(text, start + 1)
        if not following and not at_end:
            if window.is_overfull:
                if not skipping:
                    yield Frame(JSON, b"", TOO_LARGE)
                window.position, skipping = len(text) - 64, True
            at_end = not window.more()
            text = window.data.decode("latin-1")
            continue
        piece = window.take(following.start() if following else len(text))
        if skipping:
            skipping = False
        elif isinstance(value, dict) and end <= window.position:
            window.position = end
            yield Frame(FOREIGN, b"")
            continue
        elif MARC_KEY.search(piece) or (piece.startswith(b"{") and not piece.rstrip().endswith((b"[", b":"))):
            yield Frame(JSON, piece.rstrip(b", \r\n"))
        if not following:
            return


def parse(data: bytes, forced_encoding: str, problems: list[Problem]) -> Record:
    try:
        record = _DECODER.decode(decode_text_record(data, forced_encoding, problems))
    except json.JSONDecodeError as error:
        raise RecordError(f"its JSON is broken at character {error.pos} of the record: {error.msg}") from None
    except (ValueError, RecursionError):
        raise RecordError("its JSON is nested too deeply, or holds a number that is too long") from None
    try:
        fields = [_field(tag, content) for field in record["fields"] for tag, content in field.items()]
        return Record(_string(record.get("leader")), fields)
    except (KeyError, TypeError, AttributeError):
        raise RecordError(
            'it is not MARC-in-JSON: "fields" must list objects, each with a tag as its key'
        ) from None


def _field(tag: str, content: Any) -> Field:
    if not isinstance(content, dict):
        return control_field(tag, _string(content))
    indicators = "".join((_string(content.get(name)) or " ")[0] for name in ("ind1", "ind2"))
    subfields = [
        (code, _string(text)) for subfield in content["subfields"] for code, text in subfield.items()
    ]
    return Field(tag, indicators, subfields)


def _string(value: object) -> str:
    if isinstance(value, list | dict):
        raise TypeError
    return "" if value is None else str(value)
