"""Applying the rules to a site's live authorities: to all of them, or to those that a change can affect."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import chain

from madsrdf.checks.cycles import cycles_in
from madsrdf.checks.dates import mads_date_findings, marc_date_findings
from madsrdf.checks.practice import practice_findings
from madsrdf.checks.rules import Finding, Rule, finding, naming
from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.authority_file import BriefAuthority, Crowd
from madsrdf.mads.model.tree import from_lxml
from madsrdf.mapping.numbers import TREE_NUMBER_ROLE
from madsrdf.marc import raw_records, reading
from madsrdf.marc.record import Record
from madsrdf.marc.repair import repaired
from madsrdf.rdf.description import Reference
from madsrdf.rdf.resolution import answers, cited_keys, cites_itself, with_heading
from madsrdf.site.batches import batches
from madsrdf.site.catalogue import quality
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.quality import Found, Part
from madsrdf.site.catalogue.tables import authorities, descriptions, records, references
from madsrdf.site.catalogue.tables.authorities import StoredAuthorities
from madsrdf.site.catalogue.tables.sources import Received, stored_sources
from madsrdf.site.load.publishable import FieldCounts, mads_in
from madsrdf.site.quality.namesakes import Namesakes
from madsrdf.site.read.view import View
from madsrdf.site.record_ids import RecordIds
from madsrdf.site.summary import Reporter

BATCH = 500

_SEE_ALSO = ("broader", "narrower", "earlier", "later", "parentOrg", "subsidiary", "related", "other")

_Verdict = tuple[bool, Finding | None]
"""Whether one live record answers a reference, and what is wrong with it."""


def authority_count(view: View) -> int:
    return sum(counts.live.total() for scheme, counts in view.counts().items() if scheme)


class Checker:
    """The rules, over one view of a site."""

    def __init__(self, view: View, store: Database | None = None) -> None:
        """What the findings depend on is noted in the store, if there is one."""
        self._view, self._database, self._store = view, view.database, store
        self._authority_file = StoredAuthorities(view.database)
        self._watched_crowds: set[str] = set()

    def everything(self, reporter: Reporter) -> Iterator[Found]:
        reporter.stage("Comparing headings", None)
        yield from self.of_headings(authorities.shared_heading_keys(self._database))
        yield from self._of_cycles(references.broader_terms(self._database))
        reporter.stage("Checking", authority_count(self._view))
        for ids in batches(records.live_ids(self._database, is_bib=False), BATCH):
            yield from self.of_references(ids)
            yield from self.of_fields(ids)
            reporter.advance(len(ids))

    def of_headings(self, keys: Iterable[str], only: Collection[int] | None = None) -> Iterator[Found]:
        """Of the records that have these keys, each of which is shared."""
        namesakes, seen = Namesakes(self._view), RecordIds()
        for key in keys:
            holders = authorities.holders(self._database, key)
            self._watch(key, [holder.record for holder in holders])
            for holder in holders:
                if holder.record not in seen and (only is None or holder.record in only):
                    seen.add(holder.record)
                    yield from (Found(holder.record, Part.HEADINGS, found) for found in namesakes.findings(holder))

    def of_cycles_above(self, ids: Iterable[int]) -> Iterator[Found]:
        """Of every cycle that these records are on or beneath."""
        broader: dict[int, set[int]] = {}
        waiting = list(ids)
        while waiting:
            if (record := waiting.pop()) not in broader:
                broader[record] = references.ids_related_as(self._database, references.BROADER, record)
                waiting += broader[record]
        return self._of_cycles(broader)

    def _of_cycles(self, broader: dict[int, set[int]]) -> Iterator[Found]:
        for cycle in map(set, cycles_in(broader)):
            for member in sorted(cycle):
                above = self._view.record_with_id(min(broader[member] & cycle))
                found = finding(
                    "5XX", Rule.BROADER_CYCLE, identifier=above.identifier, heading=above.label, length=len(cycle)
                )
                yield Found(member, Part.CYCLE, found)

    def of_fields(self, ids: list[int]) -> Iterator[Found]:
        profile = self._view.profile
        for received in stored_sources(self._database, ids):
            raw = received.raw
            if raw.form == raw_records.MADS:
                mads = mads_in(Received(raw), profile, [], FieldCounts())
                every = public = dict.fromkeys(mads_date_findings(Authority(from_lxml(mads))))
            else:
                marc = repaired(reading.parse(raw, []), [])
                every = public = _of_marc(marc)
                if every and profile.authority_withholding.covers_published_tags:
                    public = _of_marc(profile.authority_withholding.apply(marc, Counter()))
            yield from (Found(raw.number, Part.FIELDS, found, found not in public) for found in every)

    def of_references(self, ids: list[int]) -> Iterator[Found]:
        for record, _, scheme, made in descriptions.referring(self._database, ids):
            for reference in made:
                if reference.relation not in _SEE_ALSO or reference.field == TREE_NUMBER_ROLE:
                    continue
                is_answered, found = self._verdict(reference, record, scheme)
                if self._store and not is_answered:
                    quality.note_unanswered(self._store, record, cited_keys(reference))
                if found:
                    yield Found(record, Part.REFERENCES, found)

    def _verdict(self, reference: Reference, record: int, scheme: str) -> _Verdict:
        found = answers(reference, record, scheme, self._authority_file)
        if len(found) == 1 and not found[0].is_deprecated:
            return True, None
        for key in cited_keys(reference):
            if key not in self._watched_crowds:
                hits = self._authority_file.hits(key)
                self._watch(key, {hit.record.id for hit in hits})
                if isinstance(hits, Crowd):
                    self._watched_crowds.add(key)
        return False, self._of_unanswered(reference, record, found)

    def _watch(self, key: str, ids: Collection[int]) -> None:
        if self._store and ids:
            quality.watch(self._store, key, ids)

    def _of_unanswered(self, reference: Reference, record: int, found: list[BriefAuthority]) -> Finding | None:
        authority_file = self._authority_file
        field, label = reference.field or "related", reference.label or reference.numbers[0].partition(":")[2]
        named = found or [
            one for cited in reference.headings for one in with_heading(cited, reference.label, authority_file)
        ]
        if len(found) > 1:
            identifiers = [authority.path.rpartition("/")[2] for authority in found]
            return finding(field, Rule.AMBIGUOUS_REFERENCE, heading=label, **naming(identifiers))
        if (
            not found
            and reference.relation in ("broader", "narrower")
            and cites_itself(reference, record, authority_file)
        ):
            return finding(field, Rule.BROADER_CYCLE, relation=reference.relation)
        if named and named[0].is_deprecated:
            succession = authority_file.succession(named[0])
            self._watch(cited_keys(reference)[0], [later.id for later in succession])
            successors = tuple(later.label for later in succession if not later.is_deprecated)
            return finding(field, Rule.REFERENCE_TO_DELETED, heading=label, successors=successors)
        if any(key.startswith("uri:") or self._view.profile.numbers.source_uri(key) for key in reference.numbers):
            return None
        return finding(field, Rule.BLIND_REFERENCE, heading=label)


def _of_marc(marc: Record) -> dict[Finding, None]:
    return dict.fromkeys(chain(marc_date_findings(marc), practice_findings(marc)))
