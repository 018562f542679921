"""Bringing the kept findings up to date with the catalogue, by checking again only what has changed if it can."""

import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import chain, islice
from pathlib import Path

from madsrdf.errors import MadsrdfError
from madsrdf.site.batches import batches
from madsrdf.site.catalogue import quality
from madsrdf.site.catalogue.database import Database, DatabaseError
from madsrdf.site.catalogue.quality import Found, Mark, Part, Point
from madsrdf.site.catalogue.tables import authorities, descriptions, meta, references
from madsrdf.site.quality.checker import BATCH, Checker, authority_count
from madsrdf.site.read.view import View, Views
from madsrdf.site.settings import read_settings
from madsrdf.site.summary import Reporter

# Raise this with any change to what a rule finds: each site then checks all its records again.
RULES_VERSION = 2

SMALL_SITE = 5_000
"""So many authorities are checked whole while someone waits."""
MOST_CHECKED_AGAIN = 20_000
"""A change that can affect more records than this is left to a whole check."""


def after_change(directory: Path, reporter: Reporter) -> None:
    """The change stands if this fails, so a failure is only a warning."""
    try:
        update(directory, reporter, may_take_long=False)
    except (DatabaseError, OSError, MadsrdfError) as error:
        reporter.warning(trouble(directory, error))


def trouble(directory: Path, error: Exception) -> str:
    return (
        f"{directory / quality.FILE_NAME}: {error}; the quality page is not up to date. "
        "If the file is damaged, restore it from a backup or delete it"
    )


def may_write(directory: Path) -> bool:
    return os.access(directory, os.W_OK) and not read_settings(directory).read_only


def update(directory: Path, reporter: Reporter, may_take_long: bool) -> None:
    """Does nothing while another process is at it."""
    if not may_write(directory):
        return
    # The view is opened last, so that it is never older than what the file has.
    with quality.writing(directory) as store, closing(Views(directory)) as views, views.view() as view:
        if store is None or (kept := quality.mark(store)) == mark_of(view):
            return
        changed = _changed_since(view, kept)
        if changed == []:
            quality.finish(store, mark_of(view))
        elif changed and _checked_again(view, store, changed, reporter):
            _finish(view, store, is_news=True)
        elif may_take_long or authority_count(view) <= SMALL_SITE:
            for _ in kept_while_found(view, store, reporter):
                pass


def kept_while_found(view: View, store: Database, reporter: Reporter) -> Iterator[list[Found]]:
    """A whole check, which is kept if it is read to its end."""
    is_news = _changed_since(view, quality.mark(store)) != []
    quality.clear(store)
    for some in batches(Checker(view, store).everything(reporter), BATCH):
        quality.add(store, some)
        yield some
    _finish(view, store, is_news)


def mark_of(view: View) -> Mark:
    made_with = [str(RULES_VERSION), *(meta.get(view.database, name) for name in (meta.PROFILE, meta.DERIVATION))]
    position = view.change_count()
    return Mark(view.generation, position, _change_at(view, position), " ".join(made_with))


def leads_to(kept: Mark, view: View) -> bool:
    """Whether the site is what was checked, with the same settings, or has come from it by logged changes."""
    return (
        kept.made_with == mark_of(view).made_with
        and kept.last_change == _change_at(view, kept.position)
        and (kept.generation == view.generation or _number(kept.generation) < _number(view.generation))
    )


def _change_at(view: View, position: int) -> str:
    return "".join(f"{change.time} {change.path}" for change in view.changes_after(position - 1, 1))


def _number(generation: str) -> int:
    return int(generation.partition("-")[0] or 0)


def _changed_since(view: View, kept: Mark | None) -> list[int] | None:
    """The authorities that have, or None if they are too many or unknown."""
    if kept is None or not leads_to(kept, view):
        return None
    return _few(authorities.changed_after(view.database, kept.position))


def _few(ids: Iterable[int]) -> list[int] | None:
    found = list(islice(ids, MOST_CHECKED_AGAIN + 1))
    return found if len(found) <= MOST_CHECKED_AGAIN else None


def _checked_again(view: View, store: Database, changed: list[int], reporter: Reporter) -> bool:
    """A record's findings change only with itself, or with a record that has or had a key which it has or cites.

    A reference with one live answer needs no second look unless that is deleted: when the answer changes in any other
    way, the load logs the record that makes it as changed. So a much cited record costs no more than another.
    """
    database = view.database
    keys, of_deleted = quality.take_watched_keys(store, changed), set()
    for record in view.records(changed):
        own = {f"path:{record.path}", *(key for key, _, _ in descriptions.keys_of(database, record.id))}
        keys |= own
        if record.is_deprecated:
            of_deleted |= own
    citing = _few(chain(quality.unanswered(store, keys), references.authorities_citing(database, of_deleted)))
    sharing = _few(authorities.with_headings_or_variants(database, keys))
    if citing is None or sharing is None:
        return False
    quality.forget_unanswered(store, keys)
    citing, sharing = (sorted({*changed, *ids}) for ids in (citing, sharing))
    live = {record.id for record in view.records(citing) if not record.is_deprecated}
    on_cycles = quality.records_with(store, Part.CYCLE)
    for part, ids in (
        (Part.HEADINGS, sharing),
        (Part.CYCLE, on_cycles),
        (Part.REFERENCES, citing),
        (Part.FIELDS, changed),
    ):
        quality.remove(store, part, ids)
    reporter.stage("Checking", len(citing))
    checker, is_changed = Checker(view, store), set(changed).__contains__
    their_keys = {key for record in sharing for key, _, _ in descriptions.keys_of(database, record)}
    quality.add(store, list(checker.of_headings(authorities.shared_heading_keys(database, their_keys), set(sharing))))
    quality.add(store, list(checker.of_cycles_above(chain(changed, on_cycles))))
    for some in batches(citing, BATCH):
        ids = [record for record in some if record in live]
        quality.add(store, [*checker.of_references(ids), *checker.of_fields(list(filter(is_changed, ids)))])
        reporter.advance(len(some))
    return True


def _finish(view: View, store: Database, is_news: bool) -> None:
    """A state in which no authority has changed adds no point to the history."""
    point = Point(_number(view.generation), view.modified or "", authority_count(view), quality.counts(store))
    if not is_news and (last := quality.history(store, 1)):
        point = last[0]._replace(counts=point.counts)
    quality.add_point(store, point)
    quality.finish(store, mark_of(view))
