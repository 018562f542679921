"""The layout of a record's neighbours: what is above or before it, the record, and the rest below."""

import textwrap
from operator import itemgetter
from typing import NamedTuple

from madsrdf.site.read.description import Value
from madsrdf.web.pages.facts import Fact, FactAbove

WIDTH, CENTRE_WIDTH, BOX_WIDTH, BOX_HEIGHT = 340, 240, 158, 54
_ROW = BOX_HEIGHT + 12
_MOST_ABOVE, _MOST_BELOW = 4, 6


class Box(NamedTuple):
    """One record in the diagram, with its place and its label broken into lines."""

    x: int
    y: int
    relation: str
    value: Value
    lines: list[str]
    width: int = BOX_WIDTH
    height: int = BOX_HEIGHT


class Diagram(NamedTuple):
    """The boxes around a record, and how many neighbours did not fit."""

    boxes: list[Box]
    centre: Box
    height: int
    more: int
    width: int = WIDTH


def diagram(label: str, relations: list[Fact]) -> Diagram | None:
    # Each relation has its first neighbour shown before any has its second.
    ranked = [(rank, fact, value) for fact in relations for rank, value in enumerate(fact.values)]
    ranked.sort(key=itemgetter(0))
    if not ranked:
        return None
    above = [(fact.name, value) for _, fact, value in ranked if isinstance(fact, FactAbove)][:_MOST_ABOVE]
    below = [(fact.name, value) for _, fact, value in ranked if not isinstance(fact, FactAbove)][:_MOST_BELOW]
    middle = _rows(above) * _ROW + (10 if above else 1)
    start = middle + _ROW + 10
    centre = Box((WIDTH - CENTRE_WIDTH) // 2, middle, "", Value(label), _lines(label, 32), CENTRE_WIDTH)
    height = start + _rows(below) * _ROW - 10 if below else middle + BOX_HEIGHT + 2
    total = sum(len(fact.values) + fact.more for fact in relations)
    boxes = _boxes(above, 1) + _boxes(sorted(below, key=itemgetter(0)), start)
    return Diagram(boxes, centre, height, more=total - len(boxes))


def _rows(neighbours: list[tuple[str, Value]]) -> int:
    return (len(neighbours) + 1) // 2


def _boxes(neighbours: list[tuple[str, Value]], top: int) -> list[Box]:
    return [
        Box(1 + position % 2 * (WIDTH - BOX_WIDTH - 2), top + position // 2 * _ROW, name, value, _lines(value.text, 23))
        for position, (name, value) in enumerate(neighbours)
    ]


def _lines(text: str, width: int) -> list[str]:
    is_wide = any(character >= "\u2e80" for character in text)
    return textwrap.wrap(text, width // 2 if is_wide else width, max_lines=2, placeholder="…")
