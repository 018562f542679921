"""The report of links, and the search from a bib's field."""

from collections.abc import Iterator

from flask import Blueprint, Response, abort, render_template, request

from madsrdf.errors import LinkError
from madsrdf.linking.codes import Status
from madsrdf.site.batches import batches
from madsrdf.site.export.spreadsheet import csv_lines
from madsrdf.site.links import previews, report, suggesting
from madsrdf.site.links.finding import find_bib, find_field
from madsrdf.site.read.description import descriptions
from madsrdf.standards.headings import KINDS
from madsrdf.web.editor.editing import require_editor
from madsrdf.web.http.downloads import Download
from madsrdf.web.pages import outside_links
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import page_argument, services, text_argument, view

blueprint = Blueprint("links", __name__)

PAGE_SIZE = 50
_FILTERS = {
    "status": f"One of {', '.join(Status)}.",
    "reason": "Only this reason.",
    "tag": "Only fields with this tag.",
}


@blueprint.get("/links")
@described(HTML, **_FILTERS, page="From 1.")
def report_page() -> str:
    """Every linkable field of every bib, with its state."""
    filters, page = {name: text_argument(name) for name in _FILTERS}, page_argument()
    window = (PAGE_SIZE + 1, (page - 1) * PAGE_SIZE)
    rows = list(report.report(view(), filters["status"], filters["reason"], filters["tag"], *window))
    return render_template(
        "links.html",
        statuses=list(Status),
        counts=services().remembered(report.report_counts),
        waiting=services().remembered(report.count_waiting),
        tags=sorted(view().linker().rules),
        filters=filters,
        rows=rows[:PAGE_SIZE],
        outside_links=outside_links.of_unlinked(rows[:PAGE_SIZE]),
        base=view().uri(""),
        page=page,
        has_later=len(rows) > PAGE_SIZE,
    )


@blueprint.get("/links.csv")
@described("text/csv", **_FILTERS)
def report_csv() -> Response:
    """The same report, whole, for a spreadsheet."""
    status, reason, tag = map(text_argument, _FILTERS)
    views = services().views

    def blocks() -> Iterator[bytes]:
        with views.view() as current:
            lines = csv_lines(report.ReportRow._fields, report.report(current, status, reason, tag))
            yield from ("".join(some).encode() for some in batches(lines, 1000))

    headers = {"Content-Disposition": 'attachment; filename="links.csv"'}
    with Download() as download:
        return Response(download.sending(blocks()), mimetype="text/csv", headers=headers)


@blueprint.get("/links/search")
@described(
    HTML,
    303,
    bib="The bib's id.",
    field="A tag and its occurrence, such as 700/2.",
    q="By default, the field's $0 or heading.",
    kind="any, to search all kinds.",
)
def search_from_field() -> str:
    """For a signed-in editor: the authorities to which a field could be linked."""
    require_editor()
    linker = view().linker()
    try:
        bib = find_bib(linker, text_argument("bib"))
        found = find_field(bib, text_argument("field"))
    except LinkError as error:
        abort(404, str(error))
    current = found.with_text(bib.published(bib.text_of(found)))
    query = text_argument("q") if "q" in request.args else suggesting.first_query(current)
    any_kind = text_argument("kind") == "any"
    suggestions = suggesting.suggestions(view(), bib, current, query, any_kind, 15) if query else []
    return render_template(
        "link_search.html",
        record=view().record(bib.path),
        field=current,
        query=query,
        any_kind=any_kind,
        kind=" or ".join(KINDS[tag[1:]] for tag in found.rule.authority).capitalize(),
        suggestions=suggestions,
        previews={
            one.authority.id: previews.if_linked(bib, found, one.authority) for one in suggestions if not one.refusal
        },
        described=descriptions(view(), [suggestion.authority.id for suggestion in suggestions]),
        seen=bib.stamp(found.name),
    )
