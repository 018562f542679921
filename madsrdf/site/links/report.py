"""Reading links: the report, suggestions for a field, an authority's works, and the log."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.linking.fields import BibField, truncations
from madsrdf.linking.rules import refusal
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.withholding import Withholding
from madsrdf.site.links.linker import BibLinker
from madsrdf.site.read.view import PUBLISHED, Published, View
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import search

# The types of heading that an authority's tag may give.
TYPES_BY_TAG = {
    "100": ("PersonalName", "FamilyName", "Name", "NameTitle"),
    "110": ("CorporateName", "NameTitle"),
    "111": ("ConferenceName", "NameTitle"),
    "130": ("Title",),
    "148": ("Temporal",),
    "151": ("Geographic", "HierarchicalGeographic"),
    "155": ("GenreForm",),
    "162": ("Medium",),
}
_TOPICAL = ("Topic", "Occupation")


class ReportRow(NamedTuple):
    bib: str
    field: str
    status: str
    reason: str
    heading: str
    authority: str
    authorized_heading: str


class LogRow(NamedTuple):
    time: str
    origin: str
    action: str
    bib: str
    field: str
    authority: str
    before: str
    after: str


class Suggestion(NamedTuple):
    authority: BriefAuthority
    matched: str
    """How it was found: by identifier, or by which heading or variant."""
    score: float
    refusal: str


def report(
    view: View, status: str = "", reason: str = "", tag: str = "", limit: int = -1, offset: int = 0
) -> Iterator[ReportRow]:
    filters = {"status = ?": status, "reason = ?": reason, "substr(name, 1, 3) = ?": tag}
    where = " AND ".join(condition for condition, value in filters.items() if value) or "1"
    query = f"""SELECT substr(b.path, 6), name, status, reason, heading,
            coalesce(? || a.path, ''), coalesce(a.label, '')
        FROM (SELECT * FROM fields WHERE {where} ORDER BY bib, position LIMIT ? OFFSET ?)
        JOIN records b ON b.id = bib LEFT JOIN records a ON a.id = authority"""
    parameters = (view.uri(""), *filter(None, filters.values()), limit, offset)
    return map(ReportRow._make, view.database.execute(query, parameters))


def report_counts(view: View) -> dict[str, Counter[str]]:
    """By status, then by reason."""
    counts: dict[str, Counter[str]] = {}
    for status, reason, count in view.database.execute("SELECT status, reason, count(*) FROM fields GROUP BY 1, 2"):
        counts.setdefault(status, Counter())[reason] = count
    return counts


def works(view: View, authority: Published, role: str, limit: int, offset: int) -> tuple[int, list[Published]]:
    """How many bibs are linked to the authority in this role, and some of them."""
    bibs = "SELECT DISTINCT bib FROM fields WHERE authority = ? AND role = ?"
    total = view.database.execute(f"SELECT count(*) FROM ({bibs})", (authority.id, role)).fetchone()[0]
    if not total:
        return 0, []
    query = f"SELECT {PUBLISHED} FROM records r WHERE id IN ({bibs} ORDER BY bib LIMIT ? OFFSET ?) ORDER BY id"
    rows = view.database.execute(query, (authority.id, role, limit, offset))
    return total, list(map(Published._make, rows))


def first_query(found: BibField) -> str:
    """What a search from a field begins with: its $0, or else its heading less subdivisions."""
    return found.field.first("0") or heading_query(found)


def heading_query(found: BibField) -> str:
    return list(truncations(found.heading))[-1].label.rstrip(" ,;.")


def types_for(found: BibField) -> list[str]:
    types = [name for tag in found.rule.authority for name in TYPES_BY_TAG.get(tag, _TOPICAL)]
    return [*dict.fromkeys(types), "ComplexSubject"]


def suggestions(
    view: View, linker: BibLinker, found: BibField, query: str, any_kind: bool = False, most: int = 10
) -> list[Suggestion]:
    """By identifier if the query is one, else among the headings of the field's kind, the nearest first."""
    is_own_number = query in found.field.values("0")
    numbers = found.field.values("0") if is_own_number else [query]
    named = dict.fromkeys(record for number in numbers for record in linker.matcher.named_by(number))
    ranked = [(record, "identifier", 100.0) for record in named]
    if not ranked:
        text = heading_query(found) if is_own_number else query
        ranked = _by_heading(view, linker, found, text, any_kind, most)
    return [
        Suggestion(record, matched, score, refusal(found.field.tag, found.rule, record))
        for record, matched, score in ranked[:most]
    ]


def _by_heading(
    view: View, linker: BibLinker, found: BibField, query: str, any_kind: bool, most: int
) -> list[tuple[BriefAuthority, str, float]]:
    names, words = Names(view, types=() if any_kind else types_for(found)), query.split()
    whole = [found.heading.label] if query == heading_query(found) != found.heading.label.rstrip(" ,;.") else []
    # Near matches: the same heading with other dates, initials or qualifiers begins with fewer of its words.
    attempts = [*whole, *(" ".join(words[:length]) for length in range(len(words), 0, -1))][:12]
    ranked: dict[int, tuple[BriefAuthority, str, float]] = {}
    for attempt in attempts:
        results = search(names, attempt).found[: 10 * most]
        records = linker.authority_file.with_ids(one.name.record for one in results)
        share = min(len(attempt.split()) / max(len(words), 1), 1)
        for name, score in results:
            record = records[name.record]
            if any_kind or record.tag in found.rule.authority:
                matched = "heading" if name.is_heading else f"variant: {name.label}"
                ranked.setdefault(record.id, (record, matched, min(score, 100) * (0.5 + share / 2)))
        if len(ranked) >= most:
            break
    return sorted(ranked.values(), key=lambda one: (bool(refusal(found.field.tag, found.rule, one[0])), -one[2]))


def logged(view: View, bib: int = 0) -> Iterator[LogRow]:
    """The changes to one bib's links, or to all, oldest first, less what the site withholds."""
    query = f"""SELECT time, origin, action, substr(b.path, 6), field_name, coalesce(? || a.path, ''), before, after
        FROM edits JOIN records b ON b.id = bib LEFT JOIN records a ON a.id = authority
        WHERE {"bib = ?" if bib else "0 = ?"} ORDER BY edits.id"""
    withholding = view.profile.withholding
    for row in map(LogRow._make, view.database.execute(query, (view.uri(""), bib))):
        if not withholding.covers(tag := row.field[:3], "a"):
            yield row._replace(before=_kept(row.before, tag, withholding), after=_kept(row.after, tag, withholding))


def _kept(text: str, tag: str, withholding: Withholding) -> str:
    indicators, *subfields = re.split(r"(?= \$. )", text)
    return indicators + "".join(subfield for subfield in subfields if not withholding.covers(tag, subfield[2]))
