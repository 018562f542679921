"""Calling the busiest routes directly, since Flask's contexts and responses cost as much as a look-up itself.

Flask's own table says which route an address means, and Flask answers whatever is out of the ordinary.
"""

from collections.abc import Callable, Iterable
from http import HTTPStatus
from typing import Any, TypeVar
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, g
from werkzeug.exceptions import HTTPException

from madsrdf.web.answers import Answer
from madsrdf.web.http.caching import Headers
from madsrdf.web.services import DIRECT_VISIT, Services, Visit

Route = TypeVar("Route", bound=Callable[..., Any])
Direct = Callable[..., Answer | None]

_DIRECT: dict[Callable[..., Any], Direct] = {}
_PATHS = ("/authorities/", "/bibs/", "/suggest")
_STATUS_LINES = {status.value: f"{status.value} {status.phrase.upper()}" for status in HTTPStatus}


def direct(route: Route) -> Route:
    """For a route that gives an `Answer`, and knows its request only through `visit()`."""
    return partly_direct(route)(route)


def partly_direct(first: Direct) -> Callable[[Route], Route]:
    """`first` is such a function, and gives None for a request that needs the route itself."""

    def register(route: Route) -> Route:
        _DIRECT[route] = first
        return route

    return register


class DirectRoutes:
    """Stands before Flask, and answers what it can as Flask would."""

    def __init__(self, app: Flask, state: Services, finished: Callable[[Visit, Answer], Headers]) -> None:
        self._app, self._through_flask = app, app.wsgi_app
        self._services, self._finished = state, finished
        self._routes = app.url_map.bind("")
        self._own_hooks = self._hooks()

    def _hooks(self) -> int:
        app = self._app
        return sum(map(len, app.before_request_funcs.values())) + sum(map(len, app.after_request_funcs.values()))

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if not (found := self._route(environ)):
            return self._through_flask(environ, start_response)
        route, blueprint, arguments = found
        visit = Visit(self._services, environ, blueprint)
        token = DIRECT_VISIT.set(visit)
        try:
            answer = route(**arguments)
        except Exception as error:
            return self._explained(visit, error)(environ, start_response)
        finally:
            DIRECT_VISIT.reset(token)
            visit.release_view()
        if answer is None:
            return self._through_flask(environ, start_response)
        start_response(_STATUS_LINES[answer.status], self._finished(visit, answer))
        return [answer.body] if environ["REQUEST_METHOD"] == "GET" else []

    def _route(self, environ: WSGIEnvironment) -> tuple[Direct, str, Any] | None:
        is_ordinary = (
            environ["REQUEST_METHOD"] in ("GET", "HEAD")
            and environ["PATH_INFO"].startswith(_PATHS)
            and "HTTP_IF_NONE_MATCH" not in environ
            and "HTTP_IF_MATCH" not in environ
            # Whoever adds a hook to the app, such as one that asks for a password, means it for every request.
            and self._hooks() == self._own_hooks
        )
        if not is_ordinary:
            return None
        try:
            endpoint, arguments = self._routes.match(environ["PATH_INFO"].encode("latin-1").decode(errors="replace"))
        except HTTPException:
            return None
        route = _DIRECT.get(self._app.view_functions[endpoint])
        return (route, endpoint.partition(".")[0], arguments) if route else None

    def _explained(self, visit: Visit, error: Exception) -> Response:
        app = self._app
        with app.request_context(visit.environ):
            g.visit = visit
            try:
                return app.finalize_request(app.handle_user_exception(error))
            except Exception as unhandled:
                return app.handle_exception(unhandled)
