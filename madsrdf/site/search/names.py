"""Looking up headings and variants: whole, by their beginning, by their words, and in filing order."""

from collections.abc import Sequence
from typing import NamedTuple

import orjson

from madsrdf.mads.model.authority_file import HEADING, VARIANT
from madsrdf.site.catalogue.database import AMONG, among
from madsrdf.site.load.converter import MAX_NAMES
from madsrdf.site.read.view import View
from madsrdf.site.search.words import facet
from madsrdf.standards.headings import loose_key_of_text
from madsrdf.standards.naco import fold

_LAST_CHARACTER = "\U0010ffff"


class Name(NamedTuple):
    id: int
    scheme: str
    filing: str
    type: str
    is_live: bool
    label: str
    words: str

    @property
    def record(self) -> int:
        return self.id // MAX_NAMES

    @property
    def is_heading(self) -> bool:
        return self.id % MAX_NAMES == 0

    @property
    def place(self) -> tuple[str, str, int]:
        """In its scheme's filing order."""
        return self.filing, self.type, self.id


class Names:
    """The names in some of a site's schemes, and of some types of heading; by default, all."""

    def __init__(self, view: View, schemes: Sequence[str] = (), types: Sequence[str] = ()) -> None:
        self.view = view
        self._database = view.database
        self._schemes = list(schemes) or view.schemes()
        self._types = list(types)
        self._in_schemes = f"scheme IN ({', '.join('?' * len(self._schemes))})"
        self._of_types = f"AND type IN ({', '.join('?' * len(types))})" if types else ""

    def _rows(self, query: str, *parameters: object) -> list[Name]:
        return list(map(Name._make, self._database.execute(query, parameters)))

    def with_ids(self, ids: Sequence[int]) -> list[Name]:
        found = self._rows(f"SELECT * FROM names WHERE id {AMONG}", *among(ids))
        return [name for name in found if name.scheme in self._schemes and name.type in (self._types or [name.type])]

    def of_records(self, records: Sequence[int]) -> list[Name]:
        span = f"names.id BETWEEN value * {MAX_NAMES} AND value * {MAX_NAMES} + {MAX_NAMES - 1}"
        return self._rows(f"SELECT names.* FROM json_each(?) JOIN names ON {span}", *among(records))

    def labelled(self, text: str) -> list[Name]:
        """The names that are this text, in any case."""
        wanted = text.casefold()
        query = f"SELECT * FROM names WHERE {self._in_schemes} AND filing = ?"
        found = [name for name in self._rows(query, *self._schemes, fold(text)) if name.label.casefold() == wanted]
        if found:
            return found
        # A title files without its article, but its key has it.
        query = f"SELECT record FROM keys WHERE key = ? AND role IN ({HEADING}, {VARIANT})"
        records = [record for (record,) in self._database.execute(query, (loose_key_of_text(text),))]
        names = self.of_records(records) if records else []
        return [name for name in names if name.label.casefold() == wanted and name.scheme in self._schemes]

    def ids_beginning(self, filing: str, limit: int) -> list[int]:
        """In filing order."""
        return self._beginning(filing, "id, filing", f"ORDER BY filing LIMIT {limit:d}")

    def count_beginning(self, filing: str, limit: int) -> int:
        """How many records have such a name, as far as `limit` names show. It is quicker not to put them in order."""
        return len(set(self._beginning(filing, f"id / {MAX_NAMES} AS id", f"LIMIT {limit:d}")))

    def _beginning(self, filing: str, columns: str, ending: str) -> list[int]:
        """Only the index is read, and it comes back as one row, so this is quick."""
        if not self._schemes:
            return []
        one = f"SELECT {columns} FROM names WHERE scheme = ? AND filing >= ? AND filing < ? {self._of_types}"
        query = f"SELECT json_group_array(id) FROM ({' UNION ALL '.join([one] * len(self._schemes))} {ending})"
        bounds = (filing, filing + _LAST_CHARACTER, *self._types)
        parameters = [value for scheme in self._schemes for value in (scheme, *bounds)]
        ids: list[int] = orjson.loads(self._database.execute(query, parameters).fetchone()[0])
        return ids

    def matching(self, expression: str, limit: int) -> list[Name]:
        """The first names that fit an FTS5 expression. Ranking all that fit would take longer in a larger site."""
        for wanted in (self._types, self._schemes if len(self._schemes) == 1 else []):
            if wanted:
                expression = f"({expression}) AND ({' OR '.join(map(facet, wanted))})"
        query = f"""SELECT names.* FROM name_words CROSS JOIN names ON names.id = name_words.rowid
            WHERE name_words MATCH ? AND {self._in_schemes} {self._of_types} LIMIT {limit:d}"""
        return self._rows(query, expression, *self._schemes, *self._types)

    def page(self, place: tuple[str, str, int], size: int, backwards: bool = False) -> list[Name]:
        """The names of the first scheme after a place in its filing order, or those before it."""
        sign, order = ("<", "DESC") if backwards else (">", "")
        query = f"""SELECT * FROM names WHERE scheme = ? AND (filing, type, id) {sign} (?, ?, ?)
            ORDER BY filing {order}, type {order}, id {order} LIMIT {size:d}"""
        names = self._rows(query, self._schemes[0], *place)
        return names[::-1] if backwards else names
