import pytest

from madsrdf.marc.encoding.mnemonics import read_mnemonics, unknown_mnemonics
from madsrdf.standards.text import clean


@pytest.mark.parametrize(
    ("spelled", "text"),
    [
        ("{dollar}5 {curren}5 {24}5 {bsol}", "$5 $5 $5 \\"),
        ("{lcub}acute{rcub}", "{acute}"),
        ("Dvo{caron}r{acute}ak", "Dvořák"),
        ("Vi{dotb}{circ}et", "Việt"),
        ("{acute}{ostrok}", "ǿ"),
        ("{mllhring}Al{macr}a{mlrhring}", "ʻAlāʼ"),
        ("{llig}t{rlig}s", "t\ufe20s\ufe21"),
        ("{eacute}{Auml}{ccedil}{aring}{Zcaron}{odblac}", "éÄçåŽő"),
        ("{oslash}{laquo}{mdash}{frac12}{szlig}", "ø«—½ß"),
        ("{E2}e {88}The {89}end", "é \x98The \x9cend"),
        ("e{U+0301} {U+4E00}", "é 一"),
        ("{acute}&#x0259;", "ə\u0301"),
        ("{esc}(NMIR{esc}(B {eacute}{acute}a ü", "мир éá ü"),
        ("{esc}{dollar}1!0!{esc}(B", "一"),
        ("Jos{acute}", "Jos\ufffd"),
    ],
)
def test_reading(spelled, text):
    assert clean(read_mnemonics(spelled)) == text
    assert unknown_mnemonics(spelled) == []


def test_an_unknown_mnemonic_is_kept_and_named():
    assert read_mnemonics("{sum} of {a, b}") == "{sum} of {a, b}"
    assert unknown_mnemonics("{sum} of {a, b}") == ["{sum}"]
