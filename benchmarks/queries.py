"""Times each example query, and some about one record or label, on a smaller site and a larger one.

python -m benchmarks.queries SITE SITE
"""

import sys
import time
from pathlib import Path

from benchmarks.measuring import show
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.sparql.planning import planned
from madsrdf.site.sparql.worker import Request, evaluate, open_store, serialised
from madsrdf.web.pages.query_page import examples

# A query may take 0.3 s at 100,000 records, and 3 s at a million.
_SECONDS, _AT_RECORDS = 0.3, 100_000
_MOST_GROWTH = 2
# Below this, a ratio of two times would show only noise.
_SHORTEST = 0.005
_LABEL = "SELECT ?label { (?s ?n ?label) mx:inFilingOrder (madsrdf:PersonalName 1) }"
_ABOUT_ONE = {
    "One label, in a triple": "SELECT ?s { ?s skos:prefLabel LABEL }",
    "One label, in a filter": "SELECT ?s { ?s skos:prefLabel ?label FILTER (?label = LABEL) }",
    "One record's statements": "SELECT ?p ?o { ?s skos:prefLabel LABEL ; ?p ?o }",
}
_OF_FIXED_SIZE = (*_ABOUT_ONE, "The first ten personal names")


class _Asked:
    """A site's embedded store, asked as a query process asks it."""

    def __init__(self, site: Path) -> None:
        with SiteDirectory(site).view() as view:
            self.records, self._base = view.record_count(), view.profile.base
            self._site, self._store = str(site), open_store(view.snapshot_path)
        self._label = self._answer(_LABEL).splitlines()[1]

    def _answer(self, query: str) -> str:
        request = Request(planned(query, self._base, self._site), self._base, "", "text/tab-separated-values", None)
        return serialised(evaluate(self._store, request), request)[1].decode()

    def timed(self, query: str) -> tuple[float, int]:
        """The middle of three times, and the number of rows."""
        seconds = []
        for _ in range(3):
            started = time.perf_counter()
            answer = self._answer(query.replace("LABEL", self._label))
            seconds.append(time.perf_counter() - started)
        return sorted(seconds)[1], answer.count("\n") - 1


def rows(smaller_site: Path, larger_site: Path) -> None:
    sites = _Asked(smaller_site), _Asked(larger_site)
    for title, query in {**examples(), **_ABOUT_ONE}.items():
        times = []
        for site in sites:
            seconds, found = site.timed(query)
            most = _SECONDS * max(1, site.records / _AT_RECORDS)
            show(title, f"seconds for {found} rows at {site.records:,}", seconds, most=most)
            times.append(max(seconds, _SHORTEST))
        if title in _OF_FIXED_SIZE:
            show(title, "larger site against smaller", times[1] / times[0], most=_MOST_GROWTH)


if __name__ == "__main__":
    rows(*map(Path, sys.argv[1:]))
