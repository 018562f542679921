"""Answering a query from the external store, wherever that is certain to be safe and complete.

None, as a result, means that the embedded store should answer instead.
"""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import pyoxigraph
from pyoxigraph import Quad, QueryBoolean, QueryResultsFormat, QuerySolutions, QueryTriples, RdfFormat

from madsrdf.errors import ExternalStoreError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.external_client import RESULTS, ExternalClient

# Another parser may read a query otherwise than ours did, so this looks at the bare text and errs towards no.
_UNSAFE = re.compile(
    r"""service | define | (?<![b-df-z])(?:graph|from|base)  # other hosts, other graphs, the store's pragmas
    | bif: | sql: | openlinksw | \\u                         # its own functions, and spellings that hide them
    | <(?!https?://|urn:|[\s=?$\d("'+-])                     # an IRI that a prefix could complete
    | (?:>|:[\w.%\\-]*)(?:\s|\#[^\r\n]*)*\(                  # a call of a function by its IRI
    """,
    re.I | re.X,
)
_CAST = re.compile(r"(?<![\w.-])xsd:(?:integer|decimal|double|float|string|boolean|date|dateTime)\(")
_OWN_XSD = re.compile(rf"xsd:(?!\w|\s*<{re.escape(PREFIXES['xsd'])}>)")


def is_safe(query: str) -> bool:
    return not _UNSAFE.search(query if _OWN_XSD.search(query) else _CAST.sub("(", query))


def result(
    settings: Mapping[str, str], query: str, kind: object, seconds: float, max_bytes: int
) -> QuerySolutions | QueryBoolean | list[Quad] | None:
    """`kind` is the query's result on no data."""
    if not is_safe(query):
        return None
    client = ExternalClient(settings)
    if isinstance(kind, QueryTriples):
        return _triples(client, query, seconds, max_bytes)
    return _solutions(client, query, isinstance(kind, QueryBoolean), seconds, max_bytes)


def _solutions(
    client: ExternalClient, query: str, is_ask: bool, seconds: float, max_bytes: int
) -> QuerySolutions | QueryBoolean | None:
    body = _whole_answer(client, query, RESULTS, seconds, max_bytes)
    try:
        results = json.loads(body or b"")
        if is_ask and "boolean" not in results:
            # Virtuoso 7 answers ASK with a table.
            results = {"head": {}, "boolean": any(term["value"] == "1" for term in _terms(results))}
        for term in () if is_ask else _terms(results):
            if term["type"] == "bnode":
                term["value"] = "b" + term["value"].encode().hex()
        return pyoxigraph.parse_query_results(json.dumps(results), QueryResultsFormat.JSON)
    except (ValueError, KeyError, TypeError, SyntaxError):
        return None


def _triples(client: ExternalClient, query: str, seconds: float, max_bytes: int) -> list[Quad] | None:
    body = _whole_answer(client, query, "application/n-triples, text/turtle;q=0.9", seconds, max_bytes)
    try:
        return None if body is None else list(pyoxigraph.parse(body, RdfFormat.TURTLE))
    except SyntaxError:
        return None


def _terms(results: dict[str, Any]) -> Iterator[dict[str, str]]:
    return (term for row in results["results"]["bindings"] for term in row.values())


def _whole_answer(client: ExternalClient, query: str, accept: str, seconds: float, max_bytes: int) -> bytes | None:
    undeclared = [
        prefix for prefix in PREFIXES if f"{prefix}:" in query and not re.search(rf"(?i:prefix)\s*{prefix}:", query)
    ]
    prologue = "".join(f"PREFIX {prefix}: <{PREFIXES[prefix]}> " for prefix in undeclared)
    try:
        with client.query(prologue + query, accept, seconds) as response:
            # Virtuoso sends 200 for a result that its row cap or the time limit cut short; only a header tells.
            if (
                response.status_code != 200
                or "X-SPARQL-MaxRows" in response.headers
                or "X-SQL-State" in response.headers
            ):
                return None
            body = bytearray()
            for block in response.iter_content(2**16):
                body += block
                if len(body) > max_bytes:
                    return None
            return bytes(body)
    except (ExternalStoreError, OSError):
        return None
