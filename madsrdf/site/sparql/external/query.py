"""Answering a query from the external store, wherever that is certain to be safe and complete.

None, as a result, means that the embedded store should answer instead.
"""

import json
import re
from collections.abc import Mapping

import pyoxigraph
from pyoxigraph import QueryBoolean, QueryResultsFormat, QuerySolutions

from madsrdf.errors import ExternalStoreError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.external.client import ExternalClient

# Another parser may read a query otherwise than ours did, so this looks at the bare text and errs towards no.
_UNSAFE = re.compile(
    r"""service | define | (?<![b-df-z])(?:graph|from|base)  # other hosts, other graphs, the store's pragmas
    | bif: | sql: | openlinksw | \\u                         # its own functions, and spellings that hide them
    | <(?!https?://|urn:|[\s=?$\d("'+-])                     # an IRI that a prefix could complete
    | (?:>|:[\w.%\\-]*)(?:\s|\#[^\r\n]*+)*+\(                # a call of a function by its IRI
    """,
    re.I | re.X,
)
_CAST = re.compile(r"(?<![\w.-])xsd:(?:integer|decimal|double|float|string|boolean|date|dateTime)\(")
_OWN_XSD = re.compile(rf"xsd:(?!\w|\s*<{re.escape(PREFIXES['xsd'])}>)")

# Virtuoso sends 200 for a table that its row cap or the time limit cut short. Only these headers tell.
_SIGNS_OF_A_CUT = ("X-SPARQL-MaxRows", "X-SQL-State")
# It also stops near 2**20 rows, whatever its settings say.
_MOST_ROWS = 1_000_000


def is_safe(query: str) -> bool:
    return not _UNSAFE.search(query if _OWN_XSD.search(query) else _CAST.sub("(", query))


def result(
    settings: Mapping[str, str], query: str, kind: object, seconds: float, max_bytes: int
) -> QuerySolutions | QueryBoolean | None:
    """`kind` is the query's result on no data. A graph is never asked for: Virtuoso cuts one with no sign at all."""
    if not isinstance(kind, QuerySolutions | QueryBoolean) or not is_safe(query):
        return None
    try:
        results = json.loads(_whole_answer(ExternalClient(settings), query, seconds, max_bytes))
        rows = [] if "boolean" in results else results["results"]["bindings"]
        terms = [term for row in rows for term in row.values()]
        for term in terms:
            if term["type"] == "bnode":
                term["value"] = "b" + term["value"].encode().hex()
        if isinstance(kind, QueryBoolean) and "boolean" not in results:
            # Virtuoso 7 answers ASK with a table.
            results = {"head": {}, "boolean": any(term["value"] == "1" for term in terms)}
        if len(rows) > _MOST_ROWS:
            return None
        return pyoxigraph.parse_query_results(json.dumps(results), QueryResultsFormat.JSON)
    except (ExternalStoreError, OSError, ValueError, KeyError, TypeError, SyntaxError):
        return None


def _whole_answer(client: ExternalClient, query: str, seconds: float, max_bytes: int) -> bytearray:
    declared = re.findall(r"(?i:prefix)\s*(\w+):", query)
    used = [prefix for prefix in PREFIXES if f"{prefix}:" in query and prefix not in declared]
    prologue = "".join(f"PREFIX {prefix}: <{PREFIXES[prefix]}> " for prefix in used)
    body = bytearray()
    with client.query(prologue + query, seconds) as response:
        if response.status_code != 200 or any(sign in response.headers for sign in _SIGNS_OF_A_CUT):
            raise ExternalStoreError("the store failed on the query, or cut its result")
        for block in response.iter_content(2**16):
            body += block
            if len(body) > max_bytes:
                raise ExternalStoreError("the store's result is too large")
    return body
