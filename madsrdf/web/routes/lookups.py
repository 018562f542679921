"""id.loc.gov's look-up services: label, suggest and suggest2."""

import math

from flask import Blueprint, abort

from madsrdf.site.catalogue.rows import Name, NameRole, Published
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import by_identifier, is_in
from madsrdf.site.search.suggesting import left_anchored
from madsrdf.standards.iris import SUBDIVISION_SUFFIX, encoded_segment
from madsrdf.standards.text import clean
from madsrdf.web.answers import Answer, found_at, several
from madsrdf.web.direct import direct
from madsrdf.web.http import languages
from madsrdf.web.lookups import limits
from madsrdf.web.lookups.hits import hits, path_of
from madsrdf.web.routes.openapi import JSON, described
from madsrdf.web.services import argument, as_json, number_argument, schemes, services, text_argument, view, visit

blueprint = Blueprint("lookups", __name__)

MAX_COUNT, MAX_OFFSET, MAX_REPEATS = 1000, 10_000, 20

_ROLES = (NameRole.HEADING, NameRole.VARIANT, NameRole.EQUIVALENT, NameRole.SUBDIVISION)
_LIMITS = {
    "rdftype": "Only this class of heading, such as PersonalName.",
    "memberOf": "Only the members of the collection that has this URI, here or at id.loc.gov.",
}


def _names(scheme: str) -> Names:
    known = schemes()
    if scheme and encoded_segment(scheme) not in known:
        abort(404)
    names = Names(view(), [encoded_segment(scheme)] if scheme else known)
    if visit().environ.get("QUERY_STRING"):
        for stated in _values("rdftype"):
            names = limits.of_class(names, stated)
        for uri in _values("memberOf"):
            names = limits.in_collection(names, uri, is_scheme_chosen=bool(scheme))
    return names


def _values(parameter: str) -> list[str]:
    values = [value for value in visit().arguments.get(parameter, ()) if value]
    if len(values) > MAX_REPEATS:
        abort(400, f"{parameter} is given more than the limit of {MAX_REPEATS} times")
    return values


@blueprint.get("/authorities/label/<path:text>")
@blueprint.get("/authorities/<scheme>/label/<path:text>")
@described([], 302, 300, **_LIMITS)
@direct
def label(text: str, scheme: str = "") -> Answer:
    """The record that has this whole authorised, variant or deprecated label, in any case."""
    text = " ".join(clean(text).split())

    def order(name: Name) -> tuple[bool, int, bool, bool, bool, str]:
        is_minor = name.scheme not in ("names", "subjects")
        rank, is_asked_for = _ROLES.index(name.role), is_in(name, view().languages)
        return not name.is_live, rank, name.label != text, not is_asked_for, is_minor, name.scheme

    names = _names(scheme)
    found = names.labelled(text) or names.with_subdivision_forms().labelled(text)
    if not found:
        abort(404, "No record has this label.")
    # Two schemes may each have the heading, and either is right. Two records of one scheme cannot both be.
    if len(found) > 1:
        first = min(map(order, found))
        found = list({name.record: name for name in sorted(found) if order(name) == first}.values())
    records = list(map(_named, found))
    return several([record.path for record in records]) if len(records) > 1 else found_at(records[0])


def _named(name: Name) -> Published:
    record = view().record_with_id(name.record)
    if name.is_subdivision_form:
        return record._replace(path=record.path + SUBDIVISION_SUFFIX, label=name.label)
    return record


def _json(value: object) -> Answer:
    return Answer.of(as_json(value), JSON)


def _count() -> int:
    """More than the most is not refused at id.loc.gov, and the answer says how many it gives."""
    return min(number_argument("count", 10, 0, 10**9), MAX_COUNT)


@blueprint.get("/suggest")
@blueprint.get("/authorities/suggest")
@blueprint.get("/authorities/<scheme>/suggest")
@described(JSON, q="The beginning of a label.", count="10 by default, 1,000 at most.", **_LIMITS, lang=languages.HELP)
@direct
def suggest(scheme: str = "") -> Answer:
    """OpenSearch suggestions."""
    text, count = text_argument("q"), _count()
    names = _names(scheme)
    found = names.suggestions(left_anchored(names, text, count)[0])
    headings = [one.label if one.is_subdivision_form else one.heading for one in found]
    return _json([text, headings, ["1 result"] * len(found), [names.view.uri(path_of(one)) for one in found]])


@blueprint.get("/suggest2")
@blueprint.get("/authorities/suggest2")
@blueprint.get("/authorities/<scheme>/suggest2")
@described(
    JSON,
    q="The beginning of a label, or with keyword any of its words; or an identifier.",
    searchtype="left-anchored (the default) or keyword.",
    count="10 by default, 1,000 at most.",
    offset="How many hits to pass over, 10,000 at most; 1 means the same as 0.",
    **_LIMITS,
    more="With all, each hit also has its dates, places, relations and sources.",
    lang=languages.HELP,
)
@direct
def suggest2(scheme: str = "") -> Answer:
    """Suggestions, with the variant that matched."""
    text, count, offset = text_argument("q"), _count(), number_argument("offset", 0, 0, MAX_OFFSET)
    # Marva asks for the first page as 0 in one place and as 1 in another, and for later ones as 25, 50 and so on.
    offset = 0 if offset == 1 else offset
    is_keyword, names = argument("searchtype").lower() == "keyword", _names(scheme)
    ranks: dict[int, str] = {}
    if is_keyword:
        results = services().searches.search(names, text, offset + count, math.inf if text.endswith("*") else 20)
        ranks = {name.id: str(round(score * 100)) for name, score in results.found}
        ids, total = list(ranks), results.total
    else:
        ids, total = left_anchored(names, text, offset + count)
    if not total and text:
        ids = [name.id for name in names.with_token(text) or by_identifier(names, text)]
        total = len(ids)
    page = names.suggestions(ids[offset : offset + count])
    return _json(
        {
            "q": text,
            "count": total,
            "pagesize": count,
            "start": offset + 1,
            "sortmethod": "rank" if is_keyword else "alpha",
            "searchtype": "keyword" if is_keyword else "left-anchored",
            "directory": f"/authorities/{scheme}/" if scheme else "all",
            "hits": hits(page, ranks, with_details=argument("more") == "all"),
        }
    )
