"""`madsrdf check` over a whole site."""

from collections.abc import Collection, Iterator
from itertools import chain
from typing import NamedTuple

from madsrdf.checks.dates import mads_date_findings, marc_date_findings
from madsrdf.checks.practice import practice_findings
from madsrdf.checks.rules import RULES, Finding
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
from madsrdf.site.read.view import Published, View
from madsrdf.site.summary import Reporter

_SEE_ALSO = ("broader", "narrower", "earlier", "later", "parentOrg", "subsidiary", "related", "other")
# A name may not be mistaken for a name of another kind. A topic and a genre may share their words.
_NAME_KINDS = "('00', '10', '11', '30', '51')"

Findings = Iterator[tuple[int, Finding]]


class Row(NamedTuple):
    record: str
    heading: str
    field: str
    rule: str
    severity: str
    advice: str


def chosen_rules(only: Collection[str], skipped: Collection[str]) -> set[str]:
    """A name may also be a severity, or end in `*`. Asking for a rule by its name outweighs skipping it."""

    def named(names: Collection[str]) -> set[str]:
        rules: set[str] = set()
        for name in names:
            found = {
                rule
                for rule, known in RULES.items()
                if name in (rule, known.severity) or (name.endswith("*") and rule.startswith(name[:-1]))
            }
            if not found:
                raise SiteError(f'"{name}" is not a rule or a severity; madsrdf check --list-rules lists them')
            rules |= found
        return rules

    return ((named(only) if only else set(RULES)) - named(skipped)) | (set(only) & set(RULES))


def check(view: View, rules: Collection[str], reporter: Reporter) -> Iterator[Row]:
    findings = chain(_duplicates(view), _collisions(view), _cycles(view), _of_each_record(view, reporter))
    for some in batches((found for found in findings if found[1].rule in rules), 500):
        records = {record.id: record for record in view.records([record for record, _ in some])}
        for record, (field, rule, advice) in some:
            yield Row(view.uri(records[record].path), records[record].label, field, rule, RULES[rule].severity, advice)


def _named(record: Published) -> str:
    return f'{record.identifier} "{record.label}"'


def _duplicates(view: View) -> Findings:
    query = f"""SELECT a.id, substr(a.marc_key, 1, 3), group_concat(DISTINCT b.path) FROM keys k
        CROSS JOIN keys other ON (other.key, other.role, other.exact) = (k.key, k.role, k.exact)
            AND other.record != k.record
        CROSS JOIN records a ON a.id = k.record CROSS JOIN records b ON b.id = other.record
        WHERE k.role = {HEADING} AND a.scheme = b.scheme AND NOT a.is_deprecated AND NOT b.is_deprecated
            AND substr(k.exact, 1, 2) = substr(a.marc_key, 2, 2) AND substr(k.exact, 1, 2) = substr(b.marc_key, 2, 2)
        GROUP BY a.id"""
    for record, tag, others in view.database.execute(query):
        named = ", ".join(sorted(path.rpartition("/")[2] for path in others.split(",")))
        advice = f"{named} has the same heading; merge the records, or qualify one"
        yield record, Finding(tag, "duplicate-heading", advice)


def _collisions(view: View) -> Findings:
    query = f"""SELECT DISTINCT a.id, '4' || substr(k.exact, 1, 2), b.id FROM keys k
        CROSS JOIN keys other ON other.key = k.key AND other.role = {HEADING} AND other.record != k.record
        CROSS JOIN records a ON a.id = k.record CROSS JOIN records b ON b.id = other.record
        WHERE k.role = {VARIANT} AND a.scheme = b.scheme AND NOT a.is_deprecated AND NOT b.is_deprecated
            AND substr(k.exact, 3) = substr(other.exact, 3) AND (k.exact = other.exact
                OR substr(k.exact, 1, 2) IN {_NAME_KINDS} AND substr(other.exact, 1, 2) IN {_NAME_KINDS})"""
    for record, tag, other in view.database.execute(query):
        advice = f"a variant is the heading of {_named(view.record_with_id(other))}; qualify it, or make it a 5XX"
        yield record, Finding(tag, "variant-is-a-heading", advice)


def _cycles(view: View) -> Findings:
    broader: dict[int, set[int]] = {}
    query = "SELECT source, target, relation FROM edges WHERE has_inverse AND relation IN ('broader', 'narrower')"
    for source, target, relation in view.database.execute(query):
        below, above = (source, target) if relation == "broader" else (target, source)
        broader.setdefault(below, set()).add(above)
    for cycle in _strong_components(broader):
        members = view.records(cycle)
        for member in members:
            above = view.record_with_id(min(broader[member.id].intersection(cycle)))
            fault = f"its broader term {_named(above)} leads back to it, in a cycle of {len(cycle)} terms"
            yield member.id, Finding("5XX", "broader-cycle", f"{fault}; remove one reference")


def _strong_components(graph: dict[int, set[int]]) -> Iterator[list[int]]:
    """Tarjan's algorithm, without recursion: a hierarchy may be deeper than Python's stack."""
    order: dict[int, int] = {}
    lowest: dict[int, int] = {}
    unplaced: list[int] = []
    for root in graph:
        walk = [] if root in order else [(root, iter(graph[root]))]
        while walk:
            node, neighbours = walk[-1]
            if node not in order:
                order[node] = lowest[node] = len(order)
                unplaced.append(node)
            if (unseen := next((found for found in neighbours if found not in order), None)) is not None:
                walk.append((unseen, iter(graph.get(unseen, ()))))
                continue
            walk.pop()
            lowest[node] = min([lowest[node], *(lowest[found] for found in graph.get(node, ()) if found in lowest)])
            if lowest[node] == order[node]:
                component = []
                while node in lowest:
                    component.append(unplaced.pop())
                    del lowest[component[-1]]
                if len(component) > 1:
                    yield component


def _of_each_record(view: View, reporter: Reporter) -> Findings:
    database, authority_file = view.database, StoredAuthorities(view.database)
    reporter.stage("Checking", sum(counts.live.total() for scheme, counts in view.counts().items() if scheme))
    live = database.execute("SELECT id FROM records WHERE NOT is_bib AND NOT is_deprecated")
    for ids in batches((record for (record,) in live), 500):
        query = f"SELECT id, scheme, refs FROM records JOIN drafts ON record = id WHERE id {AMONG} AND refs != ''"
        for record, scheme, references in database.execute(query, among(ids)).fetchall():
            see_also = [reference for reference in references_in(references) if reference.relation in _SEE_ALSO]
            for reference in see_also:
                if finding := _of_reference(view, authority_file, reference, record, scheme):
                    yield record, finding
        for raw, _ in stored_sources(database, ids):
            if raw.form == raw_records.MADS:
                findings = mads_date_findings(
                    Authority(from_lxml(mads_in(raw, view.profile, False, [], FieldCounts())))
                )
            else:
                marc = repaired(reading.parse(raw, []), [])
                findings = chain(marc_date_findings(marc), practice_findings(marc))
            yield from ((raw.number, finding) for finding in dict.fromkeys(findings))
        reporter.advance(len(ids))


def _of_reference(
    view: View, authority_file: StoredAuthorities, reference: Reference, record: int, scheme: str
) -> Finding | None:
    field, label = reference.field or "related", reference.label or reference.numbers[0].partition(":")[2]
    found = answers(reference, record, scheme, authority_file)
    named = found or [held for cited in reference.headings for held in with_heading(cited, authority_file)]
    if len(found) > 1:
        records = ", ".join(held.path.rpartition("/")[2] for held in found)
        return Finding(field, "ambiguous-reference", f'"{label}" could be any of {records}; add a $0')
    if not found and any(held.id == record for held in named) and reference.relation in ("broader", "narrower"):
        return Finding(field, "broader-cycle", f"the term is its own {reference.relation} term; remove the reference")
    if named and named[0].is_deprecated:
        successors = " or ".join(f'"{held.label}"' for held in authority_file.successors(named[0]))
        remedy = f"refer to {successors}" if successors else "remove the reference"
        return Finding(field, "reference-to-deleted", f'"{label}" was deleted; {remedy}')
    if found or any(key.startswith("uri:") or view.profile.numbers.source_uri(key) for key in reference.numbers):
        return None
    return Finding(field, "blind-reference", f'no other record is "{label}"; correct the reference, or load its record')
