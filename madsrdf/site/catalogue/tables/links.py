"""Link decisions, and the state of every linkable field."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from madsrdf.linking.codes import LinkState, Method, Reason, Role, Status
from madsrdf.linking.links import Link
from madsrdf.marc.record import Field
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import FieldRow, Published
from madsrdf.site.catalogue.sql import AMONG, among, insert, select, value, values

Reasons = tuple[Reason | None, Reason | None]
"""A field's `reason` and its `heading_reason`."""


class LinkRow(NamedTuple):
    """A link as it is stored, with each of its fields as JSON."""

    bib: int
    ordinal: int
    state: str
    method: str
    authority: int
    field_name: str
    received: str
    agreed: str | None
    written: str | None
    marc_key: str
    number: str
    is_attached: bool
    name_key: str


def encoded_field(field: Field) -> str:
    return json.dumps([field.tag, field.indicators, field.subfields])


def decoded_field(text: str) -> Field:
    tag, indicators, subfields = json.loads(text)
    return Field(tag, indicators, [(code, value) for code, value in subfields])


def row_of(bib: int, ordinal: int, link: Link) -> LinkRow:
    return LinkRow(
        bib=bib,
        ordinal=ordinal,
        state=link.state,
        method=link.method,
        authority=link.authority,
        field_name=link.field_name,
        received=encoded_field(link.received),
        agreed=None if link.agreed == link.received else encoded_field(link.agreed),
        written=encoded_field(link.written) if link.written else None,
        marc_key=link.marc_key,
        number=link.number,
        is_attached=link.is_attached,
        name_key=link.name_key,
    )


def _link_in(row: LinkRow) -> Link:
    received = decoded_field(row.received)
    return Link(
        state=LinkState(row.state),
        method=Method(row.method),
        authority=row.authority,
        field_name=row.field_name,
        received=received,
        agreed=decoded_field(row.agreed) if row.agreed else received,
        written=decoded_field(row.written) if row.written else None,
        marc_key=row.marc_key,
        number=row.number,
        is_attached=bool(row.is_attached),
        name_key=row.name_key,
    )


def links_of(database: Database, bibs: list[int]) -> dict[int, list[Link]]:
    found: dict[int, list[Link]] = {bib: [] for bib in bibs}
    for row in select(database, LinkRow, f"FROM links WHERE bib {AMONG} ORDER BY bib, ordinal", among(bibs)):
        found[row.bib].append(_link_in(row))
    return found


def fields_of(database: Database, bibs: list[int]) -> dict[int, list[FieldRow]]:
    found: dict[int, list[FieldRow]] = {bib: [] for bib in bibs}
    for row in _fields(database, f"WHERE bib {AMONG} ORDER BY bib, position", among(bibs)):
        found[row.bib].append(row)
    return found


def _fields(database: Database, rest: str, parameters: Iterable[object]) -> Iterator[FieldRow]:
    for row in select(database, FieldRow, f"FROM fields {rest}", tuple(parameters)):
        yield row._replace(
            status=Status(row.status),
            reason=_reason(row.reason),
            heading_reason=_reason(row.heading_reason),
            role=Role(row.role) if row.role else None,
        )


def _reason(code: str | None) -> Reason | None:
    return Reason(code) if code else None


def replace_links(database: Database, by_bib: dict[int, list[LinkRow]]) -> None:
    database.execute(f"DELETE FROM links WHERE bib {AMONG}", among(by_bib))
    insert(database, "links", [row for rows in by_bib.values() for row in rows])


def replace_fields(database: Database, by_bib: dict[int, list[FieldRow]]) -> None:
    database.execute(f"DELETE FROM fields WHERE bib {AMONG}", among(by_bib))
    insert(database, "fields", [row for rows in by_bib.values() for row in rows])


def bibs_linked_to(database: Database, authority: int) -> Iterator[int]:
    return values(database, "SELECT bib FROM links WHERE authority = ?", (authority,))


def bibs_with(database: Database, status: Status) -> Iterator[int]:
    """A bib comes once for each of its fields that is in this state."""
    return values(database, "SELECT bib FROM fields WHERE status = ?", (status,))


def fields_that_fit(
    database: Database, status: str, reasons: Reasons | None, tag: str, limit: int, offset: int
) -> Iterator[FieldRow]:
    """In the order of the bibs. What is empty or None does not narrow them."""
    filters = {
        "status = ?": status and [status],
        "reason IS ? AND heading_reason IS ?": reasons,
        "substr(name, 1, 3) = ?": tag and [tag],
    }
    where = " AND ".join(condition for condition, given in filters.items() if given) or "1"
    parameters = [one for given in filters.values() for one in given or ()]
    return _fields(database, f"WHERE {where} ORDER BY bib, position LIMIT ? OFFSET ?", [*parameters, limit, offset])


def field_counts(database: Database) -> dict[Status, Counter[Reasons]]:
    counts: dict[Status, Counter[Reasons]] = {}
    query = "SELECT status, reason, heading_reason, count(*) FROM fields GROUP BY status, reason, heading_reason"
    for status, reason, heading_reason, count in database.execute(query):
        counts.setdefault(Status(status), Counter())[_reason(reason), _reason(heading_reason)] = count
    return counts


def works(database: Database, authority: int, role: Role, limit: int, offset: int) -> tuple[int, list[Published]]:
    """How many bibs are linked to the authority in this role, and some of them."""
    bibs = "SELECT DISTINCT bib FROM fields WHERE authority = ? AND role = ?"
    if not (total := value(database, f"SELECT count(*) FROM ({bibs})", (authority, role))):
        return 0, []
    rest = f"FROM records WHERE id IN ({bibs} ORDER BY bib LIMIT ? OFFSET ?) ORDER BY id"
    return total, list(select(database, Published, rest, (authority, role, limit, offset)))
