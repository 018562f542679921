"""id.loc.gov's look-up services: label, suggest and suggest2."""

from typing import NamedTuple

from flask import Blueprint, Response, abort, request

from madsrdf.iris import encoded_segment
from madsrdf.naco import fold
from madsrdf.site.catalogue import AMONG, among
from madsrdf.site.names import Name, Names
from madsrdf.site.preparing import MAX_NAMES
from madsrdf.site.search import MAX_CANDIDATES, search
from madsrdf.text import clean
from madsrdf.web.documents import label_headers, redirect, several
from madsrdf.web.openapi import JSON, described
from madsrdf.web.services import json_answer, number_argument, schemes, text_argument, view
from madsrdf.web.wording import TYPE_NAMES

blueprint = Blueprint("lookups", __name__)

MAX_COUNT, MAX_OFFSET = 1000, 10_000

_NAME_TYPES = ("PersonalName", "FamilyName", "CorporateName", "ConferenceName", "Name")
_COMPLEX_TYPES = ("NameTitle", "ComplexSubject", "HierarchicalGeographic")
# The classes above each type of heading in the ontology.
CLASSES = {
    name: list(
        dict.fromkeys(
            [name, *(["Name"] * (name in _NAME_TYPES)), "ComplexType" if name in _COMPLEX_TYPES else "SimpleType"]
        )
    )
    for name in TYPE_NAMES
}


class _Hit(NamedTuple):
    name: int
    label: str
    path: str
    heading: str
    type: str
    marc_key: str
    is_deprecated: bool
    variants: str | None

    @property
    def variant(self) -> str:
        return self.label if self.name % MAX_NAMES else ""

    @property
    def suggestion(self) -> str:
        return f"{self.label} (USE {self.heading})" if self.variant else self.heading


def _names(scheme: str) -> Names:
    if scheme and encoded_segment(scheme) not in schemes():
        abort(404)
    wanted = request.args.get("rdftype", "").rpartition("#")[2].rpartition(":")[2].lower()
    types = (
        [name for name, classes in CLASSES.items() if wanted in map(str.lower, classes)]
        if wanted not in ("", "authority")
        else []
    )
    return Names(
        view(),
        [encoded_segment(scheme)] if scheme else schemes(),
        types or ([wanted] if wanted not in ("", "authority") else []),
    )


@blueprint.get("/authorities/label/<path:text>")
@blueprint.get("/authorities/<scheme>/label/<path:text>")
@described([], 302, 300)
def label(text: str, scheme: str = "") -> Response:
    """The record that has this whole authorised, variant or deprecated label, in any case."""
    text = " ".join(clean(text).split())

    def rank(name: Name) -> tuple[bool, bool, bool]:
        return not name.is_live, not name.is_heading, name.label != text

    found = sorted(
        _names(scheme).labelled(text),
        key=lambda name: (rank(name), name.scheme not in ("names", "subjects"), name.scheme),
    )
    if not found:
        abort(404, "No record has this label.")
    first = found[0]
    # Two schemes may each have the heading, and either is right. Two records of one scheme cannot both be.
    records = view().records(
        "id", [name.record for name in found if rank(name) == rank(first) and name.scheme == first.scheme]
    )
    if len(records) > 1:
        return several([record.path for record in records])
    response = redirect(302, records[0].path)
    response.headers.extend(label_headers(records[0], records[0].path))
    return response


def _left_anchored(names: Names, text: str, needed: int) -> tuple[list[int], int]:
    """The first records' names, and how many records were seen to fit.

    A record comes by its first name that fits, which is the same however far the list is read. So pages never overlap.
    """
    start, limit = fold(text), max(MAX_CANDIDATES, 2 * needed)
    while True:
        ids = names.ids_beginning(start, limit) if start else []
        total = len({name // MAX_NAMES for name in ids})
        if total > needed or len(ids) < limit:
            break
        limit *= 4
    chosen: dict[int, int] = {}
    for name in ids:
        if len(chosen) == needed:
            break
        chosen.setdefault(name // MAX_NAMES, name)
    return list(chosen.values()), total


def _hits(ids: list[int]) -> list[_Hit]:
    variants = (
        "SELECT group_concat(label, char(10)) FROM names v WHERE v.id BETWEEN r.id "
        f"* {MAX_NAMES} + 1 AND r.id * {MAX_NAMES} + 100"
    )
    query = f"""SELECT n.id, n.label, path, r.label, r.type, marc_key, is_deprecated, ({variants})
        FROM names n JOIN records r ON r.id = n.id / {MAX_NAMES} WHERE n.id {AMONG}"""
    found = {row[0]: _Hit._make(row) for row in view().database.execute(query, among(ids)).fetchall()}
    return [found[name] for name in ids]


def _count() -> int:
    """More than the most is not refused at id.loc.gov, and the answer says how many it gives."""
    return min(number_argument("count", 10, 0, 10**9), MAX_COUNT)


@blueprint.get("/authorities/suggest")
@blueprint.get("/authorities/<scheme>/suggest")
@described(JSON, q="The beginning of a label.", count="10 by default, 1,000 at most.")
def suggest(scheme: str = "") -> Response:
    """OpenSearch suggestions."""
    text, count = text_argument("q"), _count()
    hits = _hits(_left_anchored(_names(scheme), text, count)[0])
    return json_answer(
        [text, [hit.heading for hit in hits], ["1 result"] * len(hits), [view().uri(hit.path) for hit in hits]]
    )


@blueprint.get("/authorities/suggest2")
@blueprint.get("/authorities/<scheme>/suggest2")
@described(
    JSON,
    q="The beginning of a label, or with keyword any of its words.",
    searchtype="left-anchored (the default) or keyword.",
    count="10 by default, 1,000 at most.",
    offset="How many hits to pass over, 10,000 at most.",
    rdftype="Only this class of heading, such as PersonalName.",
)
def suggest2(scheme: str = "") -> Response:
    """Suggestions, with the variant that matched."""
    text, count, offset = text_argument("q"), _count(), number_argument("offset", 0, 0, MAX_OFFSET)
    is_keyword, names = request.args.get("searchtype", "").lower() == "keyword", _names(scheme)
    ranks = (
        {
            found.name.id: str(round(found.score * 100))
            for found in search(names, text, MAX_CANDIDATES if text.endswith("*") else 20).found
        }
        if is_keyword
        else {}
    )
    ids, total = (list(ranks), len(ranks)) if is_keyword else _left_anchored(names, text, offset + count)
    base = view().uri("")
    hits = [
        {
            "suggestLabel": hit.suggestion,
            "uri": base + hit.path,
            "aLabel": hit.heading,
            "vLabel": hit.variant,
            "sLabel": "",
            "code": "",
            "token": hit.path.rpartition("/")[2],
            "rank": ranks.get(hit.name, ""),
            "more": {
                "rdftypes": [*CLASSES[hit.type], "DeprecatedAuthority" if hit.is_deprecated else "Authority"],
                "variantLabels": hit.variants.split("\n") if hit.variants else [],
                "marcKeys": [hit.marc_key],
            },
        }
        for hit in _hits(ids[offset : offset + count])
    ]
    return json_answer(
        {
            "q": text,
            "count": total,
            "pagesize": count,
            "start": offset + 1,
            "sortmethod": "rank" if is_keyword else "alpha",
            "searchtype": "keyword" if is_keyword else "left-anchored",
            "directory": f"/authorities/{scheme}/" if scheme else "all",
            "hits": hits,
        }
    )
