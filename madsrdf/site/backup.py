"""Copying a site, and reading the copy before it is called a backup."""

import os
import shutil
from collections.abc import Iterable
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from madsrdf.errors import SiteError
from madsrdf.site import damage
from madsrdf.site.catalogue import database as catalogue
from madsrdf.site.catalogue import integrity, quality
from madsrdf.site.catalogue.database import DamagedError, DatabaseError
from madsrdf.site.flushing import sync_folder
from madsrdf.site.lock import locked
from madsrdf.site.read.view import View, Views
from madsrdf.site.sparql import snapshots, soundness
from madsrdf.site.summary import Reporter
from madsrdf.site.writing import tidy

# It marks a folder that a backup was stopped in, which the next may clear.
UNFINISHED_FILE = "unfinished-backup"


def back_up(directory: Path, target: Path, operators_files: Iterable[str], reporter: Reporter) -> None:
    """An older site is copied as it is, so that it can be backed up before it is upgraded."""
    is_new, names = not target.exists(), list(operators_files)
    is_unfinished = (target / UNFINISHED_FILE).exists() and not (target / catalogue.FILE_NAME).exists()
    if not (is_new or is_unfinished) and (target.is_file() or any(target.iterdir())):
        raise SiteError(f"{target} is in use; a backup needs a new or empty directory")
    catalogue.connect(directory, may_be_older=True).close()
    with damage.explaining(directory), ExitStack() as stack:
        if os.access(directory, os.W_OK):
            stack.enter_context(locked(directory))
            tidy(directory)
        view = stack.enter_context(stack.enter_context(closing(Views(directory, may_be_older=True))).view())
        try:
            _clear(target, names)
            _copy(view, target, names, reporter)
        except BaseException as error:
            with suppress(OSError):
                _clear(target, names)
                (target / UNFINISHED_FILE).unlink()
                if is_new:
                    target.rmdir()
            if isinstance(error, DatabaseError | OSError | DamagedError):
                raise _failure(view, target, error, reporter) from None
            raise


def _failure(view: View, target: Path, error: Exception, reporter: Reporter) -> SiteError:
    if catalogue.is_damage(error):
        try:
            with damage.explaining(view.directory):
                integrity.check_truth(view.database, reporter)
        except DamagedError as found:
            return SiteError(f"{found}. No backup was made")
        return SiteError(f"{target}: the copy is damaged and the site is not, so check that disk; no backup was made")
    cause = error.args[0][0][2] if isinstance(error, shutil.Error) else error
    return SiteError(f"{target}: {cause}; the backup is not complete, and what was copied has been removed")


def _clear(target: Path, operators_files: list[str]) -> None:
    """Of only what a backup puts there."""
    databases = [name + end for name in (catalogue.PENDING_NAME, quality.FILE_NAME) for end in ("", "-wal", "-shm")]
    for name in (*operators_files, *databases, f"{catalogue.PENDING_NAME}-journal", snapshots.FOLDER):
        if (path := target / name).is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def _copy(view: View, target: Path, operators_files: list[str], reporter: Reporter) -> None:
    target.mkdir(parents=True, exist_ok=True)
    (target / UNFINISHED_FILE).touch()
    reporter.stage("Copying the catalogue", None)
    catalogue.copy_to(view.database, target / catalogue.PENDING_NAME)
    with closing(catalogue.opened(target / catalogue.PENDING_NAME)) as copy:
        integrity.check_truth(copy, reporter)
    for name in operators_files:
        if (source := view.directory / name).is_dir():
            shutil.copytree(source, target / name)
        elif source.exists():
            shutil.copy2(source, target / name)
    if view.snapshot and snapshots.is_present(Path(view.snapshot_path)):
        _copy_store(Path(view.snapshot_path), target, reporter)
    quality.copy_into(view.directory, target)
    # The catalogue gets its name last, so that a backup which was cut short is no site.
    catalogue.install(target)
    (target / UNFINISHED_FILE).unlink()


def _copy_store(snapshot: Path, target: Path, reporter: Reporter) -> None:
    """Damage to what can be made again must not stop a backup of the catalogue."""
    copy = target / snapshots.FOLDER / snapshot.name
    if not (fault := soundness.fault(snapshot)):
        reporter.stage("Copying the triple store", None)
        copy.mkdir(parents=True)
        for file in snapshot.iterdir():
            shutil.copyfile(file, copy / file.name)
        sync_folder(copy)
        fault = soundness.fault_of_copy(copy, snapshot, reporter)
    if fault:
        shutil.rmtree(copy, ignore_errors=True)
        reporter.warning(
            f"The triple store is damaged ({fault}), so the backup has none. "
            "Run madsrdf index on the site, and on the backup if you restore it."
        )
