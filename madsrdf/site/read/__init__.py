"""Reading a site: one record, its hierarchy, the change feed, and the checks of the whole file."""
