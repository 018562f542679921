"""From a MADS record to its description in MADS/RDF. `authority` calls the other modules in turn."""
