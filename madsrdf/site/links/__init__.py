"""The links from a site's bibs to its authorities: making them, reporting them and exporting them."""
