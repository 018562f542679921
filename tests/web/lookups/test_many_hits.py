import re

import pytest
from lxml import etree

from madsrdf.site.search import remembering
from tests.records import authority
from tests.web.library import client_of, loaded

MANY = 1100
# Loaded in the reverse of their filing order, which among equal scores is their rank.
RIVERS = [f"r{number:04}" for number in range(MANY)]
RECORDS = [
    *(
        authority(river, f"151   $aLong{river} River Valley", f"451   $aOld {river} River Valley")
        for river in RIVERS[::-1]
    ),
    authority("best", "150   $aBig river"),
    authority("family", "100 3 $aLongfellow family", "400 3 $aLangfellow family"),
    authority("clan", "100 3 $aLamb family"),
]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    return client_of(loaded(tmp_path_factory.mktemp("many") / "site", *RECORDS))


def feed(client, text, **more):
    root = etree.fromstring(client.get("/search", query_string={"q": text, "format": "atom", **more}).data)
    tokens = [entry.findtext("{*}id").rpartition("/")[2] for entry in root.iterfind("{*}entry")]
    return int(root.findtext("{*}totalResults")), tokens


def suggested(client, **parameters):
    answer = client.get("/suggest2", query_string=parameters).json
    return answer["count"], [hit["token"] for hit in answer["hits"]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("river", ["best", *RIVERS]),
        ("riv*", ["best", *RIVERS]),
        ('"river valley"', RIVERS),
        ("river NOT valley", ["best"]),
        ("valley OR big", ["best", *RIVERS]),
        ("rdftype:Geographic", RIVERS),
    ],
)
def test_the_pages_of_a_feed_give_every_record_once_and_in_order(client, text, expected):
    pages = [feed(client, text, start=start, count=200) for start in range(1, MANY + 201, 200)]
    assert {total for total, _ in pages} == {len(expected)}
    assert [token for _, tokens in pages for token in tokens] == expected
    assert feed(client, text, count=3)[1] == expected[:3]


def test_the_search_page_counts_all_and_reaches_the_last(client):
    page = client.get("/search?q=river&page=56").text
    assert "1,101 records" in page
    assert "Page 56 of 56" in page
    assert re.findall(r"local/(\w+)\.html", page) == RIVERS[-1:]


def test_a_search_that_is_remembered_keeps_to_its_limits_and_pages(client):
    def keyword(**more):
        return suggested(client, q="river", searchtype="keyword", **more)

    assert keyword(count=3) == (MANY + 1, ["best", *RIVERS[:2]])
    assert keyword(count=2) == (MANY + 1, ["best", RIVERS[0]])
    assert keyword(count=2, rdftype="Geographic") == (MANY, RIVERS[:2])
    assert keyword(count=2, offset=1050) == (MANY + 1, RIVERS[1049:1051])
    assert keyword(count=0) == (MANY + 1, [])


def test_a_load_is_seen_by_a_search_that_was_remembered(tmp_path, monkeypatch):
    monkeypatch.setattr(remembering, "LEAST_TOTAL", 1)
    client = client_of(loaded(tmp_path, authority("a", "150   $aBig river")))
    assert suggested(client, q="river", searchtype="keyword", count=1) == (1, ["a"])
    loaded(tmp_path, authority("b", "150   $aRiver"))
    assert suggested(client, q="river", searchtype="keyword", count=1) == (2, ["b"])


def test_suggestions_of_a_rare_type_are_in_filing_order(client):
    assert suggested(client, q="l", rdftype="FamilyName") == (2, ["clan", "family"])
    assert suggested(client, q="l", rdftype="FamilyName", count=1) == (2, ["clan"])
    assert suggested(client, q="b", rdftype="FamilyName") == suggested(client, q="l", rdftype="Temporal") == (0, [])
