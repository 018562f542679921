import io
import subprocess

import pytest

import madsrdf
from benchmarks import own_links
from benchmarks.linking_quality import FOUND, measure
from tests.corpus import CORPUS, needs_corpus
from tests.linking.library import Library
from tests.optional import can_check_with

pytestmark = needs_corpus

# Each authority's 1XX was given a prefix, and no field has the text of a 4XX, so a link is doubtful. The
# subjects are not: they name other thesauri, whose words they keep.
NUMBERS = {
    "100/1": "n2008001084",
    "240/1": "no2020024230",
    "600/2": "n2016004081",
    "610/1": "nb2009024488",
    "611/1": "n82216757",
    "630/1": "no2023006889",
    "650/11": "sh2009125989",
    "651/3": "sh85001531",
    "655/2": "gf2014026266",
    "700/5": "n83169267",
    "710/1": "no2008081921",
    "711/1": "n84745425",
    "730/1": "n79066095",
    "800/1": "n79023811",
    "810/1": "n80095585",
    "811/1": "no2018125587",
    "830/1": "no2018018754",
}


@pytest.mark.parametrize("order", [1, -1])
def test_the_seventeen_fields_with_a_number_in_either_order(library, order):
    for file in ["every-tag-authorities.mrc", "every-tag-bib.mrc"][::order]:
        library.site.load(CORPUS / "linking" / file)
    states = {field: state for field, state in library.states("in00000000144").items() if state[2] != "no $0"}
    assert states == {
        field: ("linked", number, "field names another thesaurus")
        if field[0] == "6"
        else ("inconsistent", number, "doubtful: the text is another heading")
        for field, number in NUMBERS.items()
    }
    library.assert_stable()
    library.links("update", "--all")
    # The 240's record is of a work by someone other than the bib's author.
    assert [row["field"] for row in library.table("report", "--status", "inconsistent")] == ["240/1"]
    library.assert_stable()


def test_linking_by_heading_makes_no_wrong_link_and_misses_under_one_in_a_hundred():
    figures, links, notable = measure(CORPUS, every=10)
    assert figures["fields that only one record fits"] > 1000
    assert links["wrong"] == 0, notable
    assert figures[FOUND] >= 0.99 * figures["fields that only one record fits"], notable


@pytest.mark.parametrize(("by_heading", "share"), [(False, 0.98), (True, 0.95)])
def test_a_koha_librarys_own_links_are_found_and_none_is_wrong(by_heading, share):
    outcome = own_links.measure(CORPUS / "koha", by_heading)
    assert (outcome.total, outcome.wrong) == (585, [])
    assert len(outcome.linked + outcome.offered_first) >= share * outcome.total, outcome.missed


def fields_in(source):
    return [[str(field) for field in record.fields] for record in madsrdf.read(source)]


def test_an_export_with_nothing_linked_gives_back_the_fields_that_went_in(library, tmp_path):
    files = sorted((CORPUS / "bibs").iterdir())
    sample = b"".join(record + b"\x1d" for file in files for record in file.read_bytes().split(b"\x1d")[:-1:25])
    library.site.load(io.BytesIO(sample))
    expected = fields_in(io.BytesIO(sample))
    assert len(expected) > 100
    for suffix in ("mrc", "xml", "mrk"):
        assert fields_in(library.export(suffix)) == expected
    if can_check_with("yaz"):
        (tmp_path / "sample.mrc").write_bytes(sample)
        of_input, of_export = (
            subprocess.run(["yaz-marcdump", "-n", file], capture_output=True, check=True)
            for file in (tmp_path / "sample.mrc", library.export())
        )
        assert (of_export.stdout, of_export.stderr) == (of_input.stdout, of_input.stderr)


def test_real_fields_find_by_heading_the_records_that_their_numbers_name(tmp_path):
    numbers = ["sh2009008025", "sh2009006640", "sh2009006641", "n84034881"]

    def records_with_those_numbers(files):
        records = (record for file in files for record in file.read_bytes().split(b"\x1d"))
        cited_heading = [number.encode() for number in numbers]
        return b"".join(
            one + b"\x1d" for one in records if any(map(one.replace(b" ", b"").__contains__, cited_heading))
        )

    authorities = records_with_those_numbers(CORPUS / "authorities" / file for file in ("naf.mrc", "lcsh.mrc"))
    bibs = list(madsrdf.read(io.BytesIO(records_with_those_numbers(sorted((CORPUS / "bibs").iterdir())))))

    def linked(folder, *options):
        library = Library(tmp_path / folder)
        library.site.load(io.BytesIO(authorities), io.BytesIO(b"".join(bib.as_marc() for bib in bibs)))
        library.links("auto", *options)
        return {(row["bib"], row["field"], row["authority"]) for row in library.table("report") if row["authority"]}

    by_number = linked("numbers")
    for field in (field for bib in bibs for field in bib.fields if not field.control_field):
        field.subfields = [subfield for subfield in field.subfields if subfield.code != "0"]
    assert len(by_number) == 14
    assert by_number <= linked("headings", "--by-heading")
