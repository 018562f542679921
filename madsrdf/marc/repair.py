"""Mending what is certain in a record as it was read, and saying so."""

import re

from madsrdf.errors import Problem, RecordError
from madsrdf.marc import refusals
from madsrdf.marc.encoding.damaged_text import warn_of_damage
from madsrdf.marc.record import AUTHORITY, Field, Record, control_field
from madsrdf.marc.unimarc.recognition import is_unimarc
from madsrdf.standards.headings import PRIVATE_CODES, Subfield
from madsrdf.standards.text import MAX_MARKS, clean, has_line_breaks, has_pile_of_marks, is_plain, without_references

_INDICATOR_VALUES = " 0123456789"
_FOLIOS_OWN = ("999", "ff")
_INDICATORS = frozenset(first + second for first in _INDICATOR_VALUES for second in _INDICATOR_VALUES)
_CODES = frozenset("abcdefghijklmnopqrstuvwxyz0123456789")
_NUMERIC_TAGS = frozenset(f"{number:03d}" for number in range(1000))
_DATA_TAGS = frozenset(tag for tag in _NUMERIC_TAGS if tag >= "010")
_TRIMMED = ("003", "005")
_CONTROL_TAGS = _NUMERIC_TAGS - _DATA_TAGS
_LEADER_CODES = re.compile(r"[\s\d]*+([a-z]{2}.*)", re.S)
_SPELLINGS_OF_BLANK = str.maketrans("\\#_|^", "     ")


def repaired(record: Record, problems: list[Problem]) -> Record:
    """The record with clean text, two indicators to a field, and no empty subfields. Sound fields are not copied.

    A UNIMARC authority comes back as MARC 21.
    """
    if is_unimarc(record):
        record = _translated(record, problems)
    fields = []
    for field in record.fields:
        if field.tag in _DATA_TAGS and field.indicators in _INDICATORS and field.subfields and field.data is None:
            for code, text in field.subfields:
                if code not in _CODES or not is_plain(text):
                    break
            else:
                fields.append(field)
                continue
        elif field.tag in _CONTROL_TAGS and (data := field.data) and data.isascii() and data.isprintable():
            is_padded = field.tag in _TRIMMED and data.strip() != data
            fields.append(control_field(field.tag, data.strip()) if is_padded else field)
            continue
        if mended := _mended_field(field, problems):
            fields.append(mended)
    if not fields:
        raise RecordError("it has no fields")
    mended_record = Record(_mended_leader(record.leader, problems), fields)
    _check_fixed_fields(mended_record, problems)
    return mended_record


def _translated(record: Record, problems: list[Problem]) -> Record:
    """UNIMARC is translated before its text is cleaned, since the blanks in its coded subfields have meanings."""
    from madsrdf.marc.unimarc.translation import as_marc21

    return as_marc21(well_formed(Record(_mended_leader(record.leader, problems), record.fields)), problems)


def _mended_field(field: Field, problems: list[Problem]) -> Field | None:
    tag = field.tag if field.tag in _NUMERIC_TAGS or _is_tag(field.tag) else _mended_tag(field.tag, problems)
    if field.data is not None and (tag < "010" or not tag.isdigit()):
        return Field(tag, "", [], _control_data(tag, field.data, problems))
    indicators, found = field.indicators, field.subfields
    if indicators not in _INDICATORS and (tag, indicators) != _FOLIOS_OWN:
        indicators, found = _mended_start(tag, field, problems)
    subfields = []
    for code, text in found:
        if code in _CODES and is_plain(trimmed := text.strip(" ")):
            subfields.append((code, trimmed))
        elif mended := _mended_subfield(tag, code, text, problems):
            subfields.append(mended)
    if tag < "010" and tag.isdigit():
        problems.append(Problem("odd tag", tag, "a control field has subfields; their text is kept"))
        return Field(tag, "", [], " ".join(text for _, text in subfields))
    if not found:
        problems.append(Problem("empty subfield", tag, "the field has no subfields; left out"))
    return Field(tag, indicators, subfields) if subfields else None


def well_formed(record: Record) -> Record:
    """The record as it came, changed only where no format could write it."""
    fields = []
    for field in record.fields:
        if field.data is None and len(field.indicators) != 2:
            field = Field(field.tag, *_mended_start(field.tag, field, []))
        for code, _ in field.subfields:
            if len(code) != 1:
                subfields = [(code[:1] or "a", text) for code, text in field.subfields if code or text]
                field = Field(field.tag, field.indicators, subfields)
                break
        fields.append(field)
    return Record(record.leader, fields)


def _mended_leader(leader: str, problems: list[Problem]) -> str:
    """A leader out of line by one place would turn an authority into a bib, or into a deletion."""
    if len(leader) != 24 and (codes := _LEADER_CODES.match(leader)) and codes.start(1) != 5:
        if len(leader.strip()) != 24:
            problems.append(Problem("damaged leader", "leader", "it is out of line; read from its status on"))
        leader = leader[: codes.start(1)].strip()[-5:].rjust(5, "0") + codes[1]
    if not leader.isprintable():
        leader = "".join(character if character.isprintable() else " " for character in leader)
    return leader[:24].ljust(24)


def _is_tag(tag: str) -> bool:
    return len(tag) == 3 and tag.isascii() and tag.isalnum()


def _mended_tag(tag: str, problems: list[Problem]) -> str:
    mended = clean(tag[:100])
    mended = mended.zfill(3) if mended.isdigit() and len(tag) < 3 else mended
    outcome = f"read as {mended}" if mended in _NUMERIC_TAGS else "the field is not converted"
    problems.append(Problem("odd tag", "", f"{tag[:20]!r} is not a tag; {outcome}"))
    return mended if _is_tag(mended) else "???"


def _control_data(tag: str, data: str, problems: list[Problem]) -> str:
    if data.isascii() and data.isprintable():
        return data.strip() if tag in _TRIMMED else data
    _warn_of_text(tag, data, problems)
    if tag in ("006", "007", "008"):
        # Each character has its position here, so none may be removed.
        return "".join(character if character.isprintable() else " " for character in data.strip("\r\n"))
    return clean(data)


def _mended_start(tag: str, field: Field, problems: list[Problem]) -> tuple[str, list[Subfield]]:
    start, subfields = field.indicators if field.data is None else "  " + field.data, field.subfields
    indicators = start[:2].translate(_SPELLINGS_OF_BLANK).ljust(2)
    if start[2:].strip():
        problems.append(Problem("text outside a subfield", tag, "text stands before the first subfield; read as $a"))
        if indicators in _INDICATORS:
            return indicators, [("a", start[2:]), *subfields]
        return "  ", [("a", start), *subfields]
    if (len(start) != 2 or indicators not in _INDICATORS) and tag.isdigit() and tag[0] != "9":
        problems.append(
            Problem("odd indicator", tag, f"{start!r} is not a pair of indicators; the odd one is read as blank")
        )
    return "".join(value if value in _INDICATOR_VALUES else " " for value in indicators), subfields


def _mended_subfield(tag: str, code: str, text: str, problems: list[Problem]) -> Subfield | None:
    place = f"{tag} ${code[:20]}" if code.isprintable() else tag
    _warn_of_text(place, text if code in _CODES else code + text, problems)
    text = clean(text)
    if not text.strip("\x98\x9c "):
        problems.append(Problem("empty subfield", place, "the subfield is empty; left out"))
        return None
    if code in _CODES or code in PRIVATE_CODES or (tag[0] == "9" and len(code) == 1 and code.isalnum()):
        return code, text
    mended = code.lower() if code.isascii() and code.lower() in _CODES else "?"
    outcome = "its text is kept under the code ?" if mended == "?" else f"read as ${mended}"
    problems.append(Problem("odd subfield code", tag, f"{code[:20]!r} is not a subfield code; {outcome}"))
    return mended, clean(code + text) if mended == "?" and code.isalpha() and not code.isascii() else text


def _warn_of_text(place: str, text: str, problems: list[Problem]) -> None:
    if "&#x" in text:
        text = without_references(text)
    if has_pile_of_marks(text):
        raise RecordError(f"its {place} has more than the limit of {MAX_MARKS:,} marks on one letter")
    warn_of_damage(place, text, problems)
    if has_line_breaks(text):
        problems.append(Problem("line ends inside a field", place, "line ends and tabs are read as blanks"))


def _check_fixed_fields(record: Record, problems: list[Problem]) -> None:
    if not record.stated_kind:
        if other := refusals.of_leader(record.leader, record.control("001")):
            raise RecordError(other.refusal)
        problems.append(Problem("damaged leader", "leader", f"it names no kind of record; read as {record.kind}"))
    numbers = {field.data for field in record.fields if field.tag == "001"}
    if len(numbers) > 1:
        problems.append(Problem("repeated 001", "001", "the record has more than one; the first is its number"))
    fixed = record.control("008")
    length = len(fixed if fixed[40:].strip() else fixed[:40])
    if length != 40 and record.kind == AUTHORITY and not record.is_deleted:
        found = f"it has {length} characters, not 40" if length else "it is missing"
        problems.append(Problem("short or missing 008", "008", f"{found}; what it lacks is taken as not coded"))
