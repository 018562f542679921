"""The rules by which a bib's fields are linked to authorities. Nothing here stores anything."""
