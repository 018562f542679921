"""Writing data to a file or to standard output: bytes as they are, and rows as a table, CSV or JSON."""

import gzip
import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from pathlib import Path

import click

from madsrdf.standards.text import without_control_characters

_FORMATS_BY_SUFFIX = {
    ".xml": "mads",
    ".mads": "mads",
    ".madsxml": "mads",
    ".nt": "nt",
    ".jsonld": "jsonld",
    ".json": "jsonld",
    ".ndjson": "ndjson",
    ".rdf": "rdf",
}
_ROWS_MEASURED = 500
_WIDEST_COLUMN = 70


def suffix_of(output: str | None) -> str:
    return Path((output or "").lower().removesuffix(".gz")).suffix


def format_for(chosen: str | None, output: str | None) -> str:
    is_rdf_xml = (output or "").lower().removesuffix(".gz").endswith(".rdf.xml")
    return chosen or ("rdf" if is_rdf_xml else _FORMATS_BY_SUFFIX.get(suffix_of(output), "ttl"))


def is_stdout(output: str | None) -> bool:
    return not output or output == "-"


def write(blocks: Iterable[bytes], output: str | None = None) -> None:
    """A file gets its name only when it is whole."""
    if not output or is_stdout(output):
        _to_stdout(blocks)
        return
    is_device = os.path.exists(output) and not os.path.isfile(output)
    target = Path(output) if is_device else Path(output).resolve()
    pending = target if is_device else target.with_name(f"{target.name}.part")
    try:
        with ExitStack() as stack:
            file = stack.enter_context(pending.open("wb"))
            if output.lower().endswith(".gz"):
                stack.enter_context(gzip.GzipFile("", "wb", 6, file, mtime=0)).writelines(blocks)
            else:
                file.writelines(blocks)
        if pending != target:
            os.replace(pending, target)
    except OSError as error:
        error.filename = output if error.filename in (None, str(pending)) else error.filename
        raise
    finally:
        if pending != target:
            pending.unlink(missing_ok=True)


def _to_stdout(blocks: Iterable[bytes]) -> None:
    for block in blocks:
        with _writing_to_stdout():
            sys.stdout.buffer.write(block)
    with _writing_to_stdout():
        sys.stdout.buffer.flush()


@contextmanager
def _writing_to_stdout() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        error.filename = "standard output"
        # Python would try again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


@contextmanager
def after_the_change() -> Iterator[None]:
    """For printing a report. If that fails the change stands, and the stores must still be brought up to date."""
    try:
        yield
    except BrokenPipeError:
        pass
    except OSError as error:
        click.echo(f"Warning: {error.filename}: {error.strerror}, so the report there is not complete.", err=True)


def check_writable(output: str | None) -> None:
    """Say so before hours of work, not after."""
    if not output or is_stdout(output):
        return
    if not os.access(Path(output).resolve().parent, os.W_OK) and not Path(output).exists():
        raise FileNotFoundError(0, "its folder does not exist or cannot be written to", output)


def write_rows(columns: Sequence[str], rows: Iterable[Sequence[str]], format_name: str) -> None:
    from madsrdf.site.export.spreadsheet import csv_lines

    lines = {"table": _table, "csv": csv_lines, "json": _json}[format_name](columns, rows)
    write(line.encode(errors="replace") for line in lines)


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """No cell is ever cut: one that is wider than its column pushes the rest of its row along."""
    from rich.cells import cell_len

    remaining = iter(rows)
    first = [columns, *islice(remaining, _ROWS_MEASURED)]
    widths = [min(max(map(cell_len, cells)), _WIDEST_COLUMN) for cells in zip(*first, strict=True)]
    for row in chain(first[:1], [["-" * width for width in widths]], first[1:], remaining):
        cells = map(without_control_characters, row)
        padded = (cell + " " * (width - cell_len(cell)) for cell, width in zip(cells, widths, strict=True))
        yield "  ".join(padded).rstrip() + "\n"


def _json(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    yield "["
    for position, row in enumerate(rows):
        separator = ",\n  " if position else "\n  "
        yield separator + json.dumps(dict(zip(columns, row, strict=True)), ensure_ascii=False)
    yield "\n]\n"
