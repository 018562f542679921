"""Records from other servers: `harvesting` by OAI-PMH, and `refreshing` the site's copies from a change feed."""
