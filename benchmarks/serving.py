"""Look-ups under wrk, on loopback, against one server process. As a module, it measures the site that is named."""

import random
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from typing import NamedTuple
from urllib.parse import quote

import psutil

from tests.server import fetch, free_port, running, server_process

CONNECTIONS = 8
ROUNDS, SECONDS = 4, 2
FIRST_FETCH = "Turtle, never fetched"
SLOW_QUERY = "SELECT (COUNT(*) AS ?n) WHERE { ?a ?b ?c . ?d ?e ?f FILTER(STR(?c) < STR(?f)) }"

_FEED_QUERIES = ("an*", '"united states"', "history NOT united", "rdftype:PersonalName")
_HERE = Path(__file__).parent


class Rate(NamedTuple):
    per_second: float
    p99_ms: float
    failures: int
    requests: int


def wrk(url: str, paths: list[str], folder: Path, connections: int = CONNECTIONS, seconds: int = SECONDS) -> Rate:
    (folder / "paths").write_text("\n".join(paths))
    options = ["-t1", f"-c{connections}", f"-d{seconds}s", "--timeout", "10s", "-s", _HERE / "paths.lua"]
    output = subprocess.run(["wrk", *options, url, "--", folder / "paths"], capture_output=True, text=True, check=True)
    requests, duration, p99, failures = map(float, output.stdout.rpartition("figures")[2].split())
    return Rate(requests / duration * 1e6, p99 / 1000, int(failures), int(requests))


class Comparison(NamedTuple):
    rate: Rate
    empty_per_second: float


def requests_for(site: Path) -> dict[str, list[str]]:
    """Paths for records drawn from the whole site."""
    with closing(sqlite3.connect(site / "catalogue.sqlite")) as database:
        total = database.execute("SELECT max(id) FROM records").fetchone()[0]
        ids = random.Random(1).sample(range(1, total + 1), min(total, 40_000))
        query = "SELECT path, label, scheme FROM records WHERE id = ? AND NOT is_bib AND NOT is_deprecated"
        records = [row for record in ids for row in database.execute(query, (record,))]
    some = records[:5000]

    def by_label(label: str, scheme: str) -> str:
        literal = '"' + label.replace("\\", "\\\\").replace('"', '\\"') + '"' + "@en" * (scheme == "subjects")
        return "/sparql?query=" + quote(f"SELECT ?s WHERE {{ ?s skos:prefLabel {literal} }}")

    return {
        FIRST_FETCH: [f"/{path}.ttl" for path, _, _ in records],
        "a document fetched before": [f"/{path}.ttl" for path, _, _ in records[-200:]],
        "label": [f"/authorities/label/{quote(label)}" for _, label, _ in some],
        "suggest2": [f"/authorities/suggest2?q={quote(label[:8])}" for _, label, _ in some],
        "SPARQL by label": [by_label(label, scheme) for _, label, scheme in some],
        "search, one letter": [f"/search?q={letter}" for letter in "abcdefghijklmnopqrstuvwxyz"],
        "search, a common word": [f"/search?q={word}" for word in ("history", "united", "states", "of", "and")],
        "browsing": [f"/browse/{scheme}?from={quote(label[:4])}" for _, label, scheme in some],
    }


def look_ups(site: Path, folder: Path) -> dict[str, Comparison]:
    """The machine's speed drifts, so the empty route is measured before and after each round of a look-up."""
    found, port = {}, free_port()
    with server_process(site) as (url, _), running([sys.executable, _HERE / "empty_server.py", str(port)], port):

        def empty_route() -> float:
            return wrk(f"http://127.0.0.1:{port}", ["/"], folder).per_second

        fetch(f"http://127.0.0.1:{port}/")
        for name, paths in requests_for(site).items():
            is_first_fetch = name == FIRST_FETCH
            for path in paths[-1:] if is_first_fetch else paths[:200]:
                fetch(url + path)
            # A small site has too few records to be asked for seconds on end without one coming twice.
            rounds = 1 if is_first_fetch and len(paths) < 30_000 else ROUNDS
            seconds = 1 if is_first_fetch else SECONDS
            share = len(paths) // rounds
            empties, rates = [empty_route()], []
            for turn in range(rounds):
                rates.append(wrk(url, paths[turn * share :] + paths[: turn * share], folder, seconds=seconds))
                empties.append(empty_route())
                if rates[-1].failures or (is_first_fetch and rates[-1].requests > share):
                    raise SystemExit(f"{name}: {rates[-1]} of {share} paths; some failed or came twice")
            found[name] = Comparison(Rate(*map(mean, zip(*rates, strict=True))), mean(empties))
    return found


def mixed_load(site: Path, folder: Path, seconds: int = 60) -> tuple[Rate, list[float]]:
    """64 connections, four of which run slow queries. Returns the look-ups' rate, and the memory each second."""
    requests = requests_for(site)
    del requests["SPARQL by label"]
    paths = [path for found in requests.values() for path in found]
    random.Random(1).shuffle(paths)
    memory: list[float] = []
    end = time.monotonic() + seconds
    with server_process(site) as (url, process):

        def query_slowly() -> None:
            while time.monotonic() < end:
                with suppress(OSError):  # the server is stopped under the last query
                    fetch(f"{url}/sparql?query={quote(SLOW_QUERY)}")

        def watch() -> None:
            servers = psutil.Process(process.pid).children()
            while time.monotonic() < end:
                memory.append(sum(member.memory_info().rss for member in servers) / 2**20)
                time.sleep(1)

        fetch(url + "/health")
        for work in (watch, *[query_slowly] * 4):
            threading.Thread(target=work, daemon=True).start()
        return wrk(url, paths, folder, 60, seconds), memory


def first_searches(site: Path) -> dict[str, float]:
    """The seconds that the slowest search of each kind takes when it is first asked for, and so is not remembered."""
    requests = {name: paths for name, paths in requests_for(site).items() if name.startswith("search")}
    requests["search, as a feed"] = [f"/search?format=atom&q={quote(text)}" for text in _FEED_QUERIES]
    with server_process(site) as (url, _):

        def seconds(path: str) -> float:
            started = time.perf_counter()
            if (status := fetch(url + path).status) != 200:
                raise SystemExit(f"{path} was answered with {status}")
            return time.perf_counter() - started

        seconds("/search?q=nonesuch")
        return {name: max(map(seconds, paths)) for name, paths in requests.items()}


def main(site: Path) -> None:
    for name, seconds in first_searches(site).items():
        print(f"{name}: the slowest took {seconds:.2f} s at first", flush=True)
    with TemporaryDirectory() as folder:
        for name, (rate, empty) in look_ups(site, Path(folder)).items():
            share = f"{rate.per_second / empty:.0%} of an empty route's {empty:,.0f}"
            print(f"{name}: {rate.per_second:,.0f} a second, {share}; 99th percentile {rate.p99_ms:.1f} ms")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
