"""Warning of text that was harmed before it arrived."""

import re

from madsrdf.errors import Problem
from madsrdf.marc.encoding.marc8 import UNREADABLE
from madsrdf.standards.text import clean, has_control_characters

# What UTF-8 becomes when it is read as Windows-1252 and saved again: Ã© for é, eÌˆ for ë.
_ENCODED_TWICE = re.compile("[a-z]Ã[\xa1-\xbc]|Ã[\xa1-\xbc][a-z]|[A-Za-z]Ì[\x80-\x8c€‚ƒ„†‡ˆŠŒ£§¨]|â€[™œ“”]")


def warn_of_damage(place: str, text: str, problems: list[Problem]) -> None:
    if ("Ã" in text or "Ì" in text or "€" in text) and _ENCODED_TWICE.search(text):
        message = f'"{clean(text)[:60]}" looks like UTF-8 that was once read as Windows-1252; kept as it is'
        problems.append(Problem("garbled text", place, message))
    if UNREADABLE in text:
        message = f'"{clean(text)[:60]}" has bytes that cannot be decoded; each is shown as {UNREADABLE}'
        problems.append(Problem("undecodable text", place, message))
    if has_control_characters(text):
        problems.append(Problem("control characters", place, "control characters were removed"))
