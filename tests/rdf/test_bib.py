"""What is published of a bibliographic record."""

import pytest

from tests.conversions import BASE, Converted
from tests.records import BIB_008, bib

BIB = f"<{BASE}/bibs/b1>"


def test_a_bib_has_a_type_a_title_and_its_identifiers():
    rdf = Converted(bib("b1", "020   $a9780000000002", "245 10$aEmma :$ba novel /$cby a lady."))
    assert rdf.has(
        f"{BIB} a bf:Text; dcterms:title 'Emma : a novel'; dcterms:identifier 'b1'; identifiers:isbn '9780000000002'"
    )


@pytest.mark.parametrize(
    ("coded", "date"),
    [
        ("s1816    ", "1816"),
        ("s18uu    ", "18XX"),
        ("m18391841", "1839/1841"),
        ("c19999999", "1999/.."),
        ("q18001810", "[1800..1810]"),
        ("r19501816", "1950"),
        ("b        ", "about 300 B.C"),
    ],
)
def test_the_date_of_a_bib(coded, date):
    record = bib("b1", "245 10$aEmma", "264  1$cabout 300 B.C.").replace(BIB_008[6:15], coded)
    assert Converted(record).values(BIB, "dcterms:date") == [date]
