"""Which words differ between two versions of a field."""

import re
from collections import Counter
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from madsrdf.marc.record import Field
from madsrdf.standards.text import without_marks
from madsrdf.web.services import view

_PIECE = re.compile(r"[^\s.,;:()\[\]-]+|.", re.DOTALL)


class Stretch(NamedTuple):
    """Some text that the other version either has or lacks."""

    text: str
    differs: bool


class MarkedSubfield(NamedTuple):
    """A subfield in stretches. The indicators come as one with no code."""

    code: str
    is_whole_different: bool
    stretches: list[Stretch]


class Difference(NamedTuple):
    """A field before and after a change."""

    before: list[MarkedSubfield]
    after: list[MarkedSubfield]


class _Piece(NamedTuple):
    """A word, a blank or a mark of punctuation. One with no text stands for the subfield's code."""

    subfield: int
    code: str
    text: str


def shown_difference(before: Field, after: Field) -> Difference:
    """Less what the site withholds."""
    old, new = (view().profile.withholding.kept(field, Counter()) for field in (before, after))
    return difference(old or Field(before.tag, "  ", []), new or Field(after.tag, "  ", []))


def difference(before: Field, after: Field) -> Difference:
    old, new = _pieces(before), _pieces(after)
    blocks = SequenceMatcher(None, [one[1:] for one in old], [one[1:] for one in new], False).get_matching_blocks()
    return Difference(
        _marked(old, {start + step for start, _, size in blocks for step in range(size)}),
        _marked(new, {start + step for _, start, size in blocks for step in range(size)}),
    )


def _pieces(field: Field) -> list[_Piece]:
    subfields = [("", field.indicators.replace(" ", "#")), *field.subfields]
    return [
        _Piece(position, code, piece)
        for position, (code, text) in enumerate(subfields)
        for piece in ("", *(_PIECE.findall(without_marks(text)) if code else text))
    ]


def _marked(pieces: list[_Piece], shared: set[int]) -> list[MarkedSubfield]:
    marked = []
    for _, group in groupby(enumerate(pieces), lambda one: one[1].subfield):
        own = list(group)
        differs = [at not in shared for at, _ in own]
        # A blank that happens to be in both would break one change into two.
        for at in range(1, len(own) - 1):
            differs[at] |= own[at][1].text == " " and differs[at - 1] and differs[at + 1]
        texts = groupby(zip(differs[1:], own[1:], strict=True), lambda one: one[0])
        stretches = [Stretch("".join(piece.text for _, (_, piece) in some), is_new) for is_new, some in texts]
        marked.append(MarkedSubfield(own[0][1].code, all(differs), stretches))
    return marked
