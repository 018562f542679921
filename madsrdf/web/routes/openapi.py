"""The OpenAPI description, made from what each route says of itself."""

import re
from collections.abc import Callable, Iterable
from importlib.metadata import version
from typing import Any, NamedTuple, TypeVar

from flask import Blueprint, Response, current_app

from madsrdf.web.services import absolute, json_answer, services

blueprint = Blueprint("openapi", __name__)

HTML, JSON, TEXT = "text/html", "application/json", "text/plain"
Route = TypeVar("Route", bound=Callable[..., Any])

_VARIABLE = re.compile(r"<(?:\w+:)?(\w+)>")
_STRING = {"type": "string"}
_STATUSES = {
    300: "Several records fit; the answer lists them.",
    301: "The number was cancelled; Location is the record that absorbed it.",
    302: "Found; Location is the record.",
    303: "See the document or page in Location.",
    206: "The range that was asked for.",
}
_REFUSALS = {
    "4XX": "Refused or not found; the answer says why.",
    "5XX": "Stopped at a limit, or busy; the answer says why.",
}


class Description(NamedTuple):
    """What a route says of its answers and parameters."""

    media_types: list[str]
    statuses: tuple[int, ...]
    parameters: dict[str, str]


_DESCRIPTIONS: dict[Callable[..., Any], Description] = {}


def described(media_types: str | Iterable[str], *statuses: int, **parameters: str) -> Callable[[Route], Route]:
    """The route's summary is its docstring. In a parameter's name, `_` stands for `-`."""

    def describe(route: Route) -> Route:
        types = [media_types] if isinstance(media_types, str) else list(dict.fromkeys(media_types))
        named = {name.strip("_").replace("_", "-"): text for name, text in parameters.items()}
        _DESCRIPTIONS[route] = Description(types, statuses, named)
        return route

    return describe


@blueprint.get("/openapi.json")
@described(JSON)
def description() -> Response:
    """This description of every route."""
    paths: dict[str, dict[str, object]] = {}
    for rule in current_app.url_map.iter_rules():
        if rule.rule == "/sparql" and not services().settings.has_sparql:
            continue
        route = current_app.view_functions[rule.endpoint]
        path = _VARIABLE.sub(r"{\1}", rule.rule)
        for method in sorted((rule.methods or set()) - {"HEAD", "OPTIONS"}):
            paths.setdefault(path, {})[method.lower()] = _operation(route, rule.rule, method)
    info = {"title": services().settings.title, "version": version("madsrdf")}
    return json_answer({"openapi": "3.1.0", "info": info, "servers": [{"url": absolute().rstrip("/")}], "paths": paths})


def _response(meaning: str, media_types: list[str]) -> dict[str, object]:
    return {"description": meaning, "content": {media_type: {} for media_type in media_types}}


def _responses(description: Description, method: str) -> dict[str, dict[str, object]]:
    media_types = description.media_types
    responses = {"200": _response("The answer.", media_types)} if media_types else {}
    for status in description.statuses:
        responses[str(status)] = _response(_STATUSES[status], media_types if status == 206 else [TEXT, HTML])
    if media_types and method == "GET":
        responses["304"] = {"description": "Unchanged since the ETag in If-None-Match."}
    return responses | {status: _response(meaning, [TEXT, HTML]) for status, meaning in _REFUSALS.items()}


def _request_body(parameters: dict[str, str], rule: str) -> dict[str, object]:
    fields = {name: _STRING | {"description": meaning} for name, meaning in parameters.items()}
    form = {"type": "object", "properties": fields}
    bodies: dict[str, object] = {"application/x-www-form-urlencoded": {"schema": form}}
    if rule == "/sparql":
        bodies["application/sparql-query"] = {"schema": _STRING}
    return {"content": bodies}


def _operation(route: Callable[..., Any], rule: str, method: str) -> dict[str, object]:
    description = _DESCRIPTIONS[route]
    parameters = [{"name": name, "in": "path", "required": True, "schema": _STRING} for name in _VARIABLE.findall(rule)]
    operation: dict[str, object] = {
        "summary": " ".join((route.__doc__ or "").split()),
        "parameters": parameters,
        "responses": _responses(description, method),
    }
    if method == "GET":
        for name, meaning in description.parameters.items():
            parameters.append({"name": name, "in": "query", "description": meaning, "schema": _STRING})
    else:
        operation["requestBody"] = _request_body(description.parameters, rule)
    return operation
