"""The formats in which a system prints a record with a line for each field.

Each is stated here and read by the module that has its code for a name, which is imported only when a file needs it.
`splitting` has what those modules share.
"""

import re
from collections.abc import Callable
from importlib import import_module

from madsrdf.marc.formats.file_format import FileFormat

NO_BREAK_SPACE = "\xa0".encode()
YAZ_LEADER = r"[\d ]{5}[a-z ][a-z ][ -#%-~]{3}[2 ]{2}[\d ]{5}[ -~]{3}45[ -~]{0,2}[ \t]*+(?![^\r\n])"


def _aleph_fields(head: bytes) -> int:
    line = rb"(?m)^[\w-]{9,20} (?:\w{3}.. [A-Z] \$\$|(?:FMT|LDR|00\d)   [A-Z] )"
    return len(re.findall(line, head.replace(b"\r", b"\n"))) if b" L $$" in head or b"LDR   L " in head else 0


def _symphony_fields(head: bytes) -> int:
    return len(re.findall(rb"\.\d{3}\. (?:[\d ]{2})?\|\w", head)) if b"|a" in head else 0


def _yaz_fields(head: bytes) -> int:
    """Displays of other systems have such lines too, but no bare leader."""
    if b"\n001 " not in head and b"\r001 " not in head and b" $a" not in head:
        return 0
    count = len(re.findall(rb"[\r\n](?:00\d |\d{3} .. \$\w)", head))
    return count if count and re.search(rb"(?<![^\r\n])" + YAZ_LEADER.encode(), head) else 0


def _format(code: str, name: str, suffix: str, count_fields: Callable[[bytes], int], delimiter: bytes) -> FileFormat:
    module = f"{__name__}.{code}"
    return FileFormat(
        code=code,
        name=name,
        count_fields=lambda head: count_fields(head.replace(NO_BREAK_SPACE, b" ")),
        split=lambda window: import_module(module).split(window),
        parse=lambda data, encoding, problems: import_module(module).parse(data, encoding, problems),
        delimiters=b"\r\n" + delimiter,
        suffix=suffix,
        after_each=b"\n",
        is_of_lines=True,
    )


ALEPH = _format("aleph", "Aleph sequential", ".seq", _aleph_fields, b"$")
SYMPHONY = _format("symphony", "Symphony flat", ".flat", _symphony_fields, b"|")
YAZ = _format("yaz", "yaz-marcdump's lines", ".line", _yaz_fields, b"$")
