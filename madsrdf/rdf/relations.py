"""The relations between authorities, and which is the inverse of which."""

from typing import NamedTuple


class Relation(NamedTuple):
    properties: tuple[str, ...]
    inverse: str = ""


RELATIONS = {
    "broader": Relation(("madsrdf:hasBroaderAuthority", "skos:broader"), "narrower"),
    "narrower": Relation(("madsrdf:hasNarrowerAuthority", "skos:narrower"), "broader"),
    "earlier": Relation(("madsrdf:hasEarlierEstablishedForm", "skos:related"), "later"),
    "later": Relation(("madsrdf:hasLaterEstablishedForm", "skos:related"), "earlier"),
    "parentOrg": Relation(("madsrdf:hasCorporateParentAuthority", "skos:related"), "subsidiary"),
    "subsidiary": Relation(("madsrdf:hasCorporateSubsidiaryAuthority", "skos:related"), "parentOrg"),
    "related": Relation(("madsrdf:hasReciprocalAuthority", "skos:related"), "related"),
    "other": Relation(("madsrdf:hasRelatedAuthority", "skos:related"), "other"),
    "exactMatch": Relation(("madsrdf:hasExactExternalAuthority", "skos:exactMatch"), "exactMatch"),
    "closeMatch": Relation(("madsrdf:hasCloseExternalAuthority", "skos:closeMatch"), "closeMatch"),
    "broadMatch": Relation(("madsrdf:hasBroaderExternalAuthority", "skos:broadMatch"), "narrowMatch"),
    "narrowMatch": Relation(("madsrdf:hasNarrowerExternalAuthority", "skos:narrowMatch"), "broadMatch"),
    "relatedMatch": Relation(("madsrdf:hasReciprocalExternalAuthority", "skos:relatedMatch"), "relatedMatch"),
    # The properties above hold only between live authorities.
    "see": Relation(("madsrdf:see",)),
    "successor": Relation(("madsrdf:useInstead", "dcterms:isReplacedBy"), "predecessor"),
    "predecessor": Relation(("madsrdf:useFor", "dcterms:replaces"), "successor"),
}

# RDA's designators in $i, and the words that MADS from elsewhere has in `otherType`.
DESIGNATORS = {
    "predecessor": "earlier",
    "successor": "later",
    "hierarchical superior": "parentOrg",
    "hierarchical subordinate": "subsidiary",
    "earlier": "earlier",
    "later": "later",
    "broader": "broader",
    "narrower": "narrower",
    "broader term": "broader",
    "narrower term": "narrower",
}

# A 7XX $4, by the codes of ISO 25964 or by the end of a SKOS URI.
MATCHES = {
    "=EQ": "exactMatch",
    "BM": "broadMatch",
    "NM": "narrowMatch",
    "RM": "relatedMatch",
    **{name: name for name in ("exactMatch", "broadMatch", "narrowMatch", "relatedMatch")},
}
