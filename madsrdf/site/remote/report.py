"""What a refresh did to each record, and the file in which the site keeps that."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from madsrdf.errors import SiteError
from madsrdf.marc.disks import writing_to
from madsrdf.site.directory import REFRESHES_FOLDER, SiteDirectory
from madsrdf.site.export.spreadsheet import csv_lines
from madsrdf.site.flushing import sync_file
from madsrdf.site.remote.deciding import Result
from madsrdf.site.summary import Summary

COLUMNS = ("record", "heading", "result", "detail")


@dataclass
class Refreshed:
    """What a refresh did."""

    summary: Summary = field(default_factory=Summary)
    results: Counter[Result] = field(default_factory=Counter)
    rows: list[tuple[str, str, str, str]] = field(default_factory=list)
    report: Path | None = None


def write_report(directory: SiteDirectory, time: str, done: Refreshed) -> None:
    """Before the commit, so that no copy is changed without it."""
    (folder := directory.path / REFRESHES_FOLDER).mkdir(exist_ok=True)
    paths = (folder / f"{time.replace(':', '')}{f'-{number}' * (number > 1)}.csv" for number in count(1))
    done.report = next(path for path in paths if not path.exists())
    with writing_to(done.report):
        with done.report.open("w", encoding="utf-8-sig", newline="") as file:
            file.writelines(csv_lines(COLUMNS, done.rows))
        sync_file(done.report)


@contextmanager
def reporting(done: Refreshed) -> Iterator[None]:
    """A change that fails leaves no report."""
    try:
        yield
    except SiteError:
        if done.report:
            done.report.unlink(missing_ok=True)
        raise
