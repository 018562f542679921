"""Reading bibs with their links from the catalogue, and writing back what has changed."""

from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.linking.matching import Matcher
from madsrdf.linking.rules import Rules
from madsrdf.mads.profile import Profile
from madsrdf.marc import reading
from madsrdf.marc.raw_records import RawRecord
from madsrdf.marc.repair import well_formed
from madsrdf.site.catalogue.authorities import StoredAuthorities
from madsrdf.site.catalogue.database import AMONG, Database, among
from madsrdf.site.catalogue.links import columns_of, link_in
from madsrdf.site.catalogue.record_ids import RecordIds
from madsrdf.site.links.bib import Bib, FieldRow, Stored

Row = tuple[object, ...]


class Relinked(NamedTuple):
    """A bib's rows of `links` and of `fields`, or None for those that stay as they are."""

    bib: int
    links: list[Row] | None
    fields: list[Row] | None
    has_new_triples: bool


class BibLinker:
    def __init__(self, database: Database, profile: Profile, rules: Rules, changed: RecordIds | None = None) -> None:
        self._database, self._changed = database, RecordIds() if changed is None else changed
        # A link would publish what a withheld heading says.
        self.rules = {tag: rule for tag, rule in rules.items() if not profile.withholding.covers(tag, "a")}
        self.authority_file = StoredAuthorities(database)
        self.matcher = Matcher(self.authority_file, profile)

    def open(self, ids: list[int]) -> Iterator[Bib]:
        execute = self._database.execute
        stored = {bib: Stored([], [], {}) for bib in ids}
        for bib, _, *columns in execute(f"SELECT * FROM links WHERE bib {AMONG} ORDER BY bib, ordinal", among(ids)):
            stored[bib].links.append(link_in(*columns))
        for bib, *columns in execute(f"SELECT * FROM fields WHERE bib {AMONG} ORDER BY bib, position", among(ids)):
            stored[bib].rows.append(FieldRow(*columns))
        authorities = self.authority_file.with_ids(
            {link.authority for found in stored.values() for link in found.links}
        )
        query = f"""SELECT id, path, is_deprecated, form, data, encoding FROM records JOIN sources ON record = id
            WHERE id {AMONG} ORDER BY id"""
        for bib, path, is_deprecated, form, data, encoding in execute(query, among(ids)).fetchall():
            record = well_formed(reading.parse(RawRecord(form, data, encoding=encoding), []))
            stored[bib].authorities.update({link.authority: authorities[link.authority] for link in stored[bib].links})
            yield Bib(bib, path, record, is_deprecated, stored[bib], self.rules, self.matcher)

    def save(self, *bibs: Bib) -> None:
        keep_links(self._database, [_relinked(bib) for bib in bibs], self._changed)


def relink(
    profile: Profile, rules: Rules, makes_links: bool, is_scratch: bool, database: Database, ids: list[int]
) -> tuple[list[Relinked], int]:
    """What a load does to the links of some bibs, and how many it makes. This only reads."""
    relinked, made = [], 0
    for bib in BibLinker(database, profile, rules).open(ids):
        if is_scratch:
            rows = bib.rows_with_triples()
            made += sum(row.authority is not None for row in rows)
            relinked.append(Relinked(bib.id, None, [(bib.id, *row) for row in rows], True))
        else:
            made += bib.link_automatically() if makes_links else 0
            relinked.append(_relinked(bib))
    return relinked, made


def link_unlinked(
    profile: Profile, rules: Rules, by_heading: bool, database: Database, ids: list[int]
) -> tuple[list[Relinked], int]:
    """The same for `links auto`."""
    bibs = list(BibLinker(database, profile, rules).open(ids))
    made = sum(bib.link_automatically(by_heading, also_released=True) for bib in bibs)
    return [_relinked(bib) for bib in bibs], made


def _relinked(bib: Bib) -> Relinked:
    links, rows = [link for _, link in sorted(bib.links.items())] + bib.detached, bib.rows()
    link_rows: list[Row] | None = None
    if links != bib.stored_links:
        link_rows = [(bib.id, ordinal, *columns_of(link)) for ordinal, link in enumerate(links)]
    if rows == bib.stored_rows:
        return Relinked(bib.id, link_rows, None, False)
    before, after = ({(row.properties, row.object) for row in side if row.object} for side in (bib.stored_rows, rows))
    return Relinked(bib.id, link_rows, [(bib.id, *row) for row in rows], before != after)


def keep_links(database: Database, relinked: list[Relinked], changed: RecordIds) -> None:
    _replace_rows(database, "links", {bib: links for bib, links, _, _ in relinked if links is not None})
    _replace_rows(database, "fields", {bib: fields for bib, _, fields, _ in relinked if fields is not None})
    changed.update(found.bib for found in relinked if found.has_new_triples)


def _replace_rows(database: Database, table: str, by_bib: dict[int, list[Row]]) -> None:
    if by_bib:
        database.execute(f"DELETE FROM {table} WHERE bib {AMONG}", among(by_bib))
    if rows := [row for found in by_bib.values() for row in found]:
        database.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows)
