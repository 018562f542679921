"""A server's watch on the external store: whether it is in step, and helping it to catch up when it is not."""

import logging
import threading
from typing import NamedTuple

from madsrdf.errors import MadsrdfError
from madsrdf.site.catalogue.database import DatabaseError
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.read.view import Views
from madsrdf.site.sparql.external.client import ExternalClient
from madsrdf.site.sparql.external.store import ExternalStore

SECONDS_BETWEEN_LOOKS = 2
IN_STEP, BEHIND, DOWN = "in step", "behind", "down"

_LOG = logging.getLogger("madsrdf")
_FAULTS = (MadsrdfError, OSError, DatabaseError)


class Look(NamedTuple):
    """What was last seen of the store, and the snapshot that it was compared with."""

    state: str
    snapshot: str | None = None
    changes_behind: int | None = None


class StoreMonitor:
    """Looks at the external store every few seconds, on a thread of its own, and sends it changes on another."""

    def __init__(self, directory: SiteDirectory, views: Views) -> None:
        self._directory, self._views = directory, views
        self._settings = directory.settings
        self.last_look = Look(DOWN)
        self._has_looked, self._is_wanted = threading.Condition(), threading.Event()
        self._sender: threading.Thread | None = None
        self._reported: set[str] = set()
        if self._settings.external_store:
            self._store = ExternalStore(ExternalClient(self._settings.external_store))
            with self._has_looked:
                threading.Thread(target=self._follow, daemon=True).start()
                self._has_looked.wait(SECONDS_BETWEEN_LOOKS)

    def is_in_step(self, snapshot: str, patience: float = 0) -> bool:
        """With patience, it waits that many seconds for a store that is up to take a change that has just been made."""
        if patience and self.last_look[:2] != (IN_STEP, snapshot):
            self.look_now()
            with self._has_looked:
                self._has_looked.wait_for(lambda: self.last_look[:2] in ((IN_STEP, snapshot), (DOWN, None)), patience)
        return self.last_look[:2] == (IN_STEP, snapshot)

    def look_now(self) -> None:
        self._is_wanted.set()

    def _follow(self) -> None:
        while True:
            self._is_wanted.clear()
            look = self._look()
            with self._has_looked:
                self.last_look = look
                self._has_looked.notify_all()
            # A replica leaves the sending to the site that it copies.
            if look.state == BEHIND and not self._settings.read_only and not (self._sender and self._sender.is_alive()):
                self._sender = threading.Thread(target=self._send, daemon=True)
                self._sender.start()
            self._is_wanted.wait(SECONDS_BETWEEN_LOOKS)

    def _look(self) -> Look:
        try:
            with self._views.view() as view:
                is_in_step, changes_behind = self._store.progress(view)
        except _FAULTS as error:
            self._report(str(error))
            return Look(DOWN)
        if is_in_step and self._reported:
            self._reported.clear()
            _LOG.warning("the external store is in step again")
        elif not is_in_step and self.last_look.state != IN_STEP:  # to be behind for a moment after a load is no news
            self._report("the external store is behind the site, and answers no query until it has caught up")
        return Look(IN_STEP if is_in_step else BEHIND, view.snapshot, changes_behind)

    def _send(self) -> None:
        try:
            self._directory.sync()
            self.look_now()
        except _FAULTS as error:
            self._report(str(error))

    def _report(self, trouble: str) -> None:
        if trouble not in self._reported:
            self._reported.add(trouble)
            _LOG.warning("%s", trouble)
