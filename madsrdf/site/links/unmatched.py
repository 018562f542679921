"""The work list: the headings in the bibs that no authority has, the commonest first."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from madsrdf.linking.codes import Reason
from madsrdf.linking.fields import BibField
from madsrdf.linking.provisional import provisional_number, provisional_record
from madsrdf.linking.wording import reasons_in_words
from madsrdf.marc.record import Record
from madsrdf.rdf.bib import title_of
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.tables import links
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.suggesting import heading_query, suggestions
from madsrdf.site.read.view import View
from madsrdf.standards.text import clean

_NEAR_MATCHES = 3


class Unmatched(NamedTuple):
    """A heading with no authority: how many fields have it, the first of them, and why it cannot be linked."""

    fields: int
    bib: Bib
    found: BibField
    reason: Reason


class UnmatchedRow(NamedTuple):
    """A row of the work list. These names are its columns, and `authority` is the nearest match."""

    fields: str
    heading: str
    bib: str
    field: str
    reason: str
    authority: str
    authorized_heading: str
    other_near_matches: str
    decision: str = ""


def unmatched(view: View, least: int) -> Iterator[Unmatched]:
    """A heading that `links auto` would link, or that waits for review, is not among them."""
    linker = view.linker()
    for some in batches(links.unmatched_headings(view.database, least), 200):
        bibs = {bib.id: bib for bib in linker.open(sorted({heading.bib for heading in some}))}
        for heading in some:
            bib = bibs[heading.bib]
            for found in [found for found in bib.fields if found.name == heading.name]:
                match, _ = bib.match(found, by_heading=True)
                if match.reason and not match.proposals:
                    yield Unmatched(heading.fields, bib, found, match.reason)


def unmatched_row(view: View, heading: Unmatched) -> UnmatchedRow:
    count, bib, found, reason = heading
    query = heading_query(found)
    near = [one.authority for one in (suggestions(view, bib, found, query) if query else ()) if not one.refusal]
    return UnmatchedRow(
        fields=str(count),
        heading=bib.label(found.field),
        bib=bib.path.removeprefix("bibs/"),
        field=found.name,
        reason=reasons_in_words(reason),
        authority=view.uri(near[0].path) if near else "",
        authorized_heading=near[0].label if near else "",
        other_near_matches=" | ".join(
            f"{one.label} ({one.path.removeprefix('authorities/')})" for one in near[1:_NEAR_MATCHES]
        ),
    )


def provisional_records(headings: Iterable[Unmatched]) -> Iterator[Record]:
    """For those that no record has in any form, and whose field has no number in another library's file."""
    written: set[str] = set()
    for _, bib, found, reason in headings:
        numbers, number = bib.matcher.numbers, provisional_number(found)
        if (
            reason is Reason.NO_SUCH_HEADING
            and not numbers.outside_uri(numbers.of_heading(found.field))
            and number not in written
        ):
            written.add(number)
            source = f"Work cat.: {title_of(bib.record)} (bib {bib.path.removeprefix('bibs/')})"
            yield provisional_record(found.with_text(bib.published(found.field)), clean(source), date.today())
