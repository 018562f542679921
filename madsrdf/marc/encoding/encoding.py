"""From text to the bytes of an encoding, with no character replaced or lost."""

import contextlib
import unicodedata

from madsrdf.errors import InputError, UnencodableError
from madsrdf.marc.encoding.decoding import MARC8, UTF8, known_encoding, title_of
from madsrdf.marc.encoding.marc8_encoding import encode_marc8

_ASCII = bytes(range(128))


def writable_encoding(name: str) -> str:
    """MARC's tags, lengths and delimiters are ASCII, so the encoding must leave that as it is."""
    with contextlib.suppress(InputError, UnicodeError):
        encoding = known_encoding(name)
        if encoding == MARC8 or _ASCII.decode().encode(encoding) == _ASCII:
            return encoding
    raise InputError(f'MARC cannot be written in "{name}"; try utf-8, marc-8 or a code page such as cp1252')


def encode(text: str, encoding: str, tag: str) -> bytes:
    """The text of one subfield or control field. `tag` is for the message if a code page cannot hold it."""
    if encoding == UTF8:
        return text.encode(errors="replace")
    if encoding == MARC8:
        # A reference in place of a stray control character would shift the positions of an 008.
        return text.encode() if text.isascii() and "\x1b" not in text else encode_marc8(text)
    if _holds(encoding, text):
        return text.encode(encoding)
    composed = unicodedata.normalize("NFC", text)
    if _holds(encoding, composed):
        return composed.encode(encoding)
    lacking = next((character for character in composed if not _holds(encoding, character)), composed[0])
    raise UnencodableError(f"its {tag} has {lacking!r} (U+{ord(lacking):04X}), which {title_of(encoding)} cannot hold")


def _holds(encoding: str, text: str) -> bool:
    """Some codecs put a look-alike in a character's place without complaint."""
    try:
        return text.encode(encoding).decode(encoding) == text
    except UnicodeError:
        return False
