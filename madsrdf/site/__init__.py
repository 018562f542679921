"""A site: the catalogue, loading, the triple store, search and dumps."""
