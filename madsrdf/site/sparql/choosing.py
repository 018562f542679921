"""Which store answers a server's query: the external one if it can, or else the embedded one."""

import logging
from pathlib import Path

from madsrdf.errors import NoStoreError, QueryError
from madsrdf.site import damage
from madsrdf.site.read.view import View, Views
from madsrdf.site.settings import Settings
from madsrdf.site.sparql import readiness, snapshots, soundness
from madsrdf.site.sparql.external.client import ExternalClient
from madsrdf.site.sparql.external.monitor import DOWN, StoreMonitor
from madsrdf.site.sparql.external.store import ExternalStore
from madsrdf.site.sparql.pool import PoolBusyError, QueryPool
from madsrdf.site.sparql.worker import EMBEDDED, EXTERNAL, Answer, Request

BUILDING, WAITING, MISSING, OFF = "building", "waiting", "missing", "off"
NO_SPARQL = "this site does not offer SPARQL, as it has no triple store; its dumps have all of its triples"

_LOG = logging.getLogger("madsrdf")
_SECONDS_OF_PATIENCE, _RETRY_SECONDS = 3, 10
_MOST_TRIES = 3


def has_embedded_store(view: View, settings: Settings) -> bool:
    """An empty site has no snapshot, and needs none."""
    snapshot = Path(view.snapshot_path)
    return settings.embedded_store and (
        not view.snapshot or (snapshots.is_present(snapshot) and not damage.noted(snapshot))
    )


def why_not_embedded(view: View, settings: Settings) -> QueryError:
    if (
        view.snapshot
        and (cause := damage.noted(Path(view.snapshot_path)))
        and not readiness.is_being_built(view.directory)
    ):
        return soundness.refusal(cause)
    return readiness.why_missing(view.directory) if settings.embedded_store else QueryError(NO_SPARQL, 404)


def request_for_command(query: str, view: View, settings: Settings) -> Request:
    """A command asks the embedded store if there is one, since that needs no other machine."""
    request = Request(query, view.uri(""), view.snapshot_path, None, None, directory=str(view.directory))
    if has_embedded_store(view, settings):
        return request
    if not settings.external_store:
        raise why_not_embedded(view, settings)
    if not ExternalStore(ExternalClient(settings.external_store)).progress(view).is_in_step:
        raise NoStoreError("the external store is behind the site; run madsrdf sync")
    return request._replace(snapshot="", external_store=settings.external_store)


class Stores:
    """The stores that a server can ask."""

    def __init__(self, settings: Settings, views: Views, pool: QueryPool, monitor: StoreMonitor) -> None:
        self._settings, self._views, self._pool, self._monitor = settings, views, pool, monitor

    def state(self, view: View) -> str:
        """The store that would answer now, or why none would."""
        if self._monitor.is_in_step(view.snapshot):
            return EXTERNAL
        if has_embedded_store(view, self._settings) and not (
            view.snapshot and soundness.fault(Path(view.snapshot_path))
        ):
            return EMBEDDED
        if self._settings.embedded_store:
            return BUILDING if readiness.is_being_built(view.directory) else MISSING
        return WAITING if self._settings.external_store else OFF

    def check(self, view: View) -> None:
        """Raises the reason if no store can answer."""
        if has_embedded_store(view, self._settings):
            return
        if self._settings.external_store and self._monitor.is_in_step(view.snapshot, _SECONDS_OF_PATIENCE):
            return
        if self._settings.embedded_store or not self._settings.external_store:
            raise why_not_embedded(view, self._settings)
        cause = "does not answer" if self._monitor.last_look.state == DOWN else "is catching up with the site"
        raise NoStoreError(f"the external triple store {cause}; try again later", _RETRY_SECONDS)

    def answer(self, request: Request) -> Answer:
        """For the site as it is at one moment, which a load may make it necessary to choose again."""
        for tries_left in reversed(range(_MOST_TRIES)):
            with self._views.view() as view:
                self.check(view)
            has_embedded = has_embedded_store(view, self._settings)
            request = request._replace(base=view.uri(""), snapshot=view.snapshot_path, directory=str(view.directory))
            if not has_embedded or (tries_left and self._monitor.is_in_step(view.snapshot)):
                found = self._external_answer(request, has_embedded)
                # A sync follows a change, so while there has been none the store had no record in part.
                if found and self._is_current(view):
                    return found
            if has_embedded:
                try:
                    return self._pool.run(request)
                except NoStoreError:
                    # While the query waited its turn, two loads may have come and its snapshot gone.
                    if self._is_current(view):
                        raise
        raise NoStoreError("the site kept changing while the query ran; try again later", _RETRY_SECONDS)

    def _is_current(self, view: View) -> bool:
        with self._views.view() as now:
            return now.snapshot == view.snapshot

    def _external_answer(self, request: Request, has_embedded: bool) -> Answer | None:
        try:
            return self._pool.run(request._replace(external_store=self._settings.external_store))
        except PoolBusyError:
            raise
        except QueryError as error:
            if error.status >= 500:
                _LOG.warning(
                    "a query failed on the external store at %s: %s", self._settings.external_store["query"], error
                )
                self._monitor.look_now()
            if has_embedded:
                return None
            raise
