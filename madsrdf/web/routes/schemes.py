"""The URIs of schemes and of their collections, with their documents and pages."""

from functools import partial

from flask import Blueprint, Response, abort, current_app, render_template

from madsrdf.rdf.terms import Triple
from madsrdf.rdf.views import MADSRDF, SKOS
from madsrdf.rdf.writers.formats import DOCUMENTS
from madsrdf.site.catalogue.rows import Counts
from madsrdf.site.export import void
from madsrdf.site.read import collections, hierarchy
from madsrdf.site.read.collections import Page, SchemeCollection
from madsrdf.web.answers import HTML, MEDIA_TYPES, RDF_TYPES, Asked, document, rdf_document, readings, see_other
from madsrdf.web.pages import schema_org
from madsrdf.web.routes.openapi import described
from madsrdf.web.services import absolute, name_argument, services, view

blueprint = Blueprint("schemes", __name__)

MEMBERS_ON_A_PAGE, MEMBERS_IN_A_DOCUMENT = 50, 1000


def _without(prefix: str, triples: list[Triple]) -> list[Triple]:
    return [triple for triple in triples if not triple[2 if triple[1] == "rdf:type" else 1].startswith(prefix)]


_FILTERS = {SKOS: partial(_without, "madsrdf:"), MADSRDF: partial(_without, "skos:")}


@blueprint.get("/authorities/<name>")
@described([*RDF_TYPES, MEDIA_TYPES[HTML]], 303)
def scheme(name: str) -> Response:
    """A scheme, as for an authority."""
    every = view().counts()
    asked = next((asked for asked in readings(name) if asked.identifier and asked.identifier in every), None)
    if asked is None or asked.suffix not in ("", HTML, *DOCUMENTS):
        abort(404)
    path, counts = f"authorities/{asked.identifier}", every[asked.identifier]
    if not asked.suffix:
        response = see_other(path, [*DOCUMENTS, HTML])
    elif asked.suffix == HTML:
        response = document(_scheme_page(asked.identifier, counts), HTML)
    else:
        triples = void.scheme_document(view(), services().settings, asked.identifier, counts)
        response = rdf_document(triples, asked, _FILTERS)
    response.headers["X-URI"] = view().uri(path)
    return response


def _scheme_page(name: str, counts: Counts) -> str:
    known = view().profile.schemes.named(name)
    return render_template(
        "scheme.html",
        scheme=known,
        uri=view().uri(f"authorities/{name}"),
        counts=counts,
        collections=[found for found in collections.collections_of_scheme(view(), name) if found.size],
        has_hierarchy=bool(hierarchy.top_terms(view(), name, 1, 0)),
        schema_org=schema_org.of_scheme(known),
    )


def collection_answer(collection: SchemeCollection, asked: Asked) -> Response:
    after, before = name_argument("after"), name_argument("before")
    if not asked.suffix:
        response = see_other(collection.path, [*DOCUMENTS, HTML], after=after, before=before)
    elif asked.suffix == HTML:
        page = collections.page_of(view(), collection, MEMBERS_ON_A_PAGE, after, before)
        response = document(_collection_page(collection, page), HTML)
    elif asked.suffix in DOCUMENTS:
        size = current_app.config.get("MEMBERS_IN_A_DOCUMENT", MEMBERS_IN_A_DOCUMENT)  # a static file lists them all
        page = collections.page_of(view(), collection, size, after, before)
        response = _collection_document(collection, page, asked)
    else:
        abort(404, "A collection has no MADS or MARC form.")
    response.headers["X-URI"] = view().uri(collection.path)
    return response


def _collection_page(collection: SchemeCollection, page: Page) -> str:
    return render_template(
        "collection.html",
        collection=collection,
        scheme=view().profile.schemes.named(collection.scheme),
        uri=view().uri(collection.path),
        at_lc=collections.uri_at_lc(view(), collection),
        page=page,
    )


def _collection_document(collection: SchemeCollection, page: Page, asked: Asked) -> Response:
    """The next page is named in the triples too, for readers that never see a header."""
    path, triples = collection.path + asked.ending, collections.collection_triples(view(), collection, page)
    if page.after:
        triples.append((triples[0][0], "rdfs:seeAlso", f"<{view().uri(path)}?after={page.after}>"))
    response = rdf_document(triples, asked, _FILTERS)
    for relation, parameter, name in (("prev", "before", page.before), ("next", "after", page.after)):
        if name:
            response.headers.add("Link", f'<{absolute(path)}?{parameter}={name}>; rel="{relation}"')
    return response
