"""Each place where the server gives up some plainness for speed, measured against the plain way.

Run as a module, this serves a site without one of them.
"""

import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from string import ascii_lowercase
from unittest.mock import patch

from flask import Flask, Response

from benchmarks import serving
from benchmarks.shortcuts import Plainly, replaced, show_gain
from madsrdf import create_app
from madsrdf.site.catalogue import sql
from madsrdf.site.catalogue.tables import names
from madsrdf.site.search import remembering
from madsrdf.web import direct, server, services
from madsrdf.web.http import caching, queueing
from tests.server import fetch, free_port, running

PAIRS = 9

_REDIRECT, _RARE_TYPE = "a URI's redirect", "suggest2, a rare type"


def _row_by_row(database, query: str, parameters) -> str:
    return f"[{','.join(map(str, sql.values(database, query.replace('json_group_array', ''), parameters)))}]"


def _always_a_list(ids: Iterable[int]) -> tuple[str, tuple[object]]:
    return sql.AMONG.replace("?", "?1"), sql.among(ids)


SHORTCUTS: dict[str, tuple[str, Plainly]] = {
    "running look-ups on one thread": ("label", lambda: patch.object(queueing, "_LOOK_UPS", ())),
    "handing answers back together": ("label", lambda: patch.object(queueing, "_HOLDING_SECONDS", -1)),
    "calling the busiest routes directly": ("label", lambda: patch.object(direct, "_PATHS", ())),
    "keeping documents in memory": ("a document fetched before", lambda: patch.object(caching, "MAX_BYTES", 0)),
    "keeping pages of the catalogue in memory": ("suggest2", lambda: patch.object(services, "CACHE_MEGABYTES", 0)),
    "remembering large searches": ("search, a common word", lambda: patch.object(remembering, "MOST_KEPT", 0)),
    "comparing a single id directly": (serving.FIRST_FETCH, lambda: replaced(sql.chosen, _always_a_list)),
    "not copying the headers": (
        _REDIRECT,
        lambda: patch.object(services.Whole, "get_wsgi_headers", Response.get_wsgi_headers),
    ),
    "reading suggestions as one row": ("suggest2", lambda: patch.object(names, "value", _row_by_row)),
    "going through the names of a rare type": (_RARE_TYPE, lambda: patch.object(names, "_is_rare", lambda *_: False)),
}


@contextmanager
def _served(site: Path, without: str) -> Iterator[str]:
    port = free_port()
    with running([sys.executable, "-m", "benchmarks.serving_shortcuts", str(site), str(port), without], port):
        fetch(f"http://127.0.0.1:{port}/health")
        yield f"http://127.0.0.1:{port}"


def rows(site: Path, folder: Path) -> None:
    """Several of the shortcuts gain nothing in a site of less than 100,000 records."""
    requests = serving.requests_for(site)
    requests[_REDIRECT] = [path.removesuffix(".ttl") for path in requests[serving.FIRST_FETCH]]
    requests[_RARE_TYPE] = [f"/suggest2?q={letter}&rdftype=FamilyName" for letter in ascii_lowercase]
    with _served(site, "") as quick:
        for name, (kind, _) in SHORTCUTS.items():
            turns = [
                requests[kind][turn::PAIRS] if kind == serving.FIRST_FETCH else requests[kind] for turn in range(PAIRS)
            ]
            # Eight slow searches at once might all be unfinished after a second.
            connections = 1 if kind.startswith("search") else serving.CONNECTIONS
            rate = partial(serving.wrk, folder=folder, connections=connections, seconds=1)
            with _served(site, name) as plain:
                show_gain(name, [rate(quick, paths).per_second / rate(plain, paths).per_second for paths in turns])


_FOR_AS_LONG_AS_IT_RUNS = ExitStack()


def _app_without(site: str, shortcut: str) -> Flask:
    if shortcut:
        _FOR_AS_LONG_AS_IT_RUNS.enter_context(SHORTCUTS[shortcut][1]())
    return create_app(site)


if __name__ == "__main__":
    server.serve(partial(_app_without, sys.argv[1], sys.argv[3]), "127.0.0.1", int(sys.argv[2]), 1)
