"""Browsing a scheme: in filing order with its see references, and by hierarchy."""

from flask import Blueprint, abort, render_template

from madsrdf.site.read import hierarchy
from madsrdf.site.read.alphabet import alphabets_of
from madsrdf.site.search.names import Names
from madsrdf.standards.iris import encoded_segment
from madsrdf.standards.naco import fold
from madsrdf.standards.schemes import Scheme
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import name_argument, page_argument, schemes, text_argument, view

blueprint = Blueprint("browsing", __name__)

PAGE_SIZE = 50


def _scheme(name: str) -> Scheme:
    segment = encoded_segment(name)
    return view().profile.schemes.named(segment) if segment in schemes() else abort(404)


@blueprint.get("/browse/<scheme>")
@described(
    HTML,
    from_="The text to begin at.",
    after="For the link to the next page.",
    before="For the link to the page before.",
)
def alphabetical(scheme: str) -> str:
    """A scheme's headings and see references in filing order."""
    known = _scheme(scheme)
    names = Names(view(), [known.name])
    before = name_argument("before")
    neighbours = names.with_ids([before or name_argument("after")])
    place = neighbours[0].place if neighbours else (fold(text_argument("from")), "", 0)
    entries = names.page(place, PAGE_SIZE, backwards=bool(before and neighbours))
    if before and len(entries) < PAGE_SIZE:
        entries = names.page(("", "", 0), PAGE_SIZE)
    elif not entries:
        entries = names.page(place, PAGE_SIZE, backwards=True)
    return render_template(
        "browse.html",
        scheme=known,
        entries=entries,
        alphabets=alphabets_of(view(), known.name),
        records={record.id: record for record in view().records([name.record for name in entries])},
        has_earlier=bool(entries and names.page(entries[0].place, 1, backwards=True)),
        has_later=bool(entries and names.page(entries[-1].place, 1)),
        has_hierarchy=bool(hierarchy.top_terms(view(), known.name, 1, 0)),
    )


@blueprint.get("/browse/<scheme>/hierarchy")
@described(HTML, under="The path of the term whose narrower terms to list; the top terms if absent.", page="From 1.")
def by_hierarchy(scheme: str) -> str:
    """A scheme's top terms, or the terms beneath one."""
    known, page, under = _scheme(scheme), page_argument(), text_argument("under")
    term = (view().record(under) or abort(404)) if under else None
    window = (PAGE_SIZE + 1, (page - 1) * PAGE_SIZE)
    branches = hierarchy.narrower(view(), term, *window) if term else hierarchy.top_terms(view(), known.name, *window)
    return render_template(
        "hierarchy.html",
        scheme=known,
        term=term,
        path=next(iter(hierarchy.broader_paths(view(), term, 1)), []) if term else [],
        branches=branches[:PAGE_SIZE],
        page=page,
        has_later=len(branches) > PAGE_SIZE,
    )
