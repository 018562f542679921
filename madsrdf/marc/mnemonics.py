"""The mnemonics of MARCMaker and MarcEdit, such as `{dollar}` and `{acute}`."""

import re
import unicodedata

from madsrdf.marc.marc8 import UNREADABLE, decode_marc8

# Each with its code in MARC-8.
_MARC8_CODES = """
Lstrok:A1 Ostrok:A2 Dstrok:A3 THORN:A4 AElig:A5 OElig:A6 softsign:A7 middot:A8 flat:A9 reg:AA plusmn:AB
Ohorn:AC Uhorn:AD mlrhring:AE alif:AE mllhring:B0 ayn:B0 lstrok:B1 ostrok:B2 dstrok:B3 thorn:B4 aelig:B5
oelig:B6 hardsign:B7 inodot:B8 pound:B9 eth:BA ohorn:BC uhorn:BD deg:C0 scriptl:C1 phono:C2 copy:C3
sharp:C4 iquest:C5 iexcl:C6 szlig:C7 eszett:C7 euro:C8 hooka:E0 grave:E1 acute:E2 circ:E3 tilde:E4 macr:E5
breve:E6 dot:E7 uml:E8 diaer:E8 caron:E9 ring:EA llig:EB rlig:EC rcommaa:ED dblac:EE candra:EF cedil:F0
ogon:F1 dotb:F2 dbldotb:F3 ringb:F4 dblunder:F5 under:F6 commab:F7 rcedil:F8 breveb:F9 ldbltil:FA
rdbltil:FB commaa:FE joiner:8D nonjoin:8E dollar:24 bsol:5C lcub:7B rcub:7D
"""
_CHARACTERS = {
    name: decode_marc8(bytes.fromhex(code))
    for name, code in (pair.split(":") for pair in _MARC8_CODES.split())
}
_MNEMONIC = re.compile(r"\{(U\+[0-9A-Fa-f]{4,5}|[A-Za-z]{2,9}|[A-F][0-9A-F])\}")
_ESCAPED = str.maketrans({"$": "{dollar}", "\\": "{bsol}", "{": "{lcub}", "}": "{rcub}"})


def read_mnemonics(text: str) -> str:
    """A mnemonic for a mark stands before its letter, as in MARC-8. Unknown ones are left as they are."""
    if "{" not in text:
        return text
    if "{esc}" in text:
        return decode_marc8(_as_marc8(text))
    result, marks = [], ""
    for index, part in enumerate(_MNEMONIC.split(text)):
        if index % 2:
            is_code_point = part.startswith("U+")
            part = _character(part)
            if len(part) == 1 and unicodedata.combining(part) and not is_code_point:
                marks += part
                continue
        if part:
            result += [part[0], marks, part[1:]]
            marks = ""
    return "".join(result) + marks


def _character(name: str) -> str:
    if name in _CHARACTERS:
        return _CHARACTERS[name]
    if name.startswith("U+"):
        return chr(int(name[2:], 16))
    if name[1:] in _CHARACTERS and unicodedata.combining(mark := _CHARACTERS[name[1:]]):
        return name[0] + mark
    if re.fullmatch("[A-F][0-9A-F]", name) and (found := decode_marc8(bytes.fromhex(name))) != UNREADABLE:
        return found
    return "{" + name + "}"


def _as_marc8(text: str) -> bytes:
    """Text that changes script by `{esc}` is MARC-8 with some of its bytes spelled out."""
    codes = dict(pair.split(":") for pair in _MARC8_CODES.split()) | {"esc": "1B"}

    def byte(found: re.Match[str]) -> str:
        code = codes.get(found[1], found[1])
        return chr(int(code, 16)) if re.fullmatch("[0-9A-F]{2}", code) else found[0]

    references = "".join(mark if mark.isascii() else f"&#x{ord(mark):04X};" for mark in text)
    return _MNEMONIC.sub(byte, references).encode("latin-1")


def write_mnemonics(text: str) -> str:
    return text.translate(_ESCAPED).replace("\n", "{U+000A}").replace("\r", "{U+000D}")
