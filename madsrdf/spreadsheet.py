"""Rows as CSV in which text stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

_FORMULA = re.compile(r"[=+@\t\r]|-(?![\d.]+$)")


def csv_lines(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    line = io.StringIO()
    writer = csv.writer(line)
    for row in chain([columns], rows):
        writer.writerow("'" + cell if _FORMULA.match(cell) else cell for cell in row)
        yield line.getvalue()
        line.seek(0)
        line.truncate()
