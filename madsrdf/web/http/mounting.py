"""Working at whichever address the site is reached: behind a proxy, and under a sub-path."""

import re
from collections.abc import Callable, Iterable
from urllib.parse import unquote, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

_PREFIX = re.compile(r"(/[\w~-][\w.~-]*)+", re.ASCII)
_HOST = re.compile(r"[\w.-]+(:\d+)?|\[[\da-fA-F:]+\](:\d+)?", re.ASCII)


class Mounted:
    """Tells the app the host, scheme and sub-path at which the client reached it."""

    def __init__(self, application: WSGIApplication, base: str, is_route: Callable[[str], bool]) -> None:
        self._application = application
        self._host = urlsplit(base).netloc
        self._path = unquote(urlsplit(base).path, "latin-1")
        self._is_route = is_route

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if _is_host(host := _forwarded(environ, "HOST")):
            environ["HTTP_HOST"] = host
        elif "HTTP_HOST" in environ and not _is_host(environ["HTTP_HOST"]):
            environ["HTTP_HOST"] = self._host
        if (scheme := _forwarded(environ, "PROTO")) in ("http", "https"):
            environ["wsgi.url_scheme"] = scheme
        stated = _forwarded(environ, "PREFIX").rstrip("/")
        prefix = stated if _PREFIX.fullmatch(stated) else self._path
        if prefix and not environ.get("SCRIPT_NAME"):
            path = environ["PATH_INFO"]
            rest = path[len(prefix) :]
            # Under a base such as /authorities, the same words may be the prefix or the route.
            if (path + "/").startswith(prefix + "/") and (not self._is_route(path) or self._is_route(rest)):
                environ["SCRIPT_NAME"], environ["PATH_INFO"] = prefix, rest or "/"
            elif prefix == stated or environ.get("HTTP_HOST") == self._host:
                environ["SCRIPT_NAME"] = prefix
        return self._application(environ, start_response)


def _is_host(text: str) -> bool:
    try:
        return bool(_HOST.fullmatch(text)) and urlsplit(f"//{text}").port != 0
    except ValueError:
        return False


def _forwarded(environ: WSGIEnvironment, name: str) -> str:
    value: str = environ.get("HTTP_X_FORWARDED_" + name, "")
    return value and value.partition(",")[0].strip()
