"""Reading a site: one record, its hierarchy, and the change feed."""
