"""A bib's rows of the report, with the triples that each field gives."""

import json
from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from madsrdf.linking.codes import LinkState, Reason, Role, Status
from madsrdf.linking.fields import BibField
from madsrdf.linking.forms import covered_by
from madsrdf.linking.properties import statement
from madsrdf.linking.thesauri import thesauri_of
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.mads.model.punctuation import unpunctuated
from madsrdf.marc.record import Field
from madsrdf.rdf.bib import Component
from madsrdf.site.catalogue.rows import FieldRow
from madsrdf.site.catalogue.tables.links import Reasons
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.field_headings import with_headings
from madsrdf.standards.headings import SUBDIVISIONS, Heading, components
from madsrdf.standards.iris import thing_path
from madsrdf.standards.text import without_marks


class _Triples(NamedTuple):
    """The columns of a field's row that give its triples."""

    role: Role | None = None
    properties: str = ""
    object: str = ""
    components: str = ""


_NO_TRIPLES = _Triples()


def rows_of(bib: Bib) -> list[FieldRow]:
    reason = Reason.BIB_GONE if bib.is_deprecated else Reason.FIELD_GONE
    rows = [
        FieldRow(
            bib.id, -number, 0, link.field_name, Status.INCONSISTENT, reason, None, bib.label(link.text), link.authority
        )
        for number, link in enumerate(bib.gone, 1)
    ][::-1]
    with_linked_parts = {position for position, part in bib.links if part}
    of_fields, outside = {}, {}
    for found in bib.fields:
        parts = _parts(bib, found, bool(with_linked_parts))
        triples, outside[found.position] = _triples(bib, found, parts)
        of_fields[found.position] = _row(bib, found, triples, found.position in with_linked_parts)
        rows += [_row(bib, part, _NO_TRIPLES, has_linked_parts=False) for part in filter(bib.authority_of, parts)]
    rows += _with_headings_if_altered(bib, of_fields, outside)
    return sorted(rows, key=attrgetter("position", "part"))


def rows_for_triples(bib: Bib) -> list[FieldRow]:
    """Where there will be no report: only the rows that give triples, and nothing else in them."""
    has_linked_parts, rows, outside = any(part for _, part in bib.links), {}, {}
    for found in bib.fields:
        triples, outside[found.position] = _triples(bib, found, _parts(bib, found, has_linked_parts))
        rows[found.position] = FieldRow(
            bib.id, found.position, 0, found.name, Status.UNLINKED, None, None, "", None, *triples
        )
    return [row for row in _with_headings_if_altered(bib, rows, outside) if row.properties or row.components]


def _with_headings_if_altered(bib: Bib, rows: dict[int, FieldRow], outside: dict[int, str]) -> Iterable[FieldRow]:
    """Most bibs have neither links nor numbers, and their descriptions have their headings as they are."""
    is_altered = bib.links or any(outside.values()) or any(bib.published(one.field) != one.field for one in bib.fields)
    return (with_headings(bib, rows, outside) if is_altered else rows).values()


def _parts(bib: Bib, found: BibField, has_linked_parts: bool) -> list[BibField]:
    return bib.own_subdivisions(found) if has_linked_parts or bib.numbers_of_subdivisions(found) else []


def heading_key(bib: Bib, found: BibField) -> str:
    """Fields with the same key mean the same authority, if the headings are all that there is to go by."""
    return _heading_key(bib, found, found.with_text(bib.published(found.field)))


def _heading_key(bib: Bib, found: BibField, published: BibField) -> str:
    if not (key := published.key):
        return ""
    schemes = bib.matcher.profile.schemes
    named = thesauri_of(found.field, schemes)
    # A name is the same as a subject and as an author, unless the subject is in another file than LC's.
    if not named or "subjects" in named:
        return f"{found.kinds[0]}  {key}"
    is_name_file = named[0] in schemes.by_name and schemes.by_name[named[0]].holds_names
    return f"{found.kinds[0]} {named[-1] if is_name_file else named[0]} {key}"


def _row(bib: Bib, found: BibField, triples: _Triples, has_linked_parts: bool) -> FieldRow:
    position, part = place = found.place
    link = bib.links.get(place)
    current = found.with_text(link.text) if link else found
    published = current.with_text(bib.published(current.field))
    heading = bib.label(bib.text_of(found)) if has_linked_parts else published.label
    if link and (authority := bib.authority_of(found)):
        flag = bib.flags[place]
        status, reason = Status.INCONSISTENT if flag else Status.LINKED, flag or _remark(bib, current, authority)
        return FieldRow(bib.id, position, part, found.name, status, reason, None, heading, authority.id, *triples)
    reason, by_heading = (Reason[link.state.name], None) if link else _why_unlinked(bib, found, heading)
    key = _heading_key(bib, current, published)
    return FieldRow(
        bib.id, position, part, found.name, Status.UNLINKED, reason, by_heading, heading, None, *triples, key
    )


def _remark(bib: Bib, current: BibField, authority: BriefAuthority) -> Reason | None:
    if reason := bib.matcher.why_its_words_stay(current, authority):
        return reason
    subfields = current.own_heading.subfields
    rest = subfields[covered_by(current, authority.marc_key) or len(subfields) :] if len(subfields) > 1 else []
    if not rest:
        return None
    return Reason.PARTIAL if rest[0][0] in SUBDIVISIONS else Reason.PART_OF_HEADING


def _why_unlinked(bib: Bib, found: BibField, heading: str) -> Reasons:
    place = found.place
    reason, heading_reason = (
        bib.searched.get(place) or bib.tried.get(place) or bib.match(found, by_heading=False, lists_all=False)[1]
    )
    if reason is None:
        return Reason.NOT_LINKED_YET, None
    if place in bib.searched:
        return reason, heading_reason
    # What the last search by heading found stays for as long as the field does.
    for row in bib.rows_with(found.field.tag, heading) if bib.stored.rows else ():
        if row.reason == reason and (row.name == found.name or row.heading_reason):
            return reason, row.heading_reason
    return reason, None


def _triples(bib: Bib, found: BibField, parts: list[BibField]) -> tuple[_Triples, str]:
    """With the outside URI that the field gives, if any."""
    link = bib.links.get(found.place)
    if link and link.state == LinkState.UNLINKED_BY_HAND:
        return _NO_TRIPLES, ""
    if not (link or parts or (found.position in bib.numbers_at and found.field.values("01"))):
        return _NO_TRIPLES, ""
    authority = bib.authority_of(found)
    current = found.with_text(bib.published(link.text if link else found.field))
    outside = _outside_uri(bib, current, authority)
    part_uris = [_uri_of_part(bib, part) for part in parts]
    if not (authority or outside or any(part_uris)):
        return _NO_TRIPLES, ""
    said, base = statement(current.field, authority), bib.matcher.profile.base
    if said.is_of_thing and not (unabridged := statement(link.text if link else found.field, authority)).is_of_thing:
        said = unabridged  # a withheld $j or $t makes nobody a contributor
    uris = [outside] if outside else []
    if authority:
        uris.insert(
            0, f"{base}/{thing_path(authority.path) if said.is_of_thing and authority.has_thing else authority.path}"
        )
    triples = _Triples(said.role if authority else None, " ".join(said.properties), " ".join(uris))
    # What is withheld would be told by the string, or by what it lacks.
    if not any(part_uris) or bib.published(found.field) != found.field:
        return triples, outside
    has_numbers = any(bib.matcher.numbers.all_in(part.field) for part in parts)
    string = _components(bib, current, parts, [uris[0] if authority else outside if has_numbers else "", *part_uris])
    whole = "" if has_numbers else triples.object
    return _Triples(triples.role, triples.properties, whole, json.dumps(string, ensure_ascii=False)), outside


def _outside_uri(bib: Bib, current: BibField, authority: BriefAuthority | None) -> str:
    """What the field's own number says. A link takes its place only by being to that record, or to another instead."""
    numbers, subfields = bib.matcher.numbers, current.field.subfields
    if not (own := numbers.of_heading(current.field)):
        return ""
    title = next((at for at, (code, _) in enumerate(subfields) if code == "t"), 0) if len(own) > 1 else 0
    if not (
        found := (title and numbers.outside_uri([one for one in own if one in subfields[title:]]))
        or numbers.outside_uri(own)
    ):
        return ""
    number, uri = found
    if authority is None:
        return uri
    if authority in numbers.named_by(number):
        return uri if numbers.cites(Field(current.field.tag, "  ", [number]), authority) else ""
    is_whole = covered_by(current, authority.marc_key) in (None, len(current.own_heading.subfields))
    return "" if is_whole and numbers.contradicts(number, authority) else uri


def _uri_of_part(bib: Bib, part: BibField) -> str:
    if authority := bib.authority_of(part):
        return f"{bib.matcher.profile.base}/{authority.path}"
    found = None if part.place in bib.links else bib.matcher.numbers.outside_uri(bib.matcher.numbers.all_in(part.field))
    return found[1] if found else ""


def _components(bib: Bib, current: BibField, parts: list[BibField], uris: list[str]) -> list[Component]:
    """What comes before the subdivisions that are the bib's own, and then each of those."""
    own = current.own_heading
    first = Heading(own.kind, own.indicators, own.subfields[: len(own.subfields) - len(parts)])
    link = bib.links.get(current.place)
    if bib.authority_of(current) and link and covered_by(current, link.marc_key) not in (None, len(first.subfields)):
        uris = ["", *uris[1:]]  # the link is to the name alone
    kind = "name/title" if first.has_title and own.kind != "30" else own.kind
    found = [Component(kind, without_marks(unpunctuated(first.label, is_last=False)), uris[0])]
    for part, uri in zip(parts, uris[1:], strict=True):
        [heading] = components(part.with_text(bib.text_of(part)).own_heading)
        found.append(Component(heading.kind, without_marks(unpunctuated(heading.label, is_last=False)), uri))
    return found
