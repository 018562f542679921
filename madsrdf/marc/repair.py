"""Mending what is certain in a record as it was read, and saying so."""

from madsrdf.errors import Problem, RecordError
from madsrdf.headings import Subfield
from madsrdf.marc.formats import is_unimarc
from madsrdf.marc.marc8 import UNREADABLE
from madsrdf.marc.record import AUTHORITY, Field, Record
from madsrdf.text import clean, has_control_characters, without_control_characters

_MARKS = " 0123456789"
_INDICATORS = frozenset(first + second for first in _MARKS for second in _MARKS)
_CODES = frozenset("abcdefghijklmnopqrstuvwxyz0123456789")
_SPELLINGS_OF_BLANK = str.maketrans("\\#_|^", "     ")


def repaired(record: Record, problems: list[Problem]) -> Record:
    """A copy with clean text, two indicators to a field, and no empty subfields."""
    if is_unimarc(record):
        raise RecordError("it is UNIMARC, not MARC 21")
    fields = []
    for field in record.fields:
        tag = field.tag if len(field.tag) == 3 and field.tag.isalnum() else _mended_tag(field.tag, problems)
        if field.data is not None and (tag < "010" or not tag.isdigit()):
            fields.append(Field(tag, "", [], _control_data(tag, field.data, problems)))
            continue
        indicators, found = field.indicators, field.subfields
        if indicators not in _INDICATORS:
            indicators, found = _mended_start(tag, field, problems)
        subfields = []
        for code, text in found:
            if (
                text.isascii()
                and text.isprintable()
                and code in _CODES
                and "&#x" not in text
                and (kept := text.strip())
            ):
                subfields.append((code, kept))
            elif mended := _mended_subfield(tag, code, text, problems):
                subfields.append(mended)
        if tag < "010" and tag.isdigit():
            fields.append(Field(tag, "", [], " ".join(text for _, text in subfields)))
        elif subfields:
            fields.append(Field(tag, indicators, subfields))
    if not fields:
        raise RecordError("it has no fields")
    mended_record = Record(without_control_characters(record.leader).ljust(24), fields)
    _check_fixed_fields(mended_record, problems)
    return mended_record


def well_formed(record: Record) -> Record:
    """The record as it came, changed only where no format could write it."""
    fields = []
    for field in record.fields:
        if field.data is None and len(field.indicators) != 2:
            field = Field(field.tag, *_mended_start(field.tag, field, []))
        if not all(len(code) == 1 for code, _ in field.subfields):
            subfields = [(code[:1] or "a", text) for code, text in field.subfields if code or text]
            field = Field(field.tag, field.indicators, subfields)
        fields.append(field)
    return Record(record.leader, fields)


def _mended_tag(tag: str, problems: list[Problem]) -> str:
    mended = clean(tag)
    mended = mended.zfill(3) if mended.isdigit() and len(tag) < 3 else mended
    outcome = f"read as {mended}" if len(mended) == 3 and mended.isdigit() else "the field is not converted"
    problems.append(Problem("odd tag", "", f"{tag[:20]!r} is not a tag; {outcome}"))
    return mended if len(mended) == 3 and mended.isalnum() else "???"


def _control_data(tag: str, data: str, problems: list[Problem]) -> str:
    if data.isascii() and data.isprintable():
        return data
    _warn_of_text(tag, data, problems)
    if tag in ("006", "007", "008"):
        # Each character has its position here, so none may be removed.
        return "".join(character if character.isprintable() else " " for character in data.strip("\r\n"))
    return clean(data)


def _mended_start(tag: str, field: Field, problems: list[Problem]) -> tuple[str, list[Subfield]]:
    start, subfields = field.indicators if field.data is None else "  " + field.data, field.subfields
    indicators = start[:2].translate(_SPELLINGS_OF_BLANK).ljust(2)
    if start[2:].strip():
        has_indicators = indicators in _INDICATORS
        problems.append(
            Problem("text outside a subfield", tag, "text stands before the first subfield; read as $a")
        )
        return indicators if has_indicators else "  ", [
            ("a", start[2:] if has_indicators else start),
            *subfields,
        ]
    if (len(start) != 2 or indicators not in _INDICATORS) and tag.isdigit() and tag[0] != "9":
        problems.append(
            Problem(
                "odd indicator", tag, f"{start!r} is not a pair of indicators; the odd one is read as blank"
            )
        )
    return "".join(mark if mark in _MARKS else " " for mark in indicators), subfields


def _mended_subfield(tag: str, code: str, text: str, problems: list[Problem]) -> Subfield | None:
    place = f"{tag} ${code}" if code.isprintable() else tag
    _warn_of_text(place, code + text, problems)
    text = clean(text)
    if not text.strip("\x98\x9c "):
        problems.append(Problem("empty subfield", place, "the subfield is empty; left out"))
        return None
    if code in _CODES or (tag[0] == "9" and len(code) == 1 and code.isalnum()):
        return code, text
    mended = code.lower() if code.isascii() and code.lower() in _CODES else "?"
    outcome = "its text is kept under the code ?" if mended == "?" else f"read as ${mended}"
    problems.append(Problem("odd subfield code", tag, f"{code[:20]!r} is not a subfield code; {outcome}"))
    return mended, clean(code + text) if mended == "?" and code.isalpha() and not code.isascii() else text


def _warn_of_text(place: str, text: str, problems: list[Problem]) -> None:
    if UNREADABLE in text:
        message = f'"{clean(text)[:60]}" has bytes that cannot be decoded; each is shown as {UNREADABLE}'
        problems.append(Problem("undecodable text", place, message))
    if has_control_characters(text):
        problems.append(Problem("control characters", place, "control characters were removed"))


def _check_fixed_fields(record: Record, problems: list[Problem]) -> None:
    if not record.stated_kind:
        problems.append(
            Problem("damaged leader", "leader", f"it names no kind of record; read as {record.kind}")
        )
    length = len(record.control("008"))
    if record.kind == AUTHORITY and length != 40 and not record.is_deleted:
        found = f"it has {length} characters, not 40" if length else "it is missing"
        problems.append(
            Problem("short or missing 008", "008", f"{found}; what it lacks is taken as not coded")
        )
