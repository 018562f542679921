"""The same queries on a site's embedded store and on Virtuoso: `python -m benchmarks.stores SITE FOLDER`.

Virtuoso's database is made in FOLDER, and is used again if it is there. The site is only read.
"""

import argparse
import os
import shutil
import time
from contextlib import closing
from pathlib import Path

import psutil

from madsrdf.errors import QueryError
from madsrdf.rdf.terms import ntriples
from madsrdf.site.export.about import site_triples
from madsrdf.site.read.view import View, Views
from madsrdf.site.settings import Settings
from madsrdf.site.sparql.external.client import PASSWORD_VARIABLE, ExternalClient
from madsrdf.site.sparql.external.files import write_files
from madsrdf.site.sparql.pool import QueryPool
from madsrdf.site.sparql.worker import Request
from madsrdf.site.summary import Reporter
from madsrdf.web.pages.query_page import examples
from tests.virtuoso import PASSWORD, Virtuoso

GRAPH = "urn:benchmark"
BUFFERS = 340_000  # Virtuoso's own advice for 4 GB of memory
OVER_ALL_RECORDS = {
    "Count the triples": "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
    "Count by class": "SELECT ?class (COUNT(*) AS ?n) { ?s a ?class } GROUP BY ?class",
    "Births by year": "SELECT ?year (COUNT(*) AS ?n) { ?s mx:birthYearEarliest ?year } GROUP BY ?year",
    "Most variants": "SELECT ?s (COUNT(*) AS ?n) { ?s skos:altLabel ?v } GROUP BY ?s ORDER BY DESC(?n) ?s LIMIT 10",
    "First names by label": "SELECT ?l { ?s a madsrdf:PersonalName ; skos:prefLabel ?l } ORDER BY ?l LIMIT 10",
    "Labels by a pattern": 'SELECT (COUNT(*) AS ?n) { ?s skos:prefLabel ?l FILTER REGEX(?l, "son, [A-M]") }',
}


def queries(view: View) -> dict[str, str]:
    record = f"<{view.uri(view.record_with_id(view.record_count() // 2).path)}>"
    of_one = {"One record's triples": f"SELECT * {{ {record} ?p ?o }}", "Describe one record": f"DESCRIBE {record}"}
    return examples() | of_one | OVER_ALL_RECORDS


def fill(virtuoso: Virtuoso, view: View) -> None:
    started = time.perf_counter()
    write_files(view, GRAPH, virtuoso.folder / "files", Reporter())
    written = time.perf_counter()
    virtuoso.load_files("files", GRAPH)
    loaded = time.perf_counter()
    client = ExternalClient(virtuoso.settings(GRAPH))
    client.post(ntriples(site_triples(view.database, view.profile)).encode())
    virtuoso.load_files("files", GRAPH)  # it has them all, and only makes a checkpoint
    shutil.rmtree(virtuoso.folder / "files")
    print(f"Files written in {written - started:.0f} s, and loaded in {loaded - written:.0f} s", flush=True)


def processor_seconds() -> float:
    """Of Virtuoso and the query processes. These have a low priority, so on a busy machine the clock is unfair."""
    return sum(sum(process.cpu_times()[:2]) for process in psutil.Process().children(recursive=True))


def timed(pool: QueryPool, request: Request, times: int) -> str:
    """The best times, and how many lines the result has. A slow query is run only until ten seconds are used."""
    clock: list[float] = []
    processor: list[float] = []
    try:
        pool.run(request._replace(query="ASK {}"))  # starts a process and opens the store
        while len(clock) < times and sum(clock) < 10:
            used, started = processor_seconds(), time.perf_counter()
            lines = pool.run(request).body.count(b"\n")
            clock.append(time.perf_counter() - started)
            processor.append(processor_seconds() - used)
    except QueryError as error:
        return str(error)
    return f"{min(clock):8.3f} s {min(processor):6.2f} s CPU {lines:5} lines"


def gigabytes(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.iterdir() if path.is_file()) / 1e9


def compare(virtuoso: Virtuoso, view: View, seconds: float, times: int) -> None:
    pool = QueryPool(Settings(query_seconds=seconds, query_memory_mb=3072))
    print(f"{view.record_count():,} records; the embedded store, then Virtuoso")
    print(f"{'Disk':<44} {gigabytes(Path(view.snapshot_path)):8.2f} GB {gigabytes(virtuoso.folder):34.2f} GB")
    for title, query in queries(view).items():
        formats = "text/tab-separated-values", "application/n-triples"
        request = Request(query, view.uri(""), view.snapshot_path, *formats, directory=str(view.directory))
        external = request._replace(external_store=virtuoso.settings(GRAPH))
        print(f"{title:<44} {timed(pool, request, times)}  {timed(pool, external, times)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=30, help="the limit for one query")
    parser.add_argument("--times", type=int, default=3, help="how often each is run; 0 only loads Virtuoso")
    given = parser.parse_args()
    os.environ[PASSWORD_VARIABLE] = PASSWORD
    given.folder.mkdir(parents=True, exist_ok=True)
    virtuoso, is_filled = Virtuoso(given.folder, 100_000, BUFFERS), given.folder / "filled"
    if not is_filled.exists() and (given.folder / "virtuoso.db").exists():
        raise SystemExit(f"{given.folder} has a load that did not finish; remove it")
    with closing(Views(given.site)) as views, views.view() as view, virtuoso.up():
        if not is_filled.exists():
            fill(virtuoso, view)
            is_filled.touch()
        if given.times:
            compare(virtuoso, view, given.seconds, given.times)


if __name__ == "__main__":
    main()
