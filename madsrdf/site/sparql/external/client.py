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
KEYS = (*ENDPOINTS, "graph", "user", "auth")
RESULTS = "application/sparql-results+json"

_SECONDS_TO_CONNECT, _SECONDS_TO_ANSWER = 5, 600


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


class ExternalClient:
    """The HTTP requests to an external store's endpoints."""

    def __init__(self, settings: Mapping[str, str]) -> None:
        try:
            import requests
        except ImportError:
            raise ExternalStoreError('an external store needs an extra: pip install ".[external-store]"') from None
        self._settings = settings
        self.graph = settings["graph"]
        self._session = requests.Session()
        # Requests go where the settings say, and not to a proxy that the environment happens to name.
        self._session.trust_env = False
        scheme = requests.auth.HTTPDigestAuth if settings.get("auth") == "digest" else requests.auth.HTTPBasicAuth
        self._auth = scheme(settings["user"], os.environ.get(PASSWORD_VARIABLE, "")) if settings.get("user") else None

    def _send(self, endpoint: str, seconds: float = _SECONDS_TO_ANSWER, **options: Any) -> "Response":
        import requests

        address = self._settings[endpoint]
        # Queries from the public never go with the right to write.
        auth = None if endpoint == "query" else self._auth
        timeout = (_SECONDS_TO_CONNECT, seconds)
        try:
            return self._session.post(address, auth=auth, timeout=timeout, allow_redirects=False, **options)
        except requests.RequestException as error:
            cause = type(error).__name__
            raise ExternalStoreError(f"the external store at {address} does not answer ({cause})") from None

    def _done(self, endpoint: str, **options: Any) -> "Response":
        response = self._send(endpoint, **options)
        if response.status_code >= 300:
            is_denied = response.status_code in (401, 403)
            cause = f"check user, auth and {PASSWORD_VARIABLE}" if is_denied else " ".join(response.text.split())[:300]
            address = self._settings[endpoint]
            raise ExternalStoreError(f"the external store at {address} answered {response.status_code}: {cause}")
        return response

    def select(self, query: str) -> list[str]:
        """The values of a query with one variable."""
        response = self._done("query", data={"query": query}, headers={"Accept": RESULTS})
        try:
            return [term["value"] for row in response.json()["results"]["bindings"] for term in row.values()]
        except (ValueError, KeyError, TypeError):
            raise ExternalStoreError(f"{self._settings['query']} does not answer as a SPARQL endpoint") from None

    def update(self, update: str) -> None:
        self._done("update", data={"update": update})

    def post(self, ntriples: bytes) -> None:
        self._done("graph_store", params={"graph": self.graph}, data=ntriples, headers={"Content-Type": "text/turtle"})

    def query(self, query: str, seconds: float) -> "Response":
        """Virtuoso reads `timeout`, in milliseconds; without it, it would run on after we had hung up."""
        form = {"query": query, "default-graph-uri": self.graph, "timeout": str(max(round(seconds * 1000), 1001))}
        return self._send("query", seconds + 1, data=form, headers={"Accept": RESULTS}, stream=True)
