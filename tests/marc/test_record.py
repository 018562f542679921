import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from madsrdf.marc.formats import iso2709, marcxml, mrk
from madsrdf.marc.record import Field, Record, control_field, from_pymarc, to_pymarc, unicode_leader
from tests.marc.samples import LEADER, authority

TEXT = st.text(st.sampled_from("$\\{}&<>\"'= ") | st.characters(exclude_categories=["C", "Zl", "Zp"]), max_size=20)
FIELD = st.builds(
    Field,
    st.integers(10, 999).map("{:03d}".format),
    st.text(" 0123456789", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("abz09"), TEXT), min_size=1, max_size=3),
)


@pytest.mark.parametrize("form", [iso2709, marcxml, mrk])
@settings(max_examples=60)
@given(number=TEXT, fields=st.lists(FIELD, max_size=3))
def test_what_is_written_is_read_back(form, number, fields):
    record = Record(LEADER, [control_field("001", number), *fields])
    found = form.parse(form.write(record), "", [])
    assert (found.fields, found.leader[5:12]) == (record.fields, LEADER[5:12])


def test_to_pymarc_and_back():
    converted = to_pymarc(authority())
    assert converted["100"]["a"] == "Núñez, Zoë"
    assert from_pymarc(converted) == authority()


@pytest.mark.parametrize(
    ("codes", "kind", "is_deleted"),
    [
        ("nz", "authority", False),
        ("dz", "authority", True),
        ("sz", "authority", True),
        ("xz", "authority", True),
        ("ca", "bib", False),
        ("da", "bib", True),
        ("ny", "other", False),
        ("nw", "other", False),
    ],
)
def test_kind_and_status(codes, kind, is_deleted):
    record = Record(f"00000{codes}", [])
    assert (record.kind, record.is_deleted) == (kind, is_deleted)


@pytest.mark.parametrize(("tag", "kind"), [("245", "bib"), ("004", "other"), ("150", "authority")])
def test_the_fields_tell_the_kind_when_the_leader_does_not(tag, kind):
    assert Record("", [control_field(tag, "x")]).kind == kind


def test_a_written_leader_is_whole_and_says_unicode():
    assert unicode_leader("     cz") == "00000cz  a2200000   4500"
