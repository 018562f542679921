"""MADS XML and bibs to triples, and triples to text."""
