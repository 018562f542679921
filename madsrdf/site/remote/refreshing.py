"""A refresh: the feed is read, the records are fetched and kept on disk, and then one change takes them."""

from contextlib import closing
from dataclasses import dataclass
from datetime import date

from madsrdf.errors import SiteError
from madsrdf.marc.raw_records import MADS, MARCXML
from madsrdf.site.catalogue.tables import copies, records, sources
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.load.change import Change
from madsrdf.site.load.loading import Load, LoadOptions
from madsrdf.site.read.view import View, Views
from madsrdf.site.remote.client import BusyError, Remote, RemoteError
from madsrdf.site.remote.deciding import Result, Wanted
from madsrdf.site.remote.feeds import Feed, LcFeed, Page, feed_at
from madsrdf.site.remote.journal import Journal, Notes, journal_for, keep_position, name_for, stored_position
from madsrdf.site.remote.report import Refreshed, reporting, write_report
from madsrdf.site.remote.taking import Taking
from madsrdf.site.summary import Reporter
from madsrdf.standards.identifiers import normalised_lccn

_REMOVALS = ("Delete", "Remove", "Deprecate")
_ARRIVALS = ("Add", "Create")
_FAILURES_IN_A_ROW = 10


@dataclass(frozen=True)
class RefreshOptions:
    """Which records to compare with the source's, and how quickly."""

    since: date | None = None
    everything: bool = False
    records: tuple[str, ...] = ()
    missing: bool = False
    force: bool = False
    delay: float = 1


def refresh(directory: SiteDirectory, url: str, asked: RefreshOptions, dry_run: bool) -> Refreshed:
    """As far as its commit."""
    reporter, done = directory.reporter, Refreshed()
    if not dry_run:
        directory.refresh()
    # Each view is short, since a long one would keep the write-ahead log from being emptied.
    with closing(Remote(url, asked.delay, reporter)) as remote, closing(Views(directory.path)) as views:
        feed = feed_at(remote)
        position = stored_position(directory, name := name_for("refresh", feed.address))
        request = {"position": position, "asked": [str(asked.since), asked.everything, list(asked.records)]}
        with journal_for(directory, name, request, dry_run) as journal:
            if not journal.notes:
                with views.view() as view:
                    journal.add({"records": view.record_count()})
            if not asked.records:
                start = {} if asked.everything and feed.is_read_whole else position.get("feed", {})
                _read_feed(feed, start, asked, views, journal, reporter)
            with views.view() as view:
                wanted = (
                    _named(feed, view, asked.records)
                    if asked.records
                    else _wanted(feed, view, position, asked, journal)
                )
            failures = _fetch(feed, wanted, journal, reporter)
            options = LoadOptions(force=True)
            with reporting(done), directory.loading(options, "", dry_run) as change:
                decided: dict[str, int | None] = {}
                taking = Taking(change, feed, wanted, journal, asked.force, done)
                done.summary = Load(change, options, decided=decided).run_on(taking.records(failures, decided))
                if not asked.records and not done.results[Result.FAILED] and not done.summary.rejected:
                    keep_position(change, name, _next_position(change, position, asked, journal))
                if done.rows and not dry_run:
                    write_report(directory, change.time, done)
    return done


def _pages_in(journal: Journal) -> list[Notes]:
    return [notes for notes in journal.notes if "number" in notes]


def _read_feed(
    feed: Feed, position: Notes, asked: RefreshOptions, views: Views, journal: Journal, reporter: Reporter
) -> None:
    last_read = next((Page(**notes) for notes in reversed(_pages_in(journal))), None)
    if last_read:
        reporter.warning(f"{feed.address}: going on with what an earlier run fetched")
    reporter.stage("Reading the feed", None)
    for page in feed.pages(position, asked.since, last_read):
        with views.view() as view:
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
        if not copy or not (path := feed.path_for(view, copy) or ("" if isinstance(feed, LcFeed) else copy.path)):
            raise SiteError(f'the site has no authority "{given}" that could be a copy from {feed.address}')
        wanted[path] = _for_copy(view, path, copy)._replace(is_named=True)
    return wanted


def _wanted(feed: Feed, view: View, position: Notes, asked: RefreshOptions, journal: Journal) -> dict[str, Wanted]:
    wanted: dict[str, Wanted] = {}
    pages = _pages_in(journal)
    # A site keeps what it deprecates, so there such a record is absent only for want of this format.
    removals = ("Delete",) if feed.may_withhold else _REMOVALS
    activities = [activity for page in pages for activity in page["activities"]]
    for uri, kind, published in sorted(activities, key=lambda activity: activity[2]):
        if found := feed.copy_of(view, uri):
            was_announced = found[0] in wanted and wanted[found[0]].is_announced
            wanted[found[0]] = _for_copy(view, *found)._replace(
                is_announced=was_announced or kind not in _ARRIVALS,
                removed_on=published[:10] if kind in removals else "",
            )
    # A copy that was loaded after the last run may be older than anything that the feed has told since.
    compared = 0 if asked.everything else position.get("records", 0)
    was_feed_whole = feed.is_read_whole and (asked.everything or not position)
    if not was_feed_whole and (position or not asked.since):
        in_feed = {one.copy for one in wanted.values()}
        for copy in copies.live_between(view.database, compared, journal.notes[0]["records"]):
            if copy.id not in in_feed and (path := feed.path_for(view, copy)):
                wanted.setdefault(path, _for_copy(view, path, copy))
    for path, cited in feed.missing(view, pages[-1]["position"]) if asked.missing else ():
        # A record of the site's own may have the same path, and be no copy.
        wanted[f"{path} {cited}"] = Wanted(path, cited=cited)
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
