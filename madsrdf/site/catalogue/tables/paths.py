"""Records in the order of their paths, and the folders that those paths are in."""

from collections.abc import Iterator

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.sql import value, values

# A path is percent-encoded, so each of its characters sorts before this.
_END = "\x7f"


def ids_under(database: Database, folder: str, after: str) -> Iterator[int]:
    query = "SELECT id FROM records WHERE path > ? AND path < ? ORDER BY path"
    return values(database, query, (max(folder, after), folder + _END))


def folders(database: Database) -> Iterator[str]:
    """Each with its final slash. A record keeps its folder if it moves to another scheme."""
    after = ""
    while path := value(database, "SELECT min(path) FROM records WHERE path > ?", (after,)):
        yield (folder := path[: path.rindex("/") + 1])
        after = folder + _END


def keys_in_role(database: Database, role: int) -> list[tuple[str, str]]:
    """Each key, with the path of the record that has it."""
    query = "SELECT DISTINCT key, path FROM keys JOIN records ON id = record WHERE role = ? ORDER BY key, path"
    return database.execute(query, (role,)).fetchall()
