"""The rules with which Apache and nginx answer for the files as the app would. Their texts are templates."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from madsrdf.rdf.writers.formats import DOCUMENTS
from madsrdf.standards.iris import DOCUMENT_SUFFIXES
from madsrdf.web.answers import HTML, MADS, MARC, MEDIA_TYPES
from madsrdf.web.publishing import negotiation_patterns
from madsrdf.web.publishing.file_names import FileNames
from madsrdf.web.publishing.negotiation_patterns import offers
from madsrdf.web.publishing.rendering import Renderer

_TEMPLATES = {".htaccess": "server_rules/apache.conf", "nginx.conf": "server_rules/nginx.conf"}
_TEXT_TYPES = {"css": "text/css", "js": "text/javascript", "svg": "image/svg+xml", "txt": "text/plain"}
_TYPES = {"gz": "application/gzip", "png": "image/png", "jpg": "image/jpeg"} | {
    suffix: f"{media_type}; charset=utf-8"
    for suffix, media_type in ({"xml": "application/xml"} | _TEXT_TYPES | MEDIA_TYPES).items()
}
_SUFFIX = "|".join(suffix[1:].replace(".", r"\.") for suffix in DOCUMENT_SUFFIXES)
_ENDING = rf"(?:\.(?:skos|madsrdf|madsrdf_raw))?\.(?:{_SUFFIX})"


class Redirect(NamedTuple):
    """An answer that is no document. Where several records fit, it has no target."""

    status: int
    target: str


def _pattern(path: str) -> str:
    """For the path as the servers have it, decoded, in characters that mean nothing in their files."""
    return "".join(
        chr(byte) if bytes([byte]).isalnum() or byte in b"/_-" else f"\\x{byte:02x}" for byte in unquote_to_bytes(path)
    )


def rule_files(renderer: Renderer, names: FileNames, redirects: Mapping[str, Redirect]) -> Iterator[tuple[str, bytes]]:
    page = [*DOCUMENTS, HTML]
    context = {
        "root": renderer.root,
        "folder": unquote_to_bytes(renderer.root).decode(),
        "pattern": _pattern,
        "types": _TYPES,
        "ending": _ENDING,
        "redirects": redirects,
        "stand_ins": names.stand_ins(),
        "negotiation": negotiation_patterns,
        "offers": {
            "rdf": offers(DOCUMENTS),
            "page": offers(page),
            "mads": offers([*page, MADS]),
            "marc": offers([*page, MARC]),
            "both": offers([*page, MADS, MARC]),
        },
    }
    for file, template in _TEMPLATES.items():
        yield file, renderer.template(template, **context)
