"""What the quality page says: the kept findings, as far as they are chosen, public and true of this site."""

from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from madsrdf.checks.rules import RecordFinding, Rule, Severity
from madsrdf.errors import SiteError
from madsrdf.site.catalogue import quality
from madsrdf.site.catalogue.database import Database, DatabaseError
from madsrdf.site.quality import keeping
from madsrdf.site.quality.checker import authority_count
from madsrdf.site.quality.checking import with_records
from madsrdf.site.read.view import View, Views


class Load(NamedTuple):
    """The counts after a load, of the chosen rules."""

    time: str
    authorities: int
    counts: dict[Rule, int]

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def by_severity(self) -> dict[Severity, int]:
        return {kind: sum(count for rule, count in self.counts.items() if rule.severity is kind) for kind in Severity}


class Report:
    """The findings of the last check. It has none if that was made with other settings, which may withhold less."""

    def __init__(self, view: View, store: Database | None, rules: Collection[Rule]) -> None:
        kept = quality.mark(store) if store else None
        self._view, self._history = view, store if kept else None
        self._store = store if kept and keeping.leads_to(kept, view) else None
        self.rules = [rule for rule in Rule if rule in rules]
        self.is_checked = self._store is not None
        self.is_current = kept == keeping.mark_of(view)
        self.is_small = authority_count(view) <= keeping.SMALL_SITE
        self.withheld = self._chosen(quality.counts(self._store, only_withheld=True) if self._store else {})
        """How many findings of each rule are counted but never listed."""

    def _chosen(self, counts: dict[str, int]) -> dict[Rule, int]:
        return {rule: counts.get(rule, 0) for rule in self.rules}

    def loads(self, most: int) -> list[Load]:
        """The latest last. The findings are of that one."""
        points = quality.history(self._history, most) if self._history else []
        return [Load(point.time, point.authorities, self._chosen(point.counts)) for point in points]

    def findings(self, rule: Rule, limit: int = -1, offset: int = 0) -> Iterator[RecordFinding]:
        return with_records(
            self._view, quality.public_findings(self._store, rule, limit, offset) if self._store else ()
        )


@contextmanager
def report(directory: Path, views: Views, rules: Collection[Rule]) -> Iterator[Report]:
    try:
        with ExitStack() as stack:
            store = stack.enter_context(quality.reading(directory))  # first, so that the view is never the older
            yield Report(stack.enter_context(views.view()), store, rules)
    except DatabaseError as error:
        raise SiteError(keeping.trouble(Path(), error)) from None
