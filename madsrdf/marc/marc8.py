"""MARC-8, with pymarc's tables. pymarc's own decoder turns what it cannot read into blanks."""

import re
import unicodedata

from pymarc.marc8_mapping import CODESETS, ODD_MAP

_BASIC_LATIN, _EXTENDED_LATIN, _EAST_ASIAN = 0x42, 0x45, 0x31
_ESCAPE = re.compile(rb"\x1b(?:([gbps])|\$?([(,)\-])!?([!-~])|\$(1))")
_CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}
_REFERENCE = re.compile(rb"&#x([0-9A-Fa-f]{4}|[1-9A-Fa-f][0-9A-Fa-f]{4});")

UNREADABLE = "\ufffd"


def decode_marc8(data: bytes) -> str:
    """One field's text. Each byte that means nothing becomes U+FFFD, for the caller to warn of."""
    if data.isascii() and b"\x1b" not in data:
        return data.decode("ascii")
    sets = [_BASIC_LATIN, _EXTENDED_LATIN]
    text: list[str] = []
    marks: list[str] = []
    position = 0
    while position < len(data):
        byte = data[position]
        if byte == 0x1B and (escape := _ESCAPE.match(data, position)):
            short, joint, final, wide = escape.groups()
            chosen = _BASIC_LATIN if short == b"s" else (short or final or wide)[0]
            sets[joint in (b")", b"-")] = chosen
            position = escape.end()
        elif byte == 0x1F:
            # A subfield code is ASCII whichever set is in force, and no mark carries over it.
            text += [*marks, data[position : position + 2].decode("ascii", "replace")]
            marks.clear()
            position += 2
        else:
            character, is_mark, width = _character(data, position, sets[byte >> 7])
            position += width
            if is_mark:
                marks.append(character)
            else:
                # MARC-8 puts marks before their letter, and Unicode after it.
                text += [character, *marks]
                marks.clear()
    return unicodedata.normalize("NFC", "".join(text + marks))


def _character(data: bytes, position: int, code_set: int) -> tuple[str, bool, int]:
    byte = data[position]
    if byte in _CONTROLS:
        return _CONTROLS[byte], False, 1
    if byte <= 0x20:
        return UNREADABLE if byte == 0x1B else chr(byte), False, 1
    if code_set == _BASIC_LATIN and byte == 0x26 and (reference := _REFERENCE.match(data, position)):
        return chr(int(reference[1], 16)), False, len(reference[0])
    table = CODESETS.get(code_set, {})
    if code_set == _EAST_ASIAN:
        triple = data[position : position + 3]
        if len(triple) < 3 or min(triple) < 0x20:
            return UNREADABLE, False, 1
        code = int.from_bytes(triple) & 0x7F7F7F
        return chr(ODD_MAP.get(code) or table.get(code, (0xFFFD, 0))[0]), False, 3
    point, is_mark = table.get(byte) or table.get(byte ^ 0x80) or (0xFFFD, 0)
    return chr(point), bool(is_mark), 1
