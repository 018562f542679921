"""A record's triples: its stored description, completed with its connections to other records."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import orjson

from madsrdf.rdf.bib import HEADINGS_AS_RECEIVED, Component, subject_string
from madsrdf.rdf.bib_headings import BibHeading, heading_triples
from madsrdf.rdf.description import Connections, blank_prefix, complete, complete_ntriples, inverse_statements
from madsrdf.rdf.relations import RELATIONS
from madsrdf.rdf.terms import Triple
from madsrdf.rdf.writers import formats
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables import descriptions, references

BEFORE_HEADINGS = "\n"
"""In the `components` of a bib's field, this parts the JSON of a subject string from that of the headings."""


class StoredDescription(NamedTuple):
    """All that is needed to make a record's triples, in any process."""

    path: str
    description: str
    connections: Connections

    def triples(self, base: str) -> list[Triple]:
        return complete(self.description, base, self.path, self.connections) if self.description else []


def written(records: Sequence[StoredDescription], base: str, format_name: str) -> bytes:
    records = [record for record in records if record.description]  # one that is gone has none
    if format_name == "nt":
        return b"".join(
            [complete_ntriples(description, base, path, connections) for path, description, connections in records]
        )
    return formats.batch((record.triples(base) for record in records), format_name)


def string_and_headings(components: str) -> tuple[str, list[BibHeading]]:
    """What a field's row has in this column."""
    string, _, headings = components.partition(BEFORE_HEADINGS)
    return string, list(map(BibHeading._make, orjson.loads(headings))) if headings else []


def stored_descriptions(database: Database, ids: Sequence[int], base: str) -> list[StoredDescription]:
    """The records, in the order of `ids`."""
    targets: dict[int, dict[int, str]] = {}
    statements: dict[int, list[tuple[str, str]]] = {}
    strings: dict[int, set[tuple[str, str]]] = {}
    headings: dict[int, list[BibHeading]] = {}
    for record, position, relation, other in references.neighbours(database, ids):
        if position == references.INVERSE:
            statements.setdefault(record, []).extend(inverse_statements(relation, f"{base}/{other}"))
        elif position == references.BIB_LINK:
            statements.setdefault(record, []).extend(product(relation.split(), [f"<{uri}>" for uri in other.split()]))
        elif position == references.SUBJECT_STRING:
            string, stored = string_and_headings(other)
            if string:
                strings.setdefault(record, set()).add((string, relation))
            if BEFORE_HEADINGS in other:
                headings.setdefault(record, []).extend(stored)
        elif relation == "predecessor":
            statements.setdefault(record, []).extend(
                (predicate, f"<{base}/{other}>") for predicate in RELATIONS[relation].properties
            )
        else:
            targets.setdefault(record, {})[position] = other
    texts = descriptions.paths_and_triples(database, ids)
    nodes: dict[int, list[Triple]] = {}
    for record, found in strings.items():
        for number, (components, predicate) in enumerate(sorted(found)):
            node = f"{blank_prefix(f'<{base}/{texts[record][0]}>')}s{number}"
            statements.setdefault(record, []).append((predicate, node))
            nodes.setdefault(record, []).extend(
                subject_string(node, list(map(Component._make, orjson.loads(components))))
            )
    for record, present in headings.items():
        subject = f"<{base}/{texts[record][0]}>"
        targets[record] = {HEADINGS_AS_RECEIVED: texts[record][0]}
        nodes.setdefault(record, []).extend(heading_triples(subject, blank_prefix(subject), present))
    return [
        StoredDescription(
            *texts[record],
            Connections(targets.get(record, {}), sorted(statements.get(record, ())), nodes.get(record, ())),
        )
        for record in ids
    ]
