"""One MADS record as a draft of its triples."""

from typing import NamedTuple

from madsrdf.iris import checked_iri
from madsrdf.languages import language_tag
from madsrdf.mads.authority import Authority
from madsrdf.mads.identity import Identity
from madsrdf.profile import Profile
from madsrdf.rdf import headings, notes, record_info, references
from madsrdf.rdf.context import Context
from madsrdf.rdf.draft import SELF, Draft
from madsrdf.rdf.terms import TRUE, literal
from madsrdf.rdf.things import Things
from madsrdf.schemes import Scheme


class Drafted(NamedTuple):
    draft: Draft
    heading_type: str
    has_thing: bool
    mentioned_schemes: set[str]


def draft_authority(authority: Authority, identity: Identity, scheme: Scheme, profile: Profile) -> Drafted:
    context = Context(authority, profile, scheme, language_tag(authority.cataloguing_language or profile.language))
    draft, heading_type = context.draft, headings.type_of(authority.heading)
    if authority.is_deprecated:
        draft.add(SELF, "rdf:type", "madsrdf:DeprecatedAuthority")
        draft.add(SELF, "owl:deprecated", TRUE)
    else:
        draft.add(SELF, "rdf:type", "madsrdf:Authority")
        draft.add(SELF, "rdf:type", "skos:Concept")
    further_headings = headings.add_heading(context)
    draft.add_each(SELF, ("madsrdf:isMemberOfMADSScheme", "skos:inScheme"), _scheme_term(authority, scheme, profile))
    _add_coded_facts(context)
    for form in further_headings + authority.variants:
        headings.add_variant(context, form)
    for form in authority.related:
        references.add_related(context, form)
    has_thing = Things(context, heading_type).has_thing
    notes.add_notes(context)
    record_info.add_identifiers(context, identity)
    record_info.add_admin_metadata(context)
    return Drafted(draft, heading_type, has_thing, context.mentioned_schemes)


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
        context.draft.add(SELF, "mx:geographicSubdivision", literal(subdivision))
    if authority.is_undifferentiated:
        context.draft.add(SELF, "mx:undifferentiated", TRUE)
