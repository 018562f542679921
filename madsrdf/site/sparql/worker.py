"""The process in which SPARQL queries run, because killing it is the only way to stop one.

It writes an empty line when it is ready. Then it reads each request as a line of JSON, and answers with a line
of JSON followed by the result's bytes.
"""

import faulthandler
import io
import json
import os
import signal
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple

import psutil
from pyoxigraph import (
    NamedNode,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    QueryTriples,
    RdfFormat,
    Store,
    Triple,
    serialize,
)

from madsrdf.errors import NoStoreError, QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site import damage
from madsrdf.site.sparql import soundness
from madsrdf.site.sparql.external.client import ExternalClient
from madsrdf.site.sparql.external.query import ExternalQuery, too_large
from madsrdf.site.sparql.guard import guarded, refusal
from madsrdf.site.sparql.planning import planned

RESULT_FORMATS = {
    "application/sparql-results+json": QueryResultsFormat.JSON,
    "application/sparql-results+xml": QueryResultsFormat.XML,
    "text/csv": QueryResultsFormat.CSV,
    "text/tab-separated-values": QueryResultsFormat.TSV,
    "application/json": QueryResultsFormat.JSON,
    "application/xml": QueryResultsFormat.XML,
}
GRAPH_FORMATS = {
    "text/turtle": RdfFormat.TURTLE,
    "application/n-triples": RdfFormat.N_TRIPLES,
    "application/rdf+xml": RdfFormat.RDF_XML,
    "application/ld+json": RdfFormat.JSON_LD,
    "application/json": RdfFormat.JSON_LD,
    "application/xml": RdfFormat.RDF_XML,
    "text/plain": RdfFormat.N_TRIPLES,
}


Graph = QueryTriples | list[Triple]
Result = QuerySolutions | QueryBoolean | Graph
EMBEDDED, EXTERNAL = "embedded", "external"
_BAD_TABLE = "a query met a table that does not fit its checksum"


class Answer(NamedTuple):
    """A query's result in one media type, and which store gave it."""

    media_type: str
    body: bytes
    store: str


class Request(NamedTuple):
    """A query with all that a process needs to run it."""

    query: str
    base: str
    snapshot: str
    result_type: str | None
    graph_type: str | None
    """The media types in which the client takes a table and a graph, if it takes one at all."""
    default_graphs: Sequence[str] = ()
    named_graphs: Sequence[str] = ()
    external_store: Mapping[str, str] | None = None
    """If given, that store is asked in place of the snapshot."""
    directory: str = ""
    """The site's, for what a query asks of the catalogue."""
    seconds: float = 0
    max_bytes: int = 0


class Reply(NamedTuple):
    """The line that comes before a result's bytes, or that tells of an error."""

    length: int
    media_type: str
    store: str
    message: str = ""
    status: int = 200
    place: tuple[int, int] = (0, 0)
    lacks_store: bool = False


class _Bounded(io.BytesIO):
    """A buffer that refuses to grow past the limit on a result's size."""

    def __init__(self, max_bytes: int) -> None:
        super().__init__()
        self._max_bytes = max_bytes
        self.is_overfull = False

    def write(self, data: bytes) -> int:  # type: ignore[override]
        if self._max_bytes and self.tell() + len(data) > self._max_bytes:
            self.is_overfull = True
            raise OSError
        return super().write(data)


def open_store(snapshot: str) -> Store:
    if not snapshot:
        return Store()
    if not os.path.isdir(snapshot):
        raise NoStoreError
    if fault := soundness.fault(Path(snapshot)):
        raise soundness.refusal(fault)
    try:
        return Store.read_only(snapshot)
    except (OSError, RuntimeError):
        raise NoStoreError from None


def _failure(error: Exception, request: Request, words: str) -> QueryError:
    if request.snapshot and not request.external_store and soundness.is_corruption(error):
        damage.note(Path(request.snapshot), _BAD_TABLE)
        return soundness.refusal(_BAD_TABLE)
    return QueryError(f"{words}: {error}")


def evaluate(store: Store, request: Request) -> Result:
    has_dataset = bool(request.default_graphs or request.named_graphs)
    try:
        return store.query(
            guarded(request.query, request.base),
            base_iri=request.base,
            prefixes=PREFIXES,
            default_graph=[NamedNode(name) for name in request.default_graphs] if has_dataset else None,
            named_graphs=[NamedNode(name) for name in request.named_graphs] if has_dataset else None,
        )
    except SyntaxError as error:
        raise refusal(request.query, error) from None
    except (RuntimeError, ValueError) as error:
        raise _failure(error, request, "the query cannot be run") from None


def result_of(store: Store, request: Request) -> Result:
    """From the external store if the request names one, and else from `store`."""
    request = request._replace(query=planned(request.query, request.base, request.directory))
    if not request.external_store:
        return evaluate(store, request)
    evaluate(Store(), request)  # on no data, so that our own parser refuses what it would refuse anyway
    if request.default_graphs or request.named_graphs:
        raise QueryError("a dataset cannot be named for the external store, and the site has no named graphs")
    client = ExternalClient(request.external_store)
    return ExternalQuery(client, request.query, request.base, request.seconds, request.max_bytes).result()


def serialised(result: Result, request: Request) -> tuple[str, bytes]:
    """The whole result or an error, never a part that could pass for the whole."""
    is_graph = not isinstance(result, QuerySolutions | QueryBoolean)
    media_type = request.graph_type if is_graph else request.result_type
    if media_type is None:
        offered = ", ".join(GRAPH_FORMATS if is_graph else RESULT_FORMATS)
        raise QueryError(f"the result of this kind of query is available only as {offered}", 406)
    output = _Bounded(request.max_bytes)
    try:
        if isinstance(result, QuerySolutions | QueryBoolean):
            result.serialize(output, RESULT_FORMATS[media_type])
        else:
            serialize(result, output, GRAPH_FORMATS[media_type])
    except (OSError, RuntimeError) as error:
        if not output.is_overfull:
            raise _failure(error, request, "the query failed") from None
    if output.is_overfull:
        raise too_large(request.max_bytes)
    return media_type, output.getvalue()


def _listen(requests: SimpleQueue[bytes]) -> None:
    """The input ends when the server does, however that came about, and a running query must end with it."""
    for line in sys.stdin.buffer:
        requests.put(line)
    os._exit(0)


def _send(*parts: bytes) -> None:
    sys.stdout.buffer.writelines(parts)
    sys.stdout.buffer.flush()


def _identity(snapshot: str) -> tuple[str, int]:
    """A damaged snapshot is made again under the same name."""
    with suppress(OSError):
        return snapshot, os.stat(os.path.join(snapshot, "CURRENT")).st_mtime_ns
    return snapshot, 0


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Look-ups come before queries. A server whose priority is lower still may not raise it.
    with suppress(psutil.AccessDenied):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 5))
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    _send(b"\n")
    opened, store = None, Store()
    with open(os.devnull, "w") as nowhere:
        while True:
            request = Request(*json.loads(requests.get()))
            # The server stops a late query. This timer needs no GIL, and ends one whose server has failed to.
            faulthandler.dump_traceback_later(request.seconds + 2, exit=True, file=nowhere)
            try:
                if not request.external_store and (wanted := _identity(request.snapshot)) != opened:
                    store, opened = open_store(request.snapshot), wanted
                media_type, body = serialised(result_of(store, request), request)
                reply = Reply(len(body), media_type, EXTERNAL if request.external_store else EMBEDDED)
            except QueryError as error:
                if isinstance(error, NoStoreError):  # Windows could not replace files that are open
                    opened, store = None, Store()
                body, reply = (
                    b"",
                    Reply(0, "", "", str(error), error.status, error.place, isinstance(error, NoStoreError)),
                )
            faulthandler.cancel_dump_traceback_later()
            _send(json.dumps(reply).encode() + b"\n", body)
            del body


if __name__ == "__main__":
    main()
