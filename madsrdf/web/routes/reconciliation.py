"""The Reconciliation Service API 0.2, which OpenRefine speaks."""

import json
from typing import Any
from urllib.parse import unquote

from flask import Blueprint, Response, abort, g, render_template, request

from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.read.description import PublishedDescription, descriptions
from madsrdf.site.search import reconciling
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import MAX_QUERY_LENGTH
from madsrdf.standards.iris import encoded_segment
from madsrdf.standards.naco import fold
from madsrdf.standards.text import clean
from madsrdf.web import openrefine_columns
from madsrdf.web.heading_classes import CLASSES
from madsrdf.web.http import languages
from madsrdf.web.pages import facts
from madsrdf.web.pages.wording import TYPE_NAMES
from madsrdf.web.routes.openapi import HTML, JSON, described
from madsrdf.web.services import absolute, json_answer, number_argument, schemes, services, text_argument, view

blueprint = Blueprint("reconciliation", __name__, url_prefix="/reconcile")

MAX_QUERIES, MAX_LIMIT, MAX_IDS, MAX_PROPERTIES = 100, 100, 500, 50
_SUGGESTED = 10
_SUGGEST_PARAMETERS = {"prefix": "What has been typed.", "cursor": "How many to pass over."}

Json = dict[str, Any]


def _type(name: str) -> Json:
    return {"id": name, "name": TYPE_NAMES[name]}


def _standing(record: Published) -> str:
    return "deprecated" if record.is_deprecated else "a reference, not a heading" * record.is_reference


def _facts(description: PublishedDescription) -> list[facts.Fact]:
    successors = facts.present({"Use instead": description.values("madsrdf:useInstead")})
    return successors + facts.life(description) + facts.facts(description, facts.RELATIONS)


def _entity(description: PublishedDescription) -> Json:
    record = description.record
    brief = " · ".join(filter(None, [_standing(record), description.brief()]))
    return {"id": openrefine_columns.entity_id(record), "name": record.label, "description": brief}


def _record(entity_id: str) -> Published | None:
    """Clients put an id into an address as it is, or encode its percent signs again, once or twice."""
    given = clean(entity_id).removeprefix(view().uri("authorities/"))
    forms = dict.fromkeys([given, "/".join(map(encoded_segment, given.split("/"))), unquote(given)])
    return next(filter(None, (view().record(f"authorities/{form}") for form in forms)), None)


@blueprint.route("", methods=["GET", "POST"])
@described(
    JSON,
    queries=f"A batch of at most {MAX_QUERIES} queries, as JSON.",
    extend=f"A data extension query for at most {MAX_IDS} ids, as JSON.",
    lang=languages.HELP,
)
def service() -> Response:
    """The manifest, or the answers to a batch of queries, or data for reconciled entities."""
    if "queries" in request.values:
        queries = _json_argument("queries")
        if len(queries) > MAX_QUERIES:
            abort(413, f"A batch may have at most {MAX_QUERIES} queries; this has {len(queries):,}.")
        return json_answer({key: {"result": _candidates(key, query)} for key, query in queries.items()})
    return json_answer(_extended(_json_argument("extend")) if "extend" in request.values else _manifest())


def _json_argument(name: str) -> Json:
    try:
        value = json.loads(request.values[name])
    except (ValueError, RecursionError):
        abort(400, f"{name} is not JSON.")
    return value if isinstance(value, dict) else abort(400, f"{name} must be a JSON object.")


def _manifest() -> Json:
    root = absolute("reconcile")
    in_language = f"&{languages.PARAMETER}={tag}" if (tag := languages.chosen_language(request)) else ""
    live_types = {name for counts in view().counts().values() for name in counts.live}

    def at(path: str) -> Json:
        return {"service_url": root, "service_path": path}

    return {
        "versions": ["0.2"],
        "name": services().settings.title,
        "identifierSpace": view().uri("authorities/"),
        "schemaSpace": PREFIXES["madsrdf"],
        "defaultTypes": [_type(name) for name in TYPE_NAMES if name in live_types],
        "view": {"url": absolute("authorities/") + "{{id}}"},
        "preview": {"url": root + "/preview?id={{id}}" + in_language, "width": 430, "height": 260},
        "suggest": {
            kind: at(f"/suggest/{kind}") | {"flyout_service_path": f"/flyout/{kind}?id=${{id}}{in_language}"}
            for kind in ("entity", "type", "property")
        },
        "extend": {"propose_properties": at("/properties")},
    }


def _texts(value: object) -> list[str]:
    """A property's value may be a text, a number, an entity, or a list of those."""
    values = value if isinstance(value, list) else [value]
    named = [found.get("name") or found.get("id") if isinstance(found, dict) else found for found in values[:20]]
    texts = [str(found) for found in named if isinstance(found, str | int | float)]
    return [clean(text)[:MAX_QUERY_LENGTH] for text in texts if text.strip()]


def _properties(key: str, given: list[Any]) -> dict[str, list[str]]:
    have_pids = all(isinstance(found, dict) and isinstance(found.get("pid"), str) for found in given)
    if len(given) > MAX_PROPERTIES or not have_pids:
        abort(400, f"Query {key} may have at most {MAX_PROPERTIES} properties, each with a pid and a v.")
    properties = {}
    for found in given:
        if texts := _texts(found.get("v")):
            properties[openrefine_columns.NARROWING.get(found["pid"], found["pid"])] = texts
    return properties


def _heading_types(given: object) -> list[str]:
    names = [text.rpartition("#")[2] for text in _texts(given)]
    asked = [name for name in names if name != "Authority"]
    return [name for name, classes in CLASSES.items() if set(asked) & set(classes)] or asked


def _candidates(key: str, query: object) -> list[Json]:
    if not isinstance(query, dict) or not isinstance(given := query.get("properties") or [], list):
        abort(400, f"Query {key} must be an object, and its properties a list.")
    properties, types = _properties(key, given), _heading_types(query.get("type"))
    limit = query.get("limit") or 10
    if not isinstance(limit, int | float) or not 1 <= limit < 1e9:
        abort(400, f"The limit of query {key} must be a number from 1.")
    text = "".join(_texts(query.get("query"))[:1])
    if record := _record(text):
        text = view().uri(record.path)
    return [
        _entity(found.description)
        | {"score": found.score, "match": found.is_match, "type": [_type(found.description.record.type)]}
        for found in reconciling.candidates(view(), text, types, properties, min(int(limit), MAX_LIMIT))
    ]


def _extended(query: Json) -> Json:
    ids, given = query.get("ids"), query.get("properties")
    if not (isinstance(ids, list) and isinstance(given, list) and all(isinstance(found, str) for found in ids)):
        abort(400, "extend needs ids, a list of texts, and properties, a list of objects.")
    if len(ids) > MAX_IDS or len(given) > MAX_PROPERTIES:
        abort(413, f"extend takes at most {MAX_IDS} ids and {MAX_PROPERTIES} properties.")
    names = [str(found.get("id")) if isinstance(found, dict) else "" for found in given]
    if unknown := [name for name in names if name not in openrefine_columns.PROPERTIES]:
        abort(400, f'"{unknown[0]}" is not a property; the properties are {", ".join(openrefine_columns.PROPERTIES)}.')
    records = {entity_id: _record(entity_id) for entity_id in ids}
    described = descriptions(view(), [record.id for record in records.values() if record])
    rows = {
        entity_id: {
            name: openrefine_columns.PROPERTIES[name].cells(described[record.id]) if record else [] for name in names
        }
        for entity_id, record in records.items()
    }
    return {"meta": [{"id": name, "name": openrefine_columns.PROPERTIES[name].name} for name in names], "rows": rows}


def _cursor() -> int:
    return number_argument("cursor", 0, 0, 10_000)


def _page(found: list[Any]) -> list[Any]:
    return found[_cursor() :][:_SUGGESTED]


def _fitting(names: dict[str, str]) -> Response:
    typed = fold(text_argument("prefix"))
    fitting = [{"id": key, "name": name} for key, name in names.items() if typed in fold(f"{key} {name}")]
    return json_answer({"result": _page(fitting)})


@blueprint.get("/suggest/entity")
@described(JSON, **_SUGGEST_PARAMETERS)
def suggest_entity() -> Response:
    """Entities for what has been typed."""
    results = services().searches.search(Names(view(), schemes()), text_argument("prefix"), _cursor() + _SUGGESTED)
    ids = [found.name.record for found in _page(results.found)]
    described = descriptions(view(), ids)
    entities = [_entity(described[record]) | {"notable": [_type(described[record].record.type)]} for record in ids]
    return json_answer({"result": entities})


@blueprint.get("/suggest/type")
@described(JSON, **_SUGGEST_PARAMETERS)
def suggest_type() -> Response:
    """Types for what has been typed."""
    return _fitting(TYPE_NAMES)


@blueprint.get("/suggest/property")
@described(JSON, **_SUGGEST_PARAMETERS)
def suggest_property() -> Response:
    """Properties for what has been typed."""
    return _fitting({key: found.name for key, found in openrefine_columns.PROPERTIES.items()})


def _flyout(name: str, about: str, **more: object) -> Response:
    html = render_template("flyout.html", name=name, about=about, **more)
    return json_answer({"id": text_argument("id"), "html": html})


@blueprint.get("/flyout/entity")
@described(JSON, id="An entity's id.")
def entity_flyout() -> Response:
    """A few lines of HTML to show beside a suggested entity."""
    record = _record(text_argument("id")) or abort(404)
    description = descriptions(view(), [record.id])[record.id]
    about = [TYPE_NAMES[record.type], record.identifier, _standing(record)]
    shown = {"facts": _facts(description)[:6], "variants": facts.variants(description)[:5]}
    return _flyout(record.label, " · ".join(filter(None, about)), **shown)


@blueprint.get("/flyout/type")
@described(JSON, id="A type's id.")
def type_flyout() -> Response:
    """The same for a type, with the number of its records."""
    name = TYPE_NAMES.get(asked := text_argument("id")) or abort(404)
    count = sum(counts.live[asked] for scheme, counts in view().counts().items() if scheme)
    return _flyout(name, f"madsrdf:{asked} · {count:,} on this site")


@blueprint.get("/flyout/property")
@described(JSON, id="A property's id.")
def property_flyout() -> Response:
    """The same for a property, with what it is good for."""
    column = openrefine_columns.PROPERTIES.get(asked := text_argument("id")) or abort(404)
    ranks = openrefine_columns.NARROWING.get(asked, asked) in reconciling.RANKING
    return _flyout(column.name, "It can be added as a column" + (", and it ranks candidates." if ranks else "."))


@blueprint.get("/properties")
@described(JSON, type="The type whose properties to propose.", limit="How many at most.")
def propose_properties() -> Response:
    """The properties that data extension can add."""
    asked, limit = text_argument("type"), number_argument("limit", MAX_PROPERTIES, 0, 10**9)
    fitting = [
        {"id": key, "name": found.name}
        for key, found in openrefine_columns.PROPERTIES.items()
        if not found.types or asked in found.types or asked not in TYPE_NAMES
    ]
    return json_answer({"type": asked, "limit": limit, "properties": fitting[:limit]})


@blueprint.get("/preview")
@described(HTML, id="An entity's id.")
def preview() -> str:
    """A small page for OpenRefine to show in a frame."""
    record = _record(text_argument("id")) or abort(404)
    description = descriptions(view(), [record.id])[record.id]
    g.may_be_framed = True
    return render_template(
        "preview.html",
        record=record,
        life=_facts(description),
        variants=facts.variants(description)[:5],
        sources=[source for source in facts.sources(description) if source.is_found][:2],
    )
