"""Measures linking against the links that a Koha library made itself, which are in the $9 of its bibs.

    python -m benchmarks.own_links FOLDER

The bibs are loaded twice: as they are, and without $0 and $9, to be linked by heading alone.
"""

import argparse
import io
import logging
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import pymarc

import madsrdf
from benchmarks.measuring import show
from madsrdf.linking.codes import Origin
from madsrdf.linking.rules import DEFAULT_RULES
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.links.jobs import LinkJobs
from madsrdf.site.links.report import ReportRow, ReviewRow, report, review_rows


class Outcome(NamedTuple):
    """What became of each field that the library had linked to a record of its file."""

    linked: list[str]
    offered_first: list[str]
    missed: list[str]
    wrong: list[str]

    @property
    def total(self) -> int:
        return sum(map(len, self))


def _records(path: Path) -> list[pymarc.Record]:
    return list(pymarc.MARCReader(path.read_bytes(), force_utf8=True, utf8_handling="replace"))


def own_links(folder: Path) -> dict[tuple[str, str], str]:
    """By bib and field. They are read with pymarc, so that they do not rest on the code that is measured."""
    # A record's id in a site is its LCCN, if it has one.
    held = {
        record["001"].data: record["010"]["a"].replace(" ", "") if "010" in record else record["001"].data
        for record in _records(folder / "authorities.mrc")
    }
    found = {}
    for bib in _records(folder / "bibs.mrc"):
        occurrences = Counter()
        for field in bib.get_fields(*DEFAULT_RULES):
            occurrences[field.tag] += 1
            if field.get("9") in held:
                found[bib["999"]["c"], f"{field.tag}/{occurrences[field.tag]}"] = held[field["9"]]
    return found


def without_numbers(path: Path) -> io.BytesIO:
    bibs = _records(path)
    for field in (field for bib in bibs for field in bib.get_fields(*DEFAULT_RULES)):
        field.subfields = [subfield for subfield in field.subfields if subfield.code not in "09"]
    return io.BytesIO(b"".join(bib.as_marc() for bib in bibs))


def measure(folder: Path, by_heading: bool) -> Outcome:
    bibs = without_numbers(folder / "bibs.mrc") if by_heading else folder / "bibs.mrc"
    with tempfile.TemporaryDirectory() as site:
        madsrdf.Site(site).load(folder / "authorities.mrc", bibs)
        directory = SiteDirectory(Path(site))
        if by_heading:
            with directory.changing() as change:
                LinkJobs(change, Origin.COMMAND_LINE).auto(by_heading=True)
        with directory.view() as view:
            rows = {(row.bib, row.field): row for row in report(view)}
            offered = {(row.bib, row.field): row for row in reversed(list(review_rows(view)))}
    outcome = Outcome([], [], [], [])
    for place, number in own_links(folder).items():
        row, first = rows[place], offered.get(place, rows[place])
        if row.authority:
            verdict = outcome.linked if _number(row) == number else outcome.wrong
        else:
            verdict = outcome.offered_first if _number(first) == number else outcome.missed
        found = f"{_number(first)} {first.authorized_heading}" if first.authority else "nothing"
        verdict.append(f"{' '.join(place)} {row.heading} ({row.reason}): {found} for {number}")
    return outcome


def _number(row: ReportRow | ReviewRow) -> str:
    return row.authority.rpartition("/")[2]


def rows(folder: Path) -> list[Outcome]:
    logging.getLogger("madsrdf").setLevel(logging.CRITICAL)
    at_load, by_heading = measure(folder, by_heading=False), measure(folder, by_heading=True)
    linked, offered = len(by_heading.linked), len(by_heading.offered_first)
    figure = f"{len(at_load.linked):,} of {at_load.total:,}"
    show("a library's own links, made by a load", figure, len(at_load.linked) / at_load.total, least=0.98)
    figure = f"{linked:,} made and {offered:,} offered first, of {by_heading.total:,}"
    show("the same, by heading alone", figure, (linked + offered) / by_heading.total, least=0.95)
    show("links to another record than the library's", "", len(at_load.wrong + by_heading.wrong), most=0)
    return [at_load, by_heading]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="a folder with authorities.mrc and bibs.mrc in it")
    folder = parser.parse_args().folder
    if not (folder / "bibs.mrc").is_file() or not (folder / "authorities.mrc").is_file():
        parser.error(f"{folder} must have authorities.mrc and bibs.mrc in it")
    for outcome in rows(folder):
        for name, lines in (("wrong", outcome.wrong), ("missed", outcome.missed)):
            print("".join(f"{name}: {line}\n" for line in lines), end="")


if __name__ == "__main__":
    main()
