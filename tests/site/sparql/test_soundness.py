import json
import os
import shutil

import pytest

from madsrdf import MadsrdfError, Site, create_app
from madsrdf.site.sparql import checksums, soundness
from tests.records import authority, stream
from tests.site.sites import dump, quads, rows, run, site_of_topics, stored, whole_dump

COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    site = site_of_topics(tmp_path_factory.mktemp("whole"), 30)
    site.load(stream(authority("t3", "150   $aRenamed")))
    return site


@pytest.fixture
def site(original, tmp_path):
    return Site(shutil.copytree(original.directory, tmp_path / "site"))


def snapshot_of(site):
    [(name,)] = rows(site, "SELECT value FROM meta WHERE name = 'snapshot'")
    return site.directory / "triples" / name


def largest(site, pattern):
    return max(snapshot_of(site).glob(pattern), key=lambda path: path.stat().st_size)


def cut(path):
    os.truncate(path, path.stat().st_size // 2)


def zero(path):
    with path.open("r+b") as file:
        file.seek(100)
        file.write(bytes(16))


DAMAGE = {
    "cut manifest": lambda site: cut(largest(site, "MANIFEST*")),
    "cut log": lambda site: cut(largest(site, "*.log")),
    "zeroed table": lambda site: zero(largest(site, "*.sst")),
    "lost table": lambda site: largest(site, "*.sst").unlink(),
    "cut list": lambda site: cut(largest(site, checksums.FILE_NAME)),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_store_is_refused_and_the_next_load_makes_it_again(site, kind, caplog):
    DAMAGE[kind](site)
    with pytest.raises(MadsrdfError, match=r"damaged.*madsrdf index"):
        _ = site.graph
    assert create_app(site.directory).test_client().get("/health").status_code == 503
    site.load(stream(authority("new", "150   $aNew")))
    assert "triple store is damaged" in caplog.text
    assert b"local/new" in whole_dump(site)


def test_a_running_server_refuses_it_and_answers_again_after_index(site):
    client = create_app(site.directory).test_client()
    assert client.get("/health").status_code == 200
    DAMAGE["cut manifest"](site)
    refused = client.get("/sparql", query_string={"query": COUNT})
    assert (refused.status_code, "MANIFEST" in refused.text, client.get("/health").status_code) == (503, True, 503)
    assert "Built" in run("index", "--site", site.directory).stderr
    [found] = json.loads(client.get("/sparql", query_string={"query": COUNT}).data)["results"]["bindings"]
    assert (int(found["n"]["value"]), client.get("/health").status_code) == (len(quads(dump(site))), 200)


@pytest.mark.parametrize("command", [["verify"], ["query", "--no-limits", "ASK {}"]])
def test_damage_in_a_large_table_is_found_by_reading_it_and_then_remembered(site, monkeypatch, command):
    monkeypatch.setattr(checksums, "_QUICK_BYTES", 0)
    DAMAGE["zeroed table"](site)
    client = create_app(site.directory).test_client()
    assert client.get("/health").status_code == 200
    told = run(*command, "--site", site.directory, status=1).stderr
    assert "does not fit its checksum" in told and "madsrdf index" in told
    assert client.get("/health").status_code == client.get("/sparql?query=ASK{}").status_code == 503
    run("index", "--site", site.directory)
    assert whole_dump(site) and client.get("/health").status_code == 200


def test_a_small_change_does_not_read_the_tables_that_it_shares(site, monkeypatch):
    read, checksum, before = [], checksums._checksum, checksums.read(snapshot_of(site))
    monkeypatch.setattr(checksums, "_QUICK_BYTES", 0)
    monkeypatch.setattr(checksums, "_checksum", lambda path: read.append(path.name) or checksum(path))
    site.load(stream(authority("new", "150   $aNew")))
    shared = {name for name in before.keys() & checksums.read(snapshot_of(site)) if name.endswith(".sst")}
    assert shared and shared.isdisjoint(read)
    run("verify", "--site", site.directory)
    assert shared.issubset(read)


def test_a_store_with_no_list_opens_and_is_built_upon(site, caplog):
    (snapshot_of(site) / checksums.FILE_NAME).unlink()
    assert len(site.graph) == len(quads(dump(site)))
    site.load(stream(authority("new", "150   $aNew")))
    assert "damaged" not in caplog.text
    run("verify", "--site", site.directory)


def test_a_store_with_no_list_is_compared_with_the_catalogue(site):
    [older] = set(site.directory.glob("triples/*")) - {snapshot := snapshot_of(site)}
    shutil.rmtree(snapshot)
    older.rename(snapshot)
    (snapshot / checksums.FILE_NAME).unlink()
    assert stored(site)
    assert soundness.fault(snapshot) == "it lacks triples of authorities/local/t3"
    site.load(stream(authority("new", "150   $aNew")))
    assert b"Renamed" in whole_dump(site)


def test_a_backup_leaves_a_damaged_store_out(site, tmp_path, monkeypatch):
    monkeypatch.setattr(checksums, "_QUICK_BYTES", 0)
    DAMAGE["zeroed table"](site)
    assert "the backup has none" in run("backup", tmp_path / "copy", "--site", site.directory).stderr
    assert "Built" in run("index", "--site", tmp_path / "copy").stderr
    assert whole_dump(Site(tmp_path / "copy")) == dump(site)


def test_the_query_command_has_the_servers_limits_unless_told_otherwise(site):
    with (site.directory / "madsrdf.toml").open("a") as settings:
        settings.write("\nquery_result_mb = 1\n")
    arguments = "query", "SELECT * { ?s ?p ?o . ?a ?b ?c } LIMIT 5000", "--to", "csv", "--site", site.directory
    assert "--no-limits" in run(*arguments, status=1).stderr
    assert len(run(*arguments, "--no-limits").stdout.splitlines()) > 5000
