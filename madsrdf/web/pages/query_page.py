"""The page on which a person writes a query and reads its result."""

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import pyoxigraph
from flask import Response, render_template

from madsrdf.errors import QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.worker import Answer
from madsrdf.web.pages.wording import FORMAT_NAMES, is_web_address
from madsrdf.web.services import href, templates_folder, view

ROWS_SHOWN = 1000

_ACCEPT = "application/sparql-results+json, application/n-triples"


class Cell(NamedTuple):
    """One value of a result."""

    text: str
    link: str = ""
    language: str = ""


class Table(NamedTuple):
    """The first rows of a result, and the formats in which all of it can be had."""

    columns: list[str]
    rows: list[list[Cell]]
    total: int
    downloads: dict[str, str]


def examples() -> dict[str, str]:
    texts = [path.read_text(encoding="utf-8") for path in sorted((templates_folder() / "examples").glob("*.rq"))]
    return {text.partition("\n")[0].lstrip("# "): text for text in texts}


def render(query: str | None, run: Callable[[str, str], Answer]) -> Response:
    table, error = None, None
    if query and query.strip():
        try:
            table = _table(run(query, _ACCEPT))
        except QueryError as refused:
            error = refused
    line, column = error.place if error else (0, 0)
    page = render_template(
        "sparql.html",
        query=query or next(iter(examples().values()), ""),
        examples=examples(),
        prefixes=PREFIXES,
        table=table,
        error=error,
        cause=str(error).removeprefix(f"the query cannot be parsed at line {line}, column {column}: "),
        line=line,
        column=column,
    )
    return Response(page.encode(errors="replace"), error.status if error else 200)


def _table(answer: Answer) -> Table:
    media_type, body, _ = answer
    if media_type == "application/n-triples":
        triples = islice(pyoxigraph.parse(body, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True), ROWS_SHOWN)
        rows = [[_term_cell(term) for term in quad.triple] for quad in triples]
        downloads = {suffix: FORMAT_NAMES[suffix] for suffix in ("ttl", "nt", "jsonld", "rdf")}
        return Table(["subject", "predicate", "object"], rows, body.count(b"\n"), downloads)
    downloads = {"csv": "CSV", "tsv": "TSV", "json": "JSON", "xml": "XML"}
    # Only the rows that are shown are parsed: a whole result could take the server's memory many times over.
    result = pyoxigraph.parse_query_results(body, pyoxigraph.QueryResultsFormat.JSON)
    if isinstance(result, pyoxigraph.QueryBoolean):
        return Table(["answer"], [[Cell("yes" if result else "no")]], 1, downloads)
    rows = [[_term_cell(term) for term in solution] for solution in islice(result, ROWS_SHOWN)]
    return Table([variable.value for variable in result.variables], rows, len(rows) + sum(1 for _ in result), downloads)


def _term_cell(term: object) -> Cell:
    if isinstance(term, pyoxigraph.Literal):
        return Cell(term.value, language=term.language or "")
    if not isinstance(term, pyoxigraph.NamedNode):
        return Cell("" if term is None else str(term))
    uri, base = term.value, view().uri("")
    if uri.startswith(tuple(base + folder for folder in ("authorities/", "rwo/", "bibs/"))):
        return Cell(uri, href(uri.removeprefix(base)))
    short = next((f"{prefix}:{uri[len(start) :]}" for prefix, start in PREFIXES.items() if uri.startswith(start)), uri)
    return Cell(short, uri if is_web_address(uri) else "")
