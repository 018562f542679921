"""Cutting the long lists of a record's page into pages, each list with a parameter of its own."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from madsrdf.site.catalogue.rows import FieldRow
from madsrdf.site.links.bib import Bib
from madsrdf.web.services import href, page_argument

ON_A_PAGE = 200


class ListPage(NamedTuple):
    """The part of a list that is asked for."""

    shown: Sequence[object]
    parameter: str = ""
    number: int = 1
    pages: int = 1
    place: str = ""


def _parameter(label: str) -> str:
    return "-".join(["page", *re.findall("[a-z0-9]+", label.lower())])


def in_page_order(bib: Bib) -> list[FieldRow]:
    """The links whose fields are gone come last."""
    return sorted(bib.stored.rows, key=lambda row: (row.position < 0, row.position))


def address_of_field(bib: Bib, name: str) -> str:
    """That of the bib's page which shows it."""
    earlier = next((at for at, row in enumerate(in_page_order(bib)) if row.name == name), 0) // ON_A_PAGE
    return href(f"{bib.path}.html", **{_parameter("Fields"): earlier and earlier + 1}) + "#fields"


def paged(values: Sequence[object], label: str) -> ListPage:
    """A page past the end is the last, since a load may have shortened the list."""
    if len(values) <= ON_A_PAGE:
        return ListPage(values)
    parameter, pages = _parameter(label), -(-len(values) // ON_A_PAGE)
    number = min(page_argument(parameter), pages)
    start = (number - 1) * ON_A_PAGE
    shown = values[start : start + ON_A_PAGE]
    return ListPage(shown, parameter, number, pages, f"{start + 1:,} to {start + len(shown):,} of {len(values):,}")
