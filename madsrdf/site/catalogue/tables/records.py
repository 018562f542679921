"""The table of records, with their URIs and numbers, and the counts of them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import GONE, Counts, Published
from madsrdf.site.catalogue.sql import AMONG, among, columns, insertion, placeholders, select, value, values

# Looking further for an example of a rare type would take longer in a larger site.
_SEARCHED_FOR_EXAMPLES = 20_000


class RecordNumbers(NamedTuple):
    """The columns by which a record and its versions are told from others."""

    lccn: str | None
    control: str | None
    agency: str
    version: str
    digest: bytes
    system_number: str | None
    former_numbers: str = ""
    """The keys of the 001s that it has had under its LCCN, with blanks between."""
    convention: str = ""


class Entry(NamedTuple):
    """The columns that are read from the record's source, and so are made again by a rebuild."""

    scheme: str
    type: str
    label: str
    marc_key: str = ""
    is_deprecated: bool = False
    has_thing: bool = False
    is_undifferentiated: bool = False
    use: str = ""
    numbers: str = ""
    thesaurus: str = ""
    language: str = ""
    is_reference: bool = False
    own_uri: str | None = None
    stated_language: str = ""
    labels: str = ""


class KnownRecord(NamedTuple):
    """A record of the site, as a load compares it with an incoming one."""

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
    system_number: str | None
    former_numbers: str
    convention: str
    own_uri: str | None
    stated_language: str
    language: str
    marc_key: str


_INSERT = insertion(
    "records", ("path", "is_bib", "harvest_id", "is_withdrawn", "had_thing", *RecordNumbers._fields, *Entry._fields)
)


def add(
    database: Database, path: str, is_bib: bool, harvest_id: str, numbers: RecordNumbers, entry: Entry
) -> int | None:
    """The new record's id, or None if another record has the path."""
    row = (path, is_bib, harvest_id or None, 0, entry.has_thing, *numbers, *entry)
    cursor = database.execute(f"{_INSERT} ON CONFLICT (path) DO NOTHING", row)
    return cursor.lastrowid if cursor.rowcount else None


def set_numbers(database: Database, record: int, numbers: RecordNumbers) -> None:
    """For a new version, which also makes a withdrawn record live again."""
    assignment = f"({columns(RecordNumbers)}) = ({placeholders(numbers)}), is_withdrawn = 0"
    database.execute(f"UPDATE records SET {assignment} WHERE id = ?", (*numbers, record))


def set_entry(database: Database, record: int, entry: Entry) -> None:
    assignment = f"({columns(Entry)}) = ({placeholders(entry)}), had_thing = had_thing OR ?"
    database.execute(f"UPDATE records SET {assignment} WHERE id = ?", (*entry, entry.has_thing, record))


def set_harvest_id(database: Database, record: int, harvest_id: str) -> None:
    database.execute("UPDATE records SET harvest_id = ? WHERE id = ?", (harvest_id, record))


def set_system_number(database: Database, record: int, key: str) -> None:
    database.execute("UPDATE records SET system_number = ? WHERE id = ?", (key, record))


def set_version(database: Database, record: int, version: str) -> None:
    database.execute("UPDATE records SET version = ? WHERE id = ?", (version, record))


def withdraw(database: Database, record: int) -> None:
    database.execute("UPDATE records SET is_withdrawn = 1 WHERE id = ?", (record,))


def set_lead(database: Database, record: int, language: str, is_withdrawn: bool) -> None:
    """Which of an authority's parallel records is its source."""
    query = "UPDATE records SET stated_language = ?, is_withdrawn = ? WHERE id = ?"
    database.execute(query, (language, is_withdrawn, record))


def start_remembering(database: Database) -> None:
    database.execute("CREATE TEMP TABLE IF NOT EXISTS earlier (id INTEGER PRIMARY KEY, digest, is_withdrawn)")


def remember_as_it_was(database: Database, known: KnownRecord) -> None:
    """For as long as the connection lasts. Only the first state that is given for a record counts."""
    query = "INSERT OR IGNORE INTO earlier (id, digest, is_withdrawn) VALUES (?, ?, ?)"
    database.execute(query, (known.id, known.digest, known.is_withdrawn))


def is_as_it_was(database: Database, record: int) -> bool:
    query = "SELECT 1 FROM earlier JOIN records USING (id, digest, is_withdrawn) WHERE id = ?"
    return bool(value(database, query, (record,)))


def numbered(
    database: Database, is_bib: bool, lccn: str, control: str, system_number: str = "", own_uri: str = ""
) -> list[KnownRecord]:
    rest = "FROM records WHERE (lccn = ? OR control = ? OR system_number = ? OR own_uri = ?) AND is_bib = ?"
    numbers = (lccn or None, control or None, system_number or None, own_uri or None, is_bib)
    return sorted(select(database, KnownRecord, rest, numbers))


def known(database: Database, record: int) -> KnownRecord:
    [found] = select(database, KnownRecord, "FROM records WHERE id = ?", (record,))
    return found


def give_up_lccn(database: Database, record: int, control: str) -> None:
    """For a record whose 010 an earlier release took for an LCCN."""
    database.execute("UPDATE records SET lccn = NULL, control = coalesce(control, ?) WHERE id = ?", (control, record))


def former_numbers_of(database: Database, ids: Iterable[int]) -> dict[int, str]:
    query = f"SELECT id, former_numbers FROM records WHERE id {AMONG} AND former_numbers != ''"
    return dict(database.execute(query, among(ids)))


def harvested_as(database: Database, harvest_id: str) -> list[KnownRecord]:
    return list(select(database, KnownRecord, "FROM records WHERE harvest_id = ?", (harvest_id,)))


def entry_of(database: Database, record: int) -> Entry:
    [entry] = select(database, Entry, "FROM records WHERE id = ?", (record,))
    return entry


def at(database: Database, path: str) -> Published | None:
    found = list(select(database, Published, "FROM records WHERE path = ?", (path,)))
    return found[0] if found and found[0].type != GONE else None


def with_id(database: Database, record: int) -> Published:
    [found] = select(database, Published, "FROM records WHERE id = ?", (record,))
    return found


def with_ids(database: Database, ids: Iterable[int]) -> list[Published]:
    return list(select(database, Published, f"FROM records WHERE id {AMONG} ORDER BY id", among(ids)))


def example_of(database: Database, heading_type: str) -> list[Published]:
    """An early live record of the type, if there is one."""
    rest = "FROM records WHERE id <= ? AND NOT is_deprecated AND type = ? ORDER BY id LIMIT 1"
    return list(select(database, Published, rest, (_SEARCHED_FOR_EXAMPLES, heading_type)))


def last_id(database: Database) -> int:
    """Ids run from 1 without a gap, so this is also the number of records."""
    return value(database, "SELECT max(id) FROM records") or 0


def live_ids(database: Database, is_bib: bool) -> Iterator[int]:
    return values(database, "SELECT id FROM records WHERE is_bib = ? AND NOT is_deprecated ORDER BY id", (is_bib,))


def live_paths(database: Database, after: int, until: int) -> list[str]:
    query = "SELECT path FROM records WHERE id > ? AND id <= ? AND NOT is_deprecated"
    return list(values(database, query, (after, until)))


def bibs_to_export(database: Database) -> Iterator[int]:
    return values(database, "SELECT id FROM records WHERE is_bib AND NOT is_withdrawn ORDER BY id")


def ids_by_path(database: Database, scheme: str | None) -> Iterator[int]:
    """Those of one scheme, or with None of all. The scheme of bibs is empty."""
    query = "SELECT id FROM records WHERE (?1 IS NULL OR scheme = ?1) AND type != ?2 ORDER BY path"
    return values(database, query, (scheme, GONE))


def authorities_by_arrival(database: Database, scheme: str | None) -> Iterator[int]:
    query = "SELECT id FROM records WHERE NOT is_bib AND (?1 IS NULL OR scheme = ?1) AND type != ?2 ORDER BY id"
    return values(database, query, (scheme, GONE))


def add_to_counts(database: Database, added: Mapping[tuple[str, str, bool], int]) -> None:
    """By scheme, type of heading and whether the records are deprecated."""
    query = """INSERT INTO counts (scheme, type, is_deprecated, count) VALUES (?, ?, ?, ?)
        ON CONFLICT (scheme, type, is_deprecated) DO UPDATE SET count = count + excluded.count"""
    database.executemany(query, [(*kind, count) for kind, count in added.items()])


def clear_counts(database: Database) -> None:
    """A scheme's row stays, because its URI must go on resolving when its last record has left it."""
    database.execute("UPDATE counts SET count = 0")


def counts(database: Database) -> dict[str, Counts]:
    """By scheme, and under the empty name for bibs. A scheme that is only mentioned has no records."""
    found: dict[str, Counts] = {}
    query = "SELECT scheme, type, is_deprecated, count FROM counts"
    for scheme, heading_type, is_deprecated, count in database.execute(query):
        live, deprecated = found.get(scheme) or Counts(Counter(), 0)
        if count and not is_deprecated:
            live[heading_type] = count
        found[scheme] = Counts(live, deprecated + count * is_deprecated)
    return found


def schemes(database: Database) -> list[str]:
    return list(values(database, "SELECT DISTINCT scheme FROM counts WHERE count AND scheme != ''"))
