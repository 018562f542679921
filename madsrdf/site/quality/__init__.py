"""`madsrdf check` over a site, and keeping its findings current for the quality page."""
