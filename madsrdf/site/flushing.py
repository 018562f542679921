"""Forcing files to the disk, so that a power cut cannot leave a name that points at nothing."""

import os
from contextlib import suppress
from pathlib import Path


def sync_file(path: Path) -> None:
    with path.open("r+b") as file:  # Windows syncs only what is open for writing
        os.fsync(file.fileno())


def sync_names(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network file systems cannot sync a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def sync_folder(folder: Path) -> None:
    """A file with a second name was synced under its first."""
    for path in folder.iterdir():
        if path.stat().st_nlink < 2:
            sync_file(path)
    sync_names(folder)
    sync_names(folder.parent)


def put_in_place(pending: Path, target: Path) -> None:
    sync_file(pending)
    os.replace(pending, target)
    sync_names(target.parent)
