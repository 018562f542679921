"""The table of authority codes in LC's mapping, row by row."""

import pytest

from tests.conversions import mads_of
from tests.records import authority

# A heading is its tag and, for a name, its first indicator.
ALL = "1000 1001 1003 110 111 130 148 150 151 155"
NAMES, SUBJECTS = "1000 1001 1003 110 111 130 151", "150 148 155"
BY_FIXED_FIELD = [
    ("1000 1001 110 111 130 151", "a", "a", "naf"),
    ("1000 1001 1003 110 111 130 151", "a", "b", "lcsh"),
    (f"{SUBJECTS} 180 181 182 185", "a", "ab", "lcsh"),
    (ALL, "b", "ab", "lcshcl"),
    (NAMES, "c", "ab", "nlmnaf"),
    (SUBJECTS, "c", "ab", "mesh"),
    (NAMES, "d", "ab", "nalnaf"),
    (SUBJECTS, "d", "ab", "nal"),
    ("1000 1001 111 130", "k", "ab", "lacnaf"),
    ("110 151", "k", "a", "lacnaf"),
    ("1003 110 151", "k", "b", "cash"),
    (SUBJECTS, "k", "ab", "cash"),
    (ALL, "r", "ab", "aat"),
    (ALL, "s", "ab", "sears"),
    (ALL, "v", "ab", "rvm"),
    (ALL, "z", "ab", "from040"),
]
BY_INDICATOR = [
    ("1000 1001 110 111 130 151", "0", "naf"),
    (f"1003 {SUBJECTS}", "0", "lcsh"),
    (ALL, "1", "lcshcl"),
    (NAMES, "2", "nlmnaf"),
    (SUBJECTS, "2", "mesh"),
    (NAMES, "3", "nalnaf"),
    (SUBJECTS, "3", "nal"),
    ("1000 1001 110 111 130 151", "5", "lacnaf"),
    (f"1003 {SUBJECTS}", "5", "cash"),
    (ALL, "6", "rvm"),
    (ALL, "7", "from2"),
]


def fixed(thesaurus, use="a"):
    return f"200101n| az{thesaurus}nn{use}".ljust(40, "|")


@pytest.mark.parametrize(("headings", "thesaurus", "uses", "code"), BY_FIXED_FIELD)
def test_the_code_of_a_heading(headings, thesaurus, uses, code):
    for heading in headings.split():
        for use in uses:
            line = f"{heading[:3]} {heading[3:]:2}${'x' if heading[1] == '8' else 'a'}Main$xPart"
            mads = mads_of(authority("a1", "040   $ffrom040", line, "550   $aOther", fixed=fixed(thesaurus, use)))
            assert mads.find("m:authority/*[1]/@authority") == [code], line
            assert mads.find("(m:authority|m:related)//@authority") == [code], "only the first descriptor has it"


@pytest.mark.parametrize(("headings", "indicator", "code"), BY_INDICATOR)
def test_the_code_of_a_linking_entry(headings, indicator, code):
    for heading in headings.split():
        line = f"7{heading[1:3]} {heading[3:]:1}{indicator}$aOther$2from2"
        assert mads_of(authority("a1", "150   $aMain", line)).find("m:related/*/@authority") == [code], line


@pytest.mark.parametrize(
    ("lines", "codes"),
    [
        (["040   $fhumord", "010   $ash 85000001"], ["humord"]),
        (["010   $agf2014026450"], ["lcgft"]),
        (["035   $a(DE-588)118540238"], ["gnd"]),
        (["024 7 $a118540238$2gnd"], ["gnd"]),
        (["024 7 $an79003362$2lccn"], []),
        (["040   $aDLC"], []),
    ],
)
def test_where_the_table_is_silent_lc_is_never_assumed(lines, codes):
    assert mads_of(authority("a1", "150   $aMain", *lines, fixed=fixed("z"))).find("m:authority/*/@authority") == codes
