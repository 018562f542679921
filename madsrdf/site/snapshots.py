"""The Oxigraph stores that SPARQL reads. Each is written once, by one change, and never again."""

import os
import shutil
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import pyoxigraph
from pyoxigraph import BlankNode, NamedNode, Quad, RdfFormat, Store

from madsrdf.iris import thing_path
from madsrdf.rdf.formats import batch as serialised
from madsrdf.site.catalogue import AMONG, Database, among, batches
from madsrdf.site.marks import Marks
from madsrdf.site.rendering import unfinished
from madsrdf.site.summary import Reporter

FOLDER = "triples"

# Bulk loading writes whole files, which pays only for many records; and it holds each batch in memory.
_BULK_RECORDS = 2000


def write_snapshot(
    directory: Path,
    name: str,
    previous: str,
    database: Database,
    base: str,
    dirty: Marks,
    first_new: int,
    threads: int,
    reporter: Reporter,
) -> None:
    """The previous snapshot with the dirty records' triples replaced, or a new one if that is less work."""
    target, source = directory / FOLDER / name, directory / FOLDER / previous
    target.parent.mkdir(exist_ok=True)
    replaced = sum(record < first_new for record in dirty)
    total: int = database.execute("SELECT coalesce(max(id), 0) FROM records").fetchone()[0]
    is_fresh = not previous or not (source / "CURRENT").is_file() or replaced > max(total // 5, 100)
    if not is_fresh:
        _share_files(source, target)
    store = Store(str(target))
    if not is_fresh:
        for ids in batches((record for record in dirty if record < first_new), 1000):
            for (path,) in database.execute(f"SELECT path FROM records WHERE id {AMONG}", among(ids)):
                for quad in list(_owned(store, subjects_of(base, path))):
                    store.remove(quad)
    records = range(1, total + 1) if is_fresh else dirty
    reporter.stage("Storing triples", len(records))
    _insert(store, database, base, records, threads, reporter)
    store.flush()


def subjects_of(base: str, path: str) -> list[str]:
    """A record's triples are those of these URIs and of the blank nodes that they lead to."""
    return [f"{base}/{path}"] if path.startswith("bibs/") else [f"{base}/{path}", f"{base}/{thing_path(path)}"]


def _owned(store: Store, uris: list[str]) -> Iterator[Quad]:
    waiting: list[NamedNode | BlankNode] = [NamedNode(uri) for uri in uris]
    seen = set()
    while waiting:
        for quad in store.quads_for_pattern(waiting.pop(), None, None, pyoxigraph.DefaultGraph()):
            yield quad
            if isinstance(node := quad.object, BlankNode) and node not in seen:
                seen.add(node)
                waiting.append(node)


def _insert(
    store: Store, database: Database, base: str, records: Iterable[int], threads: int, reporter: Reporter
) -> None:
    def insert(text: bytes, is_bulk: bool) -> None:
        (store.bulk_extend if is_bulk else store.extend)(pyoxigraph.parse(text, RdfFormat.N_TRIPLES, lenient=True))

    with ThreadPoolExecutor(threads) as pool:
        pending: deque[Future[None]] = deque()
        for ids in batches(records, _BULK_RECORDS):
            text = b"".join(
                serialised([record.triples(base) for record in unfinished(database, base, some)], "nt")
                for some in batches(ids, 100)
            )
            if len(pending) == threads:
                pending.popleft().result()
            pending.append(pool.submit(insert, text, len(ids) > _BULK_RECORDS // 4))
            reporter.advance(len(ids))
        for future in pending:
            future.result()


def _share_files(source: Path, target: Path) -> None:
    """The tables of a closed store never change, so two stores can have them as hard links."""
    target.mkdir()
    for file in source.iterdir():
        if file.suffix == ".sst":
            try:
                os.link(file, target / file.name)
                continue
            except OSError:
                pass  # a file system without hard links gets a copy
        if not file.name.startswith("LOG"):
            shutil.copyfile(file, target / file.name)


def remove_all_but(folder: Path, names: Iterable[str]) -> None:
    """What cannot be removed now, because Windows holds it open, goes next time."""
    kept = set(names)
    for found in folder.iterdir() if folder.is_dir() else ():
        if found.name not in kept:
            shutil.rmtree(found, ignore_errors=True)
