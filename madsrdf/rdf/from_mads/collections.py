"""A record's collections, and a place's form as a geographic subdivision."""

from madsrdf.mads.model.collections import subdivision_form
from madsrdf.mapping.collections import PLACE_SUBDIVISIONS, SUBDIVISIONS, collection_uri
from madsrdf.rdf.description import AS_SUBDIVISION, SELF, Reference
from madsrdf.rdf.from_mads.context import Context
from madsrdf.rdf.from_mads.headings import add_parts_of, language_of
from madsrdf.rdf.terms import literal
from madsrdf.standards.headings import marc_key
from madsrdf.standards.iris import SUBDIVISION_SUFFIX

_MEMBERSHIP = "madsrdf:isMemberOfMADSCollection"


def add_collections(context: Context) -> None:
    authority, identity, description = context.authority, context.identity, context.description
    place = context.scheme.name, context.profile.base, bool(identity.lccn)
    for name in context.collections:
        if uri := collection_uri(name, *place):
            description.add(SELF, _MEMBERSHIP, f"<{uri}>")
    if form := subdivision_form(authority):
        language = language_of(context, form)
        # All this gives way to a record that has that very URI.
        rival = Reference("rival", "781", "", [f":{identity.identifier}{SUBDIVISION_SUFFIX}"], [])
        _, description = description.refer(rival, None)
        description.add(SELF, "mx:hasGeographicSubdivisionForm", AS_SUBDIVISION)
        for heading_type in ("Authority", "HierarchicalGeographic" if len(form.descriptors) > 1 else "Geographic"):
            description.add(AS_SUBDIVISION, "rdf:type", f"madsrdf:{heading_type}")
        description.add(AS_SUBDIVISION, "madsrdf:authoritativeLabel", literal(form.label, language))
        description.add(AS_SUBDIVISION, "bflc:marcKey", literal(marc_key("181", "  ", form.heading.subfields)))
        for row in (SUBDIVISIONS, PLACE_SUBDIVISIONS):
            description.add(AS_SUBDIVISION, _MEMBERSHIP, f"<{collection_uri(row.name, *place)}>")
        add_parts_of(context, description, AS_SUBDIVISION, form, language)
