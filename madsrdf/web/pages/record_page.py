"""The page of an authority or a bib."""

from collections import Counter
from typing import Any, NamedTuple

from flask import render_template

from madsrdf.linking.codes import Action, Role
from madsrdf.linking.control import controlled_positions
from madsrdf.linking.forms import covered_by
from madsrdf.linking.wording import reasons_in_words
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.mapping.collections import GENERAL
from madsrdf.marc.record import Field
from madsrdf.rdf.terms import Triple, iri_of
from madsrdf.rdf.writers.jsonld import framed
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.report import logged, works
from madsrdf.site.links.updating import update_target
from madsrdf.site.read import hierarchy
from madsrdf.site.read.collections import collections_of_record
from madsrdf.site.read.description import PublishedDescription
from madsrdf.standards.iris import thing_path
from madsrdf.web.editor.editing import editor
from madsrdf.web.pages import facts, outside_links, schema_org
from madsrdf.web.pages.diagram import diagram
from madsrdf.web.pages.long_lists import in_page_order
from madsrdf.web.pages.wording import FORMAT_NAMES, language_name
from madsrdf.web.services import page_argument, view

WORKS_ON_A_PAGE = 20
WORK_LISTS = {Role.BY: "Works by", Role.ABOUT: "Works about", Role.RELATED: "Other linked works"}

# Framing takes long for a record with thousands of neighbours, and its page has no need of them all.
_MOST_EMBEDDED = 3000
_OF_PUBLICATION = (
    "rdf:type",
    "dcterms:publisher",
    "dcterms:language",
    "bf:identifiedBy",
    "bf:electronicLocator",
    "rdfs:seeAlso",
)


class Works(NamedTuple):
    """One page of the bibs that are linked to an authority in one role."""

    role: Role
    title: str
    total: int
    bibs: list[Published]
    page: int
    pages: int


class ShownRow(NamedTuple):
    """A field's row of the report, in words."""

    position: int
    name: str
    status: str
    reason: str
    heading: str


class ShownField(NamedTuple):
    """A linkable field on a bib's page."""

    row: ShownRow
    text: Field | None
    controlled: set[int]
    authority: Published | None
    replacement: BriefAuthority | None
    """The authority whose heading an update would write."""
    stamp: str
    outside: list[str]
    """The URIs that its $0 and $1 give in other files."""


def render(record: Published) -> str:
    description = PublishedDescription(view(), record, view().triples(record))
    marc = view().marc(record) if view().has_marc(record) else None
    is_offered = {"ndjson": False, "madsxml.xml": not record.is_bib, "marcxml.xml": marc is not None}
    shared = {
        "record": record,
        "uri": view().uri(record.path),
        "jsonld": framed(_embedded(description)),
        "schema_org": schema_org.of_record(description),
        "formats": {suffix: name for suffix, name in FORMAT_NAMES.items() if is_offered.get(suffix, True)},
        "marc": marc,
        "record_facts": facts.record_facts(description),
    }
    return _bib_page(description, shared) if record.is_bib else _authority_page(description, shared)


def _embedded(description: PublishedDescription) -> list[Triple]:
    triples = description.triples
    if len(triples) <= _MOST_EMBEDDED:
        return triples
    return [triple for triple in triples if triple[0] == description.subject and triple[2][0] != "_"][:200]


def _publication(description: PublishedDescription) -> list[Triple]:
    """What a bib's page reads from its JSON-LD, for when that is too long to be embedded whole."""
    subject, numbers = description.subject, set(description.terms("bf:identifiedBy"))
    own = [triple for triple in description.triples if triple[0] == subject and triple[1] in _OF_PUBLICATION]
    return own + [triple for triple in description.triples if triple[0] in numbers]


def _bib_page(description: PublishedDescription, shared: dict[str, Any]) -> str:
    record, is_whole = description.record, len(description.triples) <= _MOST_EMBEDDED
    shared["published"] = shared["jsonld"] if is_whole else framed(_publication(description))
    fields = _fields(next(view().linker().open([record.id])))
    edits = list(logged(view(), record.id)) if editor().is_signed_in else []
    to_undo = {edit.field: edit for edit in edits if edit.action != Action.UNDO and not edit.undone}
    return render_template("bib.html", fields=fields, edits=edits, to_undo=to_undo, **shared)


def _authority_page(description: PublishedDescription, shared: dict[str, Any]) -> str:
    record = description.record
    headings = [value._replace(note=language_name(value.language)) for value in description.values("skos:prefLabel")]
    relations = facts.facts(description, facts.RELATIONS, is_whole=True)
    components = [description.value(term) for term in description.members("madsrdf:componentList")]
    life = facts.present({"Made of": components}) + facts.life(description, is_whole=True)
    linked = [facts.Fact(name, [value for value in values if value.record]) for name, values, _ in life]
    return render_template(
        "authority.html",
        scheme=view().profile.schemes.named(record.scheme),
        language=next((value.language for value in headings if value.text == record.label), ""),
        other_headings=[value for value in headings if value.text != record.label],
        thing_uri=view().uri(thing_path(record.path)) if record.had_thing else "",
        subdivision_uris=[iri_of(term) for term in description.terms("mx:hasGeographicSubdivisionForm")],
        collections=[found for found in collections_of_record(view(), record) if found.row is not GENERAL],
        is_undifferentiated=bool(description.terms("mx:undifferentiated")),
        successors=description.values("madsrdf:useInstead"),
        paths=hierarchy.broader_paths(view(), record),
        tree=hierarchy.tree_of(view(), record),
        life=life,
        variants=facts.variants(description),
        relations=relations,
        diagram=diagram(record.label, relations + linked),
        matches=facts.facts(description, facts.MATCHES, is_whole=True),
        notes=facts.facts(description, facts.NOTES, is_whole=True),
        sources=facts.sources(description),
        works=[found for role in WORK_LISTS if (found := _works(record, role)).total],
        **shared,
    )


def _works(record: Published, role: Role) -> Works:
    page = page_argument(role)
    total, bibs = works(view(), record, role, WORKS_ON_A_PAGE, (page - 1) * WORKS_ON_A_PAGE)
    return Works(role, WORK_LISTS[role], total, bibs, page, -(-total // WORKS_ON_A_PAGE))


def _fields(bib: Bib) -> list[ShownField]:
    by_place = {found.place: found for found in (*bib.fields, *bib.linked())}
    authorities = {record.id: record for record in view().records(list(bib.authorities))}
    shown = []
    for row in in_page_order(bib):
        found, authority = by_place.get((row.position, row.part)), authorities.get(row.authority or 0)
        text = view().profile.withholding.kept(bib.text_of(found), Counter()) if found else None
        controlled: set[int] = set()
        if found and text and authority and (link := bib.links[found.place]).is_in_force:
            current = found._replace(field=text)
            controlled = set(controlled_positions(current, link.marc_key, covered_by(current, link.marc_key)))
            own_uri = ("0", view().uri(authority.path))
            controlled |= {position for position, subfield in enumerate(text.subfields) if subfield == own_uri}
        replacement = update_target(bib, found).authority if found and authority else None
        worded = ShownRow(
            row.position, row.name, row.status, reasons_in_words(row.reason, row.heading_reason), row.heading
        )
        outside = outside_links.of_field(bib, text)
        shown.append(ShownField(worded, text, controlled, authority, replacement, bib.stamp(row.name), outside))
    return shown
