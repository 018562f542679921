import pytest

from madsrdf.standards.languages import is_in_script_of, language_tag


@pytest.mark.parametrize(
    ("code", "script", "tag"),
    [
        ("fre", "", "fr"),
        ("fra", "", "fr"),
        ("grc", "", "grc"),
        ("en_GB", "", "en-gb"),
        ("rus", "Latn", "ru-latn"),
        ("", "Cyrl", "und-cyrl"),
        ("mul", "", ""),
        ("English", "", ""),
    ],
)
def test_language_tag(code, script, tag):
    assert language_tag(code, script) == tag


@pytest.mark.parametrize(
    ("text", "tag", "expected"),
    [
        ("Qurʼān", "en", True),
        ("Кошки", "en", False),
        ("Кошки", "ru", True),
        ("Cats", "ru", False),
        ("猫の本", "ja", True),
    ],
)
def test_is_in_script_of(text, tag, expected):
    assert is_in_script_of(text, tag) is expected
