"""The home page, static files and the health check."""

import mimetypes
import os
from pathlib import Path

from flask import Blueprint, Response, abort, g, render_template
from werkzeug.exceptions import NotFound
from werkzeug.security import safe_join

from madsrdf.site import damage
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.directory import TEMPLATES_FOLDER
from madsrdf.site.read.view import View
from madsrdf.site.sparql.choosing import MISSING
from madsrdf.web.pages import schema_org
from madsrdf.web.routes.openapi import HTML, JSON, described
from madsrdf.web.routes.sparql import stores
from madsrdf.web.services import json_answer, schemes, services, templates_folder, view

blueprint = Blueprint("home", __name__)

_EXAMPLE_TYPES = (
    *("PersonalName", "CorporateName", "Topic", "Geographic", "NameTitle"),
    *("GenreForm", "ComplexSubject", "Title", "Bib"),
)
# Windows's registry often has the wrong type for these.
_STATIC_TYPES = {"css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}


def _examples(current: View) -> list[Published]:
    return current.examples(_EXAMPLE_TYPES)


@blueprint.get("/")
@described(HTML)
def home() -> str:
    """The home page."""
    counts = view().counts()
    with_counts = [(view().profile.schemes.named(name), counts[name]) for name in schemes()]
    return render_template(
        "home.html",
        schemes=sorted(with_counts, key=lambda pair: -pair[1].total),
        bibs=counts[""].total if "" in counts else 0,
        examples=services().remembered(_examples),
        modified=view().modified,
        schema_org=schema_org.of_site([scheme for scheme, _ in with_counts], sum(one.total for _, one in with_counts)),
    )


@blueprint.get("/static/<name>")
@described(_STATIC_TYPES.values())
def static_file(name: str) -> Response:
    """The pages' style and script. A site's own templates/static comes first."""
    for folder in (services().directory.path / TEMPLATES_FOLDER, templates_folder()):
        path = safe_join(str(folder / "static"), name)
        if path and os.path.isfile(path):
            media_type = _STATIC_TYPES.get(name.rpartition(".")[2]) or mimetypes.guess_type(name)[0]
            return Response(Path(path).read_bytes(), mimetype=media_type or "application/octet-stream")
    raise NotFound


@blueprint.get("/health")
@described(JSON)
def health() -> Response:
    """For a load balancer: 200 unless damage is known, with the site's generation and the state of SPARQL."""
    g.is_private = True
    if damage.noted(services().directory.path):
        abort(503, "The catalogue is damaged; run madsrdf verify, which says what to do.")
    if (sparql := stores().state(view())) == MISSING:
        abort(503, "The triple store is missing or damaged; run madsrdf index.")
    report: dict[str, object] = {"status": "ok", "generation": view().generation, "modified": view().modified}
    report["sparql"] = sparql
    if services().settings.external_store:
        look = services().store_monitor.last_look
        report["external_store"] = {"state": look.state, "changes_behind": look.changes_behind}
    return json_answer(report)
