"""Putting a field's link and text back as they were before a change in the log."""

from dataclasses import replace

from madsrdf.linking.codes import Action, LinkState, Method
from madsrdf.linking.fields import BibField
from madsrdf.linking.flags import examined
from madsrdf.linking.links import Link
from madsrdf.site.catalogue.tables.edits import Edit, LoggedEdit
from madsrdf.site.links.bib import Bib


def undo(bib: Bib, logged: LoggedEdit, history: list[LoggedEdit]) -> bool:
    """Returns whether it could be done. It cannot once the field or its link has changed again."""
    edit = logged.edit
    if edit.earlier:
        bib.authorities |= bib.matcher.authority_file.with_ids([edit.earlier.authority])
    if edit.after is None:
        if can_be := edit.earlier is not None and edit.action is not Action.UNDO:
            bib.detached.append(edit.earlier)
            bib.edits.append(edit._replace(action=Action.UNDO))
        return can_be
    later = [one.edit for one in history if one.id > logged.id and not one.is_undone]
    is_overtaken = edit.action is not Action.REJECT and any(
        other.field_name == edit.field_name and other.action not in (Action.UNDO, Action.REJECT) for other in later
    )
    if is_overtaken or (found := _field_as_it_was_left(bib, edit)) is None:
        return False
    if edit.action is Action.REJECT:
        bib.rejections.discard((found.heading.key, edit.authority))
        bib.search_again(found)
        bib.edits.append(edit._replace(action=Action.UNDO, field_name=found.name, earlier=bib.links.get(found.place)))
        return True
    bib.put(found, Action.UNDO, _link_before(bib, found, edit))
    if authority := bib.authority_of(found):
        bib.flags[found.place] = examined(bib.links[found.place], found, authority, bib.matcher)[1]
    elif found.place not in bib.links and not found.part:
        match, reasons = bib.match(found, by_heading=True)
        bib.searched |= {found.place: reasons} if match.proposals else {}
    return True


def _field_as_it_was_left(bib: Bib, edit: Edit) -> BibField | None:
    """A later version of the bib may have it in another place, and with the numbers that an export gave it."""
    bare, is_part = bib.matcher.numbers.without_numbers, "." in edit.field_name
    fields = [part for found in bib.fields for part in bib.subdivisions(found)] if is_part else bib.fields
    fitting = []
    for found in fields:
        link = bib.links.get(found.place)
        is_its_link = link.authority == edit.authority if link else edit.action is Action.UNDO
        if (
            (is_its_link or edit.action is Action.REJECT)
            and edit.after
            and bare(bib.text_with(found, link)) == bare(edit.after)
        ):
            fitting.append(found)
    return min(fitting, key=lambda found: found.name != edit.field_name, default=None)


def _link_before(bib: Bib, found: BibField, edit: Edit) -> Link | None:
    """Where a load would redo what is undone, or the bib has come back changed, the field is left unlinked."""
    earlier = edit.earlier and replace(edit.earlier, field_name=found.name)
    if found.field == edit.received:
        if earlier is None and not bib.matcher.by_number(found).authority:
            return None
        if earlier and earlier.state != LinkState.LINKED:
            return earlier
        if (
            earlier
            and examined(earlier, found, bib.authorities[earlier.authority], bib.matcher)[0].text == earlier.text
        ):
            return earlier
    current = bib.links.get(found.place)
    if current and edit.received is None and edit.action is Action.UNLINK:  # format 1 logged no earlier link
        return replace(current, state=LinkState.LINKED)
    authority = current.authority if current else earlier.authority if earlier else edit.authority or 0
    written = None if edit.before == found.field else edit.before
    return Link(LinkState.UNDONE, Method.HAND, authority, found.name, found.field, found.field, written, "", "")
