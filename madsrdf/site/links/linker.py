"""Reading bibs with their links from the catalogue, and writing back what has changed."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

from madsrdf.linking.matching import Matcher
from madsrdf.linking.rules import Rules
from madsrdf.mads.profile import Profile
from madsrdf.mads.system import system_of
from madsrdf.marc import reading
from madsrdf.marc.repair import well_formed
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import FieldRow
from madsrdf.site.catalogue.tables import edits, links, records
from madsrdf.site.catalogue.tables.authorities import StoredAuthorities
from madsrdf.site.catalogue.tables.edits import EditRow
from madsrdf.site.catalogue.tables.links import LinkRow
from madsrdf.site.catalogue.tables.sources import stored_sources
from madsrdf.site.links.automatic import link_automatically
from madsrdf.site.links.bib import Bib, Stored
from madsrdf.site.links.field_rows import rows_for_triples, rows_of
from madsrdf.site.read.triples import string_and_headings
from madsrdf.standards.headings import loose_key


class Relinked(NamedTuple):
    """All that is to be stored of one bib's links. None stands for rows that stay as they are."""

    bib: int
    links: list[LinkRow] | None
    fields: list[FieldRow] | None
    rejections: set[tuple[str, int]] | None
    edits: list[EditRow]
    has_new_triples: bool
    loses_triples: bool


class BibLinker:
    """Opens bibs with their links, under a site's rules."""

    def __init__(self, database: Database, profile: Profile, rules: Rules) -> None:
        self.database = database
        # A link would publish what a withheld heading says.
        self.rules = {tag: rule for tag, rule in rules.items() if not profile.withholding.covers(tag, "a")}
        self.authority_file = StoredAuthorities(database)
        self._conventions = profile.conventions
        self._matcher = cache(partial(Matcher, self.authority_file, profile))

    def open(self, ids: list[int]) -> Iterator[Bib]:
        database = self.database
        decided, fields, rejections = (
            links.links_of(database, ids),
            links.fields_of(database, ids),
            links.rejections_of(database, ids),
        )
        authorities = self.authority_file.with_ids({link.authority for found in decided.values() for link in found})
        for bib, (raw, _, named, _) in zip(records.with_ids(database, ids), stored_sources(database, ids), strict=True):
            linked = {link.authority: authorities[link.authority] for link in decided[bib.id]}
            stored = Stored(decided[bib.id], fields[bib.id], linked, rejections.get(bib.id, set()))
            record = well_formed(reading.parse(raw, []))
            yield Bib(
                bib, record, stored, self.rules, self._matcher(system_of(record, self._conventions, named).convention)
            )

    def open_to_link(self, ids: list[int], by_heading: bool = False) -> list[Bib]:
        """One query for all that their fields name is quicker than one for each."""
        bibs, keys = list(self.open(ids)), []
        for bib in bibs:
            keys += bib.matcher.numbers.keys(chain.from_iterable(bib.numbers_at.values()))
            keys += [loose_key(found.key) for found in bib.fields if by_heading and found.place not in bib.links]
        self.authority_file.fetch(keys)
        return bibs


def relink(
    profile: Profile, rules: Rules, makes_links: bool, database: Database, ids: list[int], is_scratch: bool = False
) -> tuple[list[Relinked], int]:
    """What a load does to the links of some bibs, and how many it makes. This only reads."""
    bibs = BibLinker(database, profile, rules).open_to_link(ids)
    made = sum(link_automatically(bib) for bib in bibs) if makes_links else 0
    return list(map(_for_conversion if is_scratch else relinked, bibs)), made


def _for_conversion(bib: Bib) -> Relinked:
    """A scratch catalogue is only dumped, so it needs no decisions, no log and no report."""
    return Relinked(bib.id, None, rows_for_triples(bib), None, [], has_new_triples=False, loses_triples=False)


def link_unlinked(
    profile: Profile, rules: Rules, by_heading: bool, database: Database, ids: list[int]
) -> tuple[list[Relinked], int]:
    """The same for `links auto`."""
    bibs = BibLinker(database, profile, rules).open_to_link(ids, by_heading)
    made = sum(link_automatically(bib, by_heading, is_asked_for=True) for bib in bibs)
    return list(map(relinked, bibs)), made


def relinked(bib: Bib) -> Relinked:
    decided, stored = [link for _, link in sorted(bib.links.items())] + bib.detached, bib.stored
    rows = rows_of(bib)
    before, after = _said(stored.rows), _said(rows)
    return Relinked(
        bib.id,
        None if decided == stored.links else [links.row_of(bib.id, at, link) for at, link in enumerate(decided)],
        None if rows == stored.rows else rows,
        None if bib.rejections == stored.rejections else bib.rejections,
        list(map(edits.row_of, bib.edits)),
        has_new_triples=before != after,
        loses_triples=before != after and _loses_triples(before, after),
    )


class _Said(NamedTuple):
    """What a bib's rows add to its triples: properties with a URI, and properties with a row's `components`."""

    statements: set[tuple[str, str]]
    parts: set[tuple[str, str]]


def _said(rows: list[FieldRow]) -> _Said:
    statements = {(row.properties, uri) for row in rows if row.object for uri in row.object.split()}
    return _Said(statements, {(row.properties, row.components) for row in rows if row.components})


def _loses_triples(old: _Said, new: _Said) -> bool:
    """Where the old rows have no headings, those of the description held, and the triple store compares with them."""
    if old.statements - new.statements:
        return True
    if not old.parts:
        return False
    (old_strings, old_headings), (new_strings, new_headings) = map(_strings_and_headings, (old.parts, new.parts))
    if old_strings and old_strings != new_strings:
        return True
    if old_headings and old_headings.keys() != new_headings.keys():
        return True
    return any(uris - new_headings[heading] for heading, uris in old_headings.items())


def _strings_and_headings(parts: set[tuple[str, str]]) -> tuple[set[tuple[str, str]], dict[tuple[str, ...], set[str]]]:
    """Each heading comes without its authorities, and leads to them."""
    strings: set[tuple[str, str]] = set()
    headings: dict[tuple[str, ...], set[str]] = {}
    for properties, components in parts:
        string, found = string_and_headings(components)
        if string:
            strings.add((properties, string))
        for heading in found:
            headings.setdefault(heading[:-1], set()).update(heading.authorities.split())
    return strings, headings


def keep_links(database: Database, found: list[Relinked]) -> None:
    links.replace_links(database, {one.bib: one.links for one in found if one.links is not None})
    links.replace_fields(database, {one.bib: one.fields for one in found if one.fields is not None})
    links.replace_rejections(database, {one.bib: one.rejections for one in found if one.rejections is not None})
