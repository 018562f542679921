"""The fields that one decision can settle: those that wait for review under one heading, or that share one."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from madsrdf.errors import LinkError
from madsrdf.linking.fields import BibField
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.site.catalogue.tables import links
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.field_rows import heading_key
from madsrdf.site.links.finding import find_authority, find_field
from madsrdf.site.links.jobs import LinkJobs
from madsrdf.site.links.linker import BibLinker
from madsrdf.site.links.previews import stamp_of
from madsrdf.site.links.review import proposals_for, waiting_among

Fields = list[tuple[int, str]]
"""Each one's bib and name."""


class Group(NamedTuple):
    """The fields that wait for review under one heading."""

    id: str
    fields: Fields

    @property
    def stamp(self) -> str:
        return stamp_of(self)


def groups(linker: BibLinker) -> Iterator[Group]:
    """The commonest heading first."""
    for heading, rows in groupby(links.review_queue(linker.database), lambda row: row[0]):
        yield Group(stamp_of(heading), [row[1:] for row in rows])


def decide_group(jobs: LinkJobs, bib: Bib, field_name: str, authority_name: str, accepts: bool, group: Group) -> None:
    """A match is not accepted for a field that has more against it than the one that the cataloguer judged."""
    found, authority = find_field(bib, field_name), find_authority(jobs.linker, bib, authority_name)
    if (bib.id, found.name) not in group.fields:
        raise LinkError(f"{found.name} of {bib.path} does not wait under this heading")
    judged = set(dict(proposals_for(bib, found)).get(authority, ()))
    others = [
        (other.id, field.name)
        for other, field, proposals in waiting_among(jobs.linker, group.fields)
        for proposed, evidence in proposals
        if (other.id, field.name) != (bib.id, found.name)
        and proposed.id == authority.id
        and (not accepts or judged.issuperset(evidence))
    ]
    # `decide` passes over other fields that have a link, as doubtful ones do.
    linked, unlinked = (others, []) if bib.authority_of(found) else ([], others)
    jobs.decide(bib, field_name, authority.path, accepts, unlinked)
    for number, name in linked:
        jobs.decide(next(jobs.linker.open([number])), name, authority.path, accepts, [])


def alike(linker: BibLinker, bib: Bib, found: BibField, authority: BriefAuthority) -> Fields:
    """The other unlinked fields with this one's heading, less those for which the authority was rejected."""
    if found.part or bib.authority_of(found) or not (key := heading_key(bib, found.with_text(bib.text_of(found)))):
        return []
    fields = sorted(links.fields_with_headings(linker.database, [key]).get(key, ()))
    rejections = links.rejections_of(linker.database, [number for number, _ in fields])
    return [
        (number, name)
        for number, name in fields
        if (number, name) != (bib.id, found.name)
        and (found.heading.key, authority.id) not in rejections.get(number, ())
    ]
