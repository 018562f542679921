"""A consistent view of a site, for as long as one request or command needs it."""

import json
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import orjson

from madsrdf.linking.rules import Rules, rules_with
from madsrdf.mads.model.authority_file import CANCELLED_NUMBER, BriefAuthority
from madsrdf.mads.profile import profile_in
from madsrdf.marc import raw_records, reading
from madsrdf.marc.record import Record
from madsrdf.marc.repair import repaired
from madsrdf.rdf.terms import Triple
from madsrdf.site.catalogue import database as catalogue
from madsrdf.site.catalogue.authorities import StoredAuthorities
from madsrdf.site.catalogue.database import AMONG, Database, among, stored_sources
from madsrdf.site.export.dumps import XML_DECLARATION, mads_text
from madsrdf.site.links.linker import BibLinker
from madsrdf.site.load.publishable import publishable
from madsrdf.site.read.triples import stored_descriptions
from madsrdf.site.sparql import snapshots

# SQLite gives up the GIL for every row, so what each request needs comes as one.
_META = "SELECT json_group_object(name, value) FROM meta"


class Published(NamedTuple):
    id: int
    path: str
    is_bib: bool
    scheme: str
    type: str
    label: str
    is_deprecated: bool
    had_thing: bool

    @property
    def identifier(self) -> str:
        return self.path.rpartition("/")[2]


PUBLISHED = ", ".join(f"r.{column}" for column in Published._fields)


class Counts(NamedTuple):
    live: Counter[str]
    """By type of heading."""
    deprecated: int

    @property
    def total(self) -> int:
        return self.live.total() + self.deprecated


class View:
    def __init__(self, directory: Path, database: Database) -> None:
        self.directory = directory
        self.database = database
        self.meta: dict[str, str] = orjson.loads(database.execute(_META).fetchone()[0])
        self.profile = profile_in(self.meta.get("profile") or "{}")
        self.generation = self.meta.get("generation", "")
        """Changes whenever anything in the site does."""
        self.snapshot = self.meta.get("snapshot", "")

    @property
    def snapshot_path(self) -> str:
        return str(self.directory / snapshots.FOLDER / self.snapshot) if self.snapshot else ""

    @property
    def rules(self) -> Rules:
        return rules_with(json.loads(self.meta.get("derivation", "[0, {}]"))[1])

    def uri(self, path: str) -> str:
        return f"{self.profile.base}/{path}"

    def record(self, path: str) -> Published | None:
        row = self.database.execute(f"SELECT {PUBLISHED} FROM records r WHERE path = ?", (path,)).fetchone()
        return Published._make(row) if row else None

    def record_with_id(self, record: int) -> Published:
        return Published._make(
            self.database.execute(f"SELECT {PUBLISHED} FROM records r WHERE id = ?", (record,)).fetchone()
        )

    def records(self, ids: list[int]) -> list[Published]:
        query = f"SELECT {PUBLISHED} FROM records r WHERE id {AMONG}"
        return list(map(Published._make, self.database.execute(query, among(ids))))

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
        [(raw, is_withdrawn)] = stored_sources(self.database, [record.id])
        return XML_DECLARATION + mads_text(raw, is_withdrawn, self.profile)

    def has_marc(self, record: Published) -> bool:
        query = "SELECT 1 FROM sources WHERE record = ? AND form != ?"
        return bool(self.database.execute(query, (record.id, raw_records.MADS)).fetchone())

    def marc(self, record: Published) -> Record:
        """The record's MARC, less what is withheld. A bib has its links written in."""
        [(raw, is_withdrawn)] = stored_sources(self.database, [record.id])
        marc = next(self.linker().open([record.id])).with_links() if record.is_bib else reading.parse(raw, [])
        return publishable(repaired(marc, []), self.profile, is_withdrawn, Counter())

    def linker(self) -> BibLinker:
        return BibLinker(self.database, self.profile, self.rules)

    def counts(self) -> dict[str, Counts]:
        """By scheme, and under the empty name for bibs. A scheme that is only mentioned has no records."""
        found: dict[str, Counts] = {}
        for scheme, heading_type, is_deprecated, count in self.database.execute("SELECT * FROM counts"):
            live, deprecated = found.get(scheme) or Counts(Counter(), 0)
            if count and not is_deprecated:
                live[heading_type] = count
            found[scheme] = Counts(live, deprecated + count * is_deprecated)
        return found

    def schemes(self) -> list[str]:
        query = "SELECT DISTINCT scheme FROM counts WHERE count AND scheme != ''"
        return [scheme for (scheme,) in self.database.execute(query)]


class Views:
    """Hands out views on connections that are kept for reuse."""

    def __init__(self, directory: Path) -> None:
        self._directory = directory
        self._idle: list[Database] = []

    def _connection(self) -> Database:
        try:
            return self._idle.pop()
        except IndexError:
            return catalogue.connect(self._directory)

    def generation(self) -> str:
        database = self._connection()
        try:
            return catalogue.get(database, "generation")
        finally:
            self._idle.append(database)

    def open(self) -> View:
        database = self._connection()
        database.execute("BEGIN")
        return View(self._directory, database)

    def release(self, view: View) -> None:
        view.database.execute("ROLLBACK")
        self._idle.append(view.database)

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
