"""Walking broader and narrower terms."""

from typing import NamedTuple

from madsrdf.site.load.converter import MAX_NAMES
from madsrdf.site.read.view import PUBLISHED, Published, View

_NEIGHBOURS = """
    SELECT target AS id FROM edges WHERE source = {record} AND has_inverse AND relation = '{relation}'
    UNION ALL SELECT source FROM edges WHERE target = {record} AND has_inverse AND relation = '{inverse}'"""
_NARROWER = _NEIGHBOURS.format(record="r.id", relation="narrower", inverse="broader")
_MAX_DEPTH = 20


class Branch(NamedTuple):
    record: Published
    has_narrower: bool


def _neighbours(view: View, record: int, relation: str, inverse: str, limit: int, offset: int) -> list[Branch]:
    query = f"""SELECT {PUBLISHED}, EXISTS ({_NARROWER}) FROM records r JOIN names ON names.id = r.id * {MAX_NAMES}
        WHERE r.id IN ({_NEIGHBOURS.format(record="?1", relation=relation, inverse=inverse)})
        ORDER BY filing, r.path LIMIT ?2 OFFSET ?3"""
    return [Branch(Published._make(row[:-1]), row[-1]) for row in view.database.execute(query, (record, limit, offset))]


def narrower(view: View, record: Published, limit: int, offset: int) -> list[Branch]:
    return _neighbours(view, record.id, "narrower", "broader", limit, offset)


def tops(view: View, scheme: str, limit: int, offset: int) -> list[Branch]:
    query = f"""SELECT {PUBLISHED} FROM records r JOIN (
        SELECT record, filing FROM tops WHERE scheme = ? ORDER BY filing, record LIMIT ? OFFSET ?
    ) ON record = r.id ORDER BY filing, record"""
    return [Branch(Published._make(row), True) for row in view.database.execute(query, (scheme, limit, offset))]


def broader_paths(view: View, record: Published, most: int = 3) -> list[list[Published]]:
    """Some paths from a top term down to the record's broader terms. A cycle ends where it closes."""
    paths: list[list[Published]] = []
    waiting = [[record]]
    while waiting and len(paths) < most:
        path = waiting.pop()
        above = [
            branch.record
            for branch in _neighbours(view, path[0].id, "broader", "narrower", most, 0)
            if branch.record not in path
        ]
        if above and len(path) < _MAX_DEPTH:
            waiting += [[broader, *path] for broader in reversed(above)]
        elif len(path) > 1:
            paths.append(path[:-1])
    return paths
