"""The site and its schemes described in VoID. These triples belong to no record."""

from madsrdf.rdf.terms import DATE_TIME, INTEGER, PREFIXES, Triple, literal, typed
from madsrdf.site.catalogue.rows import Counts
from madsrdf.site.export.about import site_triples
from madsrdf.site.export.dumps import ALL, BIBS
from madsrdf.site.read.collections import collections_of_scheme
from madsrdf.site.read.view import View
from madsrdf.site.settings import Settings
from madsrdf.standards.iris import checked_iri
from madsrdf.standards.text import clean

_FEATURES = {"nt": "N-Triples", "ttl": "Turtle", "jsonld": "JSON-LD", "rdf": "RDF_XML"}
_VOCABULARIES = ("madsrdf", "skos", "bf", "bflc", "foaf", "dcterms")


def dataset_triples(view: View, settings: Settings) -> list[Triple]:
    dataset = f"<{view.uri('.well-known/void#dataset')}>"
    counts = view.counts()
    triples = _described(view, settings, dataset, settings.title, ALL, sum(part.total for part in counts.values()))
    triples += [(dataset, "foaf:homepage", f"<{view.uri('')}>"), (dataset, "void:uriSpace", literal(view.uri("")))]
    triples += [(dataset, "void:vocabulary", f"<{PREFIXES[prefix]}>") for prefix in _VOCABULARIES]
    triples.append((dataset, "void:vocabulary", f"<{view.uri('vocabulary')}>"))
    triples += [(dataset, "void:feature", f"<http://www.w3.org/ns/formats/{name}>") for name in _FEATURES.values()]
    triples += [(dataset, "void:exampleResource", f"<{view.uri(record.path)}>") for record in view.records([1])]
    for name, part in counts.items():
        if not part.total:
            continue
        if name:
            subset = _scheme_triples(view, settings, name, part)
        else:
            bibs = f"<{view.uri('.well-known/void#bibs')}>"
            subset = _described(view, settings, bibs, "Bibliographic records", BIBS, part.total)
        triples += [(dataset, "void:subset", subset[0][0]), *subset]
    return triples


def scheme_document(view: View, settings: Settings, name: str, counts: Counts) -> list[Triple]:
    """All that the dumps say of the scheme, with its description in VoID and its collections."""
    triples = _scheme_triples(view, settings, name, counts) + site_triples(view.database, view.profile, name)
    collections = [found for found in collections_of_scheme(view, name) if found.size]
    triples += [(triples[0][0], "madsrdf:hasMADSSchemeMember", f"<{view.uri(found.path)}>") for found in collections]
    return list(dict.fromkeys(triples))


def _scheme_triples(view: View, settings: Settings, name: str, counts: Counts) -> list[Triple]:
    scheme, subject = view.profile.schemes.named(name), f"<{view.uri(f'authorities/{name}')}>"
    title = literal(clean(scheme.title))
    triples = [
        (subject, "rdf:type", "madsrdf:MADSScheme"),
        (subject, "rdf:type", "skos:ConceptScheme"),
        (subject, "rdfs:label", title),
    ]
    if f"<{scheme.uri}>" != subject:
        # The site holds some of that scheme's records, and need not hold them all.
        triples.append((subject, "dcterms:isPartOf", f"<{scheme.uri}>"))
    if counts.total:
        triples += _described(view, settings, subject, scheme.title, name, counts.total)
        triples.append((subject, "void:uriSpace", literal(view.uri(f"authorities/{name}/"))))
    return triples


def _described(view: View, settings: Settings, subject: str, title: str, part: str, records: int) -> list[Triple]:
    licence = checked_iri(settings.license)
    modified = view.modified
    statements = [
        ("rdf:type", "void:Dataset"),
        ("dcterms:title", literal(clean(title))),
        ("dcterms:publisher", settings.publisher and literal(clean(settings.publisher))),
        ("dcterms:license", f"<{licence}>" if licence else settings.license and literal(clean(settings.license))),
        ("dcterms:modified", typed(modified, DATE_TIME) if modified else ""),
        ("void:entities", typed(records, INTEGER)),
        ("void:sparqlEndpoint", f"<{view.uri('sparql')}>" if settings.has_sparql else ""),
        *(("void:dataDump", f"<{view.uri(f'dumps/{part}.{suffix}.gz')}>") for suffix in _FEATURES),
    ]
    return [(subject, predicate, value) for predicate, value in statements if value]
