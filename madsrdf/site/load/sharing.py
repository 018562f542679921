"""Letting the worker processes read a catalogue for themselves.

Other processes see only what is committed. A site's change must commit whole, and a view of a site must not move, so
those are read by the process that holds them. A new catalogue is nobody's until it is finished, and can be shared.
So can a site as it was before a change, for the writer's lock holds it still.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeVar

from madsrdf.site.batches import batches
from madsrdf.site.catalogue import transactions
from madsrdf.site.catalogue.database import Database, path_of
from madsrdf.site.catalogue.tables.authorities import reading_crowds_once
from madsrdf.site.load.workers import Workers

Found = TypeVar("Found")
Result = TypeVar("Result")
Reading = Callable[[Database, list[int]], Found]

_RECORDS_IN_A_WAVE = 50_000


def read_between_writes(
    database: Database, read: Reading[Found], ids: Iterable[int], size: int, workers: Workers
) -> Iterator[tuple[list[int], Found]]:
    """Each batch of ids with what `read` finds. Workers do not see what the caller writes during a wave of batches."""
    read = reading_crowds_once(read)
    for wave in batches(ids, _RECORDS_IN_A_WAVE):
        if path := _shared(database, workers):
            with transactions.held_in_memory(database):
                yield from workers.map(partial(_read_at, path, read), batches(wave, size))
        else:
            yield from ((batch, read(database, batch)) for batch in batches(wave, size))


def read_ahead_of_writes(
    database: Database, read: Reading[Found], ids: Iterable[int], size: int, workers: Workers
) -> Iterator[tuple[list[int], Found]]:
    """Each batch with what `read` finds, for a change whose writes for one batch do not bear on another."""
    read = reading_crowds_once(read)
    if workers.count > 1 and not database.total_changes and not transactions.is_new(database):
        return workers.map(partial(_read_at, path_of(database), read), batches(ids, size))
    return ((batch, read(database, batch)) for batch in batches(ids, size))


def read_and_work(
    database: Database,
    read: Reading[Found],
    work: Callable[[Found], Result],
    ids: Iterable[list[int]],
    workers: Workers,
) -> Iterator[Result]:
    """What the workers make of each batch, for a caller that does not write."""
    if path := _shared(database, workers):
        return (result for _, result in workers.map(partial(_work_at, path, read, work), ids))
    return (result for _, result in workers.map(work, (read(database, batch) for batch in ids)))


def _shared(database: Database, workers: Workers) -> str:
    """Commits a new catalogue and gives its path, if there are workers on this machine to read it."""
    if not workers.are_at_hand or not transactions.is_new(database):
        return ""
    database.commit()
    transactions.begin(database)
    return path_of(database)


def _read_at(path: str, read: Reading[Found], ids: list[int]) -> Found:
    with transactions.reading_at(path) as database:
        return read(database, ids)


def _work_at(path: str, read: Reading[Found], work: Callable[[Found], Result], ids: list[int]) -> Result:
    return work(_read_at(path, read, ids))
