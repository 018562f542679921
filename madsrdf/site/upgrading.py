"""Upgrading a site that an older madsrdf stored."""

import os
from contextlib import closing
from pathlib import Path

from madsrdf.errors import SiteBusyError, SiteError
from madsrdf.site.batches import batches
from madsrdf.site.catalogue import migrations
from madsrdf.site.catalogue.database import FILE_NAME, FORMAT_VERSION, Database, DatabaseError, connect, format_version
from madsrdf.site.catalogue.tables import bib_titles, links, meta, records
from madsrdf.site.catalogue.tables.bib_titles import BibTitle
from madsrdf.site.catalogue.tables.sources import stored_sources
from madsrdf.site.catalogue.transactions import transaction
from madsrdf.site.load.change import BATCH
from madsrdf.site.load.converter import Converter
from madsrdf.site.lock import locked
from madsrdf.site.settings import read_settings
from madsrdf.site.summary import Reporter
from madsrdf.site.writing import failure

# The processes of a server may all open an old site at once. One upgrades it, and the others wait.
_PATIENCE_SECONDS = 600
_FIRST_WITH_ALL_LINKS, _FIRST_WITH_BIB_TITLES = 3, 4


def upgrade(directory: Path, reporter: Reporter, is_asked_for: bool = False) -> bool:
    """Returns whether the site was of an older format. A replica is upgraded only when that is asked for."""
    with closing(connect(directory, may_be_older=True)) as database:
        version, needs_shrinking = format_version(database), migrations.needs_shrinking(database)
    is_older = version < FORMAT_VERSION
    if not is_older and not needs_shrinking:
        return False
    is_writable = all(os.access(path, os.W_OK) for path in (directory, directory / FILE_NAME))
    if not is_writable or (read_settings(directory).read_only and not is_asked_for):
        if is_older:
            raise _refusal(directory, version, is_writable)
        return False
    try:
        with locked(directory, _PATIENCE_SECONDS if is_older else 1):
            if is_older:
                reporter.warning(
                    f"Upgrading {directory} from format {version} to {FORMAT_VERSION}, which is done once."
                )
                with transaction(directory) as database:
                    migrations.migrate(database, reporter)
                    if version < _FIRST_WITH_BIB_TITLES:
                        _index_bibs(database, reporter)
                    if version < _FIRST_WITH_ALL_LINKS and next(iter(links.bibs_to_link(database)), None):
                        reporter.warning("This release can link more fields. To link them, run: madsrdf links auto")
            _shrink(directory, reporter)
    except SiteBusyError:
        if is_older:
            raise
    except (DatabaseError, OSError) as error:
        raise failure(directory, error) from None
    return is_older


def _index_bibs(database: Database, reporter: Reporter) -> None:
    """By the settings that the site was stored with, so that the index has nothing that its pages withhold."""
    bibs, profile = records.counts(database).get(""), meta.stored_profile(database)
    if not (bibs and profile):
        return
    converter = Converter(profile)
    reporter.stage("Indexing bibs", bibs.live.total())
    for ids in batches(records.live_ids(database, is_bib=True), BATCH):
        converted, _ = converter(stored_sources(database, ids))
        titles = [BibTitle(bib, *one.bib_title) for bib, one in zip(ids, converted, strict=True) if one.bib_title]
        bib_titles.add(database, titles)
        reporter.advance(len(ids))


def _shrink(directory: Path, reporter: Reporter) -> None:
    reporter.stage("Shrinking the catalogue", None)
    try:
        with closing(connect(directory)) as database:
            if migrations.needs_shrinking(database):
                migrations.shrink(database)
    except DatabaseError as error:
        outcome = "The site is whole, and later loads will use the room that is free inside the file"
        reporter.warning(f"{directory / FILE_NAME} could not be made smaller: {error}. {outcome}")


def _refusal(directory: Path, version: int, is_writable: bool) -> SiteError:
    cause = f"{directory} is a read-only copy in format {version}, and this madsrdf reads format {FORMAT_VERSION}"
    if is_writable:
        return SiteError(f"{cause}; to upgrade it, run: madsrdf upgrade --site {directory}")
    return SiteError(
        f"{cause}. Run madsrdf upgrade --site {directory} as a user who may write there, "
        "or run madsrdf upgrade on the site that it was copied from and copy that again"
    )
