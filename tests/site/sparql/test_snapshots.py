import pytest

from madsrdf.site.sparql import snapshots


@pytest.fixture
def unmerged(tmp_path):
    """Forty small tables: more than the 36 at which RocksDB stops writes."""
    tables = [tmp_path / f"{number:06}.sst" for number in range(40)]
    for table in tables:
        table.write_bytes(b"keys")
    return tables


def test_a_large_load_waits_until_few_tables_are_unmerged(tmp_path, unmerged, monkeypatch):
    monkeypatch.setattr(snapshots.time, "sleep", lambda _: unmerged.pop().unlink())
    snapshots._let_merge(tmp_path)
    assert 0 < len(unmerged) < 36


def test_it_does_not_wait_for_a_merge_that_is_not_running(tmp_path, unmerged, monkeypatch):
    pauses = []
    monkeypatch.setattr(snapshots.time, "sleep", pauses.append)
    snapshots._let_merge(tmp_path)
    assert len(pauses) == 1
