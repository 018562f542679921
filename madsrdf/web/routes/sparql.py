"""The SPARQL 1.1 Protocol, read-only. A browser gets the query page from the same address."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import Blueprint, Response, abort, request
from werkzeug.exceptions import ServiceUnavailable

from madsrdf.errors import NoStoreError
from madsrdf.rdf.terms import Triple
from madsrdf.site.export.spreadsheet import for_spreadsheet
from madsrdf.site.sparql.choosing import Stores
from madsrdf.site.sparql.guard import READ_ONLY
from madsrdf.site.sparql.worker import GRAPH_FORMATS, RESULT_FORMATS, Answer, Request
from madsrdf.web.answers import MEDIA_TYPES, negotiated_document
from madsrdf.web.http.negotiation import best
from madsrdf.web.pages import query_page
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import absolute, release_view, services, view

blueprint = Blueprint("sparql", __name__)

MAX_QUERY_CHARACTERS = 100_000
DOWNLOADS = {
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
    "json": "application/sparql-results+json",
    "xml": "application/sparql-results+xml",
    **{suffix: MEDIA_TYPES[suffix] for suffix in ("ttl", "nt", "jsonld", "rdf")},
}

_FORM, _DIRECT, _UPDATE = "application/x-www-form-urlencoded", "application/sparql-query", "application/sparql-update"
_SD = "http://www.w3.org/ns/sparql-service-description#"
_FORMATS = (
    "SPARQL_Results_JSON SPARQL_Results_XML SPARQL_Results_CSV SPARQL_Results_TSV Turtle N-Triples RDF_XML JSON-LD"
)


@blueprint.route("/sparql", methods=["GET", "POST"])
@described(
    [*RESULT_FORMATS, *GRAPH_FORMATS, HTML],
    query="A SPARQL 1.1 query. Without one, the answer is the service description.",
    default_graph_uri="As in the protocol. The site has no named graphs, and fetches none.",
    named_graph_uri="As in the protocol.",
    download=f"In place of Accept, one of {', '.join(DOWNLOADS)}.",
)
def endpoint() -> Response:
    """The SPARQL endpoint. A query may also be posted as application/sparql-query."""
    with _as_refusal():
        stores().check(view())
    query, download = _query(), request.values.get("download", "")
    if download and download not in DOWNLOADS:
        abort(400, f"download must be one of {', '.join(DOWNLOADS)}.")
    accept = DOWNLOADS.get(download) or request.headers.get("Accept", "")
    if best(accept, [*RESULT_FORMATS, *GRAPH_FORMATS, HTML]) == HTML:
        response = query_page.render(query, _run)
    elif query is None:
        response = negotiated_document(_service_description())
    else:
        media_type, body, store = _run(query, accept)
        if download == "csv":
            body = for_spreadsheet(body)
        response = Response(body, content_type=f"{media_type}; charset=utf-8")
        if services().settings.external_store:
            response.headers["X-Store"] = store
        if download:
            response.headers["Content-Disposition"] = f'attachment; filename="results.{download}"'
    response.headers["Vary"] = "Accept"
    return response


def _query() -> str | None:
    if request.method == "POST":
        if request.mimetype == _UPDATE:
            abort(403, READ_ONLY)
        charset = request.mimetype_params.get("charset", "utf-8").lower()
        if request.mimetype not in (_FORM, _DIRECT) or charset not in ("utf-8", "utf8", "us-ascii"):
            abort(415, f"Post a query in UTF-8, as {_FORM} or {_DIRECT}.")
    if "update" in request.values:
        abort(403, READ_ONLY)
    queries = request.values.getlist("query")
    if request.method == "POST" and request.mimetype == _DIRECT:
        try:
            queries.append(request.get_data().decode("utf-8-sig"))
        except UnicodeDecodeError:
            abort(400, "The query is not in UTF-8.")
    if len(queries) > 1 or (request.method == "POST" and not queries):
        abort(400, "Send exactly one query.")
    if queries and len(queries[0]) > MAX_QUERY_CHARACTERS:
        abort(413, f"The query is longer than the limit of {MAX_QUERY_CHARACTERS:,} characters.")
    return queries[0] if queries else None


def _run(query: str, accept: str) -> Answer:
    formats = best(accept, RESULT_FORMATS), best(accept, GRAPH_FORMATS)
    dataset = request.values.getlist("default-graph-uri"), request.values.getlist("named-graph-uri")
    release_view()
    with _as_refusal():
        return stores().answer(Request(query, "", "", *formats, *dataset))


def stores() -> Stores:
    found = services()
    return Stores(found.settings, found.views, found.queries, found.store_monitor)


@contextmanager
def _as_refusal() -> Iterator[None]:
    """The lack of a store is no fault of the query, so a browser gets a plain page."""
    try:
        yield
    except NoStoreError as error:
        raise ServiceUnavailable(str(error), retry_after=error.retry_after or None) from None


def _service_description() -> list[Triple]:
    service = f"<{absolute('sparql')}>"
    return [
        (service, "rdf:type", f"<{_SD}Service>"),
        (service, f"<{_SD}endpoint>", service),
        (service, f"<{_SD}supportedLanguage>", f"<{_SD}SPARQL11Query>"),
        *((service, f"<{_SD}resultFormat>", f"<http://www.w3.org/ns/formats/{name}>") for name in _FORMATS.split()),
        (service, f"<{_SD}defaultDataset>", f"<{view().uri('.well-known/void#dataset')}>"),
    ]
