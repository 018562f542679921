"""A triple store elsewhere, which a site keeps in step and may answer queries from."""
