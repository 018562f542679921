"""Whether a record from a source may take the place of one of the site's, and what that would change."""

from collections.abc import Collection, Iterable
from enum import StrEnum
from typing import NamedTuple

from madsrdf.marc.formats import marcxml
from madsrdf.marc.raw_records import DELETION, MARCXML, RawRecord
from madsrdf.marc.record import Field, Record
from madsrdf.site.catalogue.tables import copies
from madsrdf.site.catalogue.tables.sources import Received
from madsrdf.site.load.change import Change
from madsrdf.site.load.converter import Outcome
from madsrdf.site.remote import merging
from madsrdf.site.remote.versions import Version, name_of

_FOLLOWED_IN_MADS = ("authority", "variant", "related", "details")


class Result(StrEnum):
    """What a refresh did about a record, as its summary and report say it."""

    CURRENT = "up to date"
    UPDATED = "updated"
    DEPRECATED = "deprecated"
    ADDED = "added"
    HELD = "held back"
    ANOTHER = "not a copy"
    ABSENT = "not at the source"
    FAILED = "failed"


class Wanted(NamedTuple):
    """A record to ask the source for, and why."""

    path: str
    form: str = MARCXML
    copy: int = 0
    cited: str = ""
    """For a record that the site lacks, the key of the LCCN, or the URI, by which bibs cite it."""
    is_announced: bool = False
    """Whether the feed says that it has changed."""
    removed_on: str = ""
    """The day on which the feed says that it was deleted."""
    is_named: bool = False
    """Whether the operator has asked for it by its id."""

    @property
    def is_cited_by_uri(self) -> bool:
        return "://" in self.cited


class Decision(NamedTuple):
    """What is to be done about a record, with what the report says of it and what is to be loaded."""

    result: Result
    details: Iterable[str] = ()
    received: Received | None = None


class Decider:
    """Decides about each record that a refresh has fetched."""

    def __init__(self, change: Change, published: Collection[str] | None, force: bool) -> None:
        """`published` has the parts that the source is seen to publish, or is None if it withholds nothing."""
        self._change, self._force = change, force
        self._published = published

    def about_absent(self, wanted: Wanted, copy: Version, place: str) -> Decision:
        if not wanted.removed_on:
            return Decision(Result.ABSENT)
        if copy.is_deleted:
            return Decision(Result.CURRENT)
        if copy.converted.numbering.version[:8] > wanted.removed_on.replace("-", "") and not self._force:
            return Decision(Result.HELD, [f"the source deleted it on {wanted.removed_on}, but its 005 here is later"])
        return _deletion(place)

    def about_missing(self, wanted: Wanted, source: Version) -> Decision:
        converted, database = source.converted, self._change.database
        numbering = converted.numbering
        has_number = wanted.cited in (f"lccn:{numbering.lccn}", *converted.cancelled) or wanted.is_cited_by_uri
        if converted.outcome is Outcome.DELETION or not has_number:
            return Decision(Result.ABSENT)
        if numbering.lccn and (known := copies.with_lccn(database, numbering.lccn)):
            return Decision(Result.HELD, [f"the site has it as {known.path}, which lacks the number that bibs cite"])
        fields = [field for field in source.marc.fields if not merging.is_for_local_use(field)]
        if wanted.is_cited_by_uri:  # or the bibs' $0 would not find it
            uri = Field("024", "7 ", [("a", wanted.cited), ("2", "uri")])
            fields.insert(merging.place_for(uri, fields), uri)
        new = self._as_version(Record(source.marc.leader, fields), source.received)
        if (key := new.converted.numbering.system.key) and copies.is_in_use(database, key):
            return Decision(Result.HELD, ["its number in the source's library system is in use in yours"])
        return Decision(Result.ADDED, (), new.received)

    def about_copy(self, wanted: Wanted, copy: Version, source: Version) -> Decision:
        if source.converted.outcome is Outcome.DELETION:
            day = source.converted.numbering.version[:8] or "99999999"
            is_same = not _other_numbers(copy, source)
            gone = wanted._replace(removed_on=f"{day[:4]}-{day[4:6]}-{day[6:]}" if is_same else "")
            return self.about_absent(gone, copy, source.received.raw.file)
        if (why := _why_another(copy, source, "/" + wanted.path)) and not (self._force and wanted.is_named):
            return Decision(Result.ANOTHER, [why])
        new, kept = source, []
        if copy.is_marc:
            published = None if self._force and wanted.is_named else self._published
            record, in_doubt = merging.merged(copy.marc, source.marc, published, "/" + wanted.path)
            new = self._as_version(record, source.received._replace(convention=copy.received.convention))
            kept = [
                f"kept, since the source may withhold it: {new.lines.get(merging.line_of(one), one.tag)}"
                for one in in_doubt
            ]
        lost = [f"- {told}" for line, told in copy.lines.items() if line not in new.lines]
        gained = [f"+ {told}" for line, told in new.lines.items() if line not in copy.lines]
        ours, theirs = copy.converted.numbering.version, source.converted.numbering.version
        is_newer = wanted.is_announced or theirs > ours
        # A copy of the same date that only has more is fuller than what the source publishes.
        if not gained and copy.is_deleted == new.is_deleted and not (lost and is_newer):
            return Decision(Result.CURRENT, kept if is_newer and theirs != ours else ())
        if not self._force and (why := self._why_held(copy, source, is_newer or not (lost or gained))):
            return Decision(Result.HELD, [why, *lost, *gained])
        result = Result.DEPRECATED if new.is_deleted and not copy.is_deleted else Result.UPDATED
        return Decision(result, [*lost, *gained, *kept], new.received)

    def _why_held(self, copy: Version, source: Version, is_newer: bool) -> str:
        if copy.is_deleted and not source.is_deleted:
            return "it is deleted here, and live at the source"
        if "" < source.converted.numbering.version < copy.converted.numbering.version:
            return "its 005 is later than the source's, so it may have been edited here"
        if copy.is_marc:
            theirs = merging.agencies_of(source.marc)
            if theirs and (editors := merging.agencies_of(copy.marc) - theirs):
                return f"its 040 says that {', '.join(sorted(editors))} edited it, and the source's does not"
        elif self._published is not None and (
            names := set(map(name_of, copy.lines)).difference(self._published, _FOLLOWED_IN_MADS)
        ):
            return f"it has {', '.join(sorted(names))}, which the source may withhold"
        return "" if is_newer else "it differs though the source's is no later, so it may have been edited here"

    def _as_version(self, record: Record, like: Received) -> Version:
        return Version(like._replace(raw=like.raw._replace(data=marcxml.write(record))), self._change.profile)


def _deletion(place: str) -> Decision:
    return Decision(Result.DEPRECATED, (), Received(RawRecord(DELETION, b"", file=place)))


def _other_numbers(copy: Version, source: Version) -> str:
    ours, theirs = copy.converted.numbering, source.converted.numbering
    if ours.lccn and ours.lccn != theirs.lccn:
        return f"the source's LCCN is {theirs.lccn}" if theirs.lccn else "the source's record has no LCCN"
    if ours.lccn or (ours.own_uri and ours.own_uri == theirs.own_uri):
        return ""
    if (ours.control, ours.agency.lower()) != (theirs.control, theirs.agency.lower()):
        return "the source's record has another 001 or 003"
    return ""


def _why_another(copy: Version, source: Version, uri_ending: str) -> str:
    """A number is not enough: systems count from 1, and a record that is derived from LC's may keep its 010."""
    ours = copy.converted.numbering
    if why := _other_numbers(copy, source):
        return why
    (our_agency, our_day), (their_agency, their_day) = copy.origin, source.origin
    if their_agency and our_agency != their_agency:
        return f"the source's record was made by {their_agency}, and this one by {our_agency or 'no named agency'}"
    is_unique = ours.lccn or ours.own_uri or any(key.endswith(uri_ending) for key, *_ in copy.converted.keys)
    if not is_unique and our_day and their_day and our_day != their_day:
        return "the source's record was made on another day"
    if (is_unique and all(copy.origin) and copy.origin == source.origin) or not copy.words.isdisjoint(source.words):
        return ""
    return f'the source\'s record, "{source.converted.entry.label}", has only its number in common with it'
