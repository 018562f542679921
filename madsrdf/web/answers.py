"""Documents as answers: their suffixes and media types, the choice among them, and redirects."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple
from urllib.parse import quote

from flask import Response, abort, request

from madsrdf.rdf.terms import Triple
from madsrdf.rdf.views import MADSRDF, SKOS
from madsrdf.rdf.writers.formats import DOCUMENTS
from madsrdf.rdf.writers.jsonld import expanded
from madsrdf.site.catalogue.rows import Published
from madsrdf.standards.iris import DOCUMENT_SUFFIXES, encoded_segment
from madsrdf.web.http.negotiation import best
from madsrdf.web.services import Whole, href, json_answer, view

HTML, MADS, MARC = "html", "madsxml.xml", "marcxml.xml"
MEDIA_TYPES = {
    "ttl": "text/turtle",
    "jsonld": "application/ld+json",
    "rdf": "application/rdf+xml",
    "nt": "application/n-triples",
    "json": "application/json",
    HTML: "text/html",
    MADS: "application/mads+xml",
    MARC: "application/marcxml+xml",
}
OFFERS = {media_type: suffix for suffix, media_type in MEDIA_TYPES.items()} | {
    "application/xhtml+xml": HTML,
    "application/x-turtle": "ttl",
    "text/n3": "ttl",
    "text/plain": "nt",
    "application/xml": "rdf",
    "text/xml": "rdf",
    "application/marc+xml": MARC,
}
RDF_TYPES = [MEDIA_TYPES[suffix] for suffix in DOCUMENTS]

# What LC writes between an id and a suffix. These are not among DOCUMENT_SUFFIXES, so an id may end in one.
_VOCABULARIES = {SKOS: SKOS, MADSRDF: MADSRDF, "madsrdf_raw": MADSRDF}

Filters = Mapping[str, Callable[[list[Triple]], list[Triple]]]


class Answer(NamedTuple):
    """A response that is quick to make, in a form that Flask takes too. Its first header is its Content-Type."""

    body: bytes
    status: int
    headers: list[tuple[str, str]]

    @classmethod
    def of(cls, body: bytes, media_type: str, status: int = 200, headers: Iterable[tuple[str, str]] = ()) -> "Answer":
        return cls(body, status, [("Content-Type", f"{media_type}; charset=utf-8"), *headers])


class Asked(NamedTuple):
    """One way to read the last segment of an address."""

    identifier: str
    suffix: str = ""
    vocabulary: str = ""
    """As it was written."""

    @property
    def ending(self) -> str:
        return "".join(f".{part}" for part in (self.vocabulary, self.suffix) if part)


def readings(name: str) -> Iterator[Asked]:
    """The longer id first, so that the record `a.skos` keeps `a.skos.rdf` from the record `a`."""
    suffix = next(filter(name.endswith, DOCUMENT_SUFFIXES), "")
    stem = name.removesuffix(suffix)
    yield Asked(encoded_segment(stem), suffix[1:])
    shorter, _, vocabulary = stem.rpartition(".")
    if shorter and vocabulary in _VOCABULARIES and suffix[1:] in DOCUMENTS:
        yield Asked(encoded_segment(shorter), suffix[1:], vocabulary)


def rdf_document(triples: list[Triple], asked: Asked, filters: Filters) -> Response:
    """In one vocabulary, JSON-LD is always expanded, as LC's clients expect."""
    if not asked.vocabulary:
        return document(DOCUMENTS[asked.suffix](triples), asked.suffix)
    triples = filters[_VOCABULARIES[asked.vocabulary]](triples)
    if asked.suffix not in ("json", "jsonld"):
        return document(DOCUMENTS[asked.suffix](triples), asked.suffix)
    # Marva fails on a node without @type. An empty one states nothing.
    nodes = [node | {"@type": node.get("@type", [])} for node in expanded(triples)]
    return json_answer(nodes, MEDIA_TYPES[asked.suffix])


def negotiated(suffixes: Iterable[str]) -> str:
    available, accept = set(suffixes), request.headers.get("Accept", "")
    chosen = best(accept, [offer for offer, suffix in OFFERS.items() if suffix in available])
    if chosen is None:
        offered = [media_type for suffix, media_type in MEDIA_TYPES.items() if suffix in available]
        abort(406, f"This is not available in the format that was asked for. It is available as {', '.join(offered)}.")
    return "json" if OFFERS[chosen] == "jsonld" and "json-ld#expanded" in accept else OFFERS[chosen]


def document(body: bytes | str, suffix: str) -> Response:
    return Whole(body, content_type=f"{MEDIA_TYPES[suffix]}; charset=utf-8")


def negotiated_document(triples: list[Triple]) -> Response:
    suffix = negotiated(DOCUMENTS)
    response = document(DOCUMENTS[suffix](triples), suffix)
    response.vary.add("Accept")
    return response


def redirect(status: int, path: str, **query: object) -> Response:
    location = href(path, **query)
    response = Whole(location + "\n", status, content_type="text/plain; charset=utf-8")
    response.headers.add("Location", location)
    return response


def found_at(record: Published) -> Answer:
    location = href(record.path)
    headers = [("Location", location), *label_headers(record, record.path)]
    return Answer.of(f"{location}\n".encode(), "text/plain", 302, headers)


def label_headers(record: Published, path: str) -> list[tuple[str, str]]:
    """Granian drops a header that is not ASCII, so only the encoded label is always there."""
    headers = [("X-URI", view().uri(path))]
    if not (record.is_deprecated or record.is_reference) and len(encoded := quote(record.label, safe="")) < 3000:
        headers.append(("X-PrefLabel-Encoded", encoded))
        if record.label.isascii():
            headers.append(("X-PrefLabel", record.label))
    return headers


def several(paths: list[str]) -> Answer:
    lines = "".join(f"{view().uri(path)}\n" for path in paths)
    return Answer.of(f"Several records fit:\n{lines}".encode(), "text/plain", 300)


def see_other(path: str, suffixes: Iterable[str], **query: object) -> Response:
    response = redirect(303, f"{path}.{negotiated(suffixes)}", **query)
    response.vary.add("Accept")
    return response
