import json

import pytest
from pyld import jsonld as pyld

from madsrdf.rdf.writers import jsonld

ROOT, OTHER = "<https://id.example/a>", "<https://id.example/b>"
SHAPES = {
    "a node used twice": [(ROOT, "skos:related", "_:x"), (ROOT, "skos:broader", "_:x"), ("_:x", "rdfs:label", '"X"')],
    "a cycle": [(ROOT, "skos:related", OTHER), (OTHER, "skos:related", ROOT), (OTHER, "skos:broader", OTHER)],
    "an empty node": [(ROOT, "skos:related", "_:x")],
    "a repeated triple": [(ROOT, "rdfs:label", '"A"@en'), (ROOT, "rdfs:label", '"B"'), (ROOT, "rdfs:label", '"A"@en')],
    "a list that shares a member": [
        (ROOT, "skos:related", "_:y"),
        (ROOT, "madsrdf:componentList", "_:first"),
        ("_:first", "rdf:first", "_:x"),
        ("_:first", "rdf:rest", "_:second"),
        ("_:second", "rdf:first", "_:y"),
        ("_:second", "rdf:rest", "rdf:nil"),
        ("_:x", "rdf:type", "madsrdf:Topic"),
        ("_:y", "rdfs:label", '"Y"'),
    ],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_tree_is_that_of_pylds_framing(shape):
    expected = pyld.frame(jsonld.expanded(SHAPES[shape]), {"@context": jsonld.CONTEXT, "@id": ROOT[1:-1]})
    assert json.dumps(jsonld.framed(SHAPES[shape])) == json.dumps(expected)
