"""The authorities that a bib's field may mean, for a cataloguer to choose from."""

from typing import NamedTuple

from madsrdf.linking.fields import BibField, truncations
from madsrdf.linking.rules import refusal
from madsrdf.linking.wording import reasons_in_words
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.site.links.linker import BibLinker
from madsrdf.site.read.view import View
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


class Suggestion(NamedTuple):
    """An authority that a field may mean, in the words of the list that shows it."""

    authority: BriefAuthority
    matched: str
    """How it was found: by identifier, or by which heading or variant."""
    score: float
    refusal: str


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
        Suggestion(record, matched, score, reasons_in_words(refusal(found.field.tag, found.rule, record)))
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
