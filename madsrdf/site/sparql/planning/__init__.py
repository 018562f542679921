"""Turning a query into standard SPARQL that any store answers quickly.

`text:query` and `mx:inFilingOrder` become VALUES from the catalogue's indexes, and a filter for a whole string becomes
a look-up. `arguments` and `lucene` read what the query asks for, and `labels` finds that.
"""

from madsrdf.site.sparql.planning.plan import planned, searches_labels

__all__ = ["planned", "searches_labels"]
