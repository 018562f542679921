"""A site's directory, and the ways into it: to load, to change, to read and to copy."""

import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from madsrdf.errors import ExternalStoreError, MadsrdfError, SiteBusyError, SiteError
from madsrdf.marc.streams import Source
from madsrdf.site import conventions, damage, indexing
from madsrdf.site.backup import back_up
from madsrdf.site.catalogue import database as catalogue
from madsrdf.site.catalogue import quality
from madsrdf.site.export import dumps
from madsrdf.site.load.change import Change
from madsrdf.site.load.inputs import listed
from madsrdf.site.load.loading import Load, LoadOptions
from madsrdf.site.load.workers import Workers
from madsrdf.site.lock import LOCK_FILE, locked
from madsrdf.site.quality import keeping
from madsrdf.site.read.view import View, Views
from madsrdf.site.settings import FILE_NAME as SETTINGS_FILE
from madsrdf.site.settings import PENDING_NAME as PENDING_SETTINGS
from madsrdf.site.settings import Settings, read_settings
from madsrdf.site.sparql import snapshots, soundness
from madsrdf.site.stamping import SAVING_FILE
from madsrdf.site.summary import Reporter, Summary
from madsrdf.site.upgrading import upgrade
from madsrdf.site.writing import (
    DUMPS_FOLDER,
    check_base,
    is_imprint_outdated,
    is_outdated,
    leftovers,
    tidy,
    writing,
)

PASSWORD_FILE = "password"
EDITORS_FOLDER = "editors"
TEMPLATES_FOLDER = "templates"
SESSIONS_FOLDER = "sessions"
SYNC_LOCK_FILE = "external-store.lock"
FETCHED_FOLDER = "fetched"
REFRESHES_FOLDER = "refreshes"

_OWN_FILES = (
    *(catalogue.FILE_NAME + suffix for suffix in ("", "-wal", "-shm")),
    *(catalogue.PENDING_NAME, SETTINGS_FILE, PENDING_SETTINGS, LOCK_FILE, PASSWORD_FILE, TEMPLATES_FOLDER),
    *(SYNC_LOCK_FILE, "external-store.nt", SESSIONS_FOLDER, conventions.FOLDER, FETCHED_FOLDER, REFRESHES_FOLDER),
    *(damage.NOTE_FILE, EDITORS_FOLDER, SAVING_FILE),
    *(quality.FILE_NAME + suffix for suffix in ("", "-wal", "-shm")),
)


class SiteDirectory:
    """A site by its path. Each command begins here."""

    def __init__(self, path: Path, reporter: Reporter | None = None, workers: int = 1, scheduler: str = "") -> None:
        self.path = path
        self.reporter = reporter or Reporter()
        self._workers = workers
        self._scheduler = scheduler

    @property
    def exists(self) -> bool:
        return (self.path / catalogue.FILE_NAME).exists()

    @property
    def has_settings(self) -> bool:
        return (self.path / SETTINGS_FILE).exists()

    @property
    def settings(self) -> Settings:
        return read_settings(self.path)

    def load(self, sources: Sequence[Source], options: LoadOptions, base: str = "", dry_run: bool = False) -> Summary:
        summary = self.publish(sources, options, base, dry_run)
        if not dry_run:
            self.update_stores()
        return summary

    def publish(self, sources: Sequence[Source], options: LoadOptions, base: str, dry_run: bool = False) -> Summary:
        """A load as far as its commit, from when URIs, search and dumps answer. `update_stores` does the rest."""
        sources = self.files_among(sources)
        with self.loading(options, base, dry_run) as change:
            return Load(change, options).run(sources)

    @contextmanager
    def loading(self, options: LoadOptions, base: str, dry_run: bool) -> Iterator[Change]:
        """The change in which a load is made, which makes the site if there is none."""
        if self.exists and not dry_run:
            upgrade(self.path, self.reporter)
        with ExitStack() as stack:
            path = self.path
            if dry_run and not self.exists:
                path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="madsrdf-")))
                if self.has_settings:
                    shutil.copy(self.path / SETTINGS_FILE, path)
                if (self.path / conventions.FOLDER).is_dir():
                    shutil.copytree(self.path / conventions.FOLDER, path / conventions.FOLDER)
            stack.enter_context(_made(path))
            workers = stack.enter_context(Workers(self._workers, self._scheduler))
            with writing(path, self.reporter, workers, base=base, dry_run=dry_run, named=options.conventions) as change:
                yield change

    def files_among(self, sources: Sequence[Source]) -> list[Source]:
        """The sources without the site's own files, for the site may lie in a folder that is loaded."""
        home = self.path.resolve()
        own = {home / name for name in _OWN_FILES}
        own.update(found for name in (snapshots.FOLDER, DUMPS_FOLDER) for found in snapshots.all_but(home / name, ()))

        def is_own(path: Path) -> bool:
            real = Path(os.path.realpath(path))
            return real in own or not own.isdisjoint(real.parents)

        return listed(sources, is_own)

    def rebuild(self, base: str = "") -> int:
        """Returns how many records the site has."""
        with self.changing(base=base, rebuild=True) as change:
            return change.first_new - 1

    @contextmanager
    def changing(self, *, base: str = "", rebuild: bool = False, dry_run: bool = False) -> Iterator[Change]:
        catalogue.connect(self.path, may_be_older=True).close()
        if not dry_run:
            upgrade(self.path, self.reporter)
        with (
            Workers(self._workers, self._scheduler) as workers,
            writing(self.path, self.reporter, workers, base=base, rebuild=rebuild, dry_run=dry_run) as change,
        ):
            yield change
        if not dry_run:
            self.update_stores()

    @property
    def lacks_store(self) -> bool:
        return indexing.lacks_store(self.path)

    def index(self, is_thorough: bool = False) -> bool:
        """Build the embedded triple store. Returns whether the site lacked it, or had a damaged one."""
        if is_thorough:
            self.read_store()
        return indexing.index(self.path, self.reporter, self._workers)

    def read_store(self) -> None:
        """Read all of the embedded triple store, so that any damage to it is known from then on."""
        with self.view() as view:
            snapshot = Path(view.snapshot_path)
        if view.snapshot and snapshots.is_present(snapshot):
            soundness.thorough_fault(snapshot, self.reporter)

    def update_stores(self) -> None:
        """What follows a commit. The change stands if this fails, so a failure is only a warning."""
        keeping.after_change(self.path, self.reporter)
        try:
            with suppress(SiteBusyError):  # the writer that has come between will see to it
                self.index()
        except MadsrdfError as error:
            self.reporter.warning(f"{error}. The records are published; for SPARQL, run: madsrdf index")
        self._sync_if_possible()

    def sync(self) -> int:
        """Returns how many changes the external store was sent."""
        from madsrdf.site.sparql.external.client import ExternalClient
        from madsrdf.site.sparql.external.store import ExternalStore

        settings = self.settings
        if not settings.external_store or settings.read_only:
            raise SiteError(f"{self.path / SETTINGS_FILE} has no [external_store], or is that of a read-only replica")
        with FileLock(self.path / SYNC_LOCK_FILE), closing(Views(self.path)) as views, views.view() as view:
            return ExternalStore(ExternalClient(settings.external_store)).catch_up(view, self.reporter)

    def _sync_if_possible(self) -> None:
        try:
            if self.settings.external_store:
                self.sync()
        except ExternalStoreError as error:
            self.reporter.warning(f"{error}. The site itself is whole; madsrdf sync, or the server, will catch up")

    def refresh(self, base: str = "") -> None:
        """Bring the site into line with its settings, so that nothing newly withheld is published."""
        upgrade(self.path, self.reporter)
        with damage.explaining(self.path), closing(catalogue.connect(self.path)) as database:
            if leftovers(self.path, database) and not self.settings.read_only:
                with suppress(SiteBusyError, OSError), locked(self.path, patience=0):
                    tidy(self.path)
            has_final_base = self.has_settings and not (self.path / PENDING_SETTINGS).exists()
            settings = self.settings
            if base or has_final_base:
                check_base(self.path, database, base or settings.base_uri)
            has_old_triples = is_outdated(database, settings, conventions.own_conventions(self.path))
            has_old_imprint = is_imprint_outdated(database, settings)
        is_read_only = settings.read_only or not os.access(self.path, os.W_OK)
        if not has_old_triples:
            if has_old_imprint and not is_read_only:
                with suppress(SiteBusyError), self.changing():  # the load that is running will see to it
                    pass
            return
        if is_read_only:
            raise SiteError(
                f"{self.path} is a read-only copy whose triples were made with other settings or by an older madsrdf; "
                f"copy it again, or as a user who may write there run: madsrdf upgrade --site {self.path}"
            )
        with self.changing():
            pass

    def upgrade(self) -> bool:
        """Bring even a replica up to date with this madsrdf. Returns whether there was anything to do."""
        was_older = upgrade(self.path, self.reporter, is_asked_for=True)
        with closing(catalogue.connect(self.path)) as database:
            if not is_outdated(database, self.settings, conventions.own_conventions(self.path)):
                return was_older
        with Workers(self._workers) as workers, writing(self.path, self.reporter, workers, even_a_replica=True):
            pass
        self.index()
        return True

    def view_of(self, change: Change) -> View:
        """The site as a change has left it so far, which for a dry run is all that there will be to see."""
        return View(self.path, change.database)

    @contextmanager
    def view(self) -> Iterator[View]:
        self.refresh()
        with damage.explaining(self.path), closing(Views(self.path)) as views, views.view() as view:
            yield view

    def dump(self, format_name: str, scheme: str = "", only: str = "") -> Iterator[bytes]:
        dumps.check_choice(format_name, scheme, only)
        with self.view() as view, Workers(self._workers) as workers:
            parts = [dumps.ALL, dumps.BIBS, *view.schemes()]
            part = scheme if scheme in parts else view.profile.schemes.for_code(scheme).name if scheme else dumps.ALL
            if part not in parts:
                raise SiteError(f'the site has no scheme "{scheme}"; it has {", ".join(parts[1:])}')
            yield from dumps.dump(view.database, view.profile, format_name, part, workers, self.reporter, only)

    def backup(self, target: Path) -> None:
        operators_files = (SETTINGS_FILE, PASSWORD_FILE, EDITORS_FOLDER, TEMPLATES_FOLDER, conventions.FOLDER)
        back_up(self.path, target, operators_files, self.reporter)


@contextmanager
def _made(path: Path) -> Iterator[None]:
    """The directory, of which nothing is left if it was made for a first load that fails."""
    missing = [folder for folder in (path, *path.parents) if not os.path.exists(folder)]
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SiteError(f"{path} cannot be made a site: {error.strerror}") from None
    try:
        yield
    except BaseException:
        if not (path / catalogue.FILE_NAME).exists():
            with suppress(OSError, SiteBusyError):
                with locked(path, patience=0), suppress(OSError):  # on Windows the lock removes its own file
                    (path / LOCK_FILE).unlink()
                for folder in missing:
                    folder.rmdir()
        raise
