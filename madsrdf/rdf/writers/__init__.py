"""From triples to text: Turtle, N-Triples, RDF/XML and JSON-LD."""
