"""Which records are the top terms of their schemes."""

from madsrdf.site.catalogue.database import Database


def ids_by_scheme(database: Database) -> dict[str, str]:
    """Each scheme's as one text with commas, which is read several times as fast as a row for each."""
    return dict(database.execute("SELECT scheme, group_concat(record) FROM top_terms GROUP BY scheme"))
