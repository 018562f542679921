"""One MADS record as a description in MADS/RDF."""

from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.identity import Identity
from madsrdf.mads.profile import Profile
from madsrdf.rdf.description import SELF
from madsrdf.rdf.from_mads.admin_metadata import add_admin_metadata
from madsrdf.rdf.from_mads.collections import add_collections
from madsrdf.rdf.from_mads.context import Context
from madsrdf.rdf.from_mads.headings import add_heading, add_variants
from madsrdf.rdf.from_mads.identifiers import add_identifiers
from madsrdf.rdf.from_mads.notes import add_notes
from madsrdf.rdf.from_mads.references import add_references
from madsrdf.rdf.from_mads.things import Things
from madsrdf.rdf.terms import TRUE, literal
from madsrdf.standards.iris import checked_iri
from madsrdf.standards.schemes import Scheme

_MEMBERSHIP = ("madsrdf:isMemberOfMADSScheme", "skos:inScheme")


def describe_authority(authority: Authority, identity: Identity, scheme: Scheme, profile: Profile) -> Context:
    context = Context(authority, identity, scheme, profile)
    for step in STEPS:
        step(context)
    return context


def _add_types_and_heading(context: Context) -> None:
    authority, description = context.authority, context.description
    if authority.is_deprecated:
        description.add(SELF, "rdf:type", "madsrdf:DeprecatedAuthority")
        description.add(SELF, "rdf:type", "madsrdf:Variant")
        description.add(SELF, "owl:deprecated", TRUE)
    elif authority.is_reference:
        description.add(SELF, "rdf:type", "madsrdf:Variant")
    else:
        description.add(SELF, "rdf:type", "madsrdf:Authority")
        description.add(SELF, "rdf:type", "skos:Concept")
    add_heading(context)


def _add_memberships(context: Context) -> None:
    authority, description = context.authority, context.description
    # In MADS/RDF only an authority can be a member of a scheme.
    properties = _MEMBERSHIP if authority.is_deprecated or not authority.is_reference else _MEMBERSHIP[1:]
    description.add_each(SELF, properties, _scheme_term(context))
    description.add_each(SELF, properties, f"<{context.profile.base}/authorities/{context.scheme.name}>")
    add_collections(context)
    subdivision = authority.heading.element.get("geographicSubdivision")
    if subdivision and subdivision != "not applicable":
        description.add(SELF, "mx:geographicSubdivision", literal(subdivision))
    if authority.is_undifferentiated:
        description.add(SELF, "mx:undifferentiated", TRUE)


def _scheme_term(context: Context) -> str:
    """MADS from elsewhere may give the URI of a scheme that the table does not know."""
    scheme, descriptors = context.scheme, context.authority.heading.descriptors
    if scheme.name not in context.profile.schemes.by_name and descriptors and not context.identity.claimed_code:
        stated = descriptors[0].element.get("authorityURI")
        if stated and (uri := checked_iri(stated)):
            return f"<{uri}>"
    return f"<{scheme.uri}>"


def _add_thing(context: Context) -> None:
    context.has_thing = Things(context).has_thing


STEPS = (
    _add_types_and_heading,
    _add_memberships,
    add_variants,
    add_references,
    _add_thing,
    add_notes,
    add_identifiers,
    add_admin_metadata,
)
"""A description is whole when each of these has been taken, in this order."""
