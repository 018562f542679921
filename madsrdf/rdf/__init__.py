"""RDF: its terms, the description of a record, and the rules by which references between records are resolved."""
