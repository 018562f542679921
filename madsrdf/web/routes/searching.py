"""The search page, the same search as LC's clients ask for it, and the suggestions under the search box."""

from collections import Counter
from typing import NamedTuple
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, render_template, request

from madsrdf.linking.codes import Role
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.links.report import works
from madsrdf.site.read.description import PublishedDescription, descriptions, shortened
from madsrdf.site.read.view import View
from madsrdf.site.search import bibs
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import MAX_QUERY_LENGTH, Found, Results
from madsrdf.standards.text import clean
from madsrdf.web.http import languages
from madsrdf.web.lookups import atom
from madsrdf.web.lookups.finding import find
from madsrdf.web.lookups.query import as_one, has_limits
from madsrdf.web.pages.wording import TYPE_NAMES, type_name
from madsrdf.web.routes.bibs import citations
from madsrdf.web.routes.openapi import HTML, JSON, described
from madsrdf.web.services import (
    Whole,
    absolute,
    href,
    json_answer,
    number_argument,
    page_argument,
    schemes,
    services,
    text_argument,
    view,
)

blueprint = Blueprint("searching", __name__)

RESULTS_ON_A_PAGE, MAX_COUNT = 20, 200
ATOM = "application/atom+xml"

_SUGGESTED, _BIBS_SHOWN = 8, 5
_WORKS = {Role.BY: "Named in", Role.ABOUT: "Subject of"}
_FEED_FORMATS = ("atom", "atom-xml", "json")
_SEARCH_PARAMETERS = {
    "q": "Words, or an identifier.",
    "scheme": "Only this scheme.",
    "kind": "Only this type of heading, such as PersonalName.",
    "lang": languages.HELP,
}


class Result(NamedTuple):
    """A record that was found, with the variant that fitted and a line about it."""

    record: Published
    variant: str
    brief: str


def _results(found: list[Found]) -> list[Result]:
    described = descriptions(view(), [one.name.record for one in found])
    pairs = [(name, described[name.record]) for name, _ in found]
    return [
        Result(one.record, "" if name.label == one.record.label else name.label, _brief(one)) for name, one in pairs
    ]


def _brief(description: PublishedDescription) -> str:
    """Where a record has no facts of its own, one of the library's works says more than its first source does."""
    if brief := description.brief(with_source=False):
        return brief
    for role, words in _WORKS.items():
        total, first = works(view(), description.record, role, 1, 0)
        if total:
            return f"{words} “{shortened(first[0].label)}”" + (f" and {total - 1:,} more" if total > 1 else "")
    return description.source()


def _names() -> Names:
    scheme, kind = text_argument("scheme"), text_argument("kind")
    return Names(view(), [scheme] if scheme else schemes(), [kind] if kind else [])


def _search_text() -> str:
    """Whatever is pasted into the search box gets an answer, so a long text is cut and not refused."""
    return request.args.get("q", "")[:MAX_QUERY_LENGTH]


def _kinds(current: View) -> list[str]:
    live = sum((counts.live for counts in current.counts().values()), Counter())
    return [kind for kind in TYPE_NAMES if kind in live]


@blueprint.get("/search")
@described(
    [HTML, ATOM, JSON],
    **_SEARCH_PARAMETERS,
    page="From 1.",
    format="atom or json, for a feed in place of the page. Then q is in the query language of id.loc.gov.",
    start="Of a feed, the number of its first result, from 1.",
    count="Of a feed, 20 by default, 200 at most.",
)
def search_page() -> Response | str:
    """Search headings, variants and identifiers."""
    asked = request.args.get("format", "").lower()
    if asked in _FEED_FORMATS:
        return _feed(asked)
    if asked not in ("", "html"):
        abort(400, f"format must be html, {', '.join(_FEED_FORMATS[:-1])} or {_FEED_FORMATS[-1]}")
    page, parts = page_argument(), [part for part in request.args.getlist("q") if part.strip()]
    if any(map(has_limits, parts)):
        text = as_one(parts)
        results = _as_at_lc([text], page * RESULTS_ON_A_PAGE)
    else:
        text = " ".join(parts)[:MAX_QUERY_LENGTH]
        results = services().searches.search(_names(), text, page * RESULTS_ON_A_PAGE)
    is_limited = any(map(has_limits, parts)) or text_argument("scheme") or text_argument("kind")
    found_bibs = bibs.search(view(), clean(text)) if text and page == 1 and not is_limited else None
    return render_template(
        "search.html",
        bibs=found_bibs,
        citations=citations(found_bibs.ids[:_BIBS_SHOWN]) if found_bibs and not results.total else [],
        text=clean(text),
        results=_results(results.found[(page - 1) * RESULTS_ON_A_PAGE : page * RESULTS_ON_A_PAGE]),
        outcome=results,
        page=page,
        pages=-(-results.total // RESULTS_ON_A_PAGE),
        schemes={name: view().profile.schemes.named(name) for name in schemes()},
        kinds=services().remembered(_kinds),
    )


def _as_at_lc(parts: list[str], most: int) -> Results:
    """A query that was cut could lose a limit, so a long one is refused."""
    if sum(map(len, parts)) > MAX_QUERY_LENGTH:
        abort(400, f"q is longer than the limit of {MAX_QUERY_LENGTH:,} characters")
    return find(_names(), [clean(part) for part in parts], most, is_scheme_chosen=bool(text_argument("scheme")))


def _feed(asked: str) -> Response:
    start = max(number_argument("start", 1, 0, 10**9), 1)
    size = min(number_argument("count", RESULTS_ON_A_PAGE, 1, 10**9), MAX_COUNT)
    results = _as_at_lc(request.args.getlist("q"), start - 1 + size)
    kept = [(name, value) for name, value in request.args.items(multi=True) if name != "start"]
    starts = {"self": start, "previous": start > 1 and max(start - size, 1)}
    starts["next"] = start + size <= results.total and start + size
    links = {
        relation: f"{absolute('search/').partition('?')[0]}?{urlencode([*kept, ('start', number)])}"
        for relation, number in starts.items()
        if number
    }
    feed = atom.feed([one.name for one in results.found[start - 1 :]], results.total, start, size, links)
    if asked == "json":
        return json_answer(atom.as_json(feed))
    return Whole(atom.as_xml(feed), content_type=f"{ATOM}; charset=utf-8")


@blueprint.get("/search/suggestions")
@described(JSON, **_SEARCH_PARAMETERS)
def suggestions() -> Response:
    """The first results of a search, for the search box."""
    found = services().searches.search(_names(), _search_text(), _SUGGESTED, enough=_SUGGESTED).found
    return json_answer([_suggestion(*result) for result in _results(found)])


def _suggestion(record: Published, variant: str, brief: str) -> dict[str, str]:
    url = href(record.path + ".html")
    return {"label": record.label, "variant": variant, "brief": brief or type_name(record.type), "url": url}
