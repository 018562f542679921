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
from queue import SimpleQueue
from typing import NamedTuple

import psutil
from pyoxigraph import NamedNode, QueryBoolean, QueryResultsFormat, QuerySolutions, QueryTriples, RdfFormat, Store

from madsrdf.errors import NoStoreError, QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.external import query
from madsrdf.site.sparql.guard import guarded, refusal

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


Result = QuerySolutions | QueryBoolean | QueryTriples
EMBEDDED, EXTERNAL = "embedded", "external"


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
    """Given only while that store is in step with the snapshot."""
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
    try:
        return Store.read_only(snapshot) if snapshot else Store()
    except (OSError, RuntimeError):
        raise NoStoreError from None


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
        raise QueryError(f"the query cannot be run: {error}") from None


def answer(store: Store, request: Request) -> Answer:
    if request.external_store and not (request.default_graphs or request.named_graphs):
        # On no data, our own parser refuses what it would refuse anyway, and tells what kind of query this is.
        kind = evaluate(Store(), request)
        found = query.result(request.external_store, request.query, kind, request.seconds, request.max_bytes)
        if found is not None:
            return Answer(*serialised(found, request), EXTERNAL)
    return Answer(*serialised(evaluate(store, request), request), EMBEDDED)


def serialised(result: Result, request: Request) -> tuple[str, bytes]:
    """The whole result or an error, never a part that could pass for the whole."""
    is_graph = isinstance(result, QueryTriples)
    media_type = request.graph_type if is_graph else request.result_type
    if media_type is None:
        raise QueryError(f"this result can be had as {', '.join(GRAPH_FORMATS if is_graph else RESULT_FORMATS)}", 406)
    output = _Bounded(request.max_bytes)
    try:
        if isinstance(result, QueryTriples):
            result.serialize(output, GRAPH_FORMATS[media_type])
        else:
            result.serialize(output, RESULT_FORMATS[media_type])
    except (OSError, RuntimeError) as error:
        if not output.is_overfull:
            raise QueryError(f"the query failed: {error}") from None
    if output.is_overfull:
        megabytes = request.max_bytes // 2**20
        raise QueryError(f"the result is larger than the limit of {megabytes} MB; add LIMIT, or take a dump", 413)
    return media_type, output.getvalue()


def _listen(requests: SimpleQueue[bytes]) -> None:
    """The input ends when the server does, however that came about, and a running query must end with it."""
    for line in sys.stdin.buffer:
        requests.put(line)
    os._exit(0)


def _send(*parts: bytes) -> None:
    sys.stdout.buffer.writelines(parts)
    sys.stdout.buffer.flush()


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Look-ups come before queries. A server whose priority is lower still may not raise it.
    with suppress(psutil.AccessDenied):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 5))
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    _send(b"\n")
    snapshot, store = None, Store()
    with open(os.devnull, "w") as nowhere:
        while True:
            request = Request(*json.loads(requests.get()))
            # The server stops a late query. This timer needs no GIL, and ends one whose server has failed to.
            faulthandler.dump_traceback_later(request.seconds + 2, exit=True, file=nowhere)
            try:
                if request.snapshot != snapshot:
                    store, snapshot = open_store(request.snapshot), request.snapshot
                media_type, body, source = answer(store, request)
                reply = Reply(len(body), media_type, source)
            except QueryError as error:
                body, reply = (
                    b"",
                    Reply(0, "", "", str(error), error.status, error.place, isinstance(error, NoStoreError)),
                )
            faulthandler.cancel_dump_traceback_later()
            _send(json.dumps(reply).encode() + b"\n", body)
            del body


if __name__ == "__main__":
    main()
