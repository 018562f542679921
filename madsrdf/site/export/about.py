"""What a site says of its schemes and of its own terms. These triples belong to no record, and have no blank node."""

import json
from collections.abc import Iterator

from madsrdf.mads.profile import Profile
from madsrdf.rdf.terms import Triple, literal
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables import meta, records, references
from madsrdf.site.settings import Settings
from madsrdf.standards.iris import checked_iri
from madsrdf.standards.schemes import Scheme
from madsrdf.standards.text import clean

_ALL = -1
_TOP = ("madsrdf:hasTopMemberOfMADSScheme", "skos:hasTopConcept")


def imprint(settings: Settings) -> str:
    """The settings that these triples depend on, as the catalogue keeps them."""
    return json.dumps([clean(settings.publisher), clean(settings.license)])


def site_triples(
    database: Database, profile: Profile, scheme: str | None = None, has_top_terms: bool = True
) -> list[Triple]:
    """Of one scheme, or else of them all and of the vocabulary. The scheme of bibs is empty, and has none."""
    publisher, licence = json.loads(meta.get(database, meta.IMPRINT) or '["", ""]')
    triples: list[Triple] = []
    for name, counts in sorted(records.counts(database).items()):
        if name and scheme in (None, name):
            # A scheme that records only mention, as in a $2, is not the site's to publish or to license.
            rights = (publisher, licence) if counts.total else ("", "")
            triples += _scheme(profile.schemes.named(name), profile.base, *rights)
            for term in references.top_terms(database, name, _ALL, 0) if has_top_terms else ():
                triples += top_term_triples(profile.base, name, term.path)
    if scheme is None:
        from madsrdf.rdf.vocabulary import vocabulary_triples

        triples += vocabulary_triples(profile.base)
    return list(dict.fromkeys(triples))


def top_term_triples(base: str, scheme: str, path: str) -> list[Triple]:
    return [(f"<{base}/authorities/{scheme}>", predicate, f"<{base}/{path}>") for predicate in _TOP]


def _scheme(scheme: Scheme, base: str, publisher: str, licence: str) -> Iterator[Triple]:
    own, source = f"<{base}/authorities/{scheme.name}>", f"<{scheme.uri}>"
    for subject in (own, source):
        yield from ((subject, "rdf:type", name) for name in ("madsrdf:MADSScheme", "skos:ConceptScheme"))
        yield from ((subject, name, literal(clean(scheme.title))) for name in ("rdfs:label", "dcterms:title"))
    if source != own:
        yield own, "dcterms:isPartOf", source
    if publisher:
        yield own, "dcterms:publisher", literal(publisher)
    if licence:
        yield own, "dcterms:license", f"<{uri}>" if (uri := checked_iri(licence)) else literal(licence)
