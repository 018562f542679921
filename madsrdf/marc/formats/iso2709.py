"""ISO 2709, split at terminators and leaders, since its lengths are believed only where they prove right."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from struct import Struct

from madsrdf.errors import Problem, RecordError
from madsrdf.marc.changes import Change
from madsrdf.marc.encoding.decoding import MARC8, UTF8, choose_encoding, decode, is_plain_ascii
from madsrdf.marc.encoding.encoding import encode
from madsrdf.marc.formats.file_format import FileFormat
from madsrdf.marc.raw_records import ISO2709, TOO_LARGE, RawRecord, Window
from madsrdf.marc.record import Field, Record, whole_leader

RECORD_END, FIELD_END = b"\x1d", b"\x1e"

# A leader, and the first entry of the directory behind it.
LEADER = re.compile(rb"[\d ]{5}[a-z ][a-z ][ -~]{3}(?:22[\d ]{5}[ -~]{7}|[ -~]{10}45[0 ]{2})\w{3}\d{9}")
_FILLER = re.compile(rb"(?:[\s\x00\x1a\x1d]++|\xef\xbb\xbf)*+")
_LONG_LEADER = re.compile(rb"\d{6,8}[a-z]")
_SUBFIELD = re.compile("\x1f([^\x1f]?)([^\x1f]*)")
_LONGEST_STATED = 100_000
_DELIMITER = re.compile("[\x1d-\x1f]")


def _count_fields(head: bytes) -> int:
    return head.count(FIELD_END) if head.lstrip()[:5].isdigit() or (FIELD_END in head and LEADER.search(head)) else 0


def split(window: Window) -> Iterator[RawRecord]:
    at_end = skipping = False
    while True:
        data = window.data
        start = _after_filler(data, window.position)
        if not at_end and len(data) - start < _LONGEST_STATED:
            window.position = max(window.position, start - 5)
            at_end = not window.more()
            continue
        if start == len(data):
            return
        window.position = start
        end = data.find(RECORD_END, start) + 1
        if not _is_whole(data, start, end):
            end = _end_of_damaged(data, start, end or len(data))
            if end == len(data) and not at_end:
                if window.is_overfull:
                    if not skipping:
                        yield RawRecord(ISO2709, b"", TOO_LARGE)
                    window.position, skipping = len(data) - 64, True
                at_end = not window.more()
                continue
        record = window.take(end)
        if not skipping or LEADER.match(record):
            yield RawRecord(ISO2709, record)
        skipping = False


def _after_filler(data: bytes, position: int) -> int:
    filler = _FILLER.match(data, position)
    start = filler.end() if filler else position
    if start > position and data[start - 1] == 0x20:
        # The blanks may be those of a leader whose length is blank or padded with them.
        leader = LEADER.search(data, max(position, start - 5), start + 36)
        return leader.start() if leader else start
    return start


def _is_whole(data: bytes, start: int, end: int) -> bool:
    entries, rest = divmod(data.find(FIELD_END, start) - start - 24, 12)
    length_is_right = data[start : start + 5] == b"%05d" % (end - start)
    return length_is_right and not rest and data.count(FIELD_END, start, end) == entries + 1


def _end_of_damaged(data: bytes, start: int, terminator: int) -> int:
    stated = data[start : start + 5]
    stated_end = start + int(stated) if stated.isdigit() else 0
    if stated_end > terminator and data[stated_end - 2 : stated_end] == FIELD_END + RECORD_END:
        # The terminator that was found may be a stray byte inside the record.
        following = LEADER.search(data, start + 1, stated_end)
        if not following and data[terminator - 2 : terminator - 1] != FIELD_END:
            return stated_end
    own_leader = 4 if _LONG_LEADER.match(data, start) else 1
    following = LEADER.search(data, start + own_leader, terminator)
    return following.start() if following else terminator


def parse(data: bytes, forced_encoding: str, problems: list[Problem]) -> Record:
    leader, tags, contents = _contents(data, problems)
    body = FIELD_END.join(contents)
    encoding = forced_encoding or choose_encoding(body, _stated_encoding(leader), problems)
    if encoding == UTF8:
        texts = decode(body, UTF8).split("\x1e")
    else:
        texts = [decode(content, encoding) for content in contents]
    fields = []
    for tag, text in zip(tags, texts, strict=True):
        if text[2:3] != "\x1f" and (tag[:2] == "00" or not (tag.isdigit() or "\x1f" in text)):
            fields.append(Field(tag, "", [], text))
        else:
            fields.append(Field(tag, text.partition("\x1f")[0], _SUBFIELD.findall(text)))
    return Record(leader, fields)


def encodings(data: bytes) -> tuple[str, str]:
    """The encoding that the leader states, and the one that the bytes show, if they show any."""
    leader, _, contents = _contents(data, [])
    stated, body = _stated_encoding(leader), FIELD_END.join(contents)
    return stated, "" if is_plain_ascii(body) else choose_encoding(body, stated, [])


def _stated_encoding(leader: str) -> str:
    return UTF8 if leader[9:10] == "a" else MARC8


def _contents(data: bytes, problems: list[Problem]) -> tuple[str, list[str], list[bytes]]:
    try:
        return _by_directory(data)
    except (ValueError, KeyError):
        return _recover(data, problems)


def _by_directory(data: bytes) -> tuple[str, list[str], list[bytes]]:
    """The fields where the directory says that they are. Raises if anything is amiss."""
    head, *found, rest = data.split(FIELD_END)
    directory = head[24:].decode("ascii")
    if not found or len(directory) != 12 * len(found) or rest != RECORD_END or int(data[:5]) != len(data):
        raise ValueError
    places, offset = [], 0
    for content in found:
        length = len(content) + 1
        places.append(length * 100_000 + offset)
        offset += length
    stated = list(map(int, _directory_layout(len(found)).unpack_from(head, 24)))
    if stated != places:
        found = list(map(dict(zip(places, found, strict=True)).pop, stated))
    return head[:24].decode("latin-1"), [directory[entry : entry + 3] for entry in range(0, len(directory), 12)], found


@lru_cache(maxsize=256)
def _directory_layout(entries: int) -> Struct:
    """A tag, which is passed over, and then the length and the offset as one number."""
    return Struct("3x9s" * entries)


def _recover(data: bytes, problems: list[Problem]) -> tuple[str, list[str], list[bytes]]:
    unwrapped = data.replace(b"\r", b"").replace(b"\n", b"")
    if unwrapped != data and unwrapped[:5] == b"%05d" % len(unwrapped):
        problems.append(Problem("line ends inside a record", "", "line ends were added to the record; removed"))
        data = unwrapped
        with contextlib.suppress(ValueError, KeyError):
            return _by_directory(data)
    head, *contents = data.rstrip(b"\r\n").removesuffix(RECORD_END).split(FIELD_END)
    if contents and not (contents[-1].strip() and data.endswith(RECORD_END)):
        contents.pop()
    leader, directory = _split_head(head.replace(b"\r", b"").replace(b"\n", b"").decode("latin-1"))
    entries = _entries(directory, contents)
    if not entries or not all(tag.isascii() and tag.isprintable() for tag, _ in entries):
        raise RecordError("these bytes are not a MARC record: they have no directory")
    if len(entries) > len(contents) and not data.endswith(RECORD_END):
        raise RecordError(f"the record is cut short, after {len(contents)} of its {len(entries)} fields")
    if len(entries) != len(contents):
        raise RecordError(f"its directory lists {len(entries)} fields, but it holds {len(contents)}")
    tags = _tags_in_order(entries, contents)
    if _is_shifted(entries, contents) or any(
        tag.isdigit() and tag.startswith("00") and content[2:3] == b"\x1f"
        for tag, content in zip(tags, contents, strict=True)
    ):
        raise RecordError("its directory does not fit its fields")
    problems.append(Problem("wrong lengths", "", "the lengths in leader or directory are wrong; read by terminators"))
    return leader, tags, contents


def _split_head(head: str) -> tuple[str, str]:
    """Writers that meet a record past 99,999 bytes let its length spill over and shift the leader."""
    spill = len(head) - len(head.lstrip("0123456789")) - 5
    if 0 < spill <= 3:
        head = head[spill:]
    if head[12:18].isdigit() and head[21:25] == "4500":
        head = head[:12] + head[13:]
    return head[:24], head[24:]


def _entries(directory: str, contents: list[bytes]) -> list[tuple[str, str]]:
    """Each entry's tag and numbers. An entry whose true length or offset overflows is longer than 12."""
    entries: list[tuple[str, str]] = []
    position = offset = 0
    while position + 12 <= len(directory):
        length = len(contents[len(entries)]) + 1 if len(entries) < len(contents) else 0
        true_numbers = f"{length:04d}{offset:05d}"
        width = len(true_numbers) if directory.startswith(true_numbers, position + 3) else 9
        entries.append((directory[position : position + 3], directory[position + 3 : position + 3 + width]))
        position += 3 + width
        offset += length
    return entries if position == len(directory) or not contents else []


def _is_shifted(entries: list[tuple[str, str]], contents: list[bytes]) -> bool:
    """One terminator lost and another gained leave the count right, and fields under the wrong tags."""
    return any(
        tag.isdigit() and tag >= "010" and b"\x1f" not in content[:5] and numbers[:4] != f"{len(content) + 1:04d}"
        for (tag, numbers), content in zip(entries, contents, strict=True)
    )


def _tags_in_order(entries: list[tuple[str, str]], contents: list[bytes]) -> list[str]:
    """Fields nearly always lie in the directory's order; offsets that add up may show another."""
    if all(len(numbers) == 9 and numbers.isascii() and numbers.isdigit() for _, numbers in entries):
        by_offset = sorted(entries, key=lambda entry: entry[1][4:])
        offset = 0
        for _, numbers in by_offset:
            if int(numbers[4:]) != offset:
                break
            offset += int(numbers[:4])
        else:
            entries = by_offset
    return [tag for tag, _ in entries[: len(contents)]]


def write(record: Record, encoding: str = UTF8, label: str = "a") -> bytes:
    """The record with `label` in leader/09. Raises RecordError if ISO 2709 or the encoding cannot hold it."""
    fields = [(field.tag, _content(field, encoding, {})) for field in record.fields]
    return _framed(whole_leader(record.leader, label), fields)


def rewrite(data: bytes, encoding: str, record: Record, changes: Sequence[Change]) -> bytes:
    """The record's bytes with the changes made, and with true lengths if it came with wrong ones."""
    problems: list[Problem] = []
    leader, tags, contents = _contents(data, problems)
    if problems or data[12:17] != b"%05d" % (25 + 12 * len(tags)):
        leader = whole_leader(leader, leader[9:10] or " ")
    elif not changes:
        return data
    fields = list(zip(tags, contents, strict=True))
    for change in reversed(changes):
        received = _subfields_received(contents[change.position], encoding) if change.before else {}
        fields[change.place] = [(change.after.tag, _content(change.after, encoding, received))]
    return _framed(leader, fields)


def _subfields_received(content: bytes, encoding: str) -> dict[str, bytes]:
    """The bytes of the indicators and of each subfield, by their text."""
    parts = content.split(b"\x1f")
    # A script that is still in force at the end of a subfield makes those after it depend on their place.
    if encoding == MARC8 and not all(decode(part + b"\x1faa\xe2e", MARC8).endswith("aaé") for part in parts):
        return {}
    return dict(zip(decode(content, encoding).split("\x1f"), parts, strict=False))


def _content(field: Field, encoding: str, received: dict[str, bytes]) -> bytes:
    parts = [("", field.indicators if field.data is None else field.data), *field.subfields]
    if len(field.tag) != 3 or not field.tag.isascii() or _DELIMITER.search("".join(map("".join, parts))):
        raise RecordError(f"its field {field.tag!r} cannot be written in ISO 2709")
    return b"\x1f".join(
        received.get(code + text) or encode(code, encoding, field.tag) + encode(text, encoding, field.tag)
        for code, text in parts
    )


def _framed(leader: str, fields: list[tuple[str, bytes]]) -> bytes:
    directory, body = bytearray(), bytearray()
    for tag, content in fields:
        if len(content) >= 9_999:
            raise RecordError(f"its {tag} is {len(content) + 1:,} bytes long, and ISO 2709 allows 9,999")
        directory += b"%s%04d%05d" % (tag.encode(), len(content) + 1, len(body))
        body += content + FIELD_END
    base = 24 + len(directory) + 1
    length = base + len(body) + 1
    if length > 99_999:
        raise RecordError(f"it is {length:,} bytes long, and ISO 2709 allows 99,999")
    head = f"{length:05d}{leader[5:12]}{base:05d}{leader[17:]}".encode("latin-1")
    return head + directory + FIELD_END + body + RECORD_END


FORMAT = FileFormat(
    code=ISO2709,
    name="ISO 2709",
    count_fields=_count_fields,
    could_begin=lambda text: bool(LEADER.match(text)),
    split=split,
    parse=parse,
    delimiters=b"\x1e\x1f",
    suffix=".mrc",
)
