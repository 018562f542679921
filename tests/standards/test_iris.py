import pyoxigraph
import pytest
from hypothesis import given
from hypothesis import strategies as st

from madsrdf.standards.iris import DOCUMENT_SUFFIXES, authority_path, checked_iri, segment, thing_path


@pytest.mark.parametrize(
    ("text", "iri"),
    [
        ("https://example.org/Dučić", "https://example.org/Dučić"),
        ("(uri)http://example.org/a", "http://example.org/a"),
        ("http://example.org/100%|", "http://example.org/100%25%7C"),
        ("http://example.org/Annual report.pdf", "http://example.org/Annual%20report.pdf"),
        ("http://example.org/, viewed 1 May", None),
        ("www.example.org", None),
        ("javascript:alert(1)", None),
    ],
)
def test_checked_iri(text, iri):
    assert checked_iri(text) == iri


@given(st.text())
def test_a_checked_iri_passes_a_strict_parser(text):
    iri = checked_iri("http://example.org/" + text)
    assert iri is None or pyoxigraph.NamedNode(iri).value == iri


@given(st.text(min_size=1) | st.sampled_from(["..", "a.json", "a/b", "label", "suggest2"]))
def test_any_identifier_is_one_segment_that_names_no_other_route(name):
    found = segment(name)
    assert checked_iri(f"http://example.org/{found}") == f"http://example.org/{found}"
    assert not set(found) & set("/?#") and "%2F" not in found
    assert not found.endswith((*DOCUMENT_SUFFIXES, ".")) and found not in ("label", "suggest2")


@pytest.mark.parametrize(("name", "thing"), [("names/a", "agents/a"), ("gnd/a", "gnd/a")])
def test_the_path_of_the_thing_itself(name, thing):
    assert thing_path(f"authorities/{name}") == f"rwo/{thing}"
    assert authority_path(f"rwo/{thing}") == f"authorities/{name}"
