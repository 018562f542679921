"""Keeping the first results of large searches, which are few, slow, and asked for again and again as people type."""

import threading
from collections import OrderedDict

from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import Results, search

LEAST_TOTAL, MOST_KEPT, FIRST_RESULTS = 1000, 200, 60


class LargeSearches:
    """Searches, and answers from memory what it can while the site has not changed."""

    def __init__(self) -> None:
        self._kept: OrderedDict[tuple[str, str, float], Results] = OrderedDict()
        self._lock = threading.Lock()

    def search(self, names: Names, text: str, most: int, enough: float = 20) -> Results:
        key = names.identity, text, enough
        with self._lock:
            if (kept := self._kept.get(key)) and most <= len(kept.found):
                self._kept.move_to_end(key)
                return kept._replace(found=kept.found[:most])
        results = search(names, text, enough, most=most)._replace(records=frozenset())
        if results.total >= LEAST_TOTAL:
            with self._lock:
                self._kept[key] = results._replace(found=results.found[:FIRST_RESULTS])
                if len(self._kept) > MOST_KEPT:
                    self._kept.popitem(last=False)
        return results
