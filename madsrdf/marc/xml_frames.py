"""Cutting records out of XML of any size and any envelope.

The file is never parsed as a whole, so damage in one record costs no other, and no DTD is ever read.
"""

import html
import io
import re
from collections.abc import Iterator

from madsrdf.marc.frames import DELETION, FOREIGN, MADS, MARCXML, TOO_LARGE, Frame, Window

_TOKEN = re.compile(rb"<(?:(!--|!\[CDATA\[)|(/?)(?:[\w.-]{1,40}:)?(record|mads)(?=[\s>/]))")
_CLOSERS = {b"!--": b"-->", b"![CDATA[": b"]]>"}
_MARC_CONTENT = re.compile(rb"<(?:[\w.-]+:)?(?:leader|controlfield|datafield)[\s>/]")
_NAMESPACE = re.compile(rb"""\s(xmlns(?::[\w.-]+)?)\s*=\s*("[^"<]*"|'[^'<]*')""")
_HEADER = re.compile(rb"<(?:[\w.-]+:)?header\b([^<>]*)>\s*<(?:[\w.-]+:)?identifier[^<>]*>([^<]*)<")
_DELETED = re.compile(rb"""status\s*=\s*["']deleted""")
_PACKED = re.compile(rb"<(?:[\w.-]+:)?recordData[^<>]*>\s*(?:<!\[CDATA\[(.*)\]\]>|(&lt;[^<]*))\s*</", re.S)
_COMMENT = re.compile(rb"<!--.*?-->", re.S)
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_LONGEST_TOKEN = 64


def declared_encoding(head: bytes) -> str:
    found = _DECLARED.match(head.lstrip())
    return found[1].decode() if found else ""


def frames(window: Window, packed: bool = False) -> Iterator[Frame]:
    namespaces: dict[bytes, bytes] = {}
    harvest_id = ""
    for name, is_closed, text in _pieces(window):
        if name == b"too large":
            yield Frame(MARCXML, b"", TOO_LARGE)
            continue
        bare = _COMMENT.sub(b"", text) if b"<!--" in text else text
        if name == b"record" and not packed and b"recordData" in text and (found := _PACKED.search(bare)):
            inner = found[1] or html.unescape(found[2].decode(errors="surrogateescape")).encode(
                errors="surrogateescape"
            )
            yield from list(frames(Window(io.BytesIO(inner)), packed=True)) or [Frame(FOREIGN, b"")]
        elif name == b"mads" or _MARC_CONTENT.search(bare):
            fault = (
                "" if is_closed else "the XML breaks off inside it" if name else "its opening tag is missing"
            )
            form = MADS if name == b"mads" else MARCXML
            yield Frame(form, _with_namespaces(text, namespaces) if name else text, fault, harvest_id)
            harvest_id = ""
        elif name or b"xmlns" in bare or b"header" in bare:
            namespaces.update(_NAMESPACE.findall(bare) if not is_closed and len(namespaces) < 200 else [])
            headers = [(_DELETED.search(marks), _identifier(found)) for marks, found in _HEADER.findall(bare)]
            yield from (Frame(DELETION, b"", harvest_id=found) for deleted, found in headers if deleted)
            if headers:
                harvest_id = "" if is_closed or headers[-1][0] else headers[-1][1]
            if is_closed and not any(deleted for deleted, _ in headers):
                yield Frame(FOREIGN, b"")


def _identifier(text: bytes) -> str:
    return html.unescape(text.decode(errors="replace")).strip()


def _pieces(window: Window) -> Iterator[tuple[bytes, bool, bytes]]:
    """The stream cut before each opening tag of a record and after each closing one.

    With each piece come the name of the tag that opens it, if one does, and whether it is closed.
    """
    name, offset, at_end = b"", 0, False
    while True:
        data = window.data
        token = _TOKEN.search(data, window.position + offset)
        closer = _CLOSERS.get(token[1], b">") if token else b""
        end = data.find(closer, token.end()) if token else -1
        if token and end < 0 and (at_end or window.is_overfull):
            # A comment that never ends is damage: the records after it still count.
            offset = token.end() - window.position
        elif token is None or end < 0:
            if at_end:
                yield name, False, window.take(len(data))
                return
            if window.is_overfull:
                if name not in (b"", b"skipped"):
                    yield b"too large", False, b""
                name, window.position = b"skipped", len(data) - _LONGEST_TOKEN
            resume = token.start() if token else len(data) - _LONGEST_TOKEN
            offset = max(min(offset, len(data) - window.position), resume - window.position)
            at_end = not window.more()
        elif token[1]:
            offset = end + len(closer) - window.position
        elif token[2]:
            # The closing tag ends where its name does, even if the `>` after it was lost.
            piece = window.take(end + 1 if not data[token.end() : end].strip() else token.end())
            if name != b"skipped":
                yield name, name == token[3], piece
            name, offset = b"", 0
        else:
            piece = window.take(token.start())
            if name != b"skipped":
                yield name, False, piece
            name, offset = token[3], 1


def _with_namespaces(element: bytes, inherited: dict[bytes, bytes]) -> bytes:
    """The element with the namespace declarations that it had from its ancestors."""
    tag = element[: element.find(b">")]
    own = {name for name, _ in _NAMESPACE.findall(tag)}
    added = b"".join(b" %s=%s" % (name, uri) for name, uri in inherited.items() if name not in own)
    name_end = len(tag.split(None, 1)[0].rstrip(b"/"))
    return element[:name_end] + added + element[name_end:]
