"""Cutting the long lists of a record's page into pages, each list with a parameter of its own."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from madsrdf.web.services import page_argument

ON_A_PAGE = 200


class ListPage(NamedTuple):
    """The part of a list that is asked for."""

    shown: Sequence[object]
    parameter: str = ""
    number: int = 1
    pages: int = 1
    place: str = ""


def paged(values: Sequence[object], label: str) -> ListPage:
    """A page past the end is the last, since a load may have shortened the list."""
    if len(values) <= ON_A_PAGE:
        return ListPage(values)
    parameter, pages = "-".join(["page", *re.findall("[a-z0-9]+", label.lower())]), -(-len(values) // ON_A_PAGE)
    number = min(page_argument(parameter), pages)
    start = (number - 1) * ON_A_PAGE
    shown = values[start : start + ON_A_PAGE]
    return ListPage(shown, parameter, number, pages, f"{start + 1:,} to {start + len(shown):,} of {len(values):,}")
