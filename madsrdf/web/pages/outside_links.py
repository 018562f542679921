"""The records in other files that a bib's $0 and $1 point to."""

from collections import Counter
from collections.abc import Iterable

from madsrdf.linking.codes import Reason, Status
from madsrdf.linking.wording import REASONS
from madsrdf.marc.record import Field
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.report import ReportRow
from madsrdf.web.pages.wording import is_web_address
from madsrdf.web.services import view


def of_field(bib: Bib, field: Field | None) -> list[str]:
    """The field must have nothing in it that is withheld."""
    numbers = [number for number in field.subfields if number[0] in "01"] if field else []
    foreign = [text.rstrip(" .") for code, text in numbers if not bib.matcher.numbers.named_by((code, text))]
    uris = filter(None, map(view().profile.numbers.outside_uri, foreign))
    return list(dict.fromkeys(filter(is_web_address, uris)))


def of_unlinked(rows: Iterable[ReportRow]) -> dict[tuple[str, str], list[str]]:
    """By the bib's id and the field's name."""
    wanted = {
        (row.bib, row.field)
        for row in rows
        if row.status == Status.UNLINKED and not row.reason.startswith(REASONS[Reason.NO_NUMBER])
    }
    records = filter(None, (view().record(f"bibs/{bib}") for bib in {bib for bib, _ in wanted}))
    ids, withholding = {record.id: record.identifier for record in records}, view().profile.withholding
    return {
        (ids[bib.id], found.name): of_field(bib, withholding.kept(bib.text_of(found), Counter()))
        for bib in view().linker().open(sorted(ids))
        for found in bib.fields
        if (ids[bib.id], found.name) in wanted
    }
