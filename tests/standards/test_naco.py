import pytest

from madsrdf.standards.naco import fold, fold_entry


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("Brontë, Charlotte.", "bronte charlotte"),
        ("O'Brien [pseud.]", "obrien pseud"),
        ("ʻAbd al-Qurʼān", "abd al quran"),
        ("Æsop Œuvres Þór", "aesop oeuvres thor"),
        ("Đorđe Ðað Søren Łódź", "dorde dad soren lodz"),
        ("C++ & C# @ E♭ F♯ $5 £5", "c++ & c# @ e♭ f♯ $5 £5"),
        ("ТОЛСТОЙ", "толстои"),
        ("紫式部", "紫式部"),
        ("괴테", "괴테"),
        ("...", ""),
    ],
)
def test_fold(text, folded):
    assert fold(text) == folded


def test_ascii_folds_alike_alone_and_beside_other_letters():
    for text in (f"a{chr(code)}b" for code in range(128)):
        assert fold_entry(text) + "e" == fold_entry(text + "é")


def test_the_vowels_of_indic_scripts_tell_names_apart():
    assert fold("राम") != fold("रोम")


def test_only_the_first_comma_counts_and_only_before_more_text():
    assert fold_entry("King, Martin Luther, Jr.,") == "king, martin luther jr"
    assert fold_entry("Homer,") == "homer"


@pytest.mark.parametrize(("word", "another"), [("ガラス", "カラス"), ("バス", "パス"), ("ข้าว", "ขาว"), ("कर्म", "करम")])
def test_a_mark_that_spells_another_word_is_kept(word, another):
    assert fold(word) != fold(another)


def test_kana_are_the_same_in_either_width():
    assert fold("ｶﾞﾗｽ") == fold("ガラス")
