"""`madsrdf verify`: reading all of a site, and comparing what is derived with what it was derived from."""

import gzip
import zlib
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from madsrdf.errors import SiteError
from madsrdf.site import damage
from madsrdf.site.batches import batches
from madsrdf.site.catalogue import database as catalogue
from madsrdf.site.catalogue import integrity, quality
from madsrdf.site.catalogue.database import DamagedError, DatabaseError
from madsrdf.site.catalogue.tables import bib_titles, descriptions, names
from madsrdf.site.catalogue.tables.sources import stored_sources
from madsrdf.site.conventions import own_conventions
from madsrdf.site.load.change import BATCH
from madsrdf.site.load.converter import ConvertedRecord, Converter
from madsrdf.site.load.indexing import names_of
from madsrdf.site.load.workers import Workers
from madsrdf.site.read.view import View, Views
from madsrdf.site.settings import read_settings
from madsrdf.site.sparql import readiness, snapshots, soundness
from madsrdf.site.summary import Reporter
from madsrdf.site.writing import DUMPS_FOLDER, is_outdated

_RESTORE = "Restore the site from a backup, and load again what came after it."
_DELETE = "Delete the file; it is made again when it is needed."


class Fault(NamedTuple):
    """Something that is not whole, and what to do about it."""

    what: str
    remedy: str


def verify(directory: Path, reporter: Reporter, workers: int) -> list[Fault]:
    """It changes no data, and leaves a note for `/health` if the catalogue is not whole."""
    catalogue.connect(directory, may_be_older=True).close()
    try:
        with damage.explaining(directory), closing(Views(directory, may_be_older=True)) as views, views.view() as view:
            integrity.check_truth(view.database, reporter)
            faults = []
            if cause := _derived_fault(view, reporter, workers):
                what = f"The descriptions or indexes in {directory / catalogue.FILE_NAME} are damaged ({cause})."
                faults.append(Fault(what, f"Run: madsrdf rebuild --site {directory}"))
                damage.note(directory, what)
            else:
                damage.forget(directory)
                faults += _store_faults(view, views, reporter)
            return [*faults, *_dump_faults(view, reporter), *_quality_faults(directory, reporter)]
    except DamagedError as error:
        return [Fault(f"{directory / catalogue.FILE_NAME} is damaged ({error.cause}).", _RESTORE)]


def _derived_fault(view: View, reporter: Reporter, workers: int) -> str:
    database, directory = view.database, view.directory
    if catalogue.format_version(database) < catalogue.FORMAT_VERSION or is_outdated(
        database, read_settings(directory), own_conventions(directory)
    ):
        reporter.warning("Descriptions and indexes are not compared with the records until you run: madsrdf upgrade")
        return ""
    reporter.stage("Comparing descriptions and indexes", view.record_count())
    sources = (stored_sources(database, ids) for ids in batches(range(1, view.record_count() + 1), BATCH))
    with Workers(workers) as sharing:
        for batch, (results, _) in sharing.map(Converter(view.profile), sources):
            for received, converted in zip(batch, results, strict=True):
                if not _is_stored_as(view, received.raw.number, converted):
                    return f"those of {received.raw.file} do not fit its record"
            reporter.advance(len(batch))
    reporter.stage("Checking the index of words", None)
    if not integrity.counts_agree(database):
        return "the counts of records are wrong"
    return "" if integrity.words_agree(database) else "the index of words does not fit the headings and titles"


def _is_stored_as(view: View, record: int, converted: ConvertedRecord) -> bool:
    database = view.database
    if view.record_with_id(record).is_gone:
        return True
    try:
        _, triples = descriptions.paths_and_triples(database, [record])[record]
        keys = descriptions.keys_of(database, record)
        list(descriptions.referring(database, [record]))
    except (SiteError, KeyError, ValueError, TypeError):  # a row that is missing, or cannot be read
        return False
    titles = [(title.filing, title.words) for title in bib_titles.of_records(database, [record])]
    return (
        triples == converted.triples
        and keys.issuperset(converted.keys)
        and integrity.keys_present(database, ((record, key) for key in keys))
        and names.of_records(database, [record]) == names_of(record, converted)
        and titles == ([converted.bib_title] if converted.bib_title else [])
    )


def _store_faults(view: View, views: Views, reporter: Reporter) -> Iterator[Fault]:
    directory, snapshot = view.directory, Path(view.snapshot_path)
    if not (view.snapshot and read_settings(directory).embedded_store):
        return
    if not snapshots.is_present(snapshot) and readiness.is_being_built(directory):
        reporter.warning("The triple store is still being built, so it is not checked.")
        return
    cause = soundness.thorough_fault(snapshot, reporter) if snapshots.is_present(snapshot) else "it is missing"
    with views.view() as now:
        if cause and now.snapshot != view.snapshot:
            reporter.warning("A load has replaced the triple store meanwhile, so it is not checked.")
        elif cause:
            yield Fault(f"The triple store is not whole ({cause}).", f"Run: madsrdf index --site {directory}")


def _dump_faults(view: View, reporter: Reporter) -> Iterator[Fault]:
    """Of the dumps that are finished. A gzip file ends with the checksum and length of its text."""
    folder = view.directory / DUMPS_FOLDER / (view.snapshot or "empty")
    finished = [path for path in sorted(folder.glob("*.gz")) if _is_finished(path)]
    reporter.stage("Reading dumps", len(finished))
    for path in finished:
        try:
            with gzip.open(path) as file:
                while file.read(2**20):
                    pass
            if not path.stat().st_size:
                raise EOFError("it is empty")
        except FileNotFoundError:  # a load has removed it
            pass
        except (OSError, EOFError, zlib.error) as error:
            yield Fault(f"{path} is damaged ({error}).", _DELETE)
        reporter.advance(1)


def _is_finished(dump: Path) -> bool:
    try:
        return dump.with_name(f"{dump.name.partition('-')[2]}.done").read_bytes() == dump.name.encode()
    except OSError:
        return False


def _quality_faults(directory: Path, reporter: Reporter) -> Iterator[Fault]:
    reporter.stage("Checking the findings", None)
    try:
        with quality.reading(directory) as store:
            cause = integrity.structure_fault(store) if store else ""
    except DatabaseError as error:
        cause = str(error)
    if cause:
        remedy = "Delete the file, which loses the counts of earlier loads, and run madsrdf check."
        yield Fault(f"{directory / quality.FILE_NAME} is damaged ({cause}).", remedy)
