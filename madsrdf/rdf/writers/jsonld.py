"""JSON-LD: expanded and flat as at id.loc.gov, or framed and compact with its context written in."""

from typing import Any

from madsrdf.rdf.terms import PREFIXES, Triple, iri_of, literal_parts

Node = dict[str, Any]

CONTEXT: Node = {
    **PREFIXES,
    "madsrdf:elementList": {"@container": "@list"},
    "madsrdf:componentList": {"@container": "@list"},
}


def expanded(triples: list[Triple]) -> list[Node]:
    firsts = {subject: value for subject, predicate, value in triples if predicate == "rdf:first"}
    rests = {subject: value for subject, predicate, value in triples if predicate == "rdf:rest"}

    def node_value(term: str) -> Node:
        if term[0] == '"':
            text, language, datatype = literal_parts(term)
            return {"@value": text} | ({"@language": language} if language else {"@type": datatype} if datatype else {})
        if term not in firsts:
            return {"@id": iri_of(term)}
        members = []
        while term in firsts:
            members.append(node_value(firsts[term]))
            term = rests[term]
        return {"@list": members}

    nodes: dict[str, Node] = {}
    for subject, predicate, value in triples:
        if subject not in firsts:
            node = nodes.get(subject) or nodes.setdefault(subject, {"@id": iri_of(subject)})
            if predicate == "rdf:type":
                node.setdefault("@type", []).append(iri_of(value))
            else:
                node.setdefault(iri_of(predicate), []).append(node_value(value))
    return list(nodes.values())


def framed(triples: list[Triple]) -> Node:
    """A tree under the subject of the first triple, from which every other node must be reachable."""
    from pyld import jsonld

    frame = {"@context": CONTEXT, "@id": iri_of(triples[0][0])}
    document: Node = jsonld.frame(expanded(triples), frame, {"documentLoader": _no_remote_documents})
    return document


def _no_remote_documents(url: str, options: Node) -> Node:
    raise ValueError(f"{url} is not fetched: the context is part of each document")
