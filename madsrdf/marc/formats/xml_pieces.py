"""XML cut at the tags of its records.

The file is never parsed as a whole, so damage in one record costs no other, and no DTD is ever read.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.marc.raw_records import Window

_TOKEN = re.compile(rb"<(?:(!--|!\[CDATA\[)|(/?)(?:[\w.-]{1,40}:)?(record|mads|extension)(?=[\s>/<])(?:\s{0,60}>)?)")
_CLOSERS = {b"!--": b"-->", b"![CDATA[": b"]]>"}
_LONGEST_TOKEN = 128


class Piece(NamedTuple):
    """The text between two cuts: a record, or a part of what lies around the records."""

    text: bytes
    opener: bytes = b""
    """The name in the opening tag with which the text begins, if it does."""
    closer: bytes = b""
    is_too_large: bool = False


def pieces(window: Window) -> Iterator[Piece]:
    """The stream cut before each opening tag of a record and after each closing one."""
    opener, offset = b"", 0
    at_end = skipping = in_extension = False
    absent: set[bytes] = set()
    while True:
        data = window.data
        token = _TOKEN.search(data, window.position + offset)
        end = token.end() if token and (at_end or token.start() + _LONGEST_TOKEN <= len(data)) else -1
        if token and token[1]:
            closer = _CLOSERS[token[1]]
            found = -1 if closer in absent else data.find(closer, token.end())
            if found < 0 and (at_end or window.is_overfull or closer in absent):
                # A comment that never ends is damage: the records after it still count.
                absent.add(closer)
            else:
                end = found + len(closer) if found >= 0 else -1
        if token is None or end < 0:
            if at_end:
                if not skipping:
                    yield Piece(window.take(len(data)), opener)
                return
            resume = token.start() if token else max(len(data) - _LONGEST_TOKEN, window.position + offset)
            if window.is_overfull:
                if opener and not skipping:
                    yield Piece(b"", opener, is_too_large=True)
                elif not skipping:
                    yield Piece(window.take(resume))
                window.position, skipping = resume, bool(opener)
            offset = resume - window.position
            absent.clear()
            at_end = not window.more()
        elif token[1] or token[3] == b"extension" or (in_extension and token[3] == b"record"):
            # MADS may carry any XML in an extension, a MARC record too.
            if token[3] == b"extension" and opener == b"mads":
                in_extension = not token[2] and token[0].endswith(b">")
            offset = end - window.position
        else:
            text = window.take(end if token[2] else token.start())
            if not skipping:
                yield Piece(text, opener, token[3] if token[2] else b"")
            opener, offset = (b"", 0) if token[2] else (token[3], 1)
            skipping = in_extension = False


def without_comments(text: bytes) -> bytes:
    kept, position = [], 0
    while (start := text.find(b"<!--", position)) >= 0 and (end := text.find(b"-->", start + 4)) >= 0:
        kept.append(text[position:start])
        position = end + 3
    return b"".join([*kept, text[position:]])
