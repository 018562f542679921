"""The tables in the manual say what the tables in the code say."""

import re

import pyoxigraph
import pytest

from docs.update_tables import COMMAND, PAGES, TABLE, TABLES, updated
from madsrdf.mads.from_marc.convert import MAPPINGS
from madsrdf.rdf.writers.turtle import prefix_lines
from madsrdf.standards.dates import read_date
from tests.conversions import BASE, Converted
from tests.corpus import DATA, ROOT

MAPPING, RDF = ((ROOT / "docs" / name).read_text("utf-8") for name in ("mapping.md", "rdf.md"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_tables_are_those_of_the_rows(page):
    text = page.read_text("utf-8")
    assert text == updated(text), f"the tables in docs/{page.name} are out of date; run: {COMMAND}"


def test_each_table_is_on_one_page():
    assert sorted(TABLE.findall("".join(page.read_text("utf-8") for page in PAGES))) == sorted(TABLES)


def test_the_documented_tags_are_the_mapped_tags():
    first_cells = " ".join(re.findall(r"(?m)^\| ([^|`]*)", MAPPING))
    assert set(re.findall(r"\b\d{3}\b", first_cells)) == {*MAPPINGS, "880"}, f"run: {COMMAND}"


def test_dates():
    rows = re.findall(r"(?m)^\| `(.+)` \| `(.+)` \| (-?\d+) \| (-?\d+) \|$", RDF)
    assert rows
    for coded, edtf, earliest, latest in rows:
        assert read_date(coded) == (edtf, int(earliest), int(latest))


def test_the_example_is_part_of_the_sample_library():
    turtle = re.search(r"(?s)```turtle\n(.*?)```", RDF)[1]
    quads = pyoxigraph.parse(prefix_lines() + turtle, pyoxigraph.RdfFormat.TURTLE, base_iri=BASE)
    assert Converted(DATA).has(" ".join(f"{quad.triple} ." for quad in quads))
