"""The log's runs, and undoing one of them or one change, after showing what will be put back."""

from flask import Blueprint, Response, abort, render_template

from madsrdf.errors import LinkError
from madsrdf.linking.wording import origin_in_words
from madsrdf.site.links import history
from madsrdf.site.links.finding import find_bib
from madsrdf.site.links.previews import stamp_of
from madsrdf.web.editor.editing import TOKEN, require_editor, require_own_form, see
from madsrdf.web.editor.forms import FIELD, link_jobs, require_unchanged
from madsrdf.web.editor.returning import next_page
from madsrdf.web.pages.long_lists import address_of_field
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import href, number_argument, page_argument, text_argument, view

blueprint = Blueprint("undoing", __name__)
blueprint.add_app_template_global(origin_in_words)

PAGE_SIZE = 50

_WHAT = {"run": "The run to undo, in place of bib and field.", **FIELD, "next": "The page to go on to."}


def _run_argument(name: str = "run") -> int:
    return number_argument(name, 0, 1, 10**17)


@blueprint.get("/links/log")
@described(HTML, 303, page="From 1.", done="The run to report as just made.")
def log_page() -> str:
    """For a signed-in editor: the runs that changed links, the latest first."""
    require_editor()
    linker, page = view().linker(), page_argument()
    runs = history.runs(linker, PAGE_SIZE + 1, (page - 1) * PAGE_SIZE)
    return render_template(
        "link_log.html",
        runs=runs[:PAGE_SIZE],
        done=history.run_numbered(linker, _run_argument("done")),
        page=page,
        has_later=len(runs) > PAGE_SIZE,
    )


@blueprint.get("/links/undo")
@described(HTML, 303, **_WHAT, page="From 1.")
def undo_page() -> str:
    """For a signed-in editor: what undoing a run, or a field's last change, would put back."""
    require_editor()
    linker, number, page = view().linker(), _run_argument(), page_argument()
    run, record, bibs = None, None, []
    if number:
        if not (run := history.run_numbered(linker, number)):
            abort(404, f"The log has no run {number}.")
        bibs, seen = history.bibs_to_undo(linker, number), stamp_of(run)
        undoings = list(history.if_run_undone(linker, number, bibs[(page - 1) * PAGE_SIZE : page * PAGE_SIZE]))
    else:
        try:
            bib = find_bib(linker, text_argument("bib"))
        except LinkError as error:
            abort(404, str(error))
        if not (change := history.last_change(linker, bib, text_argument("field"))):
            abort(404, "The log has no change to this field that is left to undo.")
        record, seen = view().record_with_id(bib.id), history.stamp_of_change(bib, change)
        undoings = [history.if_change_undone(linker, bib, change)]
    return render_template(
        "link_undo.html",
        run=run,
        record=record,
        undoings=undoings,
        records={one.id: one for one in view().records(sorted({undoing.bib.id for undoing in undoings}))},
        seen=seen,
        next=next_page(),
        page=page,
        pages=-(-len(bibs) // PAGE_SIZE),
    )


@blueprint.post("/links/undo")
@described([], 303, **_WHAT, seen="The stamp of the run or the change on the page.", **TOKEN)
def undo() -> Response:
    """For a signed-in editor: put back the links and text that a run changed, or those of one field."""
    require_editor()
    require_own_form()
    number, field = _run_argument(), text_argument("field")
    with link_jobs() as jobs:
        if number:
            require_unchanged("seen", stamp_of(history.run_numbered(jobs.linker, number)), "this run")
            if not sum(not done.left_because for done in jobs.undo_run(number)):
                raise LinkError(f"every field of run {number} has changed again since")
            onward = href("links/log", done=jobs.run)
        else:
            bib = jobs.bib(text_argument("bib"))
            change = history.last_change(jobs.linker, bib, field)
            if change:
                require_unchanged("seen", history.stamp_of_change(bib, change))
            jobs.undo_field(bib, field)
            onward = address_of_field(bib, field)
    return see(href(next_page()) if next_page() else onward)
