"""JSON-LD: expanded as at id.loc.gov, flat as in its bulk files, or framed. A context is always written in."""

from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import urlsplit

from madsrdf.rdf.terms import PREFIXES, Triple, iri_of, literal_parts

Node = dict[str, Any]

CONTEXT: Node = {
    **PREFIXES,
    "madsrdf:elementList": {"@container": "@list"},
    "madsrdf:componentList": {"@container": "@list"},
}


def expanded(triples: list[Triple]) -> list[Node]:
    return _nodes(triples, iri_of)


def flat(triples: list[Triple]) -> Node:
    """A line of LC's bulk files: the record's path, and a graph of nodes with prefixed names and bare single values."""
    context: Node = {}

    def name_of(term: str) -> str:
        if term[0] in "<_":
            return iri_of(term)
        prefix = term.partition(":")[0]
        context[prefix] = PREFIXES[prefix]
        return term

    graph = [{key: _compact(values) for key, values in node.items()} for node in _nodes(triples, name_of)]
    uri = iri_of(triples[0][0])
    scheme, host, *_ = urlsplit(uri)
    origin = f"{scheme}://{host}"
    if not uri.startswith(origin + "/"):
        return {"@context": context, "@graph": graph, "@id": uri}
    return {"@context": {"@base": origin + "/", **context}, "@graph": graph, "@id": uri.removeprefix(origin)}


def _compact(values: str | list[Any]) -> object:
    if isinstance(values, str):
        return values
    plain = [value["@value"] if isinstance(value, dict) and value.keys() == {"@value"} else value for value in values]
    return plain[0] if len(plain) == 1 else plain


def _nodes(triples: list[Triple], name_of: Callable[[str], str]) -> list[Node]:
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
                node.setdefault("@type", []).append(name_of(value))
            else:
                node.setdefault(name_of(predicate), []).append(node_value(value))
    return list(nodes.values())


def framed(triples: list[Triple]) -> Node:
    """A tree under the subject of the first triple, from which every other node must be reachable."""
    from pyld import jsonld

    # PyLD's own framing gives this tree too, but compares each value of a property with all the others.
    tree = _tree(_renamed(expanded(list(dict.fromkeys(triples)))), iri_of(triples[0][0]))
    document: Node = jsonld.compact(tree, CONTEXT, {"documentLoader": _no_remote_documents})
    return document


def _references(values: list[Node]) -> Iterator[Node]:
    for value in values:
        if "@id" in value:
            yield value
        elif "@list" in value:
            yield from _references(value["@list"])


def _references_of(node: Node) -> list[Node]:
    return [found for name in sorted(node) if name[0] != "@" for found in _references(node[name])]


def _renamed(nodes: list[Node]) -> dict[str, Node]:
    """By their ids, with the blank ones numbered as JSON-LD's algorithms number them."""
    labels: dict[str, str] = {}
    for node in nodes:
        for one in (node, *_references_of(node)):
            if one["@id"].startswith("_:"):
                one["@id"] = labels.setdefault(one["@id"], f"_:b{len(labels)}")
    return {node["@id"]: node for node in nodes}


def _tree(nodes: dict[str, Node], root: str) -> Node:
    """Each node is embedded where it is first met. A blank one that is met only once needs no id."""
    met: dict[str, list[Node]] = {}

    def embed(reference: Node) -> None:
        met.setdefault(name := reference["@id"], []).append(reference)
        if node := nodes.pop(name, None):
            reference |= node
            for found in _references_of(node):
                embed(found)

    embed(tree := {"@id": root})
    for name, places in met.items():
        if name.startswith("_:") and len(places) == 1:
            del places[0]["@id"]
    return tree


def _no_remote_documents(url: str, options: Node) -> Node:
    raise ValueError(f"{url} is not fetched: the context is part of each document")
