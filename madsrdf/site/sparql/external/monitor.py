"""A server's watch on the external store: whether it is in step, and helping it to catch up when it is not."""

import logging
import threading
import time
from collections.abc import Mapping

from madsrdf.errors import MadsrdfError
from madsrdf.site.catalogue.database import DatabaseError
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.read.view import View, Views
from madsrdf.site.sparql.external.client import ExternalClient
from madsrdf.site.sparql.external.store import ExternalStore

SECONDS_BETWEEN_LOOKS = 2

_LOG = logging.getLogger("madsrdf")


class StoreMonitor:
    """Looks at the external store every few seconds, on a thread of its own."""

    def __init__(self, directory: SiteDirectory, views: Views) -> None:
        self._directory, self._views = directory, views
        self._settings = directory.settings
        self._snapshot_in_step: str | None = None
        self._trouble = ""
        if self._settings.external_store:
            self._store = ExternalStore(ExternalClient(self._settings.external_store))
            self._has_looked = threading.Event()
            threading.Thread(target=self._follow, daemon=True).start()
            self._has_looked.wait(SECONDS_BETWEEN_LOOKS)

    def settings_if_in_step(self, view: View) -> Mapping[str, str] | None:
        return self._settings.external_store if self._snapshot_in_step == view.snapshot else None

    def _follow(self) -> None:
        while True:
            try:
                # A replica leaves the sending to the site that it copies.
                if not self._look() and not self._settings.read_only:
                    self._directory.sync()
                    self._look()
                self._trouble = ""
            except (MadsrdfError, OSError, DatabaseError) as error:
                self._snapshot_in_step = None
                if str(error) != self._trouble:
                    _LOG.warning("%s; the embedded store answers meanwhile", error)
                self._trouble = str(error)
            self._has_looked.set()
            time.sleep(SECONDS_BETWEEN_LOOKS)

    def _look(self) -> bool:
        with self._views.view() as view:
            self._snapshot_in_step = view.snapshot if self._store.is_in_step(view) else None
        return self._snapshot_in_step is not None
