"""A refresh: the feed is read, the records are fetched and kept on disk, and then one change takes them."""

import io
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from itertools import count
from pathlib import Path

from madsrdf.errors import RecordError, SiteError
from madsrdf.marc import reading
from madsrdf.marc.raw_records import MADS, MARCXML
from madsrdf.site.catalogue.tables import copies, records, sources
from madsrdf.site.catalogue.tables.sources import Received
from madsrdf.site.directory import REFRESHES_FOLDER, SiteDirectory
from madsrdf.site.export.spreadsheet import csv_lines
from madsrdf.site.flushing import sync_file
from madsrdf.site.load.change import Change
from madsrdf.site.load.loading import Load, LoadOptions
from madsrdf.site.read.view import View, Views
from madsrdf.site.remote.client import BusyError, Remote, RemoteError
from madsrdf.site.remote.deciding import Decider, Decision, Result, Wanted
from madsrdf.site.remote.feeds import Feed, LcFeed, Page, feed_at
from madsrdf.site.remote.journal import Journal, Notes, journal_for, keep_position, name_for, stored_position
from madsrdf.site.remote.versions import Version
from madsrdf.site.summary import Reporter, Summary
from madsrdf.standards.identifiers import normalised_lccn

COLUMNS = ("record", "heading", "result", "detail")

_REMOVALS = ("Delete", "Remove", "Deprecate")
_ARRIVALS = ("Add", "Create")
_FAILURES_IN_A_ROW = 3


@dataclass(frozen=True)
class RefreshOptions:
    """Which records to compare with the source's, and how quickly."""

    since: date | None = None
    everything: bool = False
    records: tuple[str, ...] = ()
    missing: bool = False
    force: bool = False
    delay: float = 1


@dataclass
class Refreshed:
    """What a refresh did."""

    summary: Summary = field(default_factory=Summary)
    results: Counter[Result] = field(default_factory=Counter)
    rows: list[tuple[str, str, str, str]] = field(default_factory=list)
    report: Path | None = None


def refresh(directory: SiteDirectory, url: str, asked: RefreshOptions, dry_run: bool) -> Refreshed:
    """As far as its commit."""
    reporter, done = directory.reporter, Refreshed()
    with closing(Remote(url, asked.delay, reporter)) as remote, _Site(directory, dry_run) as site:
        feed = feed_at(remote)
        position = stored_position(directory, name := name_for("refresh", feed.address))
        request = {"position": position, "asked": [str(asked.since), asked.everything, list(asked.records)]}
        with journal_for(directory, name, request, dry_run) as journal:
            if not journal.notes:
                with site.view() as view:
                    journal.add({"records": view.record_count()})
            if not asked.records:
                _read_feed(feed, {} if asked.everything else position.get("feed", {}), asked, site, journal, reporter)
            with site.view() as view:
                wanted = (
                    _named(feed, view, asked.records)
                    if asked.records
                    else _wanted(feed, view, position, asked, journal)
                )
            failures = _fetch(feed, wanted, journal, reporter)
            options = LoadOptions(force=True)
            with _reporting(done), directory.loading(options, "", dry_run) as change:
                decided: dict[str, int | None] = {}
                taking = _Taking(change, feed, wanted, journal, asked.force, done)
                done.summary = Load(change, options, decided=decided).run_on(taking.records(failures, decided))
                if not asked.records and not done.results[Result.FAILED] and not done.summary.rejected:
                    keep_position(change, name, _next_position(change, position, asked, journal))
                if done.rows and not dry_run:
                    _write_report(directory, change.time, done)
    return done


class _Site:
    """Short views of the site, since a long one would keep its write-ahead log from being emptied."""

    def __init__(self, directory: SiteDirectory, dry_run: bool) -> None:
        if not dry_run:
            directory.refresh()
        self._views = Views(directory.path)
        self._views.generation()  # refuses what is no site
        self.view = self._views.view

    def __enter__(self) -> "_Site":
        return self

    def __exit__(self, *_: object) -> None:
        self._views.close()


def _pages_in(journal: Journal) -> list[Notes]:
    return [notes for notes in journal.notes if "number" in notes]


def _read_feed(
    feed: Feed, position: Notes, asked: RefreshOptions, site: _Site, journal: Journal, reporter: Reporter
) -> None:
    last_read = next((Page(**notes) for notes in reversed(_pages_in(journal))), None)
    if last_read:
        reporter.warning(f"{feed.address}: going on with what an earlier run fetched")
    reporter.stage("Reading the feed", None)
    for page in feed.pages(position, asked.since, last_read):
        with site.view() as view:
            ours = [activity for activity in page.activities if feed.copy_of(view, activity.uri)]
        journal.add(page._replace(activities=ours)._asdict())
        reporter.advance(1)


def _for_copy(view: View, path: str, copy: copies.Copy) -> Wanted:
    return Wanted(path, MARCXML if sources.is_marc(view.database, copy.id) else MADS, copy.id)


def _named(feed: Feed, view: View, ids: tuple[str, ...]) -> dict[str, Wanted]:
    wanted = {}
    for given in ids:
        path = given.removeprefix(view.uri(""))
        copy = copies.likeliest(view.database, path, given, "") or copies.with_lccn(
            view.database, normalised_lccn(given)
        )
        if not copy or not (path := feed.path_for(view, copy) if isinstance(feed, LcFeed) else copy.path):
            raise SiteError(f'the site has no authority "{given}" that could be a copy from {feed.address}')
        wanted[path] = _for_copy(view, path, copy)._replace(is_named=True)
    return wanted


def _wanted(feed: Feed, view: View, position: Notes, asked: RefreshOptions, journal: Journal) -> dict[str, Wanted]:
    wanted: dict[str, Wanted] = {}
    pages = _pages_in(journal)
    activities = [activity for page in pages for activity in page["activities"]]
    for uri, kind, published in sorted(activities, key=lambda activity: activity[2]):
        if found := feed.copy_of(view, uri):
            was_announced = found[0] in wanted and wanted[found[0]].is_announced
            wanted[found[0]] = _for_copy(view, *found)._replace(
                is_announced=was_announced or kind not in _ARRIVALS,
                removed_on=published[:10] if kind in _REMOVALS else "",
            )
    # A copy that was loaded after the last run may be older than anything that the feed has told since.
    compared = 0 if asked.everything else position.get("records", 0)
    was_feed_whole = not isinstance(feed, LcFeed) and (asked.everything or not position)
    if not was_feed_whole and (position or not asked.since):
        in_feed = {one.copy for one in wanted.values()}
        for copy in copies.live_between(view.database, compared, journal.notes[0]["records"]):
            if copy.id not in in_feed and (path := feed.path_for(view, copy)):
                wanted.setdefault(path, _for_copy(view, path, copy))
    for path, key in feed.missing(view, pages[-1]["position"]) if asked.missing else ():
        # A record of the site's own may have the same path, and be no copy.
        if path not in wanted or key.startswith("uri:"):
            wanted[f"{path} {key}"] = Wanted(path, cited=key)
    return wanted


def _next_position(change: Change, position: Notes, asked: RefreshOptions, journal: Journal) -> Notes:
    if asked.since and position:  # the date may leave a gap
        return position
    compared = journal.notes[0]["records"]
    if compared == change.first_new - 1:
        compared = records.last_id(change.database)
    return {"feed": _pages_in(journal)[-1]["position"], "records": compared}


def _fetch(feed: Feed, wanted: dict[str, Wanted], journal: Journal, reporter: Reporter) -> dict[str, str]:
    """Returns what went wrong with each record that could not be had. One such record does not stop the rest."""
    fetched = {(notes["wanted"], notes["form"]) for notes in journal.notes if "wanted" in notes}
    failures, in_a_row = {}, 0
    reporter.stage("Fetching records", len(wanted))
    for name, one in wanted.items():
        try:
            if (name, one.form) not in fetched:
                journal.add({"wanted": name, "form": one.form}, feed.record(one.path, one.form))
                in_a_row = 0
        except RemoteError as error:
            if isinstance(error, BusyError) or (in_a_row := in_a_row + 1) == _FAILURES_IN_A_ROW:
                raise
            failures[name] = str(error)
        reporter.advance(1)
    return failures


class _Taking:
    """Goes through what was fetched, inside the change, so that it meets each copy as that is now."""

    def __init__(
        self, change: Change, feed: Feed, wanted: dict[str, Wanted], journal: Journal, force: bool, done: Refreshed
    ) -> None:
        self._change, self._feed, self._wanted, self._journal, self._done = change, feed, wanted, journal, done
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
            # A site keeps what it deletes, so there a record is absent only for want of this format.
            absent = one._replace(removed_on="") if self._feed.may_withhold else one
            return self._decider.about_absent(absent, copy, self._place_of(one))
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


def _write_report(directory: SiteDirectory, time: str, done: Refreshed) -> None:
    """Before the commit, so that no copy is changed without it."""
    (folder := directory.path / REFRESHES_FOLDER).mkdir(exist_ok=True)
    paths = (folder / f"{time.replace(':', '')}{f'-{number}' * (number > 1)}.csv" for number in count(1))
    done.report = next(path for path in paths if not path.exists())
    with done.report.open("w", encoding="utf-8-sig", newline="") as file:
        file.writelines(csv_lines(COLUMNS, done.rows))
    sync_file(done.report)


@contextmanager
def _reporting(done: Refreshed) -> Iterator[None]:
    """A change that fails leaves no report."""
    try:
        yield
    except SiteError:
        if done.report:
            done.report.unlink(missing_ok=True)
        raise
