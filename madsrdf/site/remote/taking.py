"""The records that a refresh has fetched, as a load takes them."""

import io
from collections.abc import Iterator
from contextlib import suppress

from madsrdf.errors import RecordError
from madsrdf.marc import reading
from madsrdf.site.catalogue.tables import records, sources
from madsrdf.site.catalogue.tables.sources import Received
from madsrdf.site.load.change import Change
from madsrdf.site.load.overlay.erased import Erased
from madsrdf.site.remote.deciding import Decider, Decision, Result, Wanted
from madsrdf.site.remote.feeds import Feed
from madsrdf.site.remote.journal import Journal
from madsrdf.site.remote.report import Refreshed
from madsrdf.site.remote.versions import Version


class Taking:
    """Goes through what was fetched, inside the change, so that it meets each copy as that is now."""

    def __init__(
        self, change: Change, feed: Feed, wanted: dict[str, Wanted], journal: Journal, force: bool, done: Refreshed
    ) -> None:
        self._change, self._feed, self._wanted, self._journal, self._done = change, feed, wanted, journal, done
        self._erased = Erased(change.database)
        self._decider = Decider(change, self._published_parts() if feed.may_withhold else None, force)

    def _fetched(self, stage: str) -> Iterator[tuple[Wanted, Version | None]]:
        self._change.reporter.stage(stage, len(self._wanted))
        for notes, body in self._journal:
            if (one := self._wanted.get(notes.get("wanted", ""))) and one.form == notes["form"]:
                raw = next(reading.records_in([io.BytesIO(body)]), None) if body else None
                raw = raw and raw._replace(file=self._place_of(one), number=0)
                yield one, raw and Version(Received(raw), self._change.profile)
                self._change.reporter.advance(1)

    def _place_of(self, one: Wanted) -> str:
        return f"{self._feed.address}/{one.path}"

    def _published_parts(self) -> set[str]:
        parts: set[str] = set()
        for _, source in self._fetched("Reading the records"):
            with suppress(RecordError):
                parts |= source.parts if source else set()
        return parts

    def records(self, failures: dict[str, str], decided: dict[str, int | None]) -> Iterator[Received]:
        """Those that are to be loaded. Each is entered in `decided` before it is given."""
        for name, cause in failures.items():
            self._report(self._wanted[name], None, Decision(Result.FAILED, [cause]))
        taken: set[int | str] = set()
        for one, source in self._fetched("Comparing"):
            try:
                if source and not one.copy and self._erased.path_of(source.converted):
                    continue  # the report would have its heading
                decision = self._decide(one, source)
            except RecordError as error:
                decision = Decision(Result.FAILED, [f"{self._place_of(one)}: {error}"])
            if decision.received:
                # Bibs may cite one record by several numbers.
                marks = {one.path, one.copy or (source and source.converted.numbering.lccn) or one.path}
                if not taken.isdisjoint(marks):
                    continue
                taken |= marks
                decided[self._place_of(one)] = one.copy or None
            self._report(one, source, decision)
            if decision.received:
                yield decision.received

    def _decide(self, one: Wanted, source: Version | None) -> Decision:
        if not one.copy:
            return self._decider.about_missing(one, source) if source else Decision(Result.ABSENT)
        [received] = sources.stored_sources(self._change.database, [one.copy])
        copy = Version(received, self._change.profile)
        if received.parallels:
            return Decision(Result.HELD, ["it has records in several languages, which only a load can change"])
        if not source:
            return self._decider.about_absent(one, copy, self._place_of(one))
        if copy.is_marc != source.is_marc:
            return Decision(Result.HELD, ["one of the two is MARC, and the other MADS"])
        return self._decider.about_copy(one, copy, source)

    def _report(self, one: Wanted, source: Version | None, decision: Decision) -> None:
        self._done.results[decision.result] += 1
        details = list(decision.details) or ([] if decision.result is Result.CURRENT else [""])
        if one.copy:
            known = records.known(self._change.database, one.copy)
            record, heading = known.path, known.label
        else:
            is_readable = source and decision.result is not Result.FAILED
            record, heading = self._place_of(one), source.converted.entry.label if source and is_readable else ""
        self._done.rows += [(record, heading, decision.result.value, detail) for detail in details]
