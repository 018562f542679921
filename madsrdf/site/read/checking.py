"""`madsrdf check` over a whole site."""

from collections.abc import Collection, Iterator
from itertools import chain
from typing import NamedTuple

from madsrdf.checks.cycles import cycles_in
from madsrdf.checks.dates import mads_date_findings, marc_date_findings
from madsrdf.checks.practice import practice_findings
from madsrdf.checks.rules import Finding, Rule, finding
from madsrdf.errors import SiteError
from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.authority_file import HEADING, VARIANT
from madsrdf.mads.model.tree import from_lxml
from madsrdf.marc import raw_records, reading
from madsrdf.marc.repair import repaired
from madsrdf.rdf.description import Reference
from madsrdf.rdf.resolution import answers, with_heading
from madsrdf.site.catalogue.authorities import StoredAuthorities
from madsrdf.site.catalogue.database import AMONG, among, batches, stored_sources
from madsrdf.site.load.indexing import references_in
from madsrdf.site.load.publishable import FieldCounts, mads_in
from madsrdf.site.read.view import View
from madsrdf.site.summary import Reporter

_SEE_ALSO = ("broader", "narrower", "earlier", "later", "parentOrg", "subsidiary", "related", "other")
# A name may not be mistaken for a name of another kind. A topic and a genre may share their words.
_NAME_KINDS = "('00', '10', '11', '30', '51')"

Findings = Iterator[tuple[int, Finding]]


class RecordFinding(NamedTuple):
    """A finding, with the record that it is about."""

    uri: str
    heading: str
    finding: Finding


def chosen_rules(only: Collection[str], skipped: Collection[str]) -> set[Rule]:
    """A name may also be a severity, or end in `*`. Asking for a rule by its name outweighs skipping it."""
    asked_by_name = {rule for rule in Rule if rule in only}
    return ((_rules_named(only) if only else set(Rule)) - _rules_named(skipped)) | asked_by_name


def _rules_named(names: Collection[str]) -> set[Rule]:
    rules: set[Rule] = set()
    for name in names:
        found = {
            rule
            for rule in Rule
            if name in (rule, rule.severity) or (name.endswith("*") and rule.startswith(name[:-1]))
        }
        if not found:
            raise SiteError(f'"{name}" is not a rule or a severity; madsrdf check --list-rules lists them')
        rules |= found
    return rules


def check(view: View, rules: Collection[Rule], reporter: Reporter) -> Iterator[RecordFinding]:
    findings = chain(_duplicates(view), _collisions(view), _cycles(view), _of_each_record(view, reporter))
    for some in batches((found for found in findings if found[1].rule in rules), 500):
        records = {record.id: record for record in view.records([record for record, _ in some])}
        for record, found in some:
            yield RecordFinding(view.uri(records[record].path), records[record].label, found)


def _duplicates(view: View) -> Findings:
    query = f"""SELECT a.id, substr(a.marc_key, 1, 3), group_concat(DISTINCT b.path) FROM keys k
        CROSS JOIN keys other ON (other.key, other.role, other.exact) = (k.key, k.role, k.exact)
            AND other.record != k.record
        CROSS JOIN records a ON a.id = k.record CROSS JOIN records b ON b.id = other.record
        WHERE k.role = {HEADING} AND a.scheme = b.scheme AND NOT a.is_deprecated AND NOT b.is_deprecated
            AND substr(k.exact, 1, 2) = substr(a.marc_key, 2, 2) AND substr(k.exact, 1, 2) = substr(b.marc_key, 2, 2)
        GROUP BY a.id"""
    for record, tag, others in view.database.execute(query):
        identifiers = sorted(path.rpartition("/")[2] for path in others.split(","))
        yield record, finding(tag, Rule.DUPLICATE_HEADING, others=tuple(identifiers))


def _collisions(view: View) -> Findings:
    query = f"""SELECT DISTINCT a.id, '4' || substr(k.exact, 1, 2), b.id FROM keys k
        CROSS JOIN keys other ON other.key = k.key AND other.role = {HEADING} AND other.record != k.record
        CROSS JOIN records a ON a.id = k.record CROSS JOIN records b ON b.id = other.record
        WHERE k.role = {VARIANT} AND a.scheme = b.scheme AND NOT a.is_deprecated AND NOT b.is_deprecated
            AND substr(k.exact, 3) = substr(other.exact, 3) AND (k.exact = other.exact
                OR substr(k.exact, 1, 2) IN {_NAME_KINDS} AND substr(other.exact, 1, 2) IN {_NAME_KINDS})"""
    for record, tag, other in view.database.execute(query):
        named = view.record_with_id(other)
        yield record, finding(tag, Rule.VARIANT_IS_A_HEADING, identifier=named.identifier, heading=named.label)


def _cycles(view: View) -> Findings:
    broader: dict[int, set[int]] = {}
    query = "SELECT source, target, relation FROM edges WHERE has_inverse AND relation IN ('broader', 'narrower')"
    for source, target, relation in view.database.execute(query):
        below, above = (source, target) if relation == "broader" else (target, source)
        broader.setdefault(below, set()).add(above)
    for cycle in cycles_in(broader):
        members = view.records(cycle)
        for member in members:
            above = view.record_with_id(min(broader[member.id].intersection(cycle)))
            yield (
                member.id,
                finding("5XX", Rule.BROADER_CYCLE, identifier=above.identifier, heading=above.label, length=len(cycle)),
            )


def _of_each_record(view: View, reporter: Reporter) -> Findings:
    database, authority_file = view.database, StoredAuthorities(view.database)
    reporter.stage("Checking", sum(counts.live.total() for scheme, counts in view.counts().items() if scheme))
    live = database.execute("SELECT id FROM records WHERE NOT is_bib AND NOT is_deprecated")
    for ids in batches((record for (record,) in live), 500):
        query = f"SELECT id, scheme, refs FROM records JOIN drafts ON record = id WHERE id {AMONG} AND refs != ''"
        for record, scheme, references in database.execute(query, among(ids)).fetchall():
            see_also = [reference for reference in references_in(references) if reference.relation in _SEE_ALSO]
            for reference in see_also:
                if found := _of_reference(view, authority_file, reference, record, scheme):
                    yield record, found
        for raw, _ in stored_sources(database, ids):
            if raw.form == raw_records.MADS:
                findings = mads_date_findings(
                    Authority(from_lxml(mads_in(raw, view.profile, False, [], FieldCounts())))
                )
            else:
                marc = repaired(reading.parse(raw, []), [])
                findings = chain(marc_date_findings(marc), practice_findings(marc))
            yield from ((raw.number, found) for found in dict.fromkeys(findings))
        reporter.advance(len(ids))


def _of_reference(
    view: View, authority_file: StoredAuthorities, reference: Reference, record: int, scheme: str
) -> Finding | None:
    field, label = reference.field or "related", reference.label or reference.numbers[0].partition(":")[2]
    found = answers(reference, record, scheme, authority_file)
    named = found or [one for cited in reference.headings for one in with_heading(cited, authority_file)]
    if len(found) > 1:
        identifiers = tuple(authority.path.rpartition("/")[2] for authority in found)
        return finding(field, Rule.AMBIGUOUS_REFERENCE, heading=label, others=identifiers)
    if not found and any(one.id == record for one in named) and reference.relation in ("broader", "narrower"):
        return finding(field, Rule.BROADER_CYCLE, relation=reference.relation)
    if named and named[0].is_deprecated:
        successors = tuple(later.label for later in authority_file.successors(named[0]))
        return finding(field, Rule.REFERENCE_TO_DELETED, heading=label, successors=successors)
    if found or any(key.startswith("uri:") or view.profile.numbers.source_uri(key) for key in reference.numbers):
        return None
    return finding(field, Rule.BLIND_REFERENCE, heading=label)
