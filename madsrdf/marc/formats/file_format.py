"""What a format's module states about it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from madsrdf.errors import Problem
from madsrdf.marc.raw_records import RawRecord, Window
from madsrdf.marc.record import Record


@dataclass(frozen=True, kw_only=True)
class FileFormat:
    """How to recognise a file, split it into records, parse each, and write the rejected ones back."""

    code: str
    """The `form` of its raw records. Sites store it, so it never changes."""
    name: str
    """What a message calls it."""
    count_fields: Callable[[bytes], int]
    """About how many fields in this format a file's first bytes show. The format that counts most reads the file."""
    split: Callable[[Window], Iterator[RawRecord]]
    parse: Callable[[bytes, str, list[Problem]], Record] | None
    """Takes a record's bytes, the encoding that the user insists on, and a list for warnings. None if not MARC."""
    delimiters: bytes
    """Each byte that makes `parse` build an object. They are counted to refuse a record that would fill memory."""
    suffix: str
    """That of a file of rejected records, which has `head`, each record followed by `after_each`, and `tail`."""
    head: bytes = b""
    after_each: bytes = b""
    tail: bytes = b""
    is_of_lines: bool = False
    """Whether a record is a line for each field, with no terminator to show that it is whole."""
    could_begin: Callable[[bytes], bool] = lambda _: False
    """Whether a file could begin so, when no format counts any fields in it."""
    declared_encoding: Callable[[bytes], str] = lambda _: ""
    """The encoding, other than Unicode or MARC-8, that a file's first bytes declare for all its records."""
