"""Rows as CSV in which text stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

_FORMULA = re.compile(r"[=+@\t\r]|-(?![\d.]+$)")
_CELL = re.compile(r'(?:"[^"]*")+|[^",\r\n]+')


def csv_lines(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    line = io.StringIO()
    writer = csv.writer(line)
    for row in chain([columns], rows):
        writer.writerow("'" + cell if _FORMULA.match(cell) else cell for cell in row)
        yield line.getvalue()
        line.seek(0)
        line.truncate()


def for_spreadsheet(plain: bytes) -> bytes:
    """The same for CSV that is written already. A quoted cell is passed over whole, whatever is in it."""
    return _CELL.sub(lambda cell: _guarded_cell(cell[0]), plain.decode()).encode()


def _guarded_cell(cell: str) -> str:
    quote = '"' * cell.startswith('"')
    return f"{quote}'{cell[len(quote) :]}" if _FORMULA.match(cell, len(quote)) else cell
