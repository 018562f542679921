import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from madsrdf.standards.text import clean, has_control_characters, without_marks, without_non_sort


@pytest.mark.parametrize(
    ("text", "cleaned"),
    [
        (" Zoe\u0308 ", "Zoë"),
        ("Zoe&#x0308;", "Zoë"),
        ("&#x20BB7; &#xD842;&#xDFB7;", "𠮷 𠮷"),
        ("&#x110000;", "&#x110000;"),
        ("one \r\n\t two\u2028three", "one two three"),
        ("two  blanks\xa0stay", "two  blanks\xa0stay"),
        ("\ufeffa\x00b\x7fc\ud800", "abc"),
        ("a\u200cb", "a\u200cb"),
        ("\x98The \x9cOwls", "\x98The \x9cOwls"),
    ],
)
def test_clean(text, cleaned):
    assert clean(text) == cleaned


@given(st.text(st.characters() | st.characters(max_codepoint=0xA0)))
def test_clean_text_is_composed_on_one_line_and_fit_for_xml(text):
    cleaned = clean(text)
    element = etree.Element("text")
    element.text = cleaned
    assert (etree.fromstring(etree.tostring(element)).text or "") == cleaned
    assert unicodedata.is_normalized("NFC", cleaned)
    assert len(cleaned.splitlines()) <= 1
    assert not has_control_characters(cleaned)


@pytest.mark.parametrize(
    ("text", "shown", "filed"),
    [
        ("\x98The \x9cOwls", "The Owls", "Owls"),
        ("Berg, Ida \x98von\x9c", "Berg, Ida von", "Berg, Ida"),
        ("\x98The Owls", "The Owls", "The Owls"),
        ("Zoë", "Zoë", "Zoë"),
    ],
)
def test_non_sort_marks(text, shown, filed):
    assert (without_marks(text), without_non_sort(text)) == (shown, filed)
