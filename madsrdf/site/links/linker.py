"""Reading bibs with their links from the catalogue, and writing back what has changed."""

from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.linking.matching import Matcher
from madsrdf.linking.rules import Rules
from madsrdf.mads.profile import Profile
from madsrdf.marc import reading
from madsrdf.marc.repair import well_formed
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import FieldRow
from madsrdf.site.catalogue.tables import links, records
from madsrdf.site.catalogue.tables.authorities import StoredAuthorities
from madsrdf.site.catalogue.tables.links import LinkRow
from madsrdf.site.catalogue.tables.sources import stored_sources
from madsrdf.site.links.bib import Bib, Stored
from madsrdf.site.record_ids import RecordIds


class Relinked(NamedTuple):
    """A bib's rows of `links` and of `fields`, or None for those that stay as they are."""

    bib: int
    links: list[LinkRow] | None
    fields: list[FieldRow] | None
    has_new_triples: bool


class BibLinker:
    """Opens bibs with their links, under a site's rules, and saves them again."""

    def __init__(self, database: Database, profile: Profile, rules: Rules, changed: RecordIds | None = None) -> None:
        self.database, self._changed = database, RecordIds() if changed is None else changed
        # A link would publish what a withheld heading says.
        self.rules = {tag: rule for tag, rule in rules.items() if not profile.withholding.covers(tag, "a")}
        self.authority_file = StoredAuthorities(database)
        self.matcher = Matcher(self.authority_file, profile)

    def open(self, ids: list[int]) -> Iterator[Bib]:
        decided, fields = links.links_of(self.database, ids), links.fields_of(self.database, ids)
        authorities = self.authority_file.with_ids({link.authority for found in decided.values() for link in found})
        for bib, (raw, _) in zip(records.with_ids(self.database, ids), stored_sources(self.database, ids), strict=True):
            linked = {link.authority: authorities[link.authority] for link in decided[bib.id]}
            stored, record = Stored(decided[bib.id], fields[bib.id], linked), well_formed(reading.parse(raw, []))
            yield Bib(bib.id, bib.path, record, bib.is_deprecated, stored, self.rules, self.matcher)

    def save(self, *bibs: Bib) -> None:
        keep_links(self.database, [_relinked(bib) for bib in bibs], self._changed)


def relink(
    profile: Profile, rules: Rules, makes_links: bool, is_scratch: bool, database: Database, ids: list[int]
) -> tuple[list[Relinked], int]:
    """What a load does to the links of some bibs, and how many it makes. This only reads."""
    relinked, made = [], 0
    for bib in BibLinker(database, profile, rules).open(ids):
        if is_scratch:
            rows = bib.rows_with_triples()
            made += sum(row.authority is not None for row in rows)
            relinked.append(Relinked(bib.id, None, rows, True))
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
    decided, rows = [link for _, link in sorted(bib.links.items())] + bib.detached, bib.rows()
    link_rows: list[LinkRow] | None = None
    if decided != bib.stored_links:
        link_rows = [links.row_of(bib.id, ordinal, link) for ordinal, link in enumerate(decided)]
    if rows == bib.stored_rows:
        return Relinked(bib.id, link_rows, None, False)
    before, after = ({(row.properties, row.object) for row in side if row.object} for side in (bib.stored_rows, rows))
    return Relinked(bib.id, link_rows, rows, before != after)


def keep_links(database: Database, relinked: list[Relinked], changed: RecordIds) -> None:
    links.replace_links(database, {found.bib: found.links for found in relinked if found.links is not None})
    links.replace_fields(database, {found.bib: found.fields for found in relinked if found.fields is not None})
    changed.update(found.bib for found in relinked if found.has_new_triples)
