"""The tables that say what becomes of each MARC subfield in MADS, in RDF and on a page."""
