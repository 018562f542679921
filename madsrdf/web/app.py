"""Putting the app together, and what is true of every answer."""

import hashlib
import os
from pathlib import Path

from flask import Flask, Response, g, render_template, request
from jinja2 import FileSystemLoader
from werkzeug.exceptions import HTTPException, NotFound, RequestEntityTooLarge
from werkzeug.routing import IntegerConverter

from madsrdf.errors import MadsrdfError, QueryError
from madsrdf.site import damage
from madsrdf.site.directory import TEMPLATES_FOLDER, SiteDirectory
from madsrdf.web.answers import Answer
from madsrdf.web.direct import DirectRoutes
from madsrdf.web.editor import editing, field_links, reviewing, undoing, work_list
from madsrdf.web.http.caching import DocumentCache, Headers, Kept
from madsrdf.web.http.languages import chosen_language
from madsrdf.web.http.mounting import Mounted
from madsrdf.web.http.negotiation import best
from madsrdf.web.http.queueing import LookUpQueue
from madsrdf.web.oai import verbs
from madsrdf.web.pages.differences import shown_difference
from madsrdf.web.pages.wording import FILTERS
from madsrdf.web.routes import (
    bibs,
    browsing,
    crawling,
    dataset,
    documents,
    feed,
    home,
    links,
    lookups,
    openapi,
    quality,
    reconciliation,
    schemes,
    searching,
    sparql,
    vocabulary,
)
from madsrdf.web.services import Services, Visit, absolute, end_visit, href, templates_folder, visit

MAX_REQUEST_BYTES = 2**20

_MODULES = (
    documents,
    schemes,
    sparql,
    dataset,
    vocabulary,
    home,
    searching,
    bibs,
    browsing,
    crawling,
    lookups,
    links,
    quality,
    editing,
    field_links,
    reviewing,
    undoing,
    work_list,
    reconciliation,
    feed,
    verbs,
    openapi,
)
_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'"
)
# For refusals that came with no words of their own.
_IN_OUR_WORDS: dict[type[HTTPException], str] = {
    NotFound: "Nothing is published at this address.",
    RequestEntityTooLarge: f"The request is larger than the limit of {MAX_REQUEST_BYTES // 2**20} MB.",
}
_USUAL_REQUEST_HEADERS = "Accept, Content-Type, If-None-Match, Range"
_FOR_EVERY_ANSWER = [
    ("Access-Control-Allow-Origin", "*"),
    (
        "Access-Control-Expose-Headers",
        "X-URI, X-PrefLabel, X-PrefLabel-Encoded, Location, Link, ETag, Content-Range, Accept-Ranges, Retry-After",
    ),
    ("X-Content-Type-Options", "nosniff"),
]


class _PageNumber(IntegerConverter):
    """A number in a route."""

    regex = "[0-9]{1,18}"  # int() refuses a text of thousands of digits


def create_app(site: str | os.PathLike[str] = "site") -> Flask:
    """The Flask app that publishes a site. It shows each load as soon as that has finished."""
    directory = SiteDirectory(Path(site).resolve())
    directory.refresh()
    state = Services(directory)
    app = Flask("madsrdf", static_folder=None)
    app.extensions["madsrdf"] = state
    app.config.update(MAX_CONTENT_LENGTH=MAX_REQUEST_BYTES, MAX_FORM_MEMORY_SIZE=MAX_REQUEST_BYTES)
    app.url_map.strict_slashes = app.url_map.merge_slashes = False
    app.url_map.converters["int"] = _PageNumber
    app.jinja_options = {
        "trim_blocks": True,
        "lstrip_blocks": True,
        "loader": FileSystemLoader([directory.path / TEMPLATES_FOLDER, templates_folder()]),
    }
    app.jinja_env.globals.update(href=href, absolute=absolute, settings=state.settings, editor=editing.editor)
    app.jinja_env.globals.update(chosen_language=lambda: chosen_language(request))
    app.jinja_env.globals.update(difference=shown_difference)
    app.jinja_env.filters.update(FILTERS)
    for module in _MODULES:
        app.register_blueprint(module.blueprint)
    app.teardown_request(end_visit)
    app.register_error_handler(HTTPException, _refusal)
    app.register_error_handler(MadsrdfError, _failure)
    for kind in damage.CATALOGUE_ERRORS:
        app.register_error_handler(kind, lambda error: _failure(damage.explained(directory.path, error)))
    seconds = state.settings.cache_seconds
    caching = f"public, max-age={seconds}" if seconds else "public, no-cache"
    app.after_request(lambda response: _finished(response, cache, caching))
    direct = DirectRoutes(app, state, lambda current, answer: _all_headers(current, answer, cache, caching))
    cache: DocumentCache = DocumentCache(LookUpQueue(direct), state.views.generation)
    routes = app.url_map.bind("")
    app.wsgi_app = Mounted(cache, state.settings.base_uri, lambda path: routes.test(path or "/", "GET"))  # type: ignore[method-assign]
    return app


def _etag(body: bytes) -> str:
    return f'"{hashlib.blake2b(body, digest_size=12).hexdigest()}"'


def _all_headers(current: Visit, answer: Answer, cache: DocumentCache, caching: str) -> Headers:
    """What `_finished` would make of a direct route's answer, which is never a page, a refusal or private."""
    body, status, (content_type, *own) = answer
    headers = [content_type, ("Content-Length", str(len(body))), *own, ("Cache-Control", caching)]
    if status == 200:
        headers.append(("ETag", etag := _etag(body)))
    headers += _FOR_EVERY_ANSWER
    if current.varies_by_language:
        headers.append(("Vary", "Accept-Language"))
    if status == 200 and current.same_for_all:
        cache.keep(current.environ, Kept(current.same_for_all, etag, list(headers), body))
    return headers


def _finished(response: Response, cache: DocumentCache, caching: str) -> Response:
    headers, environ, current = response.headers, request.environ, visit()
    method = environ["REQUEST_METHOD"]
    is_page = headers.get("Content-Type", "").startswith("text/html")
    is_reusable = method in ("GET", "HEAD") and response.status_code < 400 and not g.get("is_private")
    headers["Cache-Control"] = caching if is_reusable else "no-store"
    has_etag = is_reusable and response.status_code == 200 and not response.is_streamed
    if has_etag:
        headers["ETag"] = _etag(response.get_data())
    for name, value in _FOR_EVERY_ANSWER:
        headers.add(name, value)
    if current.varies_by_language:
        response.vary.add("Accept-Language")
    if method == "OPTIONS":
        _allow_preflight(response)
    if is_page:
        headers["Content-Security-Policy"] = _POLICY if g.get("may_be_framed") else f"{_POLICY}; frame-ancestors 'none'"
    if has_etag and current.same_for_all:
        cache.keep(environ, Kept(current.same_for_all, headers["ETag"], headers.to_wsgi_list(), response.get_data()))
    if has_etag and ("HTTP_IF_NONE_MATCH" in environ or "HTTP_IF_MATCH" in environ):
        response.make_conditional(environ)
    return response


def _allow_preflight(response: Response) -> None:
    headers, asked = response.headers, request.headers.get("Access-Control-Request-Headers", "")
    headers["Access-Control-Allow-Methods"] = headers.get("Allow", "GET, HEAD")
    headers["Access-Control-Allow-Headers"] = asked if asked and asked.isascii() else _USUAL_REQUEST_HEADERS
    headers["Access-Control-Max-Age"] = "86400"


def _refusal(error: HTTPException) -> Response:
    if error.code == 500 and (cause := damage.found_after_failure(visit().services.directory.path)):
        return _explained(503, cause)
    message = vars(error).get("description") or _IN_OUR_WORDS.get(type(error)) or error.description or error.name
    response = _explained(error.code or 500, message)
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response


def _failure(error: MadsrdfError) -> Response:
    return _explained(error.status if isinstance(error, QueryError) else 503, str(error))


def _explained(status: int, message: str) -> Response:
    if best(request.headers.get("Accept", ""), ("text/plain", "text/html")) == "text/html":
        page = render_template("error.html", status=status, message=message)
        response = Response(page.encode(errors="replace"), status)
    else:
        response = Response(message.encode(errors="replace") + b"\n", status, mimetype="text/plain")
    response.vary.add("Accept")
    return response
