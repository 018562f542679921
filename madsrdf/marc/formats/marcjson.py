"""MARC-in-JSON: one record, an array of them, or one on each line."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from madsrdf.errors import Problem, RecordError
from madsrdf.marc.changes import Change, changed
from madsrdf.marc.encoding.decoding import decode_text_record
from madsrdf.marc.encoding.marc8 import UNREADABLE
from madsrdf.marc.formats import json_splitting
from madsrdf.marc.formats.file_format import FileFormat
from madsrdf.marc.raw_records import JSON
from madsrdf.marc.record import TWO_LEADERS, Field, Record, control_field, read_indicators, unicode_leader

_NOT_MARC_IN_JSON = 'it is not MARC-in-JSON: "fields" and "subfields" must list objects keyed by tag or code'
_HALF_A_PAIR = re.compile(r"[\ud800-\udfff]")
# Objects are read as tuples of pairs, since a dict would keep only the last of a repeated key.
_DECODER = json.JSONDecoder(strict=False, object_pairs_hook=tuple, parse_int=str, parse_float=str)


def parse(data: bytes, forced_encoding: str, problems: list[Problem]) -> Record:
    try:
        record = _DECODER.decode(decode_text_record(data, forced_encoding, problems))
    except json.JSONDecodeError as error:
        raise RecordError(f"its JSON is broken at character {error.pos} of the record: {error.msg}") from None
    except RecursionError:
        raise RecordError("its JSON is nested too deeply") from None
    try:
        fields = [_field(tag, content, problems) for tag, content in _listed(record, "fields")]
        leaders = [_string(value) for key, value in record if key == "leader"]
    except TypeError:
        raise RecordError(_NOT_MARC_IN_JSON) from None
    if len(leaders) > 1:
        raise RecordError(TWO_LEADERS)
    return Record("".join(leaders), fields)


def _field(tag: str, content: Any, problems: list[Problem]) -> Field:
    if not isinstance(content, tuple):
        return control_field(tag, _string(content))
    named = dict(content)
    if unknown := sorted(named.keys() - {"ind1", "ind2", "subfields"}):
        message = f"the key {unknown[0][:20]!r} is not part of a field; left out"
        problems.append(Problem("text outside a subfield", tag, message))
    indicators = read_indicators(tag, _string(named.get("ind1")), _string(named.get("ind2")), problems)
    return Field(tag, indicators, [(code, _string(text)) for code, text in _listed(content, "subfields")])


def _listed(pairs: Any, name: str) -> list[tuple[str, Any]]:
    """The pairs of every object in the list that has this name."""
    lists = [value for key, value in pairs if key == name] if isinstance(pairs, tuple) else []
    if len(lists) != 1 or not isinstance(lists[0], list):
        raise TypeError
    if not all(isinstance(member, tuple) for member in lists[0]):
        raise TypeError
    return [(_string(key), value) for member in lists[0] for key, value in member]


def _string(value: object) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        raise TypeError
    return value if value.isascii() else _HALF_A_PAIR.sub(UNREADABLE, value)


def write(record: Record) -> bytes:
    return _dumped({"leader": unicode_leader(record.leader), "fields": [_member(field) for field in record.fields]})


def rewrite(data: bytes, encoding: str, record: Record, changes: Sequence[Change]) -> bytes | None:
    """None unless the bytes are strict JSON in UTF-8. A changed record keeps its values, but not its layout."""
    try:
        document = json.loads(data.decode())
    except ValueError:
        return None
    if not changes:
        return data
    if len(document["fields"]) != len(record.fields):
        return None
    expected = changed(parse(data, encoding, []), changes)
    for change in reversed(changes):
        document["fields"][change.place] = [_member(change.after)]
    data = _dumped(document)
    # An object may have had one key twice.
    return data if parse(data, encoding, []) == expected else None


def _member(field: Field) -> dict[str, object]:
    if field.data is not None:
        return {field.tag: field.data}
    subfields = [{code: text} for code, text in field.subfields]
    return {field.tag: {"ind1": field.indicators[0], "ind2": field.indicators[1], "subfields": subfields}}


def _dumped(document: object) -> bytes:
    return json.dumps(document, ensure_ascii=False).encode(errors="backslashreplace")


def as_array(records: Iterable[bytes]) -> Iterator[bytes]:
    yield b"["
    yield from ((b",\n" if position else b"\n") + data for position, data in enumerate(records))
    yield b"\n]\n"


def as_lines(records: Iterable[bytes]) -> Iterator[bytes]:
    """In strict JSON a line end is never part of a string."""
    return (re.sub(rb"[\r\n]\s*+", b"", data) + b"\n" for data in records)


FORMAT = FileFormat(
    code=JSON,
    name="MARC-in-JSON",
    count_fields=lambda head: len(json_splitting.MARC_KEY.findall(head)),
    split=json_splitting.split,
    parse=parse,
    delimiters=b"[{,",
    suffix=".jsonl",
    after_each=b"\n",
)
