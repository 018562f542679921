"""Keeping a triple store elsewhere in step with a site, through the Graph Store Protocol and SPARQL Update.

The store itself remembers how far through the site's log of changes it has come, and every step can be
repeated. So a store that was down, emptied or interrupted catches up, with nothing lost or doubled.
"""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from madsrdf.rdf.terms import ntriples
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.rows import Activity
from madsrdf.site.export.about import site_triples
from madsrdf.site.read.triples import stored_descriptions, written
from madsrdf.site.read.view import View
from madsrdf.site.sparql.external.client import ExternalClient
from madsrdf.site.sparql.external.notes import TO_DELETE, Notes
from madsrdf.site.sparql.snapshots import subjects_of
from madsrdf.site.summary import Reporter
from madsrdf.standards.iris import SUBDIVISION_SUFFIX

SENT_FILE = "external-store.nt"
"""The site's own triples as they were last sent. It is believed only if the store has noted its digest."""

_BATCH = 100


class Progress(NamedTuple):
    """How an external store stands to the site."""

    is_in_step: bool
    changes_behind: int


class ExternalStore:
    """The site's graph in an external store."""

    def __init__(self, client: ExternalClient) -> None:
        self._client = client
        self._graph = f"<{client.graph}>"
        self._notes = Notes(client)
        self._digests: dict[str, str] = {}

    def progress(self, view: View) -> Progress:
        position = None if self._notes.has_files() else self._notes.position(view)
        is_in_step = position == view.change_count() and self._notes.digest() == self._site_digest(view)
        return Progress(is_in_step, view.change_count() - (position or 0))

    def _site_digest(self, view: View) -> str:
        if view.snapshot not in self._digests:
            self._digests = {view.snapshot: _digest(_site_triples(view))}
        return self._digests[view.snapshot]

    def catch_up(self, view: View, reporter: Reporter) -> int:
        """Returns how many changes were sent. Only one process may do this at a time."""
        self._notes.accept_files(view)
        start, last = self._notes.position(view), view.change_count()
        if start is None:
            self._client.update(f"CLEAR SILENT GRAPH {self._notes.graph}")
            self._client.update(f"CLEAR SILENT GRAPH {self._graph}")
            self._notes.set_position(view, start := 0)
        reporter.stage("Updating the external store", max(last - start, 0))
        for position in range(start, last, _BATCH):
            changes = view.changes_after(position, _BATCH)
            # The first batch may have been sent by a run that was stopped before it could note so.
            may_be_there = (Activity.UPDATE, Activity.DEPRECATE, Activity.DELETE)
            replaced = {change.path for change in changes if position == start or change.activity in may_be_there}
            # A new record may take over the URI of another's subdivision form.
            replaced.update(change.path for change in changes if change.path.endswith(SUBDIVISION_SUFFIX))
            self._remove(uri for path in replaced for uri in subjects_of(view.database, view.profile.base, path))
            records = stored_descriptions(
                view.database, sorted({change.record for change in changes}), view.profile.base
            )
            if text := written(records, view.profile.base, "nt"):
                self._client.post(text)
            self._notes.set_position(view, position + len(changes))
            reporter.advance(len(changes))
        self._send_site_triples(view)
        return max(last - start, 0)

    def _send_site_triples(self, view: View) -> None:
        text, noted, path = _site_triples(view), self._notes.digest(), view.directory / SENT_FILE
        if noted == _digest(text):
            return
        before = path.read_bytes() if path.is_file() else b""
        new, old = set(text.splitlines(True)), set(before.splitlines(True))
        self._notes.drop_digest()
        # Stores differ on when two literals are the same, so only triples of IRIs are deleted one by one.
        if noted == _digest(before) and not any(b'"' in line for line in old - new):
            for lines in batches(sorted(old - new), _BATCH):
                self._client.update(f"DELETE DATA {{ GRAPH {self._graph} {{ {b''.join(lines).decode()} }} }}")
            new -= old
        else:
            # A scheme or a term is never taken out of a site, so the new triples have all the subjects of the old.
            for subjects in batches(sorted({line[1 : line.index(b">")].decode() for line in new}), _BATCH):
                self._remove(subjects)
        for lines in batches(sorted(new), 100 * _BATCH):
            self._client.post(b"".join(lines))
        with suppress(OSError):  # the next sync then sends them all
            path.write_bytes(text)
        self._notes.add_digest(_digest(text))

    def _remove(self, subjects: Iterable[str]) -> None:
        """A blank node has no name that an update can use, so the records' nodes are first listed, level by level."""
        notes = self._notes.graph
        roots = " ".join(f"<{uri}> {TO_DELETE} 1 ." for uri in subjects)
        if not roots:
            return
        update, graph, listed = self._client.update, self._graph, f"GRAPH {notes} {{ ?s {TO_DELETE} ?level }}"
        update(f"INSERT DATA {{ GRAPH {notes} {{ {roots} }} }}")
        count, before = "", None
        while count != before:
            below = f"{listed} GRAPH {graph} {{ ?s ?p ?o }} FILTER(isBlank(?o))"
            update(f"INSERT {{ GRAPH {notes} {{ ?o {TO_DELETE} 1 }} }} WHERE {{ {below} }}")
            before, count = count, self._client.select(f"SELECT (COUNT(*) AS ?n) WHERE {{ {listed} }}")[0]
        # A store may cap the rows that one update sees, so it is repeated until nothing is left.
        for pattern, where in (
            (f"GRAPH {graph} {{ ?s ?p ?o }}", f"{listed} GRAPH {graph} {{ ?s ?p ?o }}"),
            (listed, listed),
        ):
            while self._client.select(f"SELECT ?s WHERE {{ {where} }} LIMIT 1"):
                update(f"DELETE {{ {pattern} }} WHERE {{ {where} }}")


def _site_triples(view: View) -> bytes:
    return ntriples(site_triples(view.database, view.profile)).encode()


def _digest(text: bytes) -> str:
    return hashlib.blake2b(text, digest_size=16).hexdigest()
