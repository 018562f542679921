import pytest
from hypothesis import given
from hypothesis import strategies as st

from madsrdf.standards.dates import Date, in_words, read_date


@pytest.mark.parametrize(
    ("text", "edtf", "earliest", "latest"),
    [
        ("196406", "1964-06", 1964, 1964),
        ("2000-02-29", "2000-02-29", 2000, 2000),
        ("196u", "196X", 1960, 1969),
        ("-03", "-03XX", -399, -300),
        ("1816?~", "1816%", 1816, 1816),
        ("1666 or 1667", "[1666,1667]", 1666, 1667),
        ("[1666, 1667]", "[1666,1667]", 1666, 1667),
        ("[1660..1669]", "[1660..1669]", 1660, 1669),
        ("[..1760]", "[..1760]", None, 1760),
        ("1964/2008", "1964/2008", 1964, 2008),
        ("1964/open", "1964/..", 1964, None),
        ("1962-", "1962", 1962, 1962),
        ("2001-21", "2001-21", 2001, 2001),
        ("{1667,1670}", "{1667,1670}", 1667, 1670),
    ],
)
def test_forms_of_date(text, edtf, earliest, latest):
    assert read_date(text) == Date(edtf, earliest, latest)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "1835-13",
        "1898-02-29",
        "YYYY-MM-DD",
        "910-11-13",
        "65",
        "1990/91",
        "2008/1964",
        "1101 1102",
        "١٩٦٤",
        "-0000",
    ],
)
def test_what_is_no_date_or_has_two_meanings(text):
    assert read_date(text) is None


@given(st.dates())
def test_any_day_in_either_form_of_iso_8601(day):
    expected = Date(day.isoformat(), day.year, day.year)
    assert read_date(day.isoformat()) == read_date(day.isoformat().replace("-", "")) == expected


@given(st.text("0123456789-/[],.?~uX ", max_size=14))
def test_a_date_once_read_is_stable_and_in_order(text):
    if date := read_date(text):
        assert read_date(date.edtf) == date
        assert None in date or date.earliest <= date.latest


@pytest.mark.parametrize(
    ("edtf", "words"),
    [
        ("1964-06-27", "27 June 1964"),
        ("-0360", "361 BC"),
        ("0931~", "about 931"),
        ("1816?", "probably 1816"),
        ("[1666,1667]", "1666 or 1667"),
        ("19XX", "1900–1999"),
        ("1964/..", "1964 or later"),
    ],
)
def test_in_words(edtf, words):
    assert in_words(edtf) == words
