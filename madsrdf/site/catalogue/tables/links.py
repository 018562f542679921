"""Link decisions, and the state of every linkable field."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import orjson

from madsrdf.linking.codes import LinkState, Method, Reason, Role, Status
from madsrdf.marc.record import Field
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import FieldRow, Published
from madsrdf.site.catalogue.sql import AMONG, among, columns, insert, select, value, values

if TYPE_CHECKING:
    from madsrdf.linking.links import Link

Reasons = tuple[Reason | None, Reason | None]
"""A field's `reason` and its `heading_reason`."""

_STATUSES = {status.value: status for status in Status}
_REASONS = {None: None} | {reason.value: reason for reason in Reason}
_ROLES = {None: None} | {role.value: role for role in Role}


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
    return orjson.dumps([field.tag, field.indicators, field.subfields]).decode()


def decoded_field(text: str) -> Field:
    tag, indicators, subfields = orjson.loads(text)
    return Field(tag, indicators, [(code, value) for code, value in subfields])


def row_of(bib: int, ordinal: int, link: "Link") -> LinkRow:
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


def link_in(row: LinkRow) -> "Link":
    from madsrdf.linking.links import Link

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


def links_of(database: Database, bibs: list[int]) -> dict[int, list["Link"]]:
    return {bib: list(map(link_in, rows)) for bib, rows in rows_of(database, bibs).items()}


def rows_of(database: Database, bibs: list[int]) -> dict[int, list[LinkRow]]:
    found: dict[int, list[LinkRow]] = {bib: [] for bib in bibs}
    for row in select(database, LinkRow, f"FROM links WHERE bib {AMONG} ORDER BY bib, ordinal", among(bibs)):
        found[row.bib].append(row)
    return found


def fields_of(database: Database, bibs: list[int]) -> dict[int, list[FieldRow]]:
    found: dict[int, list[FieldRow]] = {bib: [] for bib in bibs}
    for row in _fields(database, f"WHERE bib {AMONG} ORDER BY bib, position, part", among(bibs)):
        found[row.bib].append(row)
    return found


def _fields(database: Database, rest: str, parameters: Iterable[object]) -> Iterator[FieldRow]:
    for row in database.execute(f"SELECT {columns(FieldRow)} FROM fields {rest}", tuple(parameters)):
        bib, position, part, name, status, reason, heading_reason, heading, authority, role, *others = row
        codes = _STATUSES[status], _REASONS[reason], _REASONS[heading_reason]
        yield FieldRow(bib, position, part, name, *codes, heading, authority, _ROLES[role], *others)


def replace_links(database: Database, by_bib: dict[int, list[LinkRow]]) -> None:
    database.execute(f"DELETE FROM links WHERE bib {AMONG}", among(by_bib))
    insert(database, "links", [row for rows in by_bib.values() for row in rows])


def replace_fields(database: Database, by_bib: dict[int, list[FieldRow]]) -> None:
    database.execute(f"DELETE FROM fields WHERE bib {AMONG}", among(by_bib))
    insert(database, "fields", [row for rows in by_bib.values() for row in rows])


def rejections_of(database: Database, bibs: list[int]) -> dict[int, set[tuple[str, int]]]:
    found: dict[int, set[tuple[str, int]]] = {}
    for bib, key, authority in database.execute(
        f"SELECT bib, key, authority FROM rejections WHERE bib {AMONG}", among(bibs)
    ):
        found.setdefault(bib, set()).add((key, authority))
    return found


def replace_rejections(database: Database, by_bib: dict[int, set[tuple[str, int]]]) -> None:
    database.execute(f"DELETE FROM rejections WHERE bib {AMONG}", among(by_bib))
    rows = [(bib, key, authority) for bib, rejected in by_bib.items() for key, authority in rejected]
    database.executemany("INSERT INTO rejections (bib, key, authority) VALUES (?, ?, ?)", rows)


def bibs_linked_to(database: Database, authority: int) -> Iterator[int]:
    return values(database, "SELECT bib FROM links WHERE authority = ?", (authority,))


def bibs_with(database: Database, status: Status) -> Iterator[int]:
    """A bib comes once for each of its fields that is in this state."""
    return values(database, "SELECT bib FROM fields WHERE status = ?", (status,))


def bibs_to_link(database: Database) -> Iterator[int]:
    """Those with a field that is unlinked, or linked only in part. A bib may come more than once."""
    query = "SELECT bib FROM fields WHERE status = ? OR status = ? AND reason IN (?, ?)"
    return values(database, query, (Status.UNLINKED, Status.LINKED, Reason.PARTIAL, Reason.PART_OF_HEADING))


def fields_to_review(database: Database) -> Iterator[tuple[int, str]]:
    """Each one's bib and name. Those with one heading come together, and the commonest heading first."""
    return (row[1:] for row in review_queue(database))


def review_queue(database: Database) -> Iterator[tuple[str, int, str]]:
    """The same, each after the text that those with one heading share."""
    query = """SELECT together, bib, name FROM (
            SELECT bib, position, name, heading_key || ' ' || coalesce(authority || heading, '') AS together FROM fields
            WHERE status = ?1 AND (reason = ?2 OR heading_reason IN (?2, ?3)) OR status = ?4 AND reason = ?5
        ) ORDER BY count(*) OVER (PARTITION BY together) DESC, together, bib, position"""
    codes = (Status.UNLINKED, Reason.SEVERAL_MATCHES, Reason.WAITS_FOR_REVIEW, Status.INCONSISTENT, Reason.DOUBTFUL)
    return iter(database.execute(query, codes))


class UnmatchedHeading(NamedTuple):
    """A heading that no authority has: how many fields have it, and the first of them."""

    heading_key: str
    fields: int
    bib: int
    name: str


def unmatched_headings(database: Database, least: int) -> Iterator[UnmatchedHeading]:
    """The commonest first. Beside a minimum, SQLite gives the other columns of the row that has it."""
    rest = """FROM (
            SELECT heading_key, count(*) AS fields, min(bib) AS bib, name FROM fields
            WHERE status = ? AND heading_key != '' AND reason != ? GROUP BY heading_key HAVING count(*) >= ?
        ) ORDER BY fields DESC, heading_key"""
    return select(database, UnmatchedHeading, rest, (Status.UNLINKED, Reason.UNLINKED_BY_HAND, least))


def fields_with_headings(database: Database, keys: Iterable[str]) -> dict[str, list[tuple[int, str]]]:
    """The bib and name of each unlinked field that has one of these headings, unless it was unlinked by hand."""
    query = f"SELECT heading_key, bib, name FROM fields WHERE status = ? AND reason != ? AND heading_key {AMONG}"
    found: dict[str, list[tuple[int, str]]] = {}
    for key, bib, name in database.execute(query, (Status.UNLINKED, Reason.UNLINKED_BY_HAND, *among(keys))):
        found.setdefault(key, []).append((bib, name))
    return found


def fields_that_fit(
    database: Database, status: str, reasons: Reasons | None, tag: str, with_parts: bool, limit: int, offset: int
) -> Iterator[FieldRow]:
    """In the order of the bibs. What is empty or None does not narrow them."""
    filters = {
        "(part = 0 OR status != ?)": not with_parts and [Status.LINKED],
        "status = ?": status and [status],
        "reason IS ? AND heading_reason IS ?": reasons,
        "substr(name, 1, 3) = ?": tag and [tag],
    }
    where = " AND ".join(condition for condition, given in filters.items() if given) or "1"
    parameters = [one for given in filters.values() for one in given or ()]
    return _fields(
        database, f"WHERE {where} ORDER BY bib, position, part LIMIT ? OFFSET ?", [*parameters, limit, offset]
    )


def field_counts(database: Database) -> dict[Status, Counter[Reasons]]:
    counts: dict[Status, Counter[Reasons]] = {}
    query = "SELECT status, reason, heading_reason, count(*) FROM fields WHERE part = 0 OR status != ? GROUP BY 1, 2, 3"
    for status, reason, heading_reason, count in database.execute(query, (Status.LINKED,)):
        counts.setdefault(Status(status), Counter())[_REASONS[reason], _REASONS[heading_reason]] = count
    return counts


def works(database: Database, authority: int, role: Role, limit: int, offset: int) -> tuple[int, list[Published]]:
    """How many bibs are linked to the authority in this role, and some of them."""
    bibs = "SELECT DISTINCT bib FROM fields WHERE authority = ? AND role = ?"
    if not (total := value(database, f"SELECT count(*) FROM ({bibs})", (authority, role))):
        return 0, []
    rest = f"FROM records WHERE id IN ({bibs} ORDER BY bib LIMIT ? OFFSET ?) ORDER BY id"
    return total, list(select(database, Published, rest, (authority, role, limit, offset)))
