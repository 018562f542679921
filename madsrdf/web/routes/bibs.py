"""The page on which bibs are searched and listed."""

from typing import NamedTuple

from flask import Blueprint, abort, render_template

from madsrdf.site.catalogue.rows import Published
from madsrdf.site.read.description import descriptions
from madsrdf.site.search import bibs
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import href, page_argument, text_argument, view

blueprint = Blueprint("bibs", __name__)

BIBS_ON_A_PAGE = 25


class Citation(NamedTuple):
    """A bib in a list, with its author, publisher and date."""

    record: Published
    brief: str


def citations(ids: list[int]) -> list[Citation]:
    found = descriptions(view(), ids)
    return [Citation(found[bib].record, found[bib].citation()) for bib in ids]


@blueprint.get("/bibs")
@described(
    HTML,
    q="Words of a title or an author's name, an ISBN or ISSN, or a bib's id. Without it, every bib is listed.",
    page="Of a search, from 1.",
    after="For the link to the list's next page.",
    before="For the link to the list's page before.",
    from_="Where the list begins.",
)
def search_or_list() -> str:
    """Search the bibliographic records, or list them by title."""
    text, counts = text_argument("q").strip(), view().counts().get("")
    shown = _found(text) if text else _listed()
    return render_template("bibs.html", text=text, total=counts.live.total() if counts else 0, **shown)


def _found(text: str) -> dict[str, object]:
    found, page = bibs.search(view(), text), page_argument()
    pages = -(-len(found.ids) // BIBS_ON_A_PAGE)
    return {
        "found": found,
        "citations": citations(found.ids[(page - 1) * BIBS_ON_A_PAGE : page * BIBS_ON_A_PAGE]),
        "earlier": page > 1 and href("bibs", q=text, page=min(page - 1, pages)),
        "later": page < pages and href("bibs", q=text, page=page + 1),
        "place": f"Page {page} of {pages}",
    }


def _listed() -> dict[str, object]:
    before = text_argument("before")
    start: str | Published = text_argument("from")
    if beside := before or text_argument("after"):
        start = view().record(f"bibs/{beside}") or abort(404, "No bibliographic record has this id.")
    listed = bibs.listed(view(), start, BIBS_ON_A_PAGE, backwards=bool(before))
    shown = citations(listed.ids)
    return {
        "citations": shown,
        "earlier": shown and listed.has_earlier and href("bibs", before=shown[0].record.identifier),
        "later": shown and listed.has_later and href("bibs", after=shown[-1].record.identifier),
    }
