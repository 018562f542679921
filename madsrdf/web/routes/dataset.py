"""The data as a whole: its dumps, its VoID description and its JSON-LD context."""

from collections.abc import Callable
from typing import NamedTuple

from flask import Blueprint, Response, abort, render_template, request, send_file
from werkzeug.exceptions import RequestedRangeNotSatisfiable, ServiceUnavailable
from werkzeug.wsgi import FileWrapper

from madsrdf.rdf.views import MADSRDF, SKOS
from madsrdf.rdf.writers.jsonld import CONTEXT
from madsrdf.site.export import void
from madsrdf.site.export.dump_files import FORMATS, Choice, DumpFile
from madsrdf.site.export.dumps import ALL, BIBS, MADS
from madsrdf.standards.iris import encoded_segment
from madsrdf.web.answers import RDF_TYPES, negotiated_document
from madsrdf.web.http.downloads import Download, check_preconditions
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import json_answer, release_view, schemes, services, view

blueprint = Blueprint("dataset", __name__)

GZIP = "application/gzip"
# How long a request waits for a dump to be finished, and how long if it needs the length.
WAIT_SECONDS, WAIT_FOR_LENGTH_SECONDS = 3, 60

_SMALL_BYTES = 2**22
_LC_VOCABULARIES = {"madsrdf": MADSRDF, "skosrdf": SKOS}
# LC's JSON-LD has a record to a line.
_LC_SUFFIXES = {"nt": "nt", "ttl": "ttl", "rdf": "rdf", "xml": "rdf", "jsonld": "ndjson"}


@blueprint.get("/.well-known/void")
@described(RDF_TYPES)
def description() -> Response:
    """The dataset, its schemes and its dumps, in VoID."""
    return negotiated_document(void.dataset_triples(view(), services().settings))


@blueprint.get("/context.jsonld")
@described("application/ld+json")
def context() -> Response:
    """The JSON-LD context, which every compact document also has written in."""
    return json_answer({"@context": CONTEXT}, "application/ld+json")


class Offer(NamedTuple):
    """A dump on the page that lists them."""

    suffix: str
    path: str
    size: int | None


@blueprint.get("/dumps")
@blueprint.get("/download")
@described(HTML)
def listing() -> str:
    """The page that lists the dumps."""
    counts = view().counts()
    parts = [(ALL, "Everything", sum(part.total for part in counts.values()))]
    parts += [(name, view().profile.schemes.named(name).title, counts[name].total) for name in schemes()]
    parts += [(BIBS, "Bibliographic records", counts[""].total)] if "" in counts else []
    sets = [(title, total, _offers(part)) for part, title, total in parts]
    return render_template("dumps.html", sets=sets, modified=view().modified)


def _offers(part: str) -> dict[str, list[Offer]]:
    """By the one vocabulary that they keep, if any."""
    paths: dict[Choice, str] = {}
    for path, choice in dumps_of_part(part).items():
        paths.setdefault(choice, path)
    offers: dict[str, list[Offer]] = {}
    for choice, path in paths.items():
        size = services().dumps.size(view().snapshot, choice.name)
        offers.setdefault(choice.only, []).append(Offer(choice.suffix, path, size))
    return offers


def dumps_of_part(part: str) -> dict[str, Choice]:
    """By their paths."""
    whole = {f"dumps/{part}{ending}": choice for ending, choice in _whole_dumps(part).items()}
    return whole | {f"download/authorities/{part}{ending}": one for ending, one in _dumps_as_at_lc(part).items()}


def _whole_dumps(part: str) -> dict[str, Choice]:
    """By the ending of their names."""
    return {f".{suffix}.gz": Choice(part, suffix) for suffix in FORMATS if part != BIBS or FORMATS[suffix] != MADS}


def _dumps_as_at_lc(part: str) -> dict[str, Choice]:
    return {
        f".{vocabulary}.{ending}.gz": Choice(part, suffix, only)
        for vocabulary, only in _LC_VOCABULARIES.items()
        for ending, suffix in _LC_SUFFIXES.items()
        if part != BIBS
    }


@blueprint.get("/dumps/<name>")
@described(GZIP, 206)
def download(name: str) -> Response:
    """A dump, such as all.nt.gz: all, bibs or a scheme, then nt, ttl, jsonld, rdf, ndjson or madsxml.xml."""
    return _named(encoded_segment(name), _whole_dumps)


@blueprint.get("/download/authorities/<name>")
@described(GZIP, 206)
def download_as_at_lc(name: str) -> Response:
    """A dump in one vocabulary, such as subjects.skosrdf.nt.gz or names.madsrdf.jsonld.gz."""
    return _named(encoded_segment(name), _dumps_as_at_lc)


def _named(name: str, dumps_of: Callable[[str], dict[str, Choice]]) -> Response:
    parts = (ALL, BIBS, *schemes())
    choice = {part + ending: one for part in parts for ending, one in dumps_of(part).items()}.get(name) or abort(404)
    release_view()
    for _ in range(5):
        try:
            return _download(services().dumps.get(choice), name)
        except FileNotFoundError:
            continue  # a load has just finished, and has cleared away the dumps of the site as it was
        except OSError as error:
            abort(503, f"The dump cannot be written: {error.strerror}")
    raise ServiceUnavailable("The dump cannot be written; see the server's log.")


def _answer_conditions(response: Response) -> None:
    """`If-Match` is settled already, and Werkzeug would refuse its `*`."""
    environ = {key: value for key, value in request.environ.items() if key != "HTTP_IF_MATCH"}
    try:
        response.make_conditional(environ, accept_ranges=True, complete_length=response.content_length)
    except RequestedRangeNotSatisfiable:
        response.close()
        raise


def _download(file: DumpFile, name: str) -> Response:
    """A dump that takes long to make is sent as it is made. Only a finished one has a length and ranges."""
    needs_length = request.method == "HEAD" or "Range" in request.headers
    with Download() as download:
        file.finished.wait(WAIT_FOR_LENGTH_SECONDS if needs_length else WAIT_SECONDS)
        etag = f"{file.snapshot}-{name}"
        check_preconditions(request, etag, file.path.stat().st_mtime)
        if file.is_whole:
            request.environ["wsgi.file_wrapper"] = lambda opened, _: FileWrapper(opened, 2**18)
            response = send_file(file.path, GZIP, True, name, conditional=False, etag=etag)
            _answer_conditions(response)
        elif "Range" in request.headers and not file.finished.is_set():
            # The whole in place of the range would make a client throw away what it has.
            raise ServiceUnavailable("The dump is still being written; ask for the range again later.", retry_after=60)
        else:
            headers = {
                "Content-Disposition": f'attachment; filename="{name}"',
                "ETag": f'"{etag}"',
                "Accept-Ranges": "bytes",
            }
            response = Response(file.follow(), headers=headers, mimetype=GZIP)
        is_small = 0 < (response.content_length or 0) < _SMALL_BYTES
        if request.method == "GET" and response.status_code != 304 and not is_small:
            response.response = download.sending(response.iter_encoded())
    return response
