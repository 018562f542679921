"""The data as a whole: its dumps, its VoID description and its JSON-LD context."""

from flask import Blueprint, Response, abort, render_template, request, send_file
from werkzeug.exceptions import ServiceUnavailable
from werkzeug.wsgi import FileWrapper

from madsrdf.rdf.writers.jsonld import CONTEXT
from madsrdf.site.export import void
from madsrdf.site.export.dump_files import FORMATS, DumpFile
from madsrdf.site.export.dumps import ALL, BIBS
from madsrdf.standards.iris import encoded_segment
from madsrdf.web.http.downloads import Download
from madsrdf.web.routes.documents import RDF_TYPES, negotiated_document
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import json_answer, release_view, schemes, services, view

blueprint = Blueprint("dataset", __name__)

GZIP = "application/gzip"
# How long a request waits for a dump to be finished, and how long if it needs the length.
WAIT_SECONDS, WAIT_FOR_LENGTH_SECONDS = 3, 60

_SMALL_BYTES = 2**22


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


@blueprint.get("/dumps")
@described(HTML)
def listing() -> str:
    """The page that lists the dumps."""
    counts = view().counts()
    parts = [(ALL, "Everything", sum(part.total for part in counts.values()))]
    parts += [(name, view().profile.schemes.named(name).title, counts[name].total) for name in schemes()]
    parts += [(BIBS, "Bibliographic records", counts[""].total)] if "" in counts else []
    files = [f"{part}.{suffix}.gz" for part, _, _ in parts for suffix in FORMATS]
    sizes = {name: services().dumps.size(view().snapshot, name) for name in files}
    return render_template("dumps.html", sets=parts, sizes=sizes, modified=view().modified)


@blueprint.get("/dumps/<name>")
@described(GZIP, 206)
def download(name: str) -> Response:
    """A dump, such as all.nt.gz: all, bibs or a scheme, then nt, ttl, jsonld, rdf or madsxml.xml."""
    suffix = next((suffix for suffix in FORMATS if name.endswith(f".{suffix}.gz")), "")
    part = encoded_segment(name.removesuffix(f".{suffix}.gz"))
    if not suffix or part not in (ALL, BIBS, *schemes()) or (part == BIBS and "." in suffix):
        abort(404)
    release_view()
    for _ in range(5):
        try:
            return _download(services().dumps.get(part, suffix), f"{part}.{suffix}.gz")
        except FileNotFoundError:
            continue  # a load has just finished, and has cleared away the dumps of the site as it was
        except OSError as error:
            abort(503, f"The dump cannot be written: {error.strerror}")
    raise ServiceUnavailable("The dump cannot be written; see the server's log.")


def _download(file: DumpFile, name: str) -> Response:
    """A dump that takes long to make is sent as it is made. Only a finished one has a length and ranges."""
    needs_length = request.method == "HEAD" or "Range" in request.headers
    with Download() as download:
        file.finished.wait(WAIT_FOR_LENGTH_SECONDS if needs_length else WAIT_SECONDS)
        if file.is_whole:
            request.environ["wsgi.file_wrapper"] = lambda opened, _: FileWrapper(opened, 2**18)
            response = send_file(file.path, GZIP, True, name, etag=f"{file.snapshot}-{name}")
        elif "Range" in request.headers and not file.finished.is_set():
            # The whole in place of the range would make a client throw away what it has.
            raise ServiceUnavailable("The dump is still being written; ask for the range again later.", retry_after=60)
        else:
            headers = {
                "Content-Disposition": f'attachment; filename="{name}"',
                "ETag": f'"{file.snapshot}-{name}"',
                "Accept-Ranges": "bytes",
            }
            response = Response(file.follow(), headers=headers, mimetype=GZIP)
        is_small = 0 < (response.content_length or 0) < _SMALL_BYTES
        if request.method == "GET" and response.status_code != 304 and not is_small:
            response.response = download.sending(response.iter_encoded())
    return response
