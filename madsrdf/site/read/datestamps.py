"""Records with the time of their last change, listed so that a load between two pages loses none of them."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from madsrdf.site.catalogue.rows import LoggedChange, Published
from madsrdf.site.catalogue.tables import changes, paths
from madsrdf.site.read.view import View


class Place(NamedTuple):
    """How far a list has come.

    A long list goes through the records by path, and then through what has been logged since it began.
    A short one only goes through the log.
    """

    entry: int
    """The entry of the log after which the list goes on."""
    is_by_path: bool = False
    record: int = 0
    """While it goes by path, the last record that was listed."""
    too_early: int = 0
    """While it goes by path, the last entry that is before the time asked for."""


class Datestamps:
    """The last entry of the log for each record, which the catalogue has no index for. It serves one thread at a time.

    The first load is never read: a record that has no later entry has the time of the first.
    """

    def __init__(self) -> None:
        self._last_entries = array("I")
        self._read = 0
        self._last_read: list[LoggedChange] = []

    def catch_up(self, view: View) -> None:
        """Before anything else is asked of this view."""
        if not self._read or view.changes_after(self._read - 1, 1) != self._last_read:  # as after a restore
            self._last_entries, self._read = array("I"), _last_until(view, time_of_entry(view, 1))
        last_entries = self._last_entries
        for entry, record in changes.records_after(view.database, self._read):
            if record >= len(last_entries):
                last_entries.frombytes(bytes(last_entries.itemsize * (record - len(last_entries) + 4096)))
            last_entries[record] = entry
        self._read = view.change_count()
        self._last_read = view.changes_after(self._read - 1, 1)

    def _last_entry(self, record: int) -> int:
        return self._last_entries[record] if record < len(self._last_entries) else 0

    def of(self, view: View, record: Published) -> str:
        return time_of_entry(view, self._last_entry(record.id) or 1)

    def listed(self, view: View, folder: str, until: str, place: Place) -> Iterator[tuple[Published, Place]]:
        """The records after a place, each with its own. `folder` is what their paths begin with."""
        last = _last_until(view, until) if until else view.change_count()
        if place.is_by_path and place.too_early < (last_by_path := min(place.entry, last)):
            after = view.record_with_id(place.record).path if place.record else ""
            for record in paths.ids_under(view.database, folder, after):
                if place.too_early < (self._last_entry(record) or 1) <= last_by_path:
                    yield view.record_with_id(record), place._replace(record=record)
        for entry, record in changes.under_after(view.database, folder, place.entry, last):
            if self._last_entry(record) in (0, entry):
                yield view.record_with_id(record), Place(entry)


def beginning(view: View, folder: str, since: str, until: str) -> Place:
    """Of the two ways through the records, the shorter."""
    total = view.change_count()
    too_early = bisect_left(range(1, total + 1), since, key=partial(time_of_entry, view))
    in_folder = sum(
        counts.total
        for scheme, counts in view.counts().items()
        if (f"authorities/{scheme}/" if scheme else "bibs/").startswith(folder)
    )
    is_short = too_early and (_last_until(view, until) if until else total) - too_early < in_folder
    return Place(too_early) if is_short else Place(total, True, 0, too_early)


def time_of_entry(view: View, entry: int) -> str:
    return changes.time_of(view.database, entry)


def folders(view: View) -> list[str]:
    return list(paths.folders(view.database))


def _last_until(view: View, time: str) -> int:
    return bisect_right(range(1, view.change_count() + 1), time, key=partial(time_of_entry, view))
