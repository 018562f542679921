"""Reading the decisions that a cataloguer has entered in the CSV of `links review` or `links unmatched`."""

import csv
import io
from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.errors import LinkError, SiteError
from madsrdf.site.accounts import Accounts
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.finding import find_authority, find_field
from madsrdf.site.links.jobs import Done, LinkJobs
from madsrdf.standards.naco import fold
from madsrdf.standards.text import clean

ACCEPTS = {"accept": True, "yes": True, "y": True, "reject": False, "no": False, "n": False}
FOR_ALL = " all"

_NEEDED = ("bib", "field", "heading", "authority", "decision")
_EDITOR = "editor"
_MOST_FAULTS_SHOWN = 20
_LONGEST_NUMBER = 20


class Decision(NamedTuple):
    """One row of the file that has a decision."""

    row: int
    bib: str
    field: str
    heading: str
    authority: str
    words: str
    is_of_group: bool
    """Whether the row stands for every field with its heading, as those of `links unmatched` do."""
    editor: str


def read_decisions(data: bytes, name: str) -> list[Decision]:
    """As any spreadsheet saves it. Rows are numbered as the spreadsheet shows them."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise LinkError(f"{name} is a workbook; save it as CSV in UTF-8")
    text = _decoded(data)
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
        rows, columns, decisions = enumerate(reader, 1), None, []
        try:
            for number, row in rows:
                cells = [clean(cell).removeprefix("'") for cell in row]
                if {cell.lower() for cell in cells}.issuperset(_NEEDED):
                    columns = _columns(cells, name, number)
                elif columns is not None:
                    decisions += _decision_in(row, cells, columns, name, number)
        except csv.Error as error:
            if columns is not None:
                raise LinkError(
                    f"{name}, line {reader.line_num}: it is not CSV ({error}); nothing was changed"
                ) from None
        if columns is not None:
            return decisions
    raise LinkError(f"{name} has no row with the column names {', '.join(_NEEDED)}; start from links review --to csv")


def _decoded(data: bytes) -> str:
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _columns(cells: list[str], name: str, number: int) -> list[str]:
    columns = [cell.lower() for cell in cells]
    if repeated := [column for column in (*_NEEDED, _EDITOR) if columns.count(column) > 1]:
        raise LinkError(f'{name}, row {number}: two columns are named "{repeated[0]}"; nothing was changed')
    return columns


def _decision_in(as_saved: list[str], cells: list[str], columns: list[str], name: str, number: int) -> list[Decision]:
    if any(cells[len(columns) :]):
        raise LinkError(f"{name}, row {number}: it has more cells than there are columns; nothing was changed")
    row = dict.fromkeys(_NEEDED, "") | dict(zip(columns, cells, strict=False))
    # A decision that has slipped into the wrong column would otherwise be lost without a word.
    if (
        not row["decision"]
        and len(cells) < len(columns)
        and cells
        and cells[-1].lower().removesuffix(FOR_ALL) in ACCEPTS
    ):
        raise LinkError(f"{name}, row {number}: it has fewer cells than there are columns; nothing was changed")
    if not row["decision"]:
        return []
    # A name may begin with an apostrophe of its own.
    editor = dict(zip(columns, as_saved, strict=False)).get(_EDITOR, "").strip()
    cited = (row["bib"], row["field"], row["heading"], row["authority"])
    return [Decision(number, *cited, row["decision"], "fields" in columns, editor)]


def apply_decisions(jobs: LinkJobs, decisions: list[Decision], name: str, accounts: Accounts) -> list[Done]:
    """All of them, or else an error that names each bad row. The caller's change is then not kept."""
    faults: dict[int, str] = {}
    checked = list(_checked(jobs, decisions, faults))
    in_groups = [(decision, bib) for decision, bib, _, for_all in checked if for_all]
    alike = dict(
        zip(
            [decision for decision, _ in in_groups],
            jobs.with_same_heading([(jobs.bib(bib), decision.field) for decision, bib in in_groups]),
            strict=True,
        )
    )
    done: list[Done] = []
    # A row for one field outweighs a row for its group, and a rejection is noted before another match is accepted.
    for decision, bib, accepts, for_all in sorted(checked, key=lambda one: (one[3], one[2])):
        try:
            opened = jobs.bib(bib)
            found, others = find_field(opened, decision.field), alike.get(decision, [])
            authority = find_authority(jobs.linker, opened, decision.authority)
            with jobs.decided_by(decision.editor and accounts.spelling(decision.editor)):
                if for_all and (opened.is_settled(found) or (not accepts and decision.is_of_group)):
                    done += jobs.decide_alike(others, authority.id, accepts)
                else:
                    done += jobs.decide(opened, decision.field, authority.path, accepts, others)
        except (LinkError, SiteError) as error:
            faults[decision.row] = str(error)
    if faults:
        lines = [f"{name}, row {row}: {fault}" for row, fault in sorted(faults.items())]
        more = [f"and {len(lines) - _MOST_FAULTS_SHOWN:,} more rows"] if len(lines) > _MOST_FAULTS_SHOWN else []
        raise LinkError("\n".join([*lines[:_MOST_FAULTS_SHOWN], *more, "Nothing was changed."]))
    return done


def _checked(
    jobs: LinkJobs, decisions: list[Decision], faults: dict[int, str]
) -> Iterator[tuple[Decision, str, bool, bool]]:
    """Each good row with its bib's path, whether it accepts, and whether it is for all fields with its heading."""
    accepted: dict[tuple[int, str], Decision] = {}
    for decision in decisions:
        try:
            words = " ".join(decision.words.lower().split())
            if (accepts := ACCEPTS.get(words.removesuffix(FOR_ALL))) is None:
                raise LinkError(f'"{decision.words}" is not a decision; write accept or reject, or leave it empty')
            if not decision.authority:
                raise LinkError("it has a decision but no authority")
            bib = _bib_with_the_heading(jobs, decision)
            other = (
                accepted.setdefault((bib.id, find_field(bib, decision.field).name), decision) if accepts else decision
            )
            if other is not decision:
                raise LinkError(f"row {other.row} already accepts an authority for this field")
            yield decision, bib.path, accepts, decision.is_of_group or words.endswith(FOR_ALL)
        except LinkError as error:
            faults[decision.row] = str(error)


def _bib_with_the_heading(jobs: LinkJobs, decision: Decision) -> Bib:
    """A spreadsheet drops the zeros that begin a number, and a load may have changed the field since."""
    name, errors = decision.bib, []
    for width in range(len(name), max(_LONGEST_NUMBER if name.isdigit() else 0, len(name)) + 1):
        try:
            bib = jobs.bib(name.zfill(width))
        except LinkError as error:
            errors.append(error)
            continue
        try:
            found = find_field(bib, decision.field)
            if fold(decision.heading) not in (fold(heading := bib.whole_label(found)), fold(bib.label(found.field))):
                hint = "; save the file as CSV in UTF-8" if "?" in decision.heading and "?" not in heading else ""
                raise LinkError(f'{found.name} of {bib.path} is "{heading}", not "{decision.heading}"{hint}')
            return bib
        except LinkError as error:
            errors.insert(0, error)
    raise errors[0]
