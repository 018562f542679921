"""Erasing records for good: from what is published, and from every file of the site."""

from collections.abc import Iterable
from typing import NamedTuple

from madsrdf.errors import SiteError
from madsrdf.site.catalogue import compression, scrubbing
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.catalogue.tables import edits, gone, links, overwritten, parallels, paths, records
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.load.change import Change
from madsrdf.site.load.numbering import Numbering
from madsrdf.site.load.overlay.erased import digests
from madsrdf.site.read.view import View
from madsrdf.site.record_ids import RecordIds
from madsrdf.site.reverting import files
from madsrdf.site.reverting.mentions import Mention, Wording, mentions
from madsrdf.site.reverting.removing import remove
from madsrdf.standards.iris import authority_path, segment


class Erasure(NamedTuple):
    """What erasing some records would do, and leave."""

    records: list[Published]
    linked_bibs: int
    mentions: list[Mention]


def plan(directory: SiteDirectory, names: Iterable[str]) -> Erasure:
    with directory.view() as view:
        found = list(dict.fromkeys(_named(view, name) for name in names))
        ids = [record.id for record in found]
        linked = {bib for record in ids for bib in links.bibs_linked_to(view.database, record)}
        return Erasure(found, len(linked), list(mentions(view, Wording(view, ids), ids, directory.reporter)))


def _named(view: View, name: str) -> Published:
    """By its URI, its path, or the id at the end of those."""
    path = name.removeprefix(view.uri(""))
    whole = authority_path(path) if path.startswith("rwo/") else path
    for tried in ([whole], [folder + segment(name) for folder in paths.folders(view.database)]):
        found = [record for one in tried if (record := view.record(one) or view.gone_record(one))]
        if len(found) > 1:
            raise SiteError(f'"{name}" may be {" or ".join(record.path for record in found)}; give one of those')
        if found:
            return found[0]
    raise SiteError(f'the site has no record "{name}"; give its URI, or the id at the end of that')


def erase(directory: SiteDirectory, chosen: list[Published]) -> None:
    """Every step can be repeated, so erasing a record again finishes an erasure that was cut short."""
    ids, emptied = [record.id for record in chosen], RecordIds()
    with directory.changing() as change:
        database, view = change.database, directory.view_of(change)
        files.remove_copies(directory.path, [record.path for record in chosen], Wording(view, ids))
        for record in view.records(ids):
            _note_numbers(change, record)
            if not record.is_gone:
                emptied.add(record.id)
        overwritten.forget(database)
        remove(change, emptied)
        change.resolve(makes_links=False)
        gone.drop_rejections_of(database, ids)
        edits.remove_naming(database, ids)
        change.reporter.stage("Compressing again", view.record_count())
        for count in compression.replace_dictionaries(database):
            change.reporter.advance(count)
        scrubbing.merge_word_indexes(database)
    files.rewrite_databases(directory.path, directory.reporter)


def _note_numbers(change: Change, record: Published) -> None:
    database = change.database
    known, in_languages = records.known(database, record.id), parallels.of_records(database, [record.id])
    former = [key[1:] for key in known.former_numbers.split() if key.startswith(":")]
    found: set[tuple[bytes, str]] = set()
    for control in (known.control, *former, *(row.control for row in in_languages.get(record.id, ()))):
        numbers = Numbering(record.is_bib, known.lccn or "", control or "", known.agency, own_uri=known.own_uri or "")
        found.update(digests(record.path, numbers, known.system_number or ""))
    if not (record.is_gone and gone.is_erased(database, record.id)):
        gone.add_erased_numbers(database, record.id, sorted(found))


def allow(directory: SiteDirectory, names: Iterable[str], dry_run: bool) -> list[str]:
    """Let a load publish these erased records again. Returns their paths."""
    with directory.changing(dry_run=dry_run) as change:
        found = list(dict.fromkeys(_named(directory.view_of(change), name) for name in names))
        for record in found:
            if not gone.is_erased(change.database, record.id):
                raise SiteError(f"{record.path} has not been erased; nothing was changed")
            gone.forget_erased_numbers(change.database, record.id)
    return [record.path for record in found]
