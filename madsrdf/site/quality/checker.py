"""Applying the rules to a site's live authorities: to all of them, or to those that a change can affect."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain

from madsrdf.checks.cycles import cycles_in
from madsrdf.checks.dates import mads_date_findings, marc_date_findings
from madsrdf.checks.practice import practice_findings
from madsrdf.checks.rules import Finding, Rule, finding, naming
from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.tree import from_lxml
from madsrdf.mapping.numbers import TREE_NUMBER_ROLE
from madsrdf.marc import raw_records, reading
from madsrdf.marc.record import Record
from madsrdf.marc.repair import repaired
from madsrdf.rdf.description import Reference
from madsrdf.rdf.resolution import answers, cited_keys, with_heading
from madsrdf.site.batches import batches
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

_CROWD = 20
_SEE_ALSO = ("broader", "narrower", "earlier", "later", "parentOrg", "subsidiary", "related", "other")

Watch = Callable[[str, Iterable[int]], None]
"""Is told of a key, and of records such that a change to one may alter the findings of those that have or cite it."""


def authority_count(view: View) -> int:
    return sum(counts.live.total() for scheme, counts in view.counts().items() if scheme)


class Checker:
    """The rules, over one view of a site."""

    def __init__(self, view: View, watch: Watch = lambda key, ids: None) -> None:
        self._view, self._database, self._watch = view, view.database, watch
        self._authority_file = StoredAuthorities(view.database)
        self._crowds: dict[str, set[int]] = {}
        self._crowded: dict[str, Finding | None] = {}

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
                is_see_also = reference.relation in _SEE_ALSO and reference.field != TREE_NUMBER_ROLE
                if is_see_also and (found := self._remembered(reference, record, scheme)):
                    yield Found(record, Part.REFERENCES, found)

    def _remembered(self, reference: Reference, record: int, scheme: str) -> Finding | None:
        """A reference to a heading that many share is worked out once for all others that make it."""
        keys = cited_keys(reference)
        for key in keys:
            if key not in self._crowds and len(hits := self._authority_file.hits(key)) > _CROWD:
                self._crowds[key] = {hit.record.id for hit in hits}
        if self._crowds.keys().isdisjoint(keys) or any(record in self._holders_of(key) for key in keys):
            return self._of_reference(reference, record, scheme)
        if (same := repr((reference, scheme))) not in self._crowded:
            self._crowded[same] = self._of_reference(reference, record, scheme)
        return self._crowded[same]

    def _holders_of(self, key: str) -> set[int]:
        return self._crowds.get(key) or {hit.record.id for hit in self._authority_file.hits(key)}

    def _of_reference(self, reference: Reference, record: int, scheme: str) -> Finding | None:
        authority_file, keys = self._authority_file, cited_keys(reference)
        found = answers(reference, record, scheme, authority_file)
        if len(found) == 1 and not found[0].is_deprecated:
            return None  # a load logs the record as changed when this answer changes
        for key in keys:
            self._watch(key, self._holders_of(key))
        field, label = reference.field or "related", reference.label or reference.numbers[0].partition(":")[2]
        named = found or [
            one for cited in reference.headings for one in with_heading(cited, reference.label, authority_file)
        ]
        if len(found) > 1:
            identifiers = [authority.path.rpartition("/")[2] for authority in found]
            return finding(field, Rule.AMBIGUOUS_REFERENCE, heading=label, **naming(identifiers))
        if not found and any(one.id == record for one in named) and reference.relation in ("broader", "narrower"):
            return finding(field, Rule.BROADER_CYCLE, relation=reference.relation)
        if named and named[0].is_deprecated:
            succession = authority_file.succession(named[0])
            self._watch(keys[0], [later.id for later in succession])
            successors = tuple(later.label for later in succession if not later.is_deprecated)
            return finding(field, Rule.REFERENCE_TO_DELETED, heading=label, successors=successors)
        if any(key.startswith("uri:") or self._view.profile.numbers.source_uri(key) for key in reference.numbers):
            return None
        return finding(field, Rule.BLIND_REFERENCE, heading=label)


def _of_marc(marc: Record) -> dict[Finding, None]:
    return dict.fromkeys(chain(marc_date_findings(marc), practice_findings(marc)))
