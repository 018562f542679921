"""Running a query within the server's limits or in this process with none, and printing its result."""

import os
import signal
import sys
import threading
from pathlib import Path

from pyoxigraph import (
    Literal,
    NamedNode,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    parse,
    parse_query_results,
    serialize,
)

from madsrdf.cli.output import write_rows
from madsrdf.errors import QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.settings import Settings
from madsrdf.site.sparql.pool import QueryPool
from madsrdf.site.sparql.worker import Graph, Request, Result, open_store, result_of


def query_text(given: str) -> str:
    if given != "-" and not os.path.isfile(given):
        return given
    data = sys.stdin.buffer.read() if given == "-" else Path(given).read_bytes()
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise QueryError(f"{given}: the query is not in UTF-8") from None


def print_results(request: Request, format_name: str, limits: Settings | None) -> None:
    # Python acts on Ctrl-C only between its own instructions, and a query is one long instruction.
    is_main = threading.current_thread() is threading.main_thread()
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL) if is_main else None
    try:
        _print(_limited(request, limits) if limits else result_of(open_store(request.snapshot), request), format_name)
    except RuntimeError as error:
        raise QueryError(f"the query failed: {error}") from None
    finally:
        if handler:
            signal.signal(signal.SIGINT, handler)


def _limited(request: Request, limits: Settings) -> Result:
    table, graph = QueryResultsFormat.JSON, RdfFormat.N_TRIPLES
    try:
        answer = QueryPool(limits).run(request._replace(result_type=table.media_type, graph_type=graph.media_type))
    except QueryError as error:
        if " limit of " not in str(error):
            raise
        raise QueryError(
            f"{error}. To let it run, add --no-limits. If the query is a simple one, the triple store may be damaged: "
            "madsrdf index reads it, and rebuilds it if so"
        ) from None
    if answer.media_type == graph.media_type:
        return [quad.triple for quad in parse(answer.body, graph, lenient=True)]
    return parse_query_results(answer.body, table)


def _print(result: Result, format_name: str) -> None:
    output = sys.stdout.buffer
    if not isinstance(result, QuerySolutions | QueryBoolean):
        _print_triples(result, format_name)
    elif format_name == "json":
        result.serialize(output, QueryResultsFormat.JSON)
        output.write(b"\n")
    elif isinstance(result, QueryBoolean):
        output.write(b"true\n" if result else b"false\n")
    else:
        columns = [variable.value for variable in result.variables]
        write_rows(columns, ([_text(term) for term in solution] for solution in result), format_name)


def _print_triples(triples: Graph, format_name: str) -> None:
    if format_name == "csv":
        write_rows(("subject", "predicate", "object"), ([_text(term) for term in triple] for triple in triples), "csv")
    elif format_name == "json":
        serialize(triples, sys.stdout.buffer, RdfFormat.JSON_LD)
    else:
        serialize(triples, sys.stdout.buffer, RdfFormat.TURTLE, prefixes=PREFIXES)


def _text(term: object) -> str:
    if isinstance(term, NamedNode | Literal):
        return term.value
    return "" if term is None else str(term)
