"""The mnemonics of MARCMaker and MarcEdit, such as `{dollar}` and `{acute}`."""

import html.entities
import re
import unicodedata

from madsrdf.marc.encoding.marc8 import UNREADABLE, decode_marc8
from madsrdf.marc.encoding.marc8_encoding import encode_marc8
from madsrdf.standards.text import without_references

# Each with its code in MARC-8.
_MARC8_CODES = """
Lstrok:A1 Ostrok:A2 Dstrok:A3 THORN:A4 AElig:A5 OElig:A6 softsign:A7 middot:A8 flat:A9 reg:AA plusmn:AB
Ohorn:AC Uhorn:AD mlrhring:AE alif:AE mllhring:B0 ayn:B0 lstrok:B1 ostrok:B2 dstrok:B3 thorn:B4 aelig:B5
oelig:B6 hardsign:B7 inodot:B8 pound:B9 eth:BA ohorn:BC uhorn:BD deg:C0 scriptl:C1 phono:C2 copy:C3
sharp:C4 iquest:C5 iexcl:C6 eszett:C7 szlig:C7 euro:C8 hooka:E0 grave:E1 acute:E2 circ:E3 tilde:E4 macr:E5
breve:E6 dot:E7 uml:E8 diaer:E8 caron:E9 ring:EA llig:EB rlig:EC rcommaa:ED dblac:EE candra:EF cedil:F0
ogon:F1 dotb:F2 dbldotb:F3 ringb:F4 dblunder:F5 under:F6 commab:F7 rcedil:F8 breveb:F9 ldbltil:FA
rdbltil:FB commaa:FE joiner:8D nonjoin:8E dollar:24 curren:24 bsol:5C lcub:7B rcub:7D esc:1B
"""
_BYTES = {name: bytes.fromhex(code) for name, code in (pair.split(":") for pair in _MARC8_CODES.split())}
# MARCMaker also takes the names that HTML has for Western letters and punctuation.
_CHARACTERS = {
    name: chr(point)
    for name, point in html.entities.name2codepoint.items()
    if point < 0x180 or 0x2000 <= point <= 0x203A or name == "trade"
} | {name: decode_marc8(byte) for name, byte in _BYTES.items()}
_MNEMONIC = re.compile(r"\{(U\+[0-9A-Fa-f]{4,5}|[A-Za-z][A-Za-z0-9]{1,8}|[0-9][0-9A-F])\}")
_BYTE = re.compile("[0189A-F][0-9A-F]|24")
_ESCAPED = str.maketrans({"$": "{dollar}", "\\": "{bsol}", "{": "{lcub}", "}": "{rcub}"})
_SPELLED = {byte: f"{{{byte:02X}}}" for byte in range(0x80, 0x100)} | {
    byte[0]: f"{{{name}}}" for name, byte in reversed(_BYTES.items())
}


def read_mnemonics(text: str) -> str:
    """A mnemonic for a mark stands before its letter, as in MARC-8. Unknown ones are left as they are."""
    if "{" not in text:
        return text
    if "{esc}" in text or "{1B}" in text:
        return decode_marc8(_as_marc8(text))
    result, marks = [], ""
    for index, part in enumerate(_MNEMONIC.split(text)):
        if index % 2:
            is_code_point = part.startswith("U+")
            part = _character(part) or "{" + part + "}"
            if len(part) == 1 and unicodedata.combining(part) and not is_code_point:
                marks += part
                continue
        elif marks:
            part = without_references(part)
        if part:
            result += [part[0], marks, part[1:]]
            marks = ""
    return "".join(result) + UNREADABLE * len(marks)


def unknown_mnemonics(text: str) -> list[str]:
    return ["{" + name + "}" for name in _MNEMONIC.findall(text) if not _character(name)]


def _character(name: str) -> str:
    if name in _CHARACTERS:
        return _CHARACTERS[name]
    if name.startswith("U+"):
        return chr(int(name[2:], 16))
    if name[1:] in _BYTES and unicodedata.combining(mark := _CHARACTERS[name[1:]]):
        return name[0] + mark
    return decode_marc8(bytes.fromhex(name)) if _BYTE.fullmatch(name) else ""


def _as_marc8(text: str) -> bytes:
    """Text that changes script by `{esc}` is MARC-8 with some of its bytes spelled out."""
    parts = []
    for index, part in enumerate(_MNEMONIC.split(text)):
        if index % 2 and (part in _BYTES or _BYTE.fullmatch(part)):
            parts.append(_BYTES.get(part) or bytes.fromhex(part))
            continue
        if index % 2:
            part = _character(part) or "{" + part + "}"
        parts.append(
            "".join(character if character.isascii() else f"&#x{ord(character):04X};" for character in part).encode()
        )
    return b"".join(parts)


def has_marc8_mnemonics(text: str) -> bool:
    return any(name == "esc" or not _character(name).isascii() for name in _MNEMONIC.findall(text))


def write_marc8_mnemonics(text: str) -> str:
    """The text as MARC-8, with a mnemonic for each byte that is not plain ASCII."""
    return encode_marc8(text).decode("latin-1").translate(_SPELLED)


def write_mnemonics(text: str) -> str:
    return text.translate(_ESCAPED).replace("\n", "{U+000A}").replace("\r", "{U+000D}")
