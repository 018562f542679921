"""A consistent view of a site, for as long as one request or command needs it."""

import json
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from madsrdf.errors import SiteError
from madsrdf.linking.rules import Rules, rules_with
from madsrdf.mads.model.authority_file import CANCELLED_NUMBER, BriefAuthority
from madsrdf.mads.profile import profile_in
from madsrdf.mads.system import system_of
from madsrdf.marc import reading
from madsrdf.marc.record import Record
from madsrdf.marc.repair import repaired
from madsrdf.rdf.terms import Triple
from madsrdf.site.catalogue import transactions
from madsrdf.site.catalogue.database import Database, DatabaseError, connect, limit_cache
from madsrdf.site.catalogue.rows import Counts, LoggedChange, Published
from madsrdf.site.catalogue.tables import changes, gone, meta, records
from madsrdf.site.catalogue.tables.authorities import StoredAuthorities
from madsrdf.site.catalogue.tables.sources import is_marc, stored_sources
from madsrdf.site.export.dumps import XML_DECLARATION, mads_text
from madsrdf.site.load.publishable import publishable
from madsrdf.site.read.triples import stored_descriptions
from madsrdf.site.sparql import snapshots

if TYPE_CHECKING:
    from madsrdf.site.links.linker import BibLinker


class View:
    """A site as it was at one moment, whatever is loaded meanwhile."""

    def __init__(self, directory: Path, database: Database) -> None:
        self.directory = directory
        self.database = database
        self._meta = meta.everything(database)
        self.profile = profile_in(self._meta.get(meta.PROFILE) or "{}")
        self.generation = self._meta.get(meta.GENERATION, "")
        """Changes whenever anything in the site does."""
        self.snapshot = self._meta.get(meta.SNAPSHOT, "")
        self.modified = self._meta.get(meta.MODIFIED)
        self.is_multilingual = meta.MULTILINGUAL in self._meta
        """Whether any authority has had a heading in more than one language or script."""
        self.languages: Sequence[str] = ()
        """Those that the reader prefers, the best first. Records come with their labels in these."""

    @property
    def snapshot_path(self) -> str:
        return str(self.directory / snapshots.FOLDER / self.snapshot) if self.snapshot else ""

    @property
    def rules(self) -> Rules:
        return rules_with(json.loads(self._meta.get(meta.DERIVATION, "[0, {}]"))[1])

    def uri(self, path: str) -> str:
        return f"{self.profile.base}/{path}"

    def record(self, path: str) -> Published | None:
        found = records.at(self.database, path)
        return found and found.in_language(self.languages)

    def gone_record(self, path: str) -> Published | None:
        """One that was erased, or whose load was undone. `record` does not find it."""
        return gone.at(self.database, path)

    def record_with_id(self, record: int) -> Published:
        return records.with_id(self.database, record).in_language(self.languages)

    def records(self, ids: list[int]) -> list[Published]:
        return self.in_language(records.with_ids(self.database, ids))

    def in_language(self, found: list[Published]) -> list[Published]:
        return [record.in_language(self.languages) for record in found] if self.languages else found

    def record_count(self) -> int:
        return records.last_id(self.database)

    def live_paths(self, after: int, until: int) -> list[str]:
        """Of the records whose ids are in this range."""
        return records.live_paths(self.database, after, until)

    def examples(self, heading_types: Iterable[str]) -> list[Published]:
        """An early live record of each of these types that the site has."""
        return [record for name in heading_types for record in records.example_of(self.database, name)]

    def change_count(self) -> int:
        return changes.total(self.database)

    @property
    def changes_before_upgrade(self) -> int:
        """How many were logged by a release whose feed did not count the items of a page."""
        return int(self._meta.get(changes.BEFORE_FORMAT_3, 0))

    def changes_after(self, position: int, count: int) -> list[LoggedChange]:
        return changes.after(self.database, position, count)

    def absorbers(self, scheme: str, identifier: str) -> list[BriefAuthority]:
        """The live records that have this cancelled number."""
        key = self.profile.numbers.key("lccn", identifier)
        hits = StoredAuthorities(self.database).hits(key)
        live = [hit.record for hit in hits if hit.role == CANCELLED_NUMBER and not hit.record.is_deprecated]
        return [record for record in live if scheme in (record.scheme, self.profile.numbers.scheme_of(key))]

    def triples(self, record: Published) -> list[Triple]:
        return self.triples_of([record.id])[0]

    def triples_of(self, ids: list[int]) -> list[list[Triple]]:
        return [
            found.triples(self.profile.base) for found in stored_descriptions(self.database, ids, self.profile.base)
        ]

    def mads(self, record: Published) -> bytes:
        [received] = stored_sources(self.database, [record.id])
        return XML_DECLARATION + mads_text(received, self.profile)

    def has_marc(self, record: Published) -> bool:
        return is_marc(self.database, record.id)

    def marc(self, record: Published) -> Record:
        """The record's MARC, less what is withheld. A bib has its links written in."""
        [(raw, is_withdrawn, named, _)] = stored_sources(self.database, [record.id])
        marc = next(self.linker().open([record.id])).with_links() if record.is_bib else reading.parse(raw, [])
        marc = repaired(marc, [])
        if self.profile.withhold_private:  # Aleph's CAT, for one, names the cataloguer
            marc.fields = [field for field in marc.fields if field.tag.isdigit()]
        convention = system_of(marc, self.profile.conventions, named).convention
        return publishable(marc, convention, self.profile, is_withdrawn, Counter())

    def linker(self) -> "BibLinker":
        from madsrdf.site.links.linker import BibLinker

        return BibLinker(self.database, self.profile, self.rules)

    def counts(self) -> dict[str, Counts]:
        """By scheme, and under the empty name for bibs. A scheme that is only mentioned has no records."""
        return records.counts(self.database)

    def schemes(self) -> list[str]:
        return records.schemes(self.database)


class Views:
    """Hands out views on connections that are kept for reuse."""

    def __init__(self, directory: Path, may_be_older: bool = False, cache_megabytes: int = 0) -> None:
        """One connection has the cache, and is used whenever it is free, so that many at once need no more memory."""
        self._directory, self._may_be_older, self._cache_megabytes = directory, may_be_older, cache_megabytes
        self._idle: deque[Database] = deque()
        self._first: Database | None = None

    def _connection(self) -> Database:
        try:
            return self._idle.pop()
        except IndexError:
            database = connect(self._directory, self._may_be_older)
        if self._cache_megabytes and self._first is None:
            self._first = database
            limit_cache(database, self._cache_megabytes)
        return database

    def _put_back(self, database: Database) -> None:
        if database is self._first:
            self._idle.append(database)
        else:
            self._idle.appendleft(database)

    def generation(self) -> str:
        """Empty if the catalogue cannot be read, so that no cache answers for it."""
        try:
            database = self._connection()
            try:
                return meta.get(database, meta.GENERATION)
            finally:
                self._put_back(database)
        except (DatabaseError, SiteError):
            return ""

    def open(self) -> View:
        database = self._connection()
        transactions.begin(database)
        return View(self._directory, database)

    def release(self, view: View) -> None:
        view.database.rollback()
        self._put_back(view.database)

    @contextmanager
    def view(self) -> Iterator[View]:
        view = self.open()
        try:
            yield view
        finally:
            self.release(view)

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()
