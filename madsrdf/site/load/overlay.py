"""Deciding whether an incoming record is new, a version of one that is held, or a rival for its URI."""

import re
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from madsrdf.errors import Problem
from madsrdf.marc.raw_records import RawRecord
from madsrdf.site.catalogue.record_ids import RecordIds
from madsrdf.site.load.change import Change
from madsrdf.site.load.converter import ConvertedRecord, Entry, Numbering
from madsrdf.site.summary import Summary
from madsrdf.standards.identifiers import normalised_lccn
from madsrdf.standards.iris import segment
from madsrdf.standards.naco import fold


class Known(NamedTuple):
    id: int
    path: str
    lccn: str | None
    control: str | None
    agency: str
    harvest_id: str | None
    version: str
    digest: bytes
    is_withdrawn: bool
    is_deprecated: bool
    label: str
    scheme: str
    type: str


_KNOWN = f"SELECT {', '.join(Known._fields)} FROM records"
_INSERT = (
    "INSERT INTO records VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, 0, ?, "
    f"{', '.join('?' * len(Entry._fields))}) ON CONFLICT DO NOTHING"
)

_TWO_VERSIONS = "two versions in one load"

Warn = Callable[[Problem], None]


class Overlay:
    def __init__(self, change: Change, summary: Summary, force: bool) -> None:
        self._change, self._summary, self._force = change, summary, force
        self._database = change.database
        self.seen = RecordIds()
        """Records that the files hold."""
        self._accepted = RecordIds()
        self._early_deletions: list[tuple[Numbering, Warn]] = []
        self._database.execute("CREATE TEMP TABLE IF NOT EXISTS before (id INTEGER PRIMARY KEY, digest, is_withdrawn)")

    def add_or_overlay(self, raw: RawRecord, converted: ConvertedRecord, warn: Warn) -> None:
        namesakes = self._numbered(converted.numbering)
        known = self._same_record(namesakes, converted, warn)
        if known is None:
            self._add(raw, converted, namesakes, warn)
            return
        self.seen.add(known.id)
        numbering = converted.numbering
        if raw.harvest_id and raw.harvest_id != known.harvest_id:
            self._database.execute("UPDATE records SET harvest_id = ? WHERE id = ?", (raw.harvest_id, known.id))
        if converted.digest == known.digest and not known.is_withdrawn:
            self._summary.unchanged += 1
            self._accepted.add(known.id)
        elif self._may_overwrite(known, numbering, warn):
            if (
                known.lccn
                and numbering.lccn not in ("", known.lccn)
                and f"lccn:{known.lccn}" not in converted.cancelled
            ):
                message = f'taken by its 001 as a version of {known.path}, "{known.label}", whose LCCN was {known.lccn}'
                warn(Problem("changed LCCN", "010", message))
            elif known.id not in self._accepted and known.lccn != numbering.lccn and _is_unlike(known, converted.entry):
                message = f'taken by its 001 as a version of {known.path}, "{known.label}"; if it is not, give it a 003'
                warn(Problem("another kind of record under a known 001", "001", message))
            self._count_change(known, warn)
            self._replace(known, raw, converted)

    def delete(self, raw: RawRecord, numbering: Numbering, warn: Warn) -> None:
        has_number = numbering.lccn or numbering.control
        found = self._to_delete(numbering) if has_number else self._harvested(raw.harvest_id)
        if not found and numbering.version:
            self._early_deletions.append((numbering, warn))
        else:
            self._delete(found, numbering, warn)

    def finish(self) -> None:
        """A deletion that came before an older version of its record still holds."""
        for numbering, warn in self._early_deletions:
            found = [known for known in self._to_delete(numbering) if "" < known.version < numbering.version]
            self._delete(found, numbering, warn)

    def _delete(self, found: list[Known], numbering: Numbering, warn: Warn) -> None:
        if len(found) != 1:
            cause = "more than one record has that number" if found else "the site has no such record"
            warn(Problem("deletion of an unknown record", "", f"it is a deletion, but {cause}; skipped"))
            self._skip("deletion of an unknown record")
            return
        [known] = found
        self.seen.add(known.id)
        if numbering.version > known.version:
            self._database.execute("UPDATE records SET version = ? WHERE id = ?", (numbering.version, known.id))
        if known.is_deprecated:
            self._summary.unchanged += 1
            self._accepted.add(known.id)
        elif self._may_overwrite(known, numbering, warn):
            self._count_change(known, warn)
            self._change.withdraw(known.id)
            self._forget_if_restored(known.id)

    def _may_overwrite(self, known: Known, numbering: Numbering, warn: Warn) -> bool:
        is_repeat = known.id in self._accepted
        if not "" < numbering.version < known.version or (self._force and not is_repeat):
            return True
        where = "earlier in this load" if is_repeat else "in the site (--force overwrites it)"
        kind = _TWO_VERSIONS if is_repeat else "older version"
        warn(Problem(kind, "005", f"a newer version of {known.path} is {where}; this one is skipped"))
        self._skip(kind)
        return False

    def spare(self, numbering: Numbering) -> bool:
        """A rejected record is still in the files, so `--replace` must not deprecate it."""
        self.seen.update(known.id for known in self._to_delete(numbering))
        return bool(numbering.lccn or numbering.control)

    def _numbered(self, numbering: Numbering) -> list[Known]:
        query = f"{_KNOWN} WHERE (lccn = ? OR control = ?) AND is_bib = ?"
        rows = self._database.execute(query, (numbering.lccn or None, numbering.control or None, numbering.is_bib))
        return sorted(map(Known._make, rows))

    def _to_delete(self, numbering: Numbering) -> list[Known]:
        found = self._numbered(numbering)
        by_lccn = [known for known in found if known.lccn == numbering.lccn]
        return by_lccn or [
            known for known in found if _same_agency(known, numbering) and not (known.lccn and numbering.lccn)
        ]

    def _harvested(self, harvest_id: str) -> list[Known]:
        """By the identifier that it was harvested under, or else by the number which that ends in."""
        found = list(map(Known._make, self._database.execute(f"{_KNOWN} WHERE harvest_id = ?", (harvest_id,))))
        number = "".join(re.split("[:/]", harvest_id)[-1].split())
        query = f"{_KNOWN} WHERE (lccn = ? OR control = ?) AND harvest_id IS NULL"
        return found or list(map(Known._make, self._database.execute(query, (normalised_lccn(number), number))))

    def _same_record(self, namesakes: list[Known], converted: ConvertedRecord, warn: Warn) -> Known | None:
        numbering = converted.numbering
        for known in namesakes:
            if known.lccn == numbering.lccn:
                return known
        found = [
            known for known in namesakes if _same_agency(known, numbering) and self._may_be_renumbered(known, converted)
        ]
        if len(found) > 1:
            label = fold(converted.entry.label)
            found.sort(key=lambda known: (known.agency.lower() != numbering.agency.lower(), fold(known.label) != label))
            message = f"{len(found)} records have this 001; taken as a version of {found[0].path}"
            warn(Problem("shared 001", "001", message))
        return found[0] if found else None

    def _may_be_renumbered(self, known: Known, converted: ConvertedRecord) -> bool:
        """Two LCCNs under one 001 are one record only if something else says so: systems reuse 001s."""
        numbering = converted.numbering
        if not (known.lccn and numbering.lccn) or f"lccn:{known.lccn}" in converted.cancelled:
            return True
        is_vouched_for = bool(known.agency and numbering.agency) or fold(known.label) == fold(converted.entry.label)
        return is_vouched_for and known.id not in self.seen

    def _add(self, raw: RawRecord, converted: ConvertedRecord, namesakes: list[Known], warn: Warn) -> None:
        numbering, entry = converted.numbering, converted.entry
        folder = "bibs/" if numbering.is_bib else f"authorities/{entry.scheme}/"
        columns = (
            numbering.is_bib,
            numbering.lccn or None,
            numbering.control or None,
            numbering.agency,
            raw.harvest_id or None,
            numbering.version,
            converted.digest,
            entry.has_thing,
            *entry,
        )
        for identifier in _identifiers(numbering, bool(namesakes)):
            path = folder + segment(identifier)
            cursor = self._database.execute(_INSERT, (path, *columns))
            if cursor.rowcount:
                break
        if identifier != (preferred := numbering.lccn or numbering.control):
            message = f"another record already has the id {preferred}; this one is {path}"
            warn(Problem("two records claim one URI", "", message))
        record = cursor.lastrowid or 0
        self._keep_source(record, raw)
        self._change.add(record, path, converted)
        self.seen.add(record)
        self._accepted.add(record)
        self._summary.added += 1

    def _replace(self, known: Known, raw: RawRecord, converted: ConvertedRecord) -> None:
        numbering = converted.numbering
        self._database.execute(
            "UPDATE records SET lccn = ?, control = ?, agency = ?, version = ?, "
            "digest = ?, is_withdrawn = 0 WHERE id = ?",
            (
                numbering.lccn or known.lccn,
                numbering.control or known.control,
                numbering.agency or known.agency,
                numbering.version,
                converted.digest,
                known.id,
            ),
        )
        self._keep_source(known.id, raw)
        self._change.rewrite(known.id, known.path, converted)
        self._forget_if_restored(known.id)

    def _keep_source(self, record: int, raw: RawRecord) -> None:
        self._database.execute(
            "INSERT OR REPLACE INTO sources VALUES (?, ?, ?, ?)",
            (record, raw.form, raw.encoding, raw.data),
        )

    def _count_change(self, known: Known, warn: Warn) -> None:
        """Of several versions in one load, one counts as what the load did and the rest as skipped."""
        was_written = known.id in self._change.index.rewritten
        if known.id in self._accepted:
            message = f'{known.path} came earlier in this load as "{known.label}"; this version replaces it'
            warn(Problem(_TWO_VERSIONS, "", message))
            self._skip(_TWO_VERSIONS)
            if not was_written:
                self._summary.unchanged -= 1
        if not was_written:
            self._summary.changed += 1
            self._database.execute(
                "INSERT OR IGNORE INTO before VALUES (?, ?, ?)", (known.id, known.digest, known.is_withdrawn)
            )
        self._accepted.add(known.id)

    def _forget_if_restored(self, record: int) -> None:
        """A later version in the same load may put back what the site had."""
        query = "SELECT 1 FROM before JOIN records USING (id, digest, is_withdrawn) WHERE id = ?"
        if self._database.execute(query, (record,)).fetchone():
            self._change.index.rewritten.discard(record)
            self._summary.changed -= 1
            self._summary.unchanged += 1

    def _skip(self, kind: str) -> None:
        self._summary.skipped += 1
        self._summary.skipped_kinds[kind] += 1


def _identifiers(numbering: Numbering, has_namesakes: bool) -> Iterator[str]:
    """The ids that a new record may have, the best first."""
    preferred, is_qualified = numbering.lccn or numbering.control, numbering.agency and numbering.control
    if numbering.lccn or not (has_namesakes and is_qualified):
        yield preferred
    if is_qualified:
        yield f"{numbering.agency}-{numbering.control}"
    yield from (f"{preferred}-{number}" for number in count(2))


def _is_unlike(known: Known, entry: Entry) -> bool:
    """Files that are each numbered from 1 look like this."""
    return (known.scheme, known.type) != (entry.scheme, entry.type) and fold(known.label) != fold(entry.label)


def _same_agency(known: Known, numbering: Numbering) -> bool:
    return not known.agency or not numbering.agency or known.agency.lower() == numbering.agency.lower()
