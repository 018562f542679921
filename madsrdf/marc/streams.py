"""Opening files, folders and archives as plain streams of bytes."""

import codecs
import gzip
import lzma
import os
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, cast

from madsrdf.errors import InputError
from madsrdf.marc.raw_records import Readable

MAX_EXPANSION = 500
MAX_ARCHIVE_DEPTH = 3
_ALWAYS_ALLOWED_BYTES = 4 * 2**20
_TOO_EXPANDED = f"the file unpacks to more than {MAX_EXPANSION} times its size, which is the limit"
_CANNOT_UNPACK = "it is encrypted, damaged or packed by a method other than deflate; unpack it first"
_READ_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_OFFICE_MEMBERS = {
    "xl/workbook.xml": "a spreadsheet",
    "word/document.xml": "a Word document",
    "META-INF/manifest.xml": "a spreadsheet or another office document",
}
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")

Source = str | os.PathLike[str] | IO[bytes]


class Stream:
    """A stream that can show its first bytes, and that ends at a fault and keeps it for later."""

    def __init__(self, name: str, read: Callable[[int], bytes], fault: str = "") -> None:
        self.name = name
        self.fault = fault
        self._read = read
        self._ahead = b""

    def peek(self, size: int) -> bytes:
        self._ahead = self.read(size) + self._ahead
        return self._ahead[:size]

    def read(self, size: int = -1, /) -> bytes:
        blocks, self._ahead = [self._ahead[:size]], self._ahead[size:]
        missing = size - len(blocks[0])
        try:
            while missing > 0 and not self.fault and (block := self._read(missing)):
                blocks.append(block)
                missing -= len(block)
        except InputError as error:
            self.fault = str(error)
        except _READ_ERRORS as error:
            cause = error.strerror if isinstance(error, OSError) and error.strerror else "it is damaged or cut short"
            self.fault = f"the file cannot be read to its end: {cause}"
        return b"".join(blocks)


def refused(name: str, cause: str) -> Stream:
    return Stream(name, lambda _: b"", cause)


def streams(source: Source, on_bytes: Callable[[int], None]) -> Iterator[Stream]:
    """Each file that a source holds, unpacked. `on_bytes` is told of the bytes read from disk."""
    if not isinstance(source, str | os.PathLike):
        yield from _Unpacker(source, on_bytes).streams(str(getattr(source, "name", "the stream")))
    elif source == "-":
        yield from _Unpacker(sys.stdin.buffer, on_bytes).streams("standard input")
    else:
        paths = files_in(Path(source))
        if not paths:
            yield refused(os.fspath(source), "the folder has no files")
        for path in paths:
            try:
                file = path.open("rb")
            except OSError as error:
                yield refused(str(path), f"the file cannot be opened: {error.strerror}")
                continue
            with file:
                yield from _Unpacker(file, on_bytes).streams(str(path))


def files_in(path: Path, above: tuple[str, ...] = ()) -> list[Path]:
    """Broken links and folders that cannot be listed are among them, so that they are named when opened."""
    if not os.path.isdir(path):
        return [path]
    real = os.path.realpath(path)
    try:
        entries = [] if real in above else sorted(path.iterdir())
    except OSError:
        return [path]
    return [
        found
        for entry in entries
        if not _is_hidden((entry.name,))
        and (os.path.isfile(entry) or os.path.isdir(entry) or not os.path.exists(entry))
        for found in files_in(entry, (*above, real))
    ]


def _is_hidden(parts: tuple[str, ...]) -> bool:
    return any((part.startswith(".") and part.strip(".")) or part.lower() in _SYSTEM_FILES for part in parts)


class _Unpacker:
    """Unpacks one file, and stops when it grows out of all proportion to its size."""

    def __init__(self, file: IO[bytes], on_bytes: Callable[[int], None]) -> None:
        self._file = file
        self._on_bytes = on_bytes
        self._packed = self._unpacked = 0

    def streams(self, name: str) -> Iterator[Stream]:
        return self._unpack(Stream(name, self._read_file), 0)

    def _read_file(self, size: int) -> bytes:
        block = self._file.read(size)
        self._packed += len(block)
        self._on_bytes(len(block))
        return block

    def _is_too_much(self, unpacked: int) -> bool:
        return unpacked > max(_ALWAYS_ALLOWED_BYTES, self._packed * MAX_EXPANSION)

    def _limited(self, read: Callable[[int], bytes]) -> Callable[[int], bytes]:
        def limited(size: int) -> bytes:
            if self._is_too_much(self._unpacked):
                raise InputError(_TOO_EXPANDED)
            block = read(size)
            self._unpacked += len(block)
            return block

        return limited

    def _unpack(self, stream: Stream, depth: int) -> Iterator[Stream]:
        magic = stream.peek(4)
        is_gzip, is_zip = magic.startswith(b"\x1f\x8b"), magic in (b"PK\x03\x04", b"PK\x05\x06")
        if not is_gzip and not is_zip:
            yield stream
        elif depth == MAX_ARCHIVE_DEPTH:
            yield refused(stream.name, f"archives are nested more than {MAX_ARCHIVE_DEPTH} deep, which is the limit")
        elif is_gzip:
            yield from self._unpack(Stream(stream.name, self._limited(_gunzip(stream))), depth + 1)
        else:
            # A zip file lists its members at its end, which a stream cannot reach and come back from.
            with tempfile.TemporaryFile() as copy:
                try:
                    shutil.copyfileobj(stream, copy, 2**20)
                    copy.flush()
                except OSError as error:
                    stream.fault = f"the zip file cannot be copied to a temporary file: {error.strerror}"
                if stream.fault:
                    yield refused(stream.name, stream.fault)
                else:
                    yield from self._members(stream.name, copy, depth)

    def _members(self, name: str, file: IO[bytes], depth: int) -> Iterator[Stream]:
        try:
            archive = zipfile.ZipFile(file)
        except (*_READ_ERRORS, ValueError, NotImplementedError):
            yield refused(name, "the zip file is damaged or cut short")
            return
        members = sorted(archive.infolist(), key=lambda member: member.filename)
        members = [found for found in members if found.file_size and not _is_hidden(tuple(found.filename.split("/")))]
        office = [_OFFICE_MEMBERS[member.filename] for member in members if member.filename in _OFFICE_MEMBERS]
        if office or not members:
            yield refused(name, f"this is {office[0]}, not MARC or MADS" if office else "the zip file is empty")
            return
        if self._is_too_much(self._unpacked + sum(member.file_size for member in members)):
            yield refused(name, _TOO_EXPANDED)
            return
        for member in members:
            place = f"{name}/{member.filename}"
            try:
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise NotImplementedError  # other methods unpack a whole block at once, however large
                opened = cast(zipfile.ZipExtFile, archive.open(member))
            except (*_READ_ERRORS, RuntimeError, ValueError, OverflowError):
                yield refused(place, _CANNOT_UNPACK)
                continue
            with opened:
                yield from self._unpack(Stream(place, self._limited(opened.read1)), depth + 1)


def _gunzip(stream: Stream) -> Callable[[int], bytes]:
    unpacked = gzip.GzipFile(fileobj=cast(IO[bytes], stream), mode="rb")

    def read(size: int) -> bytes:
        try:
            block = unpacked.read1(size)
        except EOFError:
            if not stream.fault:
                raise
            block = b""
        if not block and stream.fault:
            raise InputError(stream.fault)
        return block

    return read


class Transcoded:
    """A stream of UTF-16 or UTF-32 as UTF-8."""

    def __init__(self, stream: Readable, encoding: str) -> None:
        self._stream = stream
        self._decoder = codecs.getincrementaldecoder(encoding)("replace")

    def read(self, size: int, /) -> bytes:
        while block := self._stream.read(size):
            if text := self._decoder.decode(block):
                return text.encode()
        return self._decoder.decode(b"", final=True).encode()
