"""The app as it would answer at the site's base URI if it had no SPARQL, no editor and no loads."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from flask import Flask, render_template
from werkzeug.datastructures import Headers
from werkzeug.exceptions import HTTPException
from werkzeug.test import create_environ, run_wsgi_app

from madsrdf.errors import SiteError
from madsrdf.site.export.dump_files import DumpFiles
from madsrdf.site.read.view import View, Views
from madsrdf.web.app import create_app
from madsrdf.web.services import Services

_PAGE = "text/html"


class Reply(NamedTuple):
    """What the app answered."""

    status: int
    headers: Headers
    body: bytes


class _OneView(Views):
    """Gives every request the same view, so that the files agree with each other whatever is loaded meanwhile."""

    def __init__(self, view: View) -> None:
        self._view = view

    def open(self) -> View:
        return self._view

    def release(self, view: View) -> None:
        view.languages = ()


class _NoDumps(DumpFiles):
    """Keeps the page of dumps from changing with what a server happens to have made."""

    def size(self, snapshot: str, name: str) -> None:
        return None


class Renderer:
    """Asks the app for documents. Paths are percent-encoded, and follow the base URI's."""

    def __init__(self, site: Path) -> None:
        self._app = app = create_app(site)
        state: Services = app.extensions["madsrdf"]
        self._views = state.views
        self.view = state.views.open()
        state.views = _OneView(self.view)
        state.dumps = _NoDumps(site, state.views)
        state.settings = replace(state.settings, embedded_store=False, external_store={}, read_only=True)
        app.jinja_env.globals.update(settings=state.settings, is_static=True)
        app.config.update(PROPAGATE_EXCEPTIONS=True, MEMBERS_IN_A_DOCUMENT=2**40)
        self.root = urlsplit(self.view.uri("")).path
        """The path of the home page."""
        self._environ = create_environ("/", self.view.uri(""))
        # Not through the server's cache and queue, which would hand each request to another thread.
        self._answer = partial(Flask.wsgi_app, app)
        self._routes = app.url_map.bind("")

    def close(self) -> None:
        self._views.release(self.view)
        self._views.close()

    def ask(self, path: str, query: str = "", accept: str = _PAGE) -> Reply:
        asked = {"PATH_INFO": "/" + unquote(path, "latin-1"), "QUERY_STRING": query, "HTTP_ACCEPT": accept}
        blocks, status, headers = run_wsgi_app(self._answer, self._environ | asked, buffered=True)
        return Reply(int(status[:3]), headers, b"".join(blocks))

    def get(self, path: str, query: str = "", accept: str = _PAGE) -> bytes:
        status, _, body = self.ask(path, query, accept)
        if status != 200:
            raise SiteError(f"{self.view.uri(path)}{query and '?'}{query} answers {status}, so it cannot be published")
        return body

    def template(self, name: str, **context: object) -> bytes:
        with self._app.request_context(dict(self._environ)):
            return render_template(name, **context).encode()

    def endpoint(self, path: str) -> str:
        """The name of the route, or nothing."""
        try:
            return str(self._routes.match("/" + unquote(path), "GET")[0])
        except HTTPException:
            return ""
