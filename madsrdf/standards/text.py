"""Text as it is published: composed, on one line, and free of what XML and RDF cannot hold."""

import re
import unicodedata
from itertools import groupby

NON_SORT_BEGIN = "\x98"
NON_SORT_END = "\x9c"
MAX_MARKS = 1000

# YAZ leaves the semicolon off a reference of five digits.
_CHARACTER_REFERENCE = re.compile(r"&#x(?:([0-9A-Fa-f]{2,6});|([1-3][0-9a-f]{4}))")
_SURROGATE_PAIR = re.compile(r"[\ud800-\udbff][\udc00-\udfff]")
_LINE_BREAK = re.compile(r"(?:(?<! ) +)?[\t\n\v\f\r\x85\u2028\u2029][\t\n\v\f\r\x85\u2028\u2029 ]*")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x97\x99-\x9b\x9d-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_NON_SORT = re.compile(f"{NON_SORT_BEGIN}[^{NON_SORT_BEGIN}{NON_SORT_END}]*{NON_SORT_END}")


def clean(text: str) -> str:
    """The text in NFC, trimmed, without control characters other than the non-sort marks."""
    if "&#x" in text:
        text = without_references(text)
    if not text.isprintable():
        text = _LINE_BREAK.sub(" ", _CONTROL.sub("", text))
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    return text.strip()


def is_plain(text: str) -> bool:
    """Whether it is ASCII that needs no cleaning, as most text is, and not empty."""
    return text.isascii() and text.isprintable() and "&#x" not in text and text.strip() == text != ""


def without_references(text: str) -> str:
    """The text with each `&#x...;` as its character. Some converters write a rare one as two surrogates."""
    return _SURROGATE_PAIR.sub(
        lambda pair: pair[0].encode("utf-16", "surrogatepass").decode("utf-16"),
        _CHARACTER_REFERENCE.sub(_character, text),
    )


def has_pile_of_marks(text: str) -> bool:
    """Composing takes a time that grows with the square of the number of marks on one letter."""
    if len(text) <= MAX_MARKS or len(text) - len(text.encode("ascii", "ignore")) <= MAX_MARKS:
        return False
    runs = groupby(unicodedata.category(character)[0] for character in _CONTROL.sub("", text))
    return any(category == "M" and len(list(run)) > MAX_MARKS for category, run in runs)


def has_line_breaks(text: str) -> bool:
    return not text.isprintable() and _LINE_BREAK.search(text.strip()) is not None


def has_control_characters(text: str) -> bool:
    return not text.isprintable() and _CONTROL.search(text) is not None


def without_control_characters(text: str) -> str:
    return text if text.isprintable() else _LINE_BREAK.sub(" ", _CONTROL.sub("", text))


def without_marks(text: str) -> str:
    """The text with its non-sort marks removed and the words between them kept."""
    if text.isascii() or (NON_SORT_BEGIN not in text and NON_SORT_END not in text):
        return text
    return unicodedata.normalize("NFC", text.replace(NON_SORT_BEGIN, "").replace(NON_SORT_END, "")).strip()


def without_non_sort(text: str) -> str:
    """The text as it files: the words between non-sort marks are left out."""
    return without_marks(_NON_SORT.sub("", text)).strip()


def _character(reference: re.Match[str]) -> str:
    code = int(reference[1] or reference[2], 16)
    return chr(code) if code <= 0x10FFFF else reference[0]
