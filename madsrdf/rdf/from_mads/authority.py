"""One MADS record as a description in MADS/RDF."""

from typing import NamedTuple

from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.identity import Identity
from madsrdf.mads.profile import Profile
from madsrdf.rdf.description import SELF, Description
from madsrdf.rdf.from_mads import headings, notes, record_info, references
from madsrdf.rdf.from_mads.context import Context
from madsrdf.rdf.from_mads.things import Things
from madsrdf.rdf.terms import TRUE, literal
from madsrdf.standards.iris import checked_iri
from madsrdf.standards.languages import language_tag
from madsrdf.standards.schemes import Scheme


class DescribedAuthority(NamedTuple):
    """An authority's description, with what a site must know of it to store it."""

    description: Description
    heading_type: str
    has_thing: bool
    mentioned_schemes: set[str]


def describe_authority(
    authority: Authority, identity: Identity, scheme: Scheme, profile: Profile
) -> DescribedAuthority:
    context = Context(authority, profile, scheme, language_tag(authority.cataloguing_language or profile.language))
    description, heading_type = context.description, headings.type_of(authority.heading)
    if authority.is_deprecated:
        description.add(SELF, "rdf:type", "madsrdf:DeprecatedAuthority")
        description.add(SELF, "owl:deprecated", TRUE)
    else:
        description.add(SELF, "rdf:type", "madsrdf:Authority")
        description.add(SELF, "rdf:type", "skos:Concept")
    further_headings = headings.add_heading(context)
    description.add_each(
        SELF, ("madsrdf:isMemberOfMADSScheme", "skos:inScheme"), _scheme_term(authority, scheme, profile)
    )
    _add_coded_facts(context)
    for form in further_headings + authority.variants:
        headings.add_variant(context, form)
    for form in authority.related:
        references.add_related(context, form)
    has_thing = Things(context, heading_type).has_thing
    notes.add_notes(context)
    record_info.add_identifiers(context, identity)
    record_info.add_admin_metadata(context)
    return DescribedAuthority(description, heading_type, has_thing, context.mentioned_schemes)


def _scheme_term(authority: Authority, scheme: Scheme, profile: Profile) -> str:
    """MADS from elsewhere may give the URI of a scheme that the table does not know."""
    if scheme.name not in profile.schemes.by_name and authority.heading.descriptors:
        stated = authority.heading.descriptors[0].element.get("authorityURI")
        if stated and (uri := checked_iri(stated)):
            return f"<{uri}>"
    return f"<{scheme.uri}>"


def _add_coded_facts(context: Context) -> None:
    authority = context.authority
    subdivision = authority.heading.element.get("geographicSubdivision")
    if subdivision and subdivision != "not applicable":
        context.description.add(SELF, "mx:geographicSubdivision", literal(subdivision))
    if authority.is_undifferentiated:
        context.description.add(SELF, "mx:undifferentiated", TRUE)
