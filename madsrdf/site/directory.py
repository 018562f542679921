"""A site's directory, and the ways into it: to load, to change, to read and to copy."""

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from madsrdf.errors import SiteError
from madsrdf.marc.streams import Source
from madsrdf.site import catalogue, dumps, snapshots
from madsrdf.site.change import Change
from madsrdf.site.loading import Load, LoadOptions
from madsrdf.site.reading import View, Views
from madsrdf.site.settings import FILE_NAME as SETTINGS_FILE
from madsrdf.site.settings import Settings, read_settings
from madsrdf.site.summary import Reporter, Summary
from madsrdf.site.workers import Workers
from madsrdf.site.writing import check_base, is_outdated, locked, writing

PASSWORD_FILE = "password"
TEMPLATES_FOLDER = "templates"


class SiteDirectory:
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
        with ExitStack() as stack:
            path = self.path
            if dry_run and not self.exists:
                path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="madsrdf-")))
                if self.has_settings:
                    shutil.copy(self.path / SETTINGS_FILE, path)
            try:
                path.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise SiteError(f"{path} cannot be made a site: {error.strerror}") from None
            workers = stack.enter_context(Workers(self._workers, self._scheduler))
            with writing(path, self.reporter, workers, base=base, dry_run=dry_run) as change:
                return Load(change, options).run(sources, workers)

    def rebuild(self, base: str = "") -> int:
        """Returns how many records the site has."""
        with self.changing(base=base, rebuild=True) as change:
            return change.first_new - 1

    @contextmanager
    def changing(self, *, base: str = "", rebuild: bool = False, dry_run: bool = False) -> Iterator[Change]:
        catalogue.connect(self.path).close()
        with (
            Workers(self._workers, self._scheduler) as workers,
            writing(self.path, self.reporter, workers, base=base, rebuild=rebuild, dry_run=dry_run) as change,
        ):
            yield change

    def refresh(self, base: str = "") -> None:
        """Bring the site into line with its settings, so that nothing newly withheld is published."""
        with closing(catalogue.connect(self.path)) as database:
            settings = self.settings
            if base or self.has_settings:
                check_base(self.path, database, base or settings.base_uri)
            if not is_outdated(database, settings):
                return
        with self.changing():
            pass

    @contextmanager
    def view(self) -> Iterator[View]:
        self.refresh()
        with closing(Views(self.path)) as views, views.view() as view:
            yield view

    def dump(self, format_name: str, scheme: str = "") -> Iterator[bytes]:
        if format_name not in dumps.FORMATS:
            raise SiteError(f'"{format_name}" is not a format; the formats are {", ".join(dumps.FORMATS)}')
        with self.view() as view, Workers(self._workers) as workers:
            parts = [dumps.ALL, dumps.BIBS, *view.schemes()]
            part = scheme if scheme in parts else view.profile.schemes.for_code(scheme).name if scheme else dumps.ALL
            if part not in parts:
                raise SiteError(f'the site has no scheme "{scheme}"; it has {", ".join(parts[1:])}')
            yield from dumps.dump(view.database, view.profile, format_name, part, workers, self.reporter)

    def backup(self, target: Path) -> None:
        if target.exists() and (target.is_file() or any(target.iterdir())):
            raise SiteError(f"{target} is in use; a backup needs a new or empty directory")
        catalogue.connect(self.path).close()
        with locked(self.path), closing(Views(self.path)) as views, views.view() as view:
            target.mkdir(parents=True, exist_ok=True)
            for name in (
                SETTINGS_FILE,
                PASSWORD_FILE,
                TEMPLATES_FOLDER,
                f"{snapshots.FOLDER}/{view.snapshot}",
            ):
                if (source := self.path / name).is_dir():
                    shutil.copytree(source, target / name)
                elif source.exists():
                    shutil.copy2(source, target / name)
            # The catalogue comes last, so that a backup which was cut short is no site.
            pending = (target / catalogue.FILE_NAME).with_suffix(".new")
            try:
                with closing(sqlite3.connect(pending)) as copy:
                    view.database.backup(copy)
            except sqlite3.DatabaseError as error:
                raise SiteError(f"{target}: {error}; the backup is not complete") from None
            os.replace(pending, target / catalogue.FILE_NAME)
