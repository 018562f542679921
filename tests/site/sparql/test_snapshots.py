import shutil

import pytest

from madsrdf import Site
from madsrdf.site.sparql import building, snapshots
from tests.records import authority, stream
from tests.site.sites import run, said, site_of_topics, topics, whole_dump


@pytest.fixture
def unmerged(tmp_path):
    tables = [tmp_path / f"{number:06}.sst" for number in range(40)]
    for table in tables:
        table.write_bytes(b"keys")
    return tables


def test_a_large_load_waits_for_as_long_as_tables_are_merged(tmp_path, unmerged, monkeypatch):
    monkeypatch.setattr(building.time, "sleep", lambda _: len(unmerged) > 4 and unmerged.pop().unlink())
    building._let_merge(tmp_path)
    assert len(unmerged) == 4


def test_it_does_not_wait_for_a_merge_that_is_not_running(tmp_path, unmerged, monkeypatch):
    pauses = []
    monkeypatch.setattr(building.time, "sleep", pauses.append)
    building._let_merge(tmp_path)
    assert len(pauses) == 1


def test_a_snapshot_has_its_name_only_when_it_is_whole(tmp_path):
    with snapshots.pending(tmp_path / "1-0123abcd") as folder:
        (folder / "CURRENT").write_text("")
        assert not snapshots.is_present(tmp_path / "1-0123abcd")
    assert snapshots.is_present(tmp_path / "1-0123abcd")


def test_workers_build_the_same_store_from_many_parts(tmp_path, monkeypatch):
    monkeypatch.setattr(building, "_PART_RECORDS", 100)
    monkeypatch.setattr(building, "_BATCH_BYTES", 500_000)
    site = Site(tmp_path / "site")
    site.load(stream(*topics(520)), workers=2)
    assert whole_dump(site)
    assert [path.name for path in site.directory.glob("triples/*/*.nt")] == ["site.nt"]


def test_top_terms_come_and_go_in_the_store(tmp_path):
    site = site_of_topics(tmp_path, 3)
    assert said(site, "hasTopMemberOfMADSScheme") == {"authorities/local": "authorities/local/t0"}
    site.load(stream(authority("top", "150   $aAll", "550   $wh$aTopic 0")))
    assert said(site, "hasTopMemberOfMADSScheme") == {"authorities/local": "authorities/local/top"}


def test_a_damaged_snapshot_is_not_built_upon(tmp_path):
    site = site_of_topics(tmp_path, 3)
    for manifest in site.directory.glob("triples/*/MANIFEST*"):
        manifest.unlink()
    site.load(stream(authority("new", "150   $aNew")))
    assert b"local/new" in whole_dump(site)


def test_index_builds_a_store_that_was_lost(tmp_path):
    site = site_of_topics(tmp_path, 3)
    before = whole_dump(site)
    assert "has its triple store" in run("index", "--site", site.directory).stderr
    shutil.rmtree(site.directory / "triples")
    assert "Built" in run("index", "--site", site.directory).stderr
    assert whole_dump(site) == before
