"""Headings and queries as the words that search compares."""

import re

from madsrdf.standards.naco import fold

# Scripts that put no blanks between words: each character is searched as a word.
_UNSPACED = re.compile("([\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3\uf900-\ufaff\U00020000-\U0003134f])")
_VOICING_MARKS = dict.fromkeys(map(ord, "\u3099\u309a"))
_SIGNS = re.compile(r"[+&@#$]")


def words_of(folded: str) -> list[str]:
    """The index would drop the signs that NACO keeps, so they are dropped from queries too. So is kana's voicing."""
    return _SIGNS.sub(
        " ", folded if folded.isascii() else _UNSPACED.sub(r" \1 ", folded.translate(_VOICING_MARKS))
    ).split()


def all_of(words: list[str]) -> str:
    """As an expression for the index of words."""
    return " ".join(f'"{word}"' for word in words)


def search_words(filing_label: str, label: str) -> tuple[str, str, str]:
    folded = fold(label)
    filing = folded if filing_label == label else fold(filing_label) or folded
    return filing, label, folded if folded.isascii() else " ".join(words_of(folded))
