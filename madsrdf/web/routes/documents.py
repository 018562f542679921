"""The URIs of authorities, things and bibs, and the documents that they lead to."""

from collections.abc import Callable
from urllib.parse import unquote

from flask import Blueprint, Response, abort
from werkzeug.exceptions import Gone, NotFound

from madsrdf.marc.formats import marcxml
from madsrdf.rdf.terms import Triple
from madsrdf.rdf.views import SKOS, VIEWS
from madsrdf.rdf.writers.formats import DOCUMENTS
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.export.dumps import XML_DECLARATION
from madsrdf.site.read.collections import collection_at
from madsrdf.site.read.subdivisions import place_at, subdivision_form
from madsrdf.standards.iris import SUBDIVISION_SUFFIX, authority_path, encoded_segment
from madsrdf.web.answers import (
    HTML,
    MADS,
    MARC,
    MEDIA_TYPES,
    Answer,
    Asked,
    document,
    label_headers,
    rdf_document,
    readings,
    redirect,
    see_other,
    several,
)
from madsrdf.web.direct import partly_direct
from madsrdf.web.pages import record_page
from madsrdf.web.routes.openapi import described
from madsrdf.web.routes.schemes import collection_answer
from madsrdf.web.services import view, visit

blueprint = Blueprint("documents", __name__)

_GONE = "The library has removed this record."


def _whole_rdf(name: str, scheme: str | None = None) -> Answer | None:
    """All the triples of an authority, or with no scheme of a bib, if they are what is asked for."""
    identifier, suffix, _ = next(readings(name))
    path = f"authorities/{encoded_segment(scheme)}/{identifier}" if scheme else f"bibs/{identifier}"
    if suffix not in DOCUMENTS or not (record := view().record(path)):
        return None
    body = DOCUMENTS[suffix](view().triples(record))
    return Answer.of(body, MEDIA_TYPES[suffix], headers=_same_for_all(record, path))


def _same_for_all(record: Published, path: str) -> list[tuple[str, str]]:
    """Marks the answer as one that no reader's language changes, and gives its headers."""
    current = visit()
    current.same_for_all, current.varies_by_language = view().generation, False
    return label_headers(record.in_first_language(), path)


@blueprint.get("/authorities/<scheme>/<name>")
@described(
    MEDIA_TYPES.values(),
    *(303, 301, 302, 300),
    after="For the link to a collection's next page.",
    before="For the link to a collection's page before.",
)
@partly_direct(_whole_rdf)
def authority(scheme: str, name: str) -> Response | Answer:
    """An authority or a collection: its id redirects to the document that Accept asks for, the id plus a suffix."""
    scheme = encoded_segment(scheme)
    for asked in readings(name):
        path = f"authorities/{scheme}/{asked.identifier}"
        if record := view().record(path):
            return _answer(record, path, asked)
        if place := place_at(view(), path):
            return _as_subdivision(place, path, asked)
        if collection := collection_at(view(), path):
            return collection_answer(collection, asked)
    for asked in readings(name):
        if absorbers := [found.path for found in view().absorbers(scheme, asked.identifier)]:
            return redirect(301, absorbers[0] + asked.ending) if len(absorbers) == 1 else several(absorbers)
    # OpenRefine encodes an id again when it links to it.
    if "%" in scheme + name and (record := view().record(f"authorities/{unquote(scheme)}/{name}")):
        return redirect(302, record.path)
    raise _absence(f"authorities/{scheme}/", name)


@blueprint.get("/rwo/<scheme>/<name>")
@described(MEDIA_TYPES.values(), 303)
def thing(scheme: str, name: str) -> Response:
    """A person, family, body or place, with the documents of its authority."""
    for asked in readings(name) if scheme != "names" else ():
        path = f"rwo/{encoded_segment(scheme)}/{asked.identifier}"
        if (record := view().record(authority_path(path))) and record.had_thing:
            return _answer(record, path, asked)
        if not record and (gone := view().gone_record(authority_path(path))) and gone.had_thing:
            raise Gone(_GONE)
    raise NotFound


@blueprint.get("/bibs/<name>")
@described(MEDIA_TYPES.values(), 303)
@partly_direct(_whole_rdf)
def bib(name: str) -> Response:
    """A bibliographic record, as for an authority."""
    asked = next(readings(name))
    if record := view().record(f"bibs/{asked.identifier}"):
        return _answer(record, record.path, asked)
    raise _absence("bibs/", name)


def _absence(folder: str, name: str) -> Gone | NotFound:
    paths = [folder + asked.identifier for asked in readings(name)]
    paths += [path.removesuffix(SUBDIVISION_SUFFIX) for path in paths if path.endswith(SUBDIVISION_SUFFIX)]
    return Gone(_GONE) if any(map(view().gone_record, paths)) else NotFound()


def _as_subdivision(place: Published, path: str, asked: Asked) -> Response:
    """Its RDF is its own, and its other documents are the place's."""
    form = subdivision_form(view(), place)
    if form is None:
        return redirect(302, place.path + asked.ending)
    triples = form.in_skos() if asked.vocabulary == SKOS else form.triples
    return _answer(place, path, asked, triples, place._replace(label=form.label, labels=""))


def _answer(
    record: Published, path: str, asked: Asked, triples: list[Triple] | None = None, named: Published | None = None
) -> Response:
    suffix, named = asked.suffix, named or record
    if suffix in DOCUMENTS:
        response = rdf_document(triples or view().triples(record), asked, VIEWS)
    else:
        writers = _other_documents(record)
        if suffix and suffix not in writers:
            abort(404, f"This record has no {'MADS' if suffix == MADS else 'MARC'} form.")
        response = document(writers[suffix](), suffix) if suffix else see_other(path, [*DOCUMENTS, *writers])
    response.headers.extend(_same_for_all(named, path) if suffix and suffix != HTML else label_headers(named, path))
    return response


def _other_documents(record: Published) -> dict[str, Callable[[], bytes | str]]:
    writers: dict[str, Callable[[], bytes | str]] = {HTML: lambda: record_page.render(record)}
    if not record.is_bib:
        writers[MADS] = lambda: view().mads(record)
    if view().has_marc(record):
        writers[MARC] = lambda: XML_DECLARATION + marcxml.write(view().marc(record))
    return writers
