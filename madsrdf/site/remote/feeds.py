"""The two kinds of change feed, LC's and a madsrdf site's, and the records that they tell of.

Every address that is asked for is made from the operator's. A feed's own links are never followed.
"""

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple
from urllib.parse import unquote

from madsrdf.errors import RecordError
from madsrdf.marc.formats.xml_parsing import parse_element
from madsrdf.marc.raw_records import MADS, MARCXML
from madsrdf.site.catalogue.tables import copies
from madsrdf.site.catalogue.tables.copies import Copy
from madsrdf.site.read.view import View
from madsrdf.site.remote.client import Answer, BadAnswerError, Remote, RemoteError
from madsrdf.site.remote.journal import Notes
from madsrdf.standards.iris import encoded_segment
from madsrdf.standards.schemes import KNOWN_SCHEMES, LC, LOCAL, Scheme

_FEED = "/activitystreams/feed"
_AUTHORITY = re.compile(r"(.+)/(authorities/[^/?#.][^/?#]*/(?!\.+$)[^/?#]+)")
_DOCUMENTS = {MARCXML: (".marcxml.xml", "record"), MADS: (".madsxml.xml", "mads")}
# LC's activities have dates and no times, and are not quite in order.
_LOOK_BACK = timedelta(days=3)


class Activity(NamedTuple):
    """One entry of a feed."""

    uri: str
    type: str
    published: str


class Page(NamedTuple):
    """A page of a feed, less the activities that an earlier run has seen."""

    number: int
    activities: list[Activity]
    is_last: bool
    position: Notes
    """Where the next run would begin."""


class Feed(ABC):
    """A source of records. A record's path is what follows the source's address."""

    may_withhold = False
    is_read_whole = False
    """Whether a first refresh finds the site's copies by reading all of the feed."""

    def __init__(self, remote: Remote, folder: str) -> None:
        self._remote, self._folder = remote, folder
        self.address = remote.root + folder

    @abstractmethod
    def pages(self, position: Notes, since: date | None, last_read: Page | None) -> Iterator[Page]:
        """From the stored position or a date, and after the page that an interrupted run read last."""

    @abstractmethod
    def copy_of(self, view: View, uri: str) -> tuple[str, Copy] | None:
        """The path of a record of the feed, and the site's record that may be a copy of it."""

    @abstractmethod
    def path_for(self, view: View, copy: Copy) -> str:
        """Where the source would have a record, if it could have it at all."""

    @abstractmethod
    def missing(self, view: View, position: Notes) -> Iterator[tuple[str, str]]:
        """The path of each record that bibs cite and the site lacks, with the LCCN's key or the URI that they cite."""

    def record(self, path: str, form: str) -> bytes:
        """Nothing, if the source has no such record."""
        suffix, element = _DOCUMENTS[form]
        place = f"{self.address}/{path}{suffix}"

        def read(answer: Answer) -> bytes:
            if not _is_found(answer, place):
                return b""
            try:
                root = parse_element(answer.body.strip(), "", [])
            except RecordError as error:
                raise BadAnswerError(str(error)) from None
            if next(root.iter("{*}" + element), None) is None:
                raise BadAnswerError("its answer holds no record")
            return answer.body

        return self._remote.get(f"{self._folder}/{path}{suffix}", place, read)

    def _page(self, name: str, may_be_absent: bool = False) -> tuple[list[Activity], bool, datetime | None]:
        """Its activities, whether another page follows, and the server's time."""
        place = f"{self.address}{_FEED}/{name}"

        def read(answer: Answer) -> tuple[list[Activity], bool, datetime | None]:
            if not _is_found(answer, place):
                if may_be_absent:
                    return [], False, None
                raise RemoteError(
                    f"{place}: it answered {answer.status_line}; name a madsrdf site, "
                    "or one of LC's schemes, such as https://id.loc.gov/authorities/names"
                )
            try:
                page = json.loads(answer.body)
                return list(map(_activity, page["orderedItems"])), bool(page.get("next")), answer.time
            except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
                raise BadAnswerError("its answer is not a whole page of a change feed") from None

        return self._remote.get(f"{self._folder}{_FEED}/{name}", place, read)


class LcFeed(Feed):
    """The feed of one scheme at id.loc.gov. It has the newest first, so its pages are always shifting."""

    def __init__(self, remote: Remote, folder: str, scheme: Scheme) -> None:
        super().__init__(remote, folder)
        self._scheme = scheme

    def pages(self, position: Notes, since: date | None, last_read: Page | None) -> Iterator[Page]:
        since = since or (date.fromisoformat(position["date"]) if "date" in position else None)
        oldest = (max(since, date.min + _LOOK_BACK) - _LOOK_BACK).isoformat() if since else ""
        page, before = last_read, None
        while not (page and page.is_last):
            number = page.number + 1 if page else 1
            activities, has_next, time = self._page(f"{number}.json")
            if activities == before:
                raise RemoteError(f"{self.address}{_FEED}/{number}.json: it repeats the page before")
            recent, before = [one for one in activities if since and one.published >= oldest], activities
            reached = page.position if page else {"date": (time or datetime.now(UTC)).date().isoformat()}
            yield (page := Page(number, recent, not (recent and has_next), reached))

    def copy_of(self, view: View, uri: str) -> tuple[str, Copy] | None:
        copy = copies.with_lccn(view.database, uri.rpartition("/")[2])
        return (path, copy) if copy and (path := self.path_for(view, copy)) else None

    def path_for(self, view: View, copy: Copy) -> str:
        return copy.lccn if copy.lccn and self._has(view, f"lccn:{copy.lccn}") else ""

    def missing(self, view: View, position: Notes) -> Iterator[tuple[str, str]]:
        keys = copies.cited_and_lacking(view.database, "lccn:")
        return ((key.removeprefix("lccn:"), key) for key in keys if self._has(view, key))

    def _has(self, view: View, key: str) -> bool:
        return view.profile.numbers.scheme_of(key) == self._scheme.name


class SiteFeed(Feed):
    """The feed of a madsrdf site. It has the oldest first, and only its last page grows."""

    may_withhold = is_read_whole = True

    def pages(self, position: Notes, since: date | None, last_read: Page | None) -> Iterator[Page]:
        page, before = last_read, None
        if not page and not since and "page" in position:
            activities, has_next, _ = self._page(str(position["page"]), may_be_absent=True)
            seen = position["seen"]
            # A source that was restored from a backup, or made anew, has another history, which is read whole.
            if [list(one) for one in activities[seen - 1 : seen]] == [position["last"]]:
                reached = _reached(position["page"], activities)
                yield (page := Page(position["page"], activities[seen:], not has_next, reached))
        while not (page and page.is_last):
            number = page.number + 1 if page else 1
            activities, has_next, _ = self._page(str(number))
            if activities == before:
                raise RemoteError(f"{self.address}{_FEED}/{number}: it repeats the page before")
            recent, before = [one for one in activities if not since or one.published >= since.isoformat()], activities
            reached = _reached(number, activities) if activities else page.position if page else {}
            yield (page := Page(number, recent, not has_next, reached))

    def copy_of(self, view: View, uri: str) -> tuple[str, Copy] | None:
        if not (found := _AUTHORITY.fullmatch(uri)):
            return None
        number = unquote(uri.rpartition("/")[2].replace("~2F", "/").replace("~2E", ".").replace("~5C", "\\"))
        copy = copies.likeliest(view.database, found[2], number, view.profile.numbers.keys(uri)[0])
        return (found[2], copy) if copy else None

    def path_for(self, view: View, copy: Copy) -> str:
        if copy.lccn and (scheme := view.profile.numbers.scheme_of(f"lccn:{copy.lccn}")):
            return f"authorities/{scheme}/{copy.lccn}"
        return copy.path if copy.scheme != LOCAL else ""

    def missing(self, view: View, position: Notes) -> Iterator[tuple[str, str]]:
        numbers = view.profile.numbers
        for key in copies.cited_and_lacking(view.database, "lccn:"):
            if scheme := numbers.scheme_of(key):
                yield f"authorities/{scheme}/{key.removeprefix('lccn:')}", key
        # The source's URIs need not begin with the address at which it is reached.
        newest = re.fullmatch(r"(.+)/(?:authorities/[^/]+|bibs)/[^/]+", position["last"][0]) if position else None
        for base in {self.address, *(newest.groups() if newest else ())}:
            for key in copies.cited_and_lacking(view.database, numbers.keys(f"{base}/authorities")[0] + "/"):
                if found := _AUTHORITY.fullmatch(key):
                    path = "/".join(encoded_segment(unquote(part)) for part in found[2].split("/"))
                    yield path, f"{base}/{path}"


def feed_at(remote: Remote) -> Feed:
    """The operator may name the source, or its feed."""
    folder = remote.path.partition(_FEED)[0].removesuffix(".html").rstrip("/")
    for scheme in KNOWN_SCHEMES.values():
        if scheme.lccn_prefixes and folder.endswith(scheme.uri.removeprefix(LC)):
            return LcFeed(remote, folder, scheme)
    return SiteFeed(remote, folder)


def _reached(number: int, activities: list[Activity]) -> Notes:
    return {"page": number, "seen": len(activities), "last": list(activities[-1])}


def _is_found(answer: Answer, place: str) -> bool:
    """A cancelled number that several records have absorbed answers 300."""
    if answer.status not in (200, 300, 404, 410):
        raise RemoteError(f"{place}: it answered {answer.status_line}")
    return answer.status == 200


def _activity(item: dict[str, Any]) -> Activity:
    activity = Activity(item["object"]["id"], item["type"], item["published"])
    date.fromisoformat(activity.published[:10])
    if not all(isinstance(part, str) and part.isprintable() for part in activity):
        raise ValueError
    return activity
