"""Initial articles, which do not file: counted by an indicator, or set between marks."""

import re

from madsrdf.standards.text import NON_SORT_BEGIN, NON_SORT_END

MARKS = ((NON_SORT_BEGIN, NON_SORT_END), ("<<", ">>"))

_MARKED = [(re.compile(f"{begin}(.*?){end}(\\s*)(.+)"), (begin, end)) for begin, end in MARKS]


def marked_article(text: str) -> tuple[str, str, tuple[str, str] | None]:
    """The article with the blank after it, the rest, and the marks that were around it."""
    for pattern, marks in _MARKED:
        if text.startswith(marks[0]) and (found := pattern.fullmatch(text)):
            return found[1] + found[2], found[3], marks
    return "", text, None
