"""Running a query in this process, without the server's limits, and printing its result."""

import os
import signal
import sys
import threading
from pathlib import Path

from pyoxigraph import Literal, NamedNode, QueryBoolean, QueryResultsFormat, QuerySolutions, RdfFormat, serialize

from madsrdf.cli.output import write_rows
from madsrdf.errors import QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.worker import Graph, Request, open_store, result_of


def query_text(given: str) -> str:
    if given != "-" and not os.path.isfile(given):
        return given
    data = sys.stdin.buffer.read() if given == "-" else Path(given).read_bytes()
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise QueryError(f"{given}: the query is not in UTF-8") from None


def print_results(request: Request, format_name: str) -> None:
    # Python acts on Ctrl-C only between its own instructions, and a query is one long instruction.
    is_main = threading.current_thread() is threading.main_thread()
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL) if is_main else None
    try:
        _print(request, format_name)
    except RuntimeError as error:
        raise QueryError(f"the query failed: {error}") from None
    finally:
        if handler:
            signal.signal(signal.SIGINT, handler)


def _print(request: Request, format_name: str) -> None:
    result, output = result_of(open_store(request.snapshot), request), sys.stdout.buffer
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
