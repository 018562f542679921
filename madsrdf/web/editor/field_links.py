"""Changing one field's link from a bib's page, and asking first where that would change its words."""

from flask import Blueprint, Response, abort, render_template

from madsrdf.errors import LinkError
from madsrdf.linking.codes import Reason
from madsrdf.linking.fields import refusal
from madsrdf.linking.wording import reasons_in_words
from madsrdf.site.links import groups, previews
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.finding import find_authority, find_bib, find_field
from madsrdf.site.links.linker import BibLinker
from madsrdf.site.links.previews import Preview, stamp_of
from madsrdf.site.links.review import opened
from madsrdf.site.read.description import descriptions
from madsrdf.web.editor.editing import TOKEN, require_editor, require_own_form, see
from madsrdf.web.editor.forms import FIELD, link_jobs, require_unchanged
from madsrdf.web.editor.returning import next_page
from madsrdf.web.pages.long_lists import address_of_field
from madsrdf.web.routes.openapi import HTML, described
from madsrdf.web.services import href, text_argument, view

blueprint = Blueprint("field_links", __name__)

_OTHERS_SHOWN = 20


@blueprint.post("/links/edit")
@described(
    [],
    303,
    action="link, update, unlink, or drop for a link whose field is gone.",
    **FIELD,
    authority="For link: its URI or number.",
    seen="The field's stamp on the page.",
    ask="If given, a link or update that would change the heading's words leads to /links/confirm instead.",
    confirmed="The stamp of the change that /links/confirm showed.",
    alike="For link: the stamp of the other fields with this heading that /links/confirm showed, to link them too.",
    next="The page to go on to, in place of the bib's.",
    **TOKEN,
)
def edit() -> Response:
    """For a signed-in editor: change one field's link."""
    require_editor()
    require_own_form()
    action, field, authority = map(text_argument, ("action", "field", "authority"))
    with link_jobs() as jobs:
        bib = jobs.bib(text_argument("bib"))
        require_unchanged("seen", bib.stamp(field))
        others: groups.Fields = []
        if action in ("link", "update") and any(map(text_argument, ("ask", "confirmed", "alike"))):
            others = _agreed_to(jobs.linker, _preview(jobs.linker, bib, field, action, authority))
        if action == "link" and others:
            jobs.decide(bib, field, authority, True, others)
        elif action == "link":
            jobs.add(bib, field, authority)
        elif action == "update":
            jobs.update_one(bib, field)
        elif action in ("unlink", "drop"):
            jobs.remove(bib, field, is_gone=action == "drop")
        else:
            raise LinkError("the action must be link, update, unlink or drop")
    return see(href(next_page()) if next_page() else address_of_field(bib, field))


def _agreed_to(linker: BibLinker, preview: Preview) -> groups.Fields:
    """Lets only a change go on that needs no asking or was confirmed. Returns the other fields that it is for."""
    if text_argument("confirmed"):
        require_unchanged("confirmed", preview.stamp, "this field or its authority")
    elif preview.needs_asking:
        asked = {name: text_argument(name) for name in ("action", "bib", "field", "authority")}
        abort(see(href("links/confirm", **asked, next=next_page())))
    if not text_argument("alike"):
        return []
    others = _others(linker, preview)
    require_unchanged("alike", stamp_of(others), "the list of fields with this heading")
    return others


def _others(linker: BibLinker, preview: Preview) -> groups.Fields:
    bib, found = preview.bib, preview.found
    return [] if bib.authority_of(found) else groups.with_same_heading(linker, [(bib, found)])[0]


def _preview(linker: BibLinker, bib: Bib, field: str, action: str, authority_name: str) -> Preview:
    found = find_field(bib, field)
    if action == "update":
        if isinstance(outcome := previews.if_updated(bib, found), Preview):
            return outcome
        why = reasons_in_words(outcome) if isinstance(outcome, Reason) else "it is not linked"
        raise LinkError(f"{found.name} cannot be updated: {why}")
    authority = find_authority(linker, bib, authority_name)
    if reason := refusal(found, authority):
        raise LinkError(f'{found.name} cannot be linked to "{authority.label}": {reasons_in_words(reason)}')
    return previews.if_linked(bib, found, authority)


@blueprint.get("/links/confirm")
@described(
    HTML,
    303,
    action="link, the default, or update.",
    **FIELD,
    authority="For link: its URI or number.",
    next="The page to go on to.",
)
def confirm() -> str:
    """For a signed-in editor: a field before and after a link or an update, with the form that makes the change."""
    require_editor()
    linker, action = view().linker(), text_argument("action") or "link"
    if action not in ("link", "update"):
        abort(400, "action must be link or update")
    try:
        bib = find_bib(linker, text_argument("bib"))
        preview = _preview(linker, bib, text_argument("field"), action, text_argument("authority"))
    except LinkError as error:
        abort(404, str(error))
    found, authority = preview.found, preview.authority
    others, weighed = _others(linker, preview), groups.doubts(bib, found, authority)
    shown = [
        (
            view().record_with_id(other.id),
            previews.if_linked(other, field, authority),
            reasons_in_words(groups.why_left(other, field, authority, weighed)),
        )
        for other, field in opened(linker, others[:_OTHERS_SHOWN])
    ]
    return render_template(
        "link_confirm.html",
        action=action,
        record=view().record_with_id(bib.id),
        preview=preview,
        description=descriptions(view(), [authority.id])[authority.id],
        seen=bib.stamp(found.name),
        others=shown,
        other_count=len(others),
        alike=stamp_of(others),
        next=next_page(),
    )
