"""Saying where a query is wrong, and why, in plain words.

Oxigraph alone decides whether a query is wrong. But it names a place some way past the mistake, and lists the
characters that it tried, so a query that it has refused is read again here.
"""

from madsrdf.site.sparql.mistakes.explaining import explained

__all__ = ["explained"]
