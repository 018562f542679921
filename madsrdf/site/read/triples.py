"""Records' finished triples: their drafts, completed with what the catalogue knows of their surroundings."""

from collections.abc import Sequence
from typing import NamedTuple

from madsrdf.rdf.description import Connections, complete, complete_ntriples, inverse_statements
from madsrdf.rdf.relations import RELATIONS
from madsrdf.rdf.terms import Triple
from madsrdf.rdf.writers import formats
from madsrdf.site.catalogue.database import Database, among

_CHOSEN = "IN (SELECT value FROM json_each(?1))"
_SURROUNDINGS = f"""
    SELECT source, position, relation, path FROM edges JOIN records ON id = target WHERE source {_CHOSEN}
    UNION ALL SELECT target, -1, relation, path FROM edges JOIN records ON id = source
        WHERE has_inverse AND target {_CHOSEN}
    UNION ALL SELECT bib, -2, properties, object FROM fields WHERE object != '' AND bib {_CHOSEN}"""
_INVERSE, _LINK = -1, -2


class StoredDescription(NamedTuple):
    """All that is needed to make a record's triples, in any process."""

    path: str
    description: str
    connections: Connections

    def triples(self, base: str) -> list[Triple]:
        return complete(self.description, base, self.path, self.connections)


def written(records: Sequence[StoredDescription], base: str, format_name: str) -> bytes:
    if format_name == "nt":
        return b"".join(
            [complete_ntriples(description, base, path, connections) for path, description, connections in records]
        )
    return formats.batch((record.triples(base) for record in records), format_name)


def stored_descriptions(database: Database, ids: Sequence[int], base: str) -> list[StoredDescription]:
    """The records, in the order of `ids`."""
    chosen = among(ids)
    targets: dict[int, dict[int, str]] = {}
    statements: dict[int, list[tuple[str, str]]] = {}
    for record, position, relation, other in database.execute(_SURROUNDINGS, chosen):
        if position == _INVERSE:
            statements.setdefault(record, []).extend(inverse_statements(relation, f"{base}/{other}"))
        elif position == _LINK:
            statements.setdefault(record, []).extend((predicate, f"<{other}>") for predicate in relation.split())
        elif relation == "predecessor":
            statements.setdefault(record, []).extend(
                (predicate, f"<{base}/{other}>") for predicate in RELATIONS[relation].properties
            )
        else:
            targets.setdefault(record, {})[position] = other
    found = {
        record: StoredDescription(
            path, description, Connections(targets.get(record, {}), sorted(statements.get(record, ())))
        )
        for record, path, description in database.execute(
            f"SELECT id, path, triples FROM records JOIN drafts ON record = id WHERE id {_CHOSEN}", chosen
        )
    }
    return [found[record] for record in ids]
