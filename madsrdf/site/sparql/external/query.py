"""Answering a query from the external store: the whole result, or an error that says why not."""

import json
from collections.abc import Iterator
from itertools import takewhile
from typing import Any

import pyoxigraph
from pyoxigraph import Literal, NamedNode, QueryBoolean, QueryResultsFormat, QuerySolutions, RdfFormat, Triple

from madsrdf.errors import ExternalStoreError, QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.external.client import RESULTS, ExternalClient
from madsrdf.site.sparql.external.rewriting import most_values, rewritten

_TRIPLES = "application/n-triples"
_BOOLEAN = f"{PREFIXES['xsd']}boolean"
_TRUTH = {"1": "true", "0": "false"}
# Virtuoso stops near 2**20 rows, whatever its settings say.
_MOST_ROWS = 1_000_000
# It takes minutes to compile a longer list, and no timeout stops that.
_MOST_VALUES = 1000
# A result may be smaller in the format that the client asked for than in the one that the store sends.
_SLACK = 4
# Other stores describe a resource by its own triples and those of its blank nodes. Virtuoso must be told to.
_DESCRIBE_MODE = 'DEFINE sql:describe-mode "CBD"'

_is_virtuoso: dict[str, bool] = {}


class ExternalQuery:
    """One query, and the requests that it takes to be sure of all of its result."""

    def __init__(self, client: ExternalClient, query: str, base: str, seconds: float, max_bytes: int) -> None:
        self._client, self._base, self._seconds, self._max_bytes = client, base, seconds, max_bytes
        self._tokens = rewritten(query, base)

    def result(self) -> QuerySolutions | QueryBoolean | list[Triple]:
        try:
            if most_values(self._tokens) > _MOST_VALUES and self._is_virtuoso():
                raise QueryError(f"Virtuoso cannot take over {_MOST_VALUES:,} rows of VALUES or hits of a text search")
            return self._graph() if self._tokens[0] in ("CONSTRUCT", "DESCRIBE") else self._table()
        except (ExternalStoreError, OSError):
            raise QueryError("the external store does not answer", 503) from None
        except (ValueError, LookupError, TypeError, SyntaxError):
            raise QueryError("the external store's answer is not a SPARQL result", 502) from None

    def _table(self) -> QuerySolutions | QueryBoolean:
        results = json.loads(self._answer(" ".join(self._tokens), RESULTS))
        rows = [] if "boolean" in results else results["results"]["bindings"]
        if len(rows) > _MOST_ROWS:
            raise _cut()
        terms = [term for row in rows for term in row.values()]
        for term in terms:
            _mend(term)
        if self._tokens[0] == "ASK" and "boolean" not in results:
            # Virtuoso 7 answers ASK with a table.
            results = {"head": {}, "boolean": any(term["value"] == "1" for term in terms)}
        text = json.dumps(results)
        if isinstance(checked := pyoxigraph.parse_query_results(text, QueryResultsFormat.JSON), QuerySolutions):
            sum(1 for _ in checked)  # parsing is lazy, and a fault must show before any row is given out
        return pyoxigraph.parse_query_results(text, QueryResultsFormat.JSON)

    def _graph(self) -> list[Triple]:
        is_description = self._tokens[0] == "DESCRIBE"
        mode = _DESCRIBE_MODE if is_description and self._is_virtuoso() else ""
        triples = self._triples(" ".join(self._tokens), mode)
        # Virtuoso cuts a graph, and the list of what to describe, with no sign at all. So a graph is taken as whole
        # only if the store will give a larger one.
        size = max(len(triples), self._most_described() if is_description else 0)
        if size > _MOST_ROWS or len(self._triples(_graph_larger_than(size), is_limited=False)) <= size:
            raise _cut()
        return list(dict.fromkeys(_mended(triples)))

    def _triples(self, query: str, pragma: str = "", is_limited: bool = True) -> list[Triple]:
        text = self._answer(query, _TRIPLES, pragma, is_limited)
        return [quad.triple for quad in pyoxigraph.parse(text, RdfFormat.N_TRIPLES)]

    def _most_described(self) -> int:
        named = list(takewhile(lambda token: token[0] in "<?*", self._tokens[1:]))
        rest = self._tokens[1 + len(named) :]
        variables = sorted({token for token in (rest if "*" in named else named) if token[0] == "?" and token[1:]})
        if not variables or "{" not in rest:
            return len(named)
        rows = " ".join(["SELECT DISTINCT", *(["*"] if "*" in named else variables), *rest])
        results = json.loads(self._answer(f"SELECT (COUNT(*) AS ?{'_' * 9}) {{ {rows} }}", RESULTS))
        [count] = results["results"]["bindings"][0].values()
        return int(count["value"]) * len(variables) + len(named)

    def _is_virtuoso(self) -> bool:
        """By what it accepts, since a proxy may hide its name."""
        address = self._client.query_address
        if address not in _is_virtuoso:
            with self._client.query(f"{_DESCRIBE_MODE} ASK {{}}", RESULTS, self._seconds) as response:
                if response.status_code in (502, 503, 504):
                    raise ExternalStoreError
                _is_virtuoso[address] = response.status_code == 200
        return _is_virtuoso[address]

    def _answer(self, query: str, accept: str, pragma: str = "", is_limited: bool = True) -> bytes:
        # Without a timeout Virtuoso would run on after we had hung up. To other stores the number means other things.
        has_timeout = self._seconds and self._is_virtuoso()
        extra = {"timeout": str(max(round(self._seconds * 1000), 1001))} if has_timeout else {}
        body = bytearray()
        with self._client.query(f"{pragma} BASE <{self._base}> {query}", accept, self._seconds, **extra) as response:
            if response.status_code != 200:
                cause = response.text.strip().partition("\n")[0][:300]
                raise QueryError(f"the external store answered {response.status_code}: {cause}", 502)
            # Virtuoso sends 200 for what its time limit or its row cap cut short.
            if "X-SQL-State" in response.headers:
                raise QueryError("the external store stopped the query at its time limit", 503)
            if "X-SPARQL-MaxRows" in response.headers:
                raise _cut()
            for block in response.iter_content(2**16):
                body += block
                if is_limited and 0 < self._max_bytes * _SLACK < len(body):
                    raise too_large(self._max_bytes)
        return bytes(body)


def too_large(max_bytes: int) -> QueryError:
    return QueryError(
        f"the result is larger than the limit of {max_bytes // 2**20} MB; add LIMIT, or download the data", 413
    )


def _cut() -> QueryError:
    return QueryError("the result is larger than the external store will give; add LIMIT, or download the data", 413)


def _graph_larger_than(size: int) -> str:
    """A query for `size + 1` triples that needs no data."""
    places = range(len(str(size)))
    digits = " ".join(f"VALUES ?d{n} {{ {' '.join(str(digit * 10**n) for digit in range(10))} }}" for n in places)
    total = " + ".join(f"?d{n}" for n in places)
    return f"CONSTRUCT {{ <urn:n> <urn:n> ?n }} WHERE {{ {digits} BIND({total} AS ?n) }} LIMIT {size + 1}"


def _mend(term: dict[str, Any]) -> None:
    if term["type"] == "bnode":
        term["value"] = "b" + term["value"].encode().hex()  # Virtuoso's nodeID://b1 is no label in TSV
    elif term.get("datatype") == _BOOLEAN:
        term["value"] = _TRUTH.get(term["value"], term["value"])


def _mended(triples: list[Triple]) -> Iterator[Triple]:
    truths = {Literal(digit, datatype=NamedNode(_BOOLEAN)): Literal(word == "true") for digit, word in _TRUTH.items()}
    for triple in triples:
        value = triple.object
        yield (
            Triple(triple.subject, triple.predicate, truths[value])
            if isinstance(value, Literal) and value in truths
            else triple
        )
