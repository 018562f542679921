"""Finding the catalogue's authorities by number and by heading."""

from collections.abc import Iterable, Sequence
from typing import Any

from madsrdf.mads.model.authority_file import OWN_NUMBER, BriefAuthority, Hit
from madsrdf.site.catalogue.database import AMONG, Database, among

_HELD = (
    "r.id, r.path, r.scheme, r.label, r.marc_key, r.is_deprecated, r.has_thing, r.is_undifferentiated, r.use, r.numbers"
)
_HITS = f"SELECT key, role, exact, {_HELD} FROM keys JOIN records r ON r.id = record"
_REMEMBERED_KEYS = 50_000


class StoredAuthorities:
    """Remembers what it finds, so it must not outlive a change to the authorities."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._hits: dict[str, list[Hit]] = {}

    def hits(self, key: str) -> Sequence[Hit]:
        found = self._hits.get(key)
        if found is None:
            self._forget_if_full()
            rows = self._database.execute(f"{_HITS} WHERE key = ?", (key,))
            found = self._hits[key] = self._at_path(key) or [_hit(row) for row in rows]
        return found

    def fetch(self, keys: Iterable[str]) -> None:
        """Look up many keys at once, ahead of their use."""
        self._forget_if_full()
        missing: dict[str, list[Hit]] = {
            key: [] for key in keys if key not in self._hits and not key.startswith("path:")
        }
        for row in self._database.execute(f"{_HITS} WHERE key {AMONG}", among(missing)):
            missing[row[0]].append(_hit(row))
        self._hits |= missing

    def _forget_if_full(self) -> None:
        if len(self._hits) > _REMEMBERED_KEYS:
            self._hits.clear()

    def _at_path(self, key: str) -> list[Hit]:
        record = self.at(key.removeprefix("path:")) if key.startswith("path:") else None
        return [Hit(OWN_NUMBER, "", record)] if record else []

    def at(self, path: str) -> BriefAuthority | None:
        row = self._database.execute(f"SELECT {_HELD} FROM records r WHERE path = ? AND NOT is_bib", (path,)).fetchone()
        return BriefAuthority._make(row) if row else None

    def with_ids(self, ids: Iterable[int]) -> dict[int, BriefAuthority]:
        query = f"SELECT {_HELD} FROM records r WHERE id {AMONG}"
        return {row[0]: BriefAuthority._make(row) for row in self._database.execute(query, among(ids))}

    def successors(self, record: BriefAuthority) -> list[BriefAuthority]:
        query = """
            WITH RECURSIVE later (id) AS (
                SELECT ?
                UNION SELECT target FROM later JOIN edges ON source = later.id WHERE relation = 'successor'
                UNION SELECT source FROM later JOIN edges ON target = later.id
                    WHERE has_inverse AND relation = 'predecessor'
            ) SELECT id FROM later"""
        found = self.with_ids(row[0] for row in self._database.execute(query, (record.id,)))
        return [later for later in found.values() if not later.is_deprecated]


def _hit(row: tuple[Any, ...]) -> Hit:
    return Hit(row[1], row[2], BriefAuthority._make(row[3:]))
