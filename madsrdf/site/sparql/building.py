"""Making a snapshot: from all the records, or from the last snapshot and a change."""

import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from pyoxigraph import Store

from madsrdf.linking.codes import Origin
from madsrdf.mads.profile import Profile
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.database import Database, path_of
from madsrdf.site.catalogue.tables.records import last_id
from madsrdf.site.load.change import Change
from madsrdf.site.load.workers import Workers
from madsrdf.site.record_ids import RecordIds
from madsrdf.site.sparql import filling, snapshots, soundness
from madsrdf.site.sparql.own_triples import replace_own_triples
from madsrdf.site.summary import Reporter

# Bulk loading writes whole files, which pays only for many records.
_BULK_RECORDS = 500
_PART_RECORDS = 2000
# Oxigraph holds about nine times a batch in memory. Smaller batches leave more files to merge.
_BATCH_BYTES, _BATCH_BYTES_OF_LINKS = 48 * 2**20, 8 * 2**20
_SECONDS_OF_CALM = 1


def build_snapshot(target: Path, database: Database, profile: Profile, reporter: Reporter, workers: Workers) -> None:
    """With more than one worker, the catalogue must have been committed."""
    total = last_id(database)

    def parts(folder: Path) -> Iterator[filling.Part]:
        write = partial(filling.write_part, database, profile.base, folder, RecordIds())
        if workers.count > 1:
            write = partial(filling.write_part_of, path_of(database), profile.base, folder)
        for ids, part in workers.map(write, batches(range(1, total + 1), _PART_RECORDS)):
            yield part
            reporter.advance(len(ids))

    with _remedy_for_damage(), snapshots.pending(target) as folder:
        store = Store(str(folder))
        reporter.stage("Storing triples", total)
        filling.insert(store, parts(folder), total >= _BULK_RECORDS, _BATCH_BYTES)
        replace_own_triples(store, folder, database, profile)
        store.flush()
        reporter.stage("Merging the store's files", None)
        _merge_all(store)
        del store  # a store has no close()


def write_snapshot(target: Path, previous: Path, change: Change) -> None:
    """The previous snapshot with the changed records' triples replaced, or a new one if that is less work.

    Nothing is made from a damaged snapshot. The site then has no store, and gets one after its commit.
    """
    replaced = RecordIds()
    replaced.update(one for one in change.changed if one < change.first_new and one not in change.only_gained)
    if change.is_rebuild or len(replaced) > max(last_id(change.database) // 5, 100):
        build_snapshot(target, change.database, change.profile, change.reporter, Workers())
        return
    if not (fault := soundness.fault(previous)):
        try:
            with snapshots.pending(target, previous) as folder:
                _change_copy(previous, folder, change, replaced)
        except RuntimeError as error:  # Oxigraph's for damage, and not for a full disk
            fault = str(error)
    if fault:
        change.reporter.warning(remaking(fault))


def remaking(fault: str) -> str:
    return f"The triple store is damaged ({fault}), so it is made again from the catalogue."


def _change_copy(previous: Path, folder: Path, change: Change, replaced: RecordIds) -> None:
    database, base, count = change.database, change.profile.base, len(change.changed)
    snapshots.share_files(previous, folder)
    store = Store(str(folder))

    def parts() -> Iterator[filling.Part]:
        for ids in batches(change.changed, _PART_RECORDS):
            part = filling.write_part(database, base, folder, change.only_gained, ids)
            filling.remove(store, database, base, part.to_remove, change.first_new)
            yield part
            change.reporter.advance(len(ids))

    filling.remove(store, database, base, replaced, change.first_new)
    change.reporter.stage("Storing triples", count)
    batch_bytes = _BATCH_BYTES if change.run.origin is Origin.LOAD else _BATCH_BYTES_OF_LINKS
    filling.insert(store, parts(), count >= _BULK_RECORDS, batch_bytes)
    replace_own_triples(store, folder, database, change.profile)
    store.flush()
    if count >= _BULK_RECORDS:
        _let_merge(folder)


@contextmanager
def _remedy_for_damage() -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:
        raise OSError(f"the triple store is damaged ({error}); make it again with madsrdf rebuild") from None


def _merge_all(store: Store) -> None:
    """Leaves RocksDB's upper levels empty, so that merging the files of small changes into them costs little.

    It can take minutes, and only a thread that waits in Python hears Ctrl-C.
    """
    done: Future[None] = Future()

    def merge() -> None:
        try:
            store.optimize()
            done.set_result(None)
        except (OSError, RuntimeError) as error:
            done.set_exception(error)

    thread = threading.Thread(target=merge, daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(0.2)
    done.result()


def _let_merge(snapshot: Path) -> None:
    """RocksDB merges loaded files in the background, and gives up when it is closed.

    It would begin again at every small change, until their files were so many that it made one of them wait.
    """
    before, sizes = None, _table_sizes(snapshot)
    while sizes != before:
        time.sleep(_SECONDS_OF_CALM)
        before, sizes = sizes, _table_sizes(snapshot)


def _table_sizes(snapshot: Path) -> list[int]:
    sizes = []
    for table in snapshot.glob("*.sst"):
        with suppress(FileNotFoundError):
            sizes.append(table.stat().st_size)
    return sorted(sizes)
