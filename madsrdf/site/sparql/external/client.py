"""Speaking to the triple store that `[external_store]` names."""

import os
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from madsrdf.errors import ExternalStoreError, SiteError
from madsrdf.standards.iris import checked_iri

if TYPE_CHECKING:
    from requests import Response

PASSWORD_VARIABLE = "MADSRDF_STORE_PASSWORD"
ENDPOINTS = ("query", "update", "graph_store")
KEYS = (*ENDPOINTS, "graph", "user", "auth", "ca_file")
RESULTS = "application/sparql-results+json"

_SECONDS_TO_CONNECT, _SECONDS_TO_WRITE = 5, 600
SECONDS_TO_LOOK = 10
"""For reading the notes, which a store that is not stalled does at once."""


def check_settings(given: Mapping[str, object]) -> None:
    if "password" in given:
        raise SiteError(f"external_store: a password does not belong in this file; set {PASSWORD_VARIABLE}")
    if given.keys() - set(KEYS) or not all(isinstance(value, str) for value in given.values()):
        raise SiteError(f"external_store must be a table of texts, with {', '.join(KEYS)}")
    for key in (*ENDPOINTS, "graph") if given else ():
        address = str(given.get(key, ""))
        if checked_iri(address) != address or (key != "graph" and not re.match(r"https?://[^/@]+(/|$)", address)):
            raise SiteError(f"external_store: {key} must be given, as a URL with no user or password in it")
    if given.get("auth", "basic") not in ("basic", "digest"):
        raise SiteError('external_store: auth must be "basic" or "digest"')
    if "ca_file" in given and not os.path.isabs(str(given["ca_file"])):
        raise SiteError("external_store: ca_file must be the full path of a file of certificates")


class ExternalClient:
    """The HTTP requests to an external store's endpoints."""

    def __init__(self, settings: Mapping[str, str]) -> None:
        try:
            import requests
        except ImportError:
            raise ExternalStoreError('an external store needs an extra: pip install ".[external-store]"') from None
        self._settings = settings
        self.graph, self.query_address = settings["graph"], settings["query"]
        self._session = requests.Session()
        # Requests go where the settings say, and not to a proxy that the environment happens to name.
        self._session.trust_env = False
        self._session.verify = settings.get("ca_file", True)
        user, password = settings.get("user", ""), os.environ.get(PASSWORD_VARIABLE, "")
        self._auth: requests.auth.AuthBase | None = None
        if user and settings.get("auth") == "digest":
            self._auth = requests.auth.HTTPDigestAuth(user, password)
        elif user:
            self._auth = requests.auth.HTTPBasicAuth(*_for_basic(user, password))

    def _send(self, endpoint: str, seconds: float = _SECONDS_TO_WRITE, **options: Any) -> "Response":
        import requests

        address = self._settings[endpoint]
        # Queries from the public never go with the right to write.
        auth = None if endpoint == "query" else self._auth
        timeout = (_SECONDS_TO_CONNECT, seconds or None)
        try:
            return self._session.post(address, auth=auth, timeout=timeout, allow_redirects=False, **options)
        except requests.exceptions.SSLError as error:
            reason = re.search(r"\[SSL[^]]*\] ([^(]*)", str(error))
            cause = f"has no certificate that can be trusted ({reason[1].strip() if reason else 'TLS failed'})"
            cause += "; name a private authority in ca_file"
        except requests.RequestException as error:
            cause = f"does not answer ({type(error).__name__})"
        except OSError as error:
            cause = f"cannot be asked; check ca_file ({error})"
        except UnicodeError:
            cause = f"cannot be sent this user or password; check user and {PASSWORD_VARIABLE}"
        raise ExternalStoreError(f"the external store at {address} {cause}")

    def _done(self, endpoint: str, **options: Any) -> "Response":
        response = self._send(endpoint, **options)
        if response.status_code >= 300:
            is_denied = response.status_code in (401, 403)
            cause = f"check user, auth and {PASSWORD_VARIABLE}" if is_denied else " ".join(response.text.split())[:300]
            address = self._settings[endpoint]
            raise ExternalStoreError(f"the external store at {address} answered {response.status_code}: {cause}")
        return response

    def select(self, query: str, seconds: float = _SECONDS_TO_WRITE) -> list[str]:
        """The values of a query with one variable."""
        response = self._done("query", seconds=seconds, data={"query": query}, headers={"Accept": RESULTS})
        try:
            return [term["value"] for row in response.json()["results"]["bindings"] for term in row.values()]
        except (ValueError, KeyError, TypeError):
            raise ExternalStoreError(f"{self._settings['query']} does not answer as a SPARQL endpoint") from None

    def update(self, update: str) -> None:
        self._done("update", data={"update": update})

    def post(self, ntriples: bytes) -> None:
        self._done("graph_store", params={"graph": self.graph}, data=ntriples, headers={"Content-Type": "text/turtle"})

    def query(self, query: str, accept: str, seconds: float, **parameters: str) -> "Response":
        """Of the site's graph. With 0 seconds it waits for as long as the store takes."""
        form = {"query": query, "default-graph-uri": self.graph, **parameters}
        return self._send("query", seconds and seconds + 1, data=form, headers={"Accept": accept}, stream=True)


def _for_basic(user: str, password: str) -> tuple[bytes, bytes]:
    """In Latin-1, as most servers expect, or else in the UTF-8 of RFC 7617."""
    encoding = "latin-1" if max(user + password) <= "\xff" else "utf-8"
    return user.encode(encoding), password.encode(encoding, "surrogateescape")
