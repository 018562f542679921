"""The work list: the headings that no authority has, with near matches."""

from itertools import islice

from flask import Blueprint, render_template

from madsrdf.linking.wording import reasons_in_words
from madsrdf.site.links.suggesting import Suggestion, heading_query, suggestions
from madsrdf.site.links.unmatched import Unmatched, unmatched
from madsrdf.web.editor.editing import require_editor
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import page_argument, view

blueprint = Blueprint("work_list", __name__)

PAGE_SIZE = 25
_NEAR_MATCHES = 3


@blueprint.get("/links/unmatched")
@described(HTML, 303, page="From 1.")
def work_list_page() -> str:
    """For a signed-in editor: the headings that no authority has, the commonest first."""
    require_editor()
    page = page_argument()
    headings = list(islice(unmatched(view(), 1), (page - 1) * PAGE_SIZE, page * PAGE_SIZE + 1))
    rows = [
        (heading, view().record_with_id(heading.bib.id), reasons_in_words(heading.reason), _near_matches(heading))
        for heading in headings[:PAGE_SIZE]
    ]
    return render_template("unmatched.html", rows=rows, page=page, has_later=len(headings) > PAGE_SIZE)


def _near_matches(heading: Unmatched) -> list[Suggestion]:
    found = heading.found.with_text(heading.bib.published(heading.found.field))
    near = suggestions(view(), heading.bib, found, query) if (query := heading_query(found)) else []
    return [one for one in near if not one.refusal][:_NEAR_MATCHES]
