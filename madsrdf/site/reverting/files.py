"""The files of a site in which an erased record's text could outlast its rows in the catalogue."""

import csv
import shutil
from contextlib import closing
from pathlib import Path

from madsrdf.errors import SiteBusyError, SiteError
from madsrdf.site.catalogue import quality
from madsrdf.site.catalogue.database import DatabaseError, connect
from madsrdf.site.catalogue.scrubbing import forget_findings, rewrite_file
from madsrdf.site.catalogue.tables import meta
from madsrdf.site.directory import FETCHED_FOLDER, REFRESHES_FOLDER
from madsrdf.site.flushing import put_in_place
from madsrdf.site.lock import locked
from madsrdf.site.quality import keeping
from madsrdf.site.reverting.mentions import Wording
from madsrdf.site.sparql import snapshots
from madsrdf.site.summary import Reporter
from madsrdf.site.writing import DUMPS_FOLDER


def remove_copies(directory: Path, paths: list[str], wording: Wording) -> None:
    """With the lock. A snapshot would pass its files on to the next, so the store is built afresh."""
    for folder in (snapshots.FOLDER, DUMPS_FOLDER):
        for found in snapshots.all_but(directory / folder, ()):
            (found / "CURRENT").unlink(missing_ok=True)  # what is left of a store must not pass for one
            shutil.rmtree(found)
    for fetched in (directory / FETCHED_FOLDER).glob("*"):
        if fetched.suffix != ".lock":
            fetched.unlink()
    for report in (directory / REFRESHES_FOLDER).glob("*.csv"):
        _remove_rows(report, paths, wording)


def _remove_rows(report: Path, paths: list[str], wording: Wording) -> None:
    """A record that a refresh added is named by its address at the source."""
    endings = tuple(path[path.rindex("/") :] for path in paths)
    with report.open(encoding="utf-8-sig", errors="surrogateescape", newline="") as file:
        rows = list(csv.reader(file))
    kept = rows[:1] + [
        row for row in rows[1:] if row and not (row[0].endswith(endings) or wording.is_in(" ".join(row)))
    ]
    if kept != rows:
        pending = report.with_suffix(".new")
        with pending.open("w", encoding="utf-8-sig", errors="surrogateescape", newline="") as file:
            csv.writer(file).writerows(kept)
        put_in_place(pending, report)


def rewrite_databases(directory: Path, reporter: Reporter) -> None:
    """After the commit. Deleted rows stay in free pages and in the write-ahead log until then."""
    reporter.stage("Rewriting the catalogue", None)
    try:
        with locked(directory, patience=30), closing(connect(directory)) as database:
            # A dump that was being made at the commit has the record still.
            snapshots.remove_all_but(directory / DUMPS_FOLDER, [meta.get(database, meta.SNAPSHOT)])
            if not rewrite_file(database):
                raise SiteBusyError("a long request or command is still reading the catalogue")
            _rewrite_findings(directory)
    except (DatabaseError, OSError, SiteBusyError) as error:
        raise SiteError(
            f"{directory}: {error}. Nothing erased is published, but its text may still be in the site's files; "
            "run the same command again"
        ) from None
    keeping.after_change(directory, reporter)


def _rewrite_findings(directory: Path) -> None:
    with quality.writing(directory) as store:
        if store:
            forget_findings(store)
        if not (store and rewrite_file(store)):
            raise SiteBusyError(f"a check is using {quality.FILE_NAME}")
