"""The one writer of a site. A change becomes visible, whole, when its SQLite transaction commits.

That transaction also names the snapshot of the triple store, which is complete on disk before it commits.
So whatever stops the writer, the site is as it was or as it is after, and at worst has a stray folder.
"""

import json
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from madsrdf.errors import SiteBusyError, SiteError
from madsrdf.linking.rules import rules_with
from madsrdf.profile import Profile
from madsrdf.site import catalogue, snapshots
from madsrdf.site.catalogue import Database
from madsrdf.site.change import Change
from madsrdf.site.settings import FILE_NAME as SETTINGS_FILE
from madsrdf.site.settings import Settings, read_settings, write_base
from madsrdf.site.summary import Reporter
from madsrdf.site.workers import Workers

DUMPS_FOLDER = "dumps"

# Raise this with any change to what is derived from a record: each site then makes its triples again.
DERIVATION = 1


@contextmanager
def locked(directory: Path) -> Iterator[None]:
    lock = FileLock(directory / "writer.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise SiteBusyError(f"another madsrdf is writing to {directory}; try again when it has finished") from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def writing(
    directory: Path,
    reporter: Reporter,
    workers: Workers,
    *,
    base: str = "",
    rebuild: bool = False,
    dry_run: bool = False,
) -> Iterator[Change]:
    """`base` may differ from the site's only while it is empty, or for a rebuild."""
    try:
        with locked(directory):
            settings = read_settings(directory)
            if settings.read_only:
                raise SiteError(f"{directory} is a read-only replica (read_only in {SETTINGS_FILE})")
            if not (directory / catalogue.FILE_NAME).exists():
                catalogue.create(directory / catalogue.FILE_NAME)
            with closing(catalogue.connect(directory)) as database:
                database.execute("PRAGMA cache_size = -262144")
                database.execute("PRAGMA journal_size_limit = 16777216")
                try:
                    _tidy(directory, database)
                    database.execute("BEGIN IMMEDIATE")
                    change = _begin(directory, database, settings, base, rebuild, reporter, workers)
                    yield change
                    workers.close()
                    if not dry_run:
                        _commit(directory, change, settings, workers.count)
                finally:
                    if database.in_transaction:
                        database.execute("ROLLBACK")
                    _tidy(directory, database)
    except (sqlite3.DatabaseError, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) and error.strerror else error
        place = error.filename if isinstance(error, OSError) and error.filename else directory
        raise SiteError(f"{place}: {cause}; the site is as it was") from None


def wanted_profile(settings: Settings, stored: Profile | None) -> Profile:
    base, former = (stored.base, stored.former_bases) if stored else (settings.base_uri, ())
    return Profile(base, settings.language, list(settings.withhold), settings.schemes, list(former))


def is_outdated(database: Database, settings: Settings) -> bool:
    """Whether the site's triples were made with other settings, or by a release that maps differently."""
    stored = catalogue.stored_profile(database)
    return stored is not None and (
        stored != wanted_profile(settings, stored) or catalogue.get(database, "derivation") != _derivation(settings)
    )


def check_base(directory: Path, database: Database, wanted: str) -> None:
    stored = catalogue.stored_profile(database)
    if stored and stored.base != wanted and database.execute("SELECT 1 FROM records LIMIT 1").fetchone():
        raise SiteError(
            f"the URIs of {directory} begin with {stored.base}, not {wanted}. "
            f"To change every one of them, run: madsrdf rebuild --base-uri {wanted}"
        )


def _derivation(settings: Settings) -> str:
    return json.dumps([DERIVATION, settings.linking], sort_keys=True)


def _begin(
    directory: Path,
    database: Database,
    settings: Settings,
    base: str,
    rebuild: bool,
    reporter: Reporter,
    workers: Workers,
) -> Change:
    stored = catalogue.stored_profile(database)
    profile = wanted_profile(settings, stored)
    if not (directory / SETTINGS_FILE).exists():
        base = base or profile.base
    if not (rebuild and base):
        check_base(directory, database, base or settings.base_uri)
    if (base := base or settings.base_uri) != profile.base:
        former = [*profile.former_bases, profile.base] if rebuild and stored else []
        profile = replace(profile, base=base, former_bases=[old for old in former if old != base])
    change = Change(database, profile, rules_with(settings.linking), reporter)
    if change.first_new > 1 and (rebuild or is_outdated(database, settings)):
        if not rebuild:
            reporter.warning(f"{SETTINGS_FILE} or madsrdf has changed, so every record is converted again")
        change.rederive(workers)
    return change


def _commit(directory: Path, change: Change, settings: Settings, threads: int) -> None:
    database, profile = change.database, change.profile
    previous = catalogue.get(database, "snapshot")
    is_lost = bool(previous) and not (directory / snapshots.FOLDER / previous).is_dir()
    has_new_settings = catalogue.stored_profile(database) != profile or catalogue.get(
        database, "derivation"
    ) != _derivation(settings)
    # The name is never used twice, even by a site that was restored from a backup, so caches can trust it.
    generation = f"{int(catalogue.get(database, 'generation').partition('-')[0] or 0) + 1}-{secrets.token_hex(4)}"
    if len(change.dirty) or is_lost:
        reusable = "" if change.is_rebuild else previous
        snapshots.write_snapshot(
            directory,
            generation,
            reusable,
            database,
            profile.base,
            change.dirty,
            change.first_new,
            threads,
            change.reporter,
        )
        catalogue.put(database, "previous snapshot", previous)
        catalogue.put(database, "snapshot", generation)
        catalogue.put(database, "modified", change.time)
        _log_changes(change, has_new_settings)
    if database.total_changes or has_new_settings:
        catalogue.put(database, "generation", generation)
        catalogue.put(database, "profile", catalogue.profile_text(profile))
        catalogue.put(database, "derivation", _derivation(settings))
    if settings.base_uri != profile.base or not (directory / SETTINGS_FILE).exists():
        write_base(directory, profile.base)
    change.reporter.stage("Saving", None)
    database.execute("COMMIT")


def _log_changes(change: Change, has_new_settings: bool) -> None:
    """A rebuild under the same settings gives the same triples, and is no news to anyone."""
    if change.is_rebuild and not has_new_settings:
        return

    def activity(record: int) -> str:
        if record >= change.first_new:
            return "Add" if change.first_new == 1 else "Create"
        return "Deprecate" if record in change.deprecated else "Update"

    rows = ((record, activity(record), change.time) for record in change.dirty)
    change.database.executemany("INSERT INTO changes VALUES (NULL, ?, ?, ?)", rows)


def _tidy(directory: Path, database: Database) -> None:
    """The snapshot before the current one stays, for queries that began before the switch."""
    kept = [catalogue.get(database, name) for name in ("snapshot", "previous snapshot")]
    snapshots.remove_all_but(directory / snapshots.FOLDER, kept)
    snapshots.remove_all_but(directory / DUMPS_FOLDER, kept[:1])
