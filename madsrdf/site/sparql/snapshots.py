"""The folders of the Oxigraph stores that SPARQL reads. Each is written once, and never again."""

import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables.records import at
from madsrdf.site.flushing import sync_folder, sync_names
from madsrdf.site.sparql import checksums
from madsrdf.standards.iris import SUBDIVISION_SUFFIX, thing_path

FOLDER = "triples"
_NAME = re.compile(r"\d+-[0-9a-f]{8}")


def is_present(snapshot: Path) -> bool:
    return (snapshot / "CURRENT").is_file()


@contextmanager
def pending(target: Path, previous: Path | None = None) -> Iterator[Path]:
    """A folder to make a snapshot in. It gets the snapshot's name only when it is whole, and its store is closed."""
    folder = target.with_name(f"{target.name}.new")
    folder.mkdir(parents=True)
    yield folder
    checksums.write(folder, previous)
    sync_folder(folder)
    shutil.rmtree(target, ignore_errors=True)  # the remains of one that was lost or damaged
    folder.rename(target)
    sync_names(target.parent)


def subjects_of(database: Database, base: str, path: str) -> list[str]:
    """A record's triples are those of these URIs and of the blank nodes that they lead to."""
    if path.startswith("bibs/"):
        return [f"{base}/{path}"]
    as_subdivision = [] if at(database, path + SUBDIVISION_SUFFIX) else [path + SUBDIVISION_SUFFIX]
    return [f"{base}/{own}" for own in (path, thing_path(path), *as_subdivision)]


def share_files(source: Path, target: Path) -> None:
    """The tables of a closed store never change, so two stores can have them as hard links."""
    for file in source.iterdir():
        if checksums.is_table(file.name):
            try:
                os.link(file, target / file.name)
                continue
            except OSError:
                pass  # a file system without hard links gets a copy
        if not file.name.startswith("LOG"):
            shutil.copyfile(file, target / file.name)


def remove_all_but(folder: Path, names: Iterable[str]) -> None:
    for found in all_but(folder, names):
        shutil.rmtree(found, ignore_errors=True)


def all_but(folder: Path, names: Iterable[str]) -> list[Path]:
    """Only what is named as a snapshot: the site may be in a directory that has other things too."""
    kept = set(names)
    entries = folder.iterdir() if folder.is_dir() else ()
    return [found for found in entries if found.name not in kept and _NAME.match(found.name)]
