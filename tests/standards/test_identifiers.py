import pytest

from madsrdf.standards.identifiers import Numbers, normalised_lccn
from madsrdf.standards.schemes import Schemes

NUMBERS = Numbers(Schemes("https://example.org/id"), ["http://old.example.org"])


@pytest.mark.parametrize(
    ("text", "lccn"),
    [("n  79021164 ", "n79021164"), ("n78-89035", "n78089035"), ("85-2 ", "85000002"), ("75-425165//r75", "75425165")],
)
def test_lcs_rule_for_normalising(text, lccn):
    assert normalised_lccn(text) == lccn


@pytest.mark.parametrize(
    "text",
    [
        "n79021164",
        "n79-21164",
        "(DLC)n 79021164",
        "(uri)http://id.loc.gov/authorities/names/n79021164",
        "https://id.loc.gov/authorities/names/n79021164.html",
        "id.loc.gov/authorities/names/n79021164/",
        "http://id.loc.gov/authorities/names/n79021164.",
        "http://id.loc.gov/rwo/agents/n79021164",
    ],
)
def test_every_spelling_of_an_lccn(text):
    assert "lccn:n79021164" in NUMBERS.keys(text)


@pytest.mark.parametrize("text", ["(XX)n79021164", "http://example.com/names/n79021164"])
def test_another_source_never_matches_by_its_last_segment(text):
    assert set(NUMBERS.keys(text)).isdisjoint(NUMBERS.keys("n79021164"))


@pytest.mark.parametrize(
    ("number", "uri"),
    [
        ("(DLC)sh 85062079", "http://id.loc.gov/authorities/subjects/sh85062079"),
        ("(DLC)gf2014026450", "http://id.loc.gov/authorities/genreForms/gf2014026450"),
        ("(DNLM)D020466", "http://id.nlm.nih.gov/mesh/D020466"),
        ("(OCoLC)fst01919741", "http://id.worldcat.org/fast/1919741"),
        ("(DE-588)1020118989", "https://d-nb.info/gnd/1020118989"),
        ("nalt00001396", "http://lod.nal.usda.gov/nalt/1396"),
    ],
)
def test_a_number_and_its_uri_are_the_same(number, uri):
    assert NUMBERS.outside_uri(number) == uri
    assert NUMBERS.keys(number)[0] == NUMBERS.keys(uri)[0]


@pytest.mark.parametrize(
    "uri", ["https://example.org/id/authorities/names/a", "http://old.example.org/rwo/agents/a.ttl"]
)
def test_the_sites_own_uris_are_not_outside(uri):
    assert NUMBERS.keys(uri) == ["path:authorities/names/a"]
    assert NUMBERS.outside_uri(uri) is None
