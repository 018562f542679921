"""The one writer of a site. A change becomes visible, whole, when its SQLite transaction commits.

That transaction also names the snapshot of the triple store. If the site has a store, the new snapshot is complete
on disk before the commit. If it has none, the records are published first, and `index` builds the snapshot after.
So whatever stops the writer, the site is as it was or as it is after, and at worst has a stray folder or no store yet.
"""

import json
import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from madsrdf.errors import SiteError, cause_of
from madsrdf.linking.rules import rules_with
from madsrdf.mads.profile import Profile
from madsrdf.mapping.conventions.files import Table
from madsrdf.site import damage
from madsrdf.site.catalogue import database as catalogue
from madsrdf.site.catalogue import migrations
from madsrdf.site.catalogue.database import Database, DatabaseError
from madsrdf.site.catalogue.tables import changes, meta, records
from madsrdf.site.catalogue.transactions import transaction
from madsrdf.site.conventions import NO_CONVENTIONS, NamedConventions, keep_in_site, own_conventions
from madsrdf.site.export.about import imprint
from madsrdf.site.load.change import Change
from madsrdf.site.load.workers import Workers
from madsrdf.site.lock import locked
from madsrdf.site.secrecy import check_withholding
from madsrdf.site.settings import FILE_NAME as SETTINGS_FILE
from madsrdf.site.settings import PENDING_NAME as PENDING_SETTINGS
from madsrdf.site.settings import Settings, read_settings, stage_base, stated_names, use_staged
from madsrdf.site.sparql import building, snapshots
from madsrdf.site.stamping import SAVING_FILE, stamp
from madsrdf.site.summary import Reporter

DUMPS_FOLDER = "dumps"

# Raise this with any change to what is derived from a record: each site then makes its triples again.
DERIVATION = 3


@contextmanager
def writing(
    directory: Path,
    reporter: Reporter,
    workers: Workers,
    *,
    base: str = "",
    rebuild: bool = False,
    dry_run: bool = False,
    even_a_replica: bool = False,
    named: NamedConventions = NO_CONVENTIONS,
) -> Iterator[Change]:
    """`base` may differ from the site's only while it is empty, or for a rebuild."""
    try:
        with locked(directory):
            if read_settings(directory).read_only and not even_a_replica:
                raise SiteError(f"{directory} is a read-only replica (read_only in {SETTINGS_FILE})")
            tidy(directory)
            settings = read_settings(directory)
            try:
                with transaction(directory, dry_run) as database:
                    migrations.migrate(database, reporter)  # only a dry run finds an older site here
                    conventions = own_conventions(directory) | named.tables()
                    change = _begin(directory, database, settings, conventions, base, rebuild, reporter, workers)
                    yield change
                    workers.close()
                    if not dry_run:
                        keep_in_site(directory, named)
                        _complete(directory, change, settings)
                with suppress(OSError):  # nothing was staged, or the next command will see to it
                    use_staged(directory)
            finally:
                with suppress(OSError, DatabaseError, SiteError):
                    tidy(directory)
    except (DatabaseError, OSError) as error:
        raise failure(directory, error) from None


def failure(directory: Path, error: DatabaseError | OSError) -> SiteError:
    if catalogue.is_damage(error):
        return damage.explained(directory, error)
    place = error.filename if isinstance(error, OSError) and error.filename else directory
    return SiteError(f"{place}: {cause_of(error)}; the site is as it was")


def profile_for(settings: Settings, conventions: Mapping[str, Table], stored: Profile | None) -> Profile:
    base, former = (stored.base, stored.former_bases) if stored else (settings.base_uri, ())
    return Profile(
        base=base,
        language=settings.language,
        withhold=list(settings.withhold),
        added_schemes=settings.schemes,
        former_bases=list(former),
        withhold_private=settings.withhold_private,
        membership=settings.membership,
        own_conventions=dict(sorted(conventions.items())),
    )


def is_outdated(database: Database, settings: Settings, conventions: Mapping[str, Table]) -> bool:
    """Whether the site's triples were made with other settings, or by a release that maps differently."""
    stored = meta.stored_profile(database)
    return stored is not None and (
        stored != profile_for(settings, conventions, stored)
        or meta.get(database, meta.DERIVATION) != _derivation(settings)
    )


def is_imprint_outdated(database: Database, settings: Settings) -> bool:
    """A new publisher or licence needs a new snapshot, but no record need be converted for it."""
    return (meta.get(database, meta.IMPRINT) or imprint(Settings())) != imprint(settings)


def check_base(directory: Path, database: Database, base: str) -> None:
    stored = meta.stored_profile(database)
    if stored and stored.base != base and records.last_id(database):
        raise SiteError(
            f"the URIs of {directory} begin with {stored.base}, not {base}. "
            f"To change every one of them, run: madsrdf rebuild --base-uri {base} --site {directory}"
        )


def _derivation(settings: Settings) -> str:
    return json.dumps([DERIVATION, settings.linking], sort_keys=True)


def _begin(
    directory: Path,
    database: Database,
    settings: Settings,
    conventions: Mapping[str, Table],
    base: str,
    rebuild: bool,
    reporter: Reporter,
    workers: Workers,
) -> Change:
    stored = meta.stored_profile(database)
    profile = profile_for(settings, conventions, stored)
    if not (directory / SETTINGS_FILE).exists():
        base = base or profile.base
    if stored:
        check_withholding(directory, stored, profile, reporter)
    if not (rebuild and base):
        check_base(directory, database, base or settings.base_uri)
    if (base := base or settings.base_uri) != profile.base:
        former = [*profile.former_bases, profile.base] if rebuild and stored else []
        profile = replace(profile, base=base, former_bases=[old for old in former if old != base])
    change = Change(database, profile, rules_with(settings.linking), reporter, workers)
    has_changed = is_outdated(database, settings, conventions)
    if change.first_new > 1 and (rebuild or has_changed):
        if stored and not rebuild:
            reporter.warning(
                f"{_what_changed(database, stored, profile)} has changed, so every record is converted again"
            )
        change.rederive(may_alter_some=stored is not None and stored.base == profile.base and has_changed)
    return change


def _what_changed(database: Database, stored: Profile, profile: Profile) -> str:
    if json.loads(meta.get(database, meta.DERIVATION))[0] != DERIVATION:
        return "madsrdf"
    return SETTINGS_FILE if stored.own_conventions == profile.own_conventions else "A convention of the site"


def _complete(directory: Path, change: Change, settings: Settings) -> None:
    """All that must be on disk, or in the transaction, before it commits."""
    database, profile = change.database, change.profile
    previous = meta.get(database, meta.SNAPSHOT)
    made_with = meta.stored_profile(database), meta.get(database, meta.DERIVATION)
    has_new_settings = made_with != (profile, _derivation(settings))
    # The name is never used twice, even by a site that was restored from a backup, so caches can trust it.
    generation = f"{int(meta.get(database, meta.GENERATION).partition('-')[0] or 0) + 1}-{secrets.token_hex(4)}"
    if has_new_imprint := is_imprint_outdated(database, settings):
        meta.put(database, meta.IMPRINT, imprint(settings))
    has_new_snapshot = len(change.changed) > 0 or change.is_rebuild or has_new_imprint
    if has_new_snapshot:
        stores = directory / snapshots.FOLDER
        if settings.embedded_store and previous and snapshots.is_present(stores / previous):
            catalogue.limit_cache(database, 128)  # Oxigraph needs the memory now
            building.write_snapshot(stores / generation, stores / previous, change)
        meta.put(database, meta.PREVIOUS_SNAPSHOT, previous)
        meta.put(database, meta.SNAPSHOT, generation)
    # A rebuild under the same settings gives the same triples, and is no news to anyone.
    if len(change.changed) and (has_new_settings or not change.is_rebuild):
        change.time = stamp(directory, database)
        meta.put(database, meta.MODIFIED, change.time)
        changes.log(database, change.time, change.activities())
    if has_new_snapshot or has_new_settings or (database.total_changes and not change.is_idle):
        meta.put(database, meta.GENERATION, generation)
        meta.put(database, meta.PROFILE, profile.as_text())
        meta.put(database, meta.DERIVATION, _derivation(settings))
    if settings.base_uri != profile.base or not stated_names(directory):
        stage_base(directory, profile.base)
    change.reporter.stage("Saving", None)


def leftovers(directory: Path, database: Database | None) -> list[Path]:
    """The snapshot before the current one is not among them, for queries that began before the switch."""
    kept = [meta.get(database, name) for name in (meta.SNAPSHOT, meta.PREVIOUS_SNAPSHOT)] if database else []
    return [
        *snapshots.all_but(directory / snapshots.FOLDER, kept if read_settings(directory).embedded_store else ()),
        *snapshots.all_but(directory / DUMPS_FOLDER, kept[:1]),
        *filter(os.path.exists, (directory / name for name in (catalogue.PENDING_NAME, PENDING_SETTINGS, SAVING_FILE))),
    ]


def tidy(directory: Path) -> None:
    """Only with the lock. What cannot be removed now, because Windows holds it open, goes next time."""
    stored = None
    if (directory / catalogue.FILE_NAME).exists():
        with closing(catalogue.connect(directory, may_be_older=True)) as database:
            stored, found = meta.stored_profile(database), leftovers(directory, database)
    else:
        found = leftovers(directory, None)
    # Staged settings mean that a writer stopped near its commit. On either side, the catalogue is right.
    if stored and directory / PENDING_SETTINGS in found:
        stage_base(directory, stored.base)
        use_staged(directory)
    for path in found:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            with suppress(OSError):
                path.unlink()
