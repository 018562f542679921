"""Dates that are invalid, out of order, or at odds with the heading."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from madsrdf.checks.rules import Finding, Rule, finding
from madsrdf.mads.model.authority import Authority
from madsrdf.mapping.attributes import BY_TAG
from madsrdf.marc.record import Record
from madsrdf.standards.dates import Date, read_date
from madsrdf.standards.headings import Heading

_PAIRS = [
    ("birthDate", "deathDate"),
    ("birthDate", "activityStartDate"),
    ("activityStartDate", "activityEndDate"),
    ("creationStartDate", "creationEndDate"),
    ("establishmentDate", "terminationDate"),
    ("aggregationStartDate", "aggregationEndDate"),
]
_WITH_PERIODS = ("368", "370", "371", "372", "373", "374", "375", "376")
_WHOLE_DATE = re.compile(r"\d{4}(-(0\d|1[0-2])(-\d\d)?)?")
# Only a heading that states its years plainly can be contradicted.
_LIFE = re.compile(
    r"(?:b\. |born )(\d{3,4})|(?:d\. |died )(\d{3,4})|(\d{3,4})?(?: [A-Z][a-z]+\.?(?: \d\d?)?)?-(\d{3,4})?"
)


class Stated(NamedTuple):
    """A date as the record gives it, and where."""

    place: str
    text: str


def marc_date_findings(record: Record) -> Iterator[Finding]:
    dates: dict[str, list[Stated]] = {}
    for field in record.tagged("046"):
        for code, text in field.subfields:
            if row := BY_TAG["046"].get(code):
                dates.setdefault(row.name, []).append(Stated(f"046 ${code}", text))
    main = next((field for field in record.fields if field.tag[0] == "1"), None)
    heading = Heading.of(main.tag[1:], main.indicators, main.subfields) if main else None
    yield from _findings(dates, heading)
    for field in record.tagged(*_WITH_PERIODS):
        starts = [Stated(f"{field.tag} $s", text) for text in field.values("s")]
        ends = [Stated(f"{field.tag} $t", text) for text in field.values("t")]
        yield from _of_period(starts, ends)


def mads_date_findings(authority: Authority) -> Iterator[Finding]:
    dates: dict[str, list[Stated]] = {}
    for name, text, facts in authority.terms:
        if name.endswith("Date"):
            dates.setdefault(name, []).append(Stated(name, text))
        starts = [Stated(f"{name} start", date) for date in facts.get("start", ())]
        ends = [Stated(f"{name} end", date) for date in facts.get("end", ())]
        yield from _of_period(starts, ends)
    yield from _findings(dates, authority.heading.heading)


def _findings(dates: dict[str, list[Stated]], heading: Heading | None) -> Iterator[Finding]:
    yield from _invalid(date for stated in dates.values() for date in stated)
    for start, end in _PAIRS:
        yield from _out_of_order(dates.get(start, []), dates.get(end, []))
    if heading is not None and heading.kind == "00" and not heading.has_title and heading.indicators[0] != "3":
        yield from _at_odds_with(heading, dates)


def _of_period(starts: list[Stated], ends: list[Stated]) -> Iterator[Finding]:
    yield from _invalid(starts + ends)
    yield from _out_of_order(starts, ends)


def _at_odds_with(person: Heading, dates: dict[str, list[Stated]]) -> Iterator[Finding]:
    life = next((text for code, text in person.subfields if code == "d"), "").strip(" ,.")
    years = _LIFE.fullmatch(life)
    if not years:
        return
    for name, year in (("birthDate", years[1] or years[3]), ("deathDate", years[2] or years[4])):
        for place, text in dates.get(name, ()):
            if year and (date := read_date(text)) and _rules_out(date, int(year)):
                yield finding(place, Rule.DATE_DIFFERS_FROM_HEADING, date=text, year=year)


def _rules_out(date: Date, year: int) -> bool:
    return (date.earliest is not None and year < date.earliest) or (date.latest is not None and year > date.latest)


def _invalid(dates: Iterable[Stated]) -> Iterator[Finding]:
    for place, text in dates:
        if read_date(text) is None:
            yield finding(place, Rule.INVALID_DATE, date=text)


def _out_of_order(starts: list[Stated], ends: list[Stated]) -> Iterator[Finding]:
    """With several of either, nothing says which end goes with which start."""
    if len(starts) != 1 or len(ends) != 1:
        return
    first, last = read_date(starts[0].text), read_date(ends[0].text)
    if first is None or last is None or first.earliest is None or last.latest is None:
        return
    shared = min(len(first.edtf), len(last.edtf))
    are_whole = _WHOLE_DATE.fullmatch(first.edtf) and _WHOLE_DATE.fullmatch(last.edtf)
    if first.earliest > last.latest or (are_whole and first.edtf[:shared] > last.edtf[:shared]):
        [start], [end] = starts, ends
        yield finding(end.place, Rule.DATES_OUT_OF_ORDER, end=end.text, start=start.text, place=start.place)
