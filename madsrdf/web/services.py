"""What every route works with: the site's services, and this request's view of the site."""

import json
from collections.abc import Callable
from contextvars import ContextVar
from functools import cached_property
from pathlib import Path
from typing import TypeVar
from urllib.parse import quote, urlencode
from wsgiref.types import WSGIEnvironment

import orjson
from flask import Response, abort, current_app, g, request
from werkzeug.datastructures import Headers
from werkzeug.wrappers import Request

from madsrdf.site.access import Access
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.export.dump_files import DumpFiles
from madsrdf.site.read.view import View, Views
from madsrdf.site.search.ranking import MAX_QUERY_LENGTH
from madsrdf.site.search.remembering import LargeSearches
from madsrdf.site.sparql.external.monitor import StoreMonitor
from madsrdf.site.sparql.pool import QueryPool
from madsrdf.standards.text import clean
from madsrdf.web.http import languages
from madsrdf.web.http.languages import asked_languages, chosen_language

MAX_PAGE = 100_000
CACHE_MEGABYTES = 64

# The editor is not among them: it shows the words that a link would write.
_SHOWING_LABELS = ("documents", "schemes", "lookups", "searching", "browsing", "reconciliation", "home")

T = TypeVar("T")


class Services:
    """What lasts from one request to the next."""

    def __init__(self, directory: SiteDirectory) -> None:
        self.directory = directory
        self.settings = directory.settings
        self.views = Views(directory.path, cache_megabytes=CACHE_MEGABYTES)
        self.queries = QueryPool(self.settings)
        self.dumps = DumpFiles(directory.path, self.views)
        self.store_monitor = StoreMonitor(directory, self.views)
        self.searches = LargeSearches()
        self.access = Access(directory.path)
        self._remembered: dict[object, tuple[str, object]] = {}

    def remembered(self, compute: Callable[[View], T]) -> T:
        """What a function says of the whole site, worked out once for each state of the site."""
        known, current = self._remembered.get(compute), view()
        if known is None or known[0] != current.generation:
            known = self._remembered[compute] = current.generation, compute(current)
        return known[1]  # type: ignore[return-value]


class Visit:
    """One request: what it asks, its view of the site, and what its answer turns out to depend on."""

    view: View | None = None
    varies_by_language = False
    same_for_all = ""
    """The site's generation, if every client gets this answer for as long as that lasts."""

    def __init__(self, state: Services, environ: WSGIEnvironment, blueprint: str | None) -> None:
        self.services, self.environ, self.blueprint = state, environ, blueprint

    @cached_property
    def request(self) -> Request:
        return Request(self.environ, populate_request=False)

    @cached_property
    def arguments(self) -> dict[str, list[str]]:
        """Those of the address, and of a form that was sent."""
        return dict((self.request.args if self.request.method == "GET" else self.request.values).lists())

    def release_view(self) -> None:
        if found := self.view:
            self.view = None
            self.services.views.release(found)


DIRECT_VISIT: ContextVar[Visit | None] = ContextVar("visit", default=None)
"""Set while a route runs without Flask's own context."""


class Whole(Response):
    """A response with its body at hand and its Location encoded, whose headers Werkzeug need not copy and mend."""

    def get_wsgi_headers(self, environ: WSGIEnvironment) -> Headers:
        is_final = self.status_code != 304 and self.is_sequence
        return self.headers if is_final else super().get_wsgi_headers(environ)


def templates_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / "templates" if (package / "templates").is_dir() else package.parent / "templates"


def visit() -> Visit:
    found: Visit | None = DIRECT_VISIT.get() or g.get("visit")
    if found is None:
        found = g.visit = Visit(services(), request.environ, request.blueprint)
        found.request = request
    return found


def services() -> Services:
    direct = DIRECT_VISIT.get()
    return direct.services if direct else current_app.extensions["madsrdf"]


def view() -> View:
    current = visit()
    if current.view is None:
        found = current.view = current.services.views.open()
        if found.is_multilingual and current.blueprint in _SHOWING_LABELS:
            found.languages, current.varies_by_language = asked_languages(current.request), True
    return current.view


def release_view() -> None:
    visit().release_view()


def end_visit(_: BaseException | None) -> None:
    if current := g.pop("visit", None):
        current.release_view()


def schemes() -> list[str]:
    return services().remembered(View.schemes)


def href(path: str = "", **query: object) -> str:
    """A link within the site, whatever address it was reached at. `path` is percent-encoded already."""
    current, given = visit(), {name: value for name, value in query.items() if value}
    root = current.environ.get("SCRIPT_NAME") and current.request.script_root
    if current.environ.get("QUERY_STRING") and _is_page(path) and (language := chosen_language(current.request)):
        given.setdefault(languages.PARAMETER, language)
    return f"{quote(root) if root else ''}/{path}" + (f"?{urlencode(given)}" if given else "")


def _is_page(path: str) -> bool:
    """Of those that show labels, to which a reader's choice of language is passed on."""
    return path.endswith(".html") or path.startswith(("search", "browse/"))


def absolute(path: str = "") -> str:
    return visit().request.host_url.rstrip("/") + href(path)


def argument(name: str) -> str:
    """As it was given first."""
    given = visit().arguments.get(name)
    return given[0] if given else ""


def text_argument(name: str) -> str:
    text = argument(name)
    if len(text) > MAX_QUERY_LENGTH:
        abort(400, f"{name} is longer than the limit of {MAX_QUERY_LENGTH:,} characters")
    return clean(text)


def number_argument(name: str, default: int, least: int, most: int) -> int:
    text = argument(name).strip()
    if not text:
        return default
    if not (text.isascii() and text.isdigit() and len(text) < 19 and least <= int(text) <= most):
        abort(400, f"{name} must be a whole number from {least:,} to {most:,}")
    return int(text)


def name_argument(parameter: str) -> int:
    """The id of the name at which a page of a list begins or ends, or 0."""
    return number_argument(parameter, 0, 0, 2**62)


def page_argument(name: str = "page") -> int:
    return number_argument(name, 1, 1, MAX_PAGE)


def as_json(value: object) -> bytes:
    try:
        return orjson.dumps(value)
    except TypeError:  # half of a surrogate pair, echoed from a request
        return json.dumps(value).encode()


def json_answer(value: object, media_type: str = "application/json") -> Response:
    return Whole(as_json(value), content_type=f"{media_type}; charset=utf-8")
