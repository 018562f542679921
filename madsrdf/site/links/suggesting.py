"""The authorities that a bib's field may mean, for a cataloguer to choose from."""

from enum import Enum, auto
from typing import NamedTuple

from madsrdf.linking.fields import BibField, refusal, truncations
from madsrdf.linking.forms import Form
from madsrdf.linking.wording import reasons_in_words
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.site.links.bib import Bib
from madsrdf.site.read.view import View
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import search
from madsrdf.standards.text import without_marks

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


class Likeness(Enum):
    """How a field's heading stands to an authority that a search from the field found."""

    HEADING = auto()
    VARIANT = auto()
    NUMBER = auto()
    """The field has the authority's number, but another heading."""
    NEIGHBOUR = auto()


_LIKENESSES = {
    Likeness.HEADING: "same heading",
    Likeness.VARIANT: "a variant of the heading",
    Likeness.NUMBER: "identifier, but another heading",
    Likeness.NEIGHBOUR: "another heading",
}


class Suggestion(NamedTuple):
    """An authority that a field may mean."""

    authority: BriefAuthority
    likeness: Likeness
    found_by: str
    """The variant that the search found, if it was not the heading."""
    score: float
    refusal: str

    @property
    def is_match(self) -> bool:
        return self.likeness in (Likeness.HEADING, Likeness.VARIANT)

    @property
    def matched(self) -> str:
        return _LIKENESSES[self.likeness] + (f" (variant: {self.found_by})" if self.found_by else "")


def first_query(found: BibField) -> str:
    """What a search from a field begins with: its $0, or else its heading less subdivisions."""
    return found.field.first("0") or heading_query(found)


def heading_query(found: BibField) -> str:
    return without_marks(list(truncations(found.heading))[-1].label).rstrip(" ,;.")


def types_for(found: BibField) -> list[str]:
    types = [name for tag in found.authority_tags for name in TYPES_BY_TAG.get(tag, _TOPICAL)]
    return [*dict.fromkeys(types), "ComplexSubject"]


def suggestions(
    view: View, bib: Bib, found: BibField, query: str, any_kind: bool = False, most: int = 10
) -> list[Suggestion]:
    """Records that have the field's heading come first, then those with its number, and then mere neighbours."""
    numbers = bib.matcher.numbers
    own = numbers.of_heading(found.field)
    is_own_number = query in [text for _, text in own]
    named = dict.fromkeys(
        record for number in (own if is_own_number else [("0", query)]) for record in numbers.named_by(number)
    )
    ranked = {record.id: (record, "", 100.0) for record in named}
    if not ranked or (is_own_number and not any(bib.matcher.fit(found, record) for record in named)):
        text = heading_query(found) if is_own_number else query
        ranked = {one[0].id: one for one in _by_heading(view, bib, found, text, any_kind, most)} | ranked
    listed = [
        Suggestion(record, _likeness(bib, found, record), variant, score, reasons_in_words(refusal(found, record)))
        for record, variant, score in ranked.values()
    ]
    return sorted(listed, key=lambda one: (bool(one.refusal), one.likeness.value, -one.score))[:most]


def _likeness(bib: Bib, found: BibField, record: BriefAuthority) -> Likeness:
    if (fit := bib.matcher.fit(found, record)) and fit.form is not Form.OTHER_LETTERS:
        return Likeness.HEADING if fit.form is Form.HEADING else Likeness.VARIANT
    return Likeness.NUMBER if bib.matcher.numbers.names(found.field, record) else Likeness.NEIGHBOUR


def _by_heading(
    view: View, bib: Bib, found: BibField, query: str, any_kind: bool, most: int
) -> list[tuple[BriefAuthority, str, float]]:
    names, words = Names(view, types=() if any_kind else types_for(found)), query.split()
    whole = [found.heading.label] if query == heading_query(found) != found.heading.label.rstrip(" ,;.") else []
    # Near matches: the same heading with other dates, initials or qualifiers begins with fewer of its words.
    attempts = [*whole, *(" ".join(words[:length]) for length in range(len(words), 0, -1))][:12]
    ranked: dict[int, tuple[BriefAuthority, str, float]] = {}
    for attempt in attempts:
        results = search(names, attempt).found[: 10 * most]
        records = bib.matcher.authority_file.with_ids(one.name.record for one in results)
        share = min(len(attempt.split()) / max(len(words), 1), 1)
        for name, score in results:
            record = records[name.record]
            if any_kind or record.tag in found.authority_tags:
                variant = "" if name.is_heading else name.label
                ranked.setdefault(record.id, (record, variant, min(score, 100) * (0.5 + share / 2)))
        if len(ranked) >= most:
            break
    return list(ranked.values())
