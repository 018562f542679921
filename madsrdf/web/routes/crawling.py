"""What search engines read: robots.txt and the sitemaps."""

from collections.abc import Iterable
from html import escape

from flask import Blueprint, Response, abort

from madsrdf.web.routes.openapi import described
from madsrdf.web.services import absolute, href, schemes, view

blueprint = Blueprint("crawling", __name__)

SITEMAP_SIZE = 20_000
XML = "application/xml"

_CLOSED = (
    "search",
    "sparql",
    "links",
    "reconcile",
    "dumps/",
    "download/",
    "suggest",
    "bibs?q=",
    "oai",
    "quality",
    "sign-in",
)
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"


@blueprint.get("/robots.txt")
@described("text/plain")
def robots() -> Response:
    """Keeps crawlers to the records."""
    closed = "".join(f"Disallow: {href(path)}\n" for path in _CLOSED)
    return Response(f"User-agent: *\n{closed}\nSitemap: {absolute('sitemap.xml')}\n", mimetype="text/plain")


def _sitemap_count() -> int:
    return max(-(-view().record_count() // SITEMAP_SIZE), 1)


def _sitemap(root: str, entry: str, paths: Iterable[str]) -> Response:
    start = escape(absolute())
    entries = "".join(f"<{entry}><loc>{start}{path}</loc></{entry}>\n" for path in paths)
    body = f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} xmlns="{_NAMESPACE}">\n{entries}</{root}>\n'
    return Response(body, mimetype=XML)


@blueprint.get("/sitemap.xml")
@described(XML)
def sitemap_index() -> Response:
    """The index of the sitemaps."""
    return _sitemap("sitemapindex", "sitemap", (f"sitemap-{number}.xml" for number in range(1, _sitemap_count() + 1)))


# A sitemap may list only what is in its own folder or below, so the index names those at the root.
@blueprint.get("/sitemap-<int:number>.xml")
@blueprint.get("/sitemaps/<int:number>.xml")
@described(XML)
def sitemap(number: int) -> Response:
    """The pages of some of the records."""
    if not 1 <= number <= _sitemap_count():
        abort(404)
    paths = view().live_paths((number - 1) * SITEMAP_SIZE, number * SITEMAP_SIZE)
    general = ["", "vocabulary.html", *(f"authorities/{name}.html" for name in schemes())] if number == 1 else []
    # A sitemap may not be empty, though all its records may be deleted.
    return _sitemap("urlset", "url", general + [f"{path}.html" for path in paths] or [""])
