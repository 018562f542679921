import json
from urllib.parse import quote

import pytest

from madsrdf import Site, create_app
from madsrdf.cli import background
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.load.loading import LoadOptions
from madsrdf.site.lock import locked
from madsrdf.site.sparql import building
from madsrdf.site.sparql.readiness import is_being_built
from tests.records import authority, stream
from tests.site.sites import labels, run, saved, site_of_topics, topics, whole_dump

ASK = "/sparql?query=" + quote("ASK { ?s ?p ?o }")


def test_a_first_load_is_served_while_its_store_is_built(tmp_path, monkeypatch):
    answers, build = {}, building.build_snapshot

    def ask_and_build(*arguments):
        client = create_app(tmp_path / "site").test_client()
        paths = ("/authorities/local/t1.ttl", "/search?q=topic", "/dumps/all.nt.gz", "/health", ASK)
        answers.update((path, client.get(path)) for path in paths)
        build(*arguments)
        answers["after"] = client.get(ASK)

    monkeypatch.setattr(building, "build_snapshot", ask_and_build)
    site_of_topics(tmp_path, 3)
    waiting = answers.pop(ASK)
    assert waiting.status_code == 503 and int(waiting.headers["Retry-After"]) > 0
    assert {answer.status_code for answer in answers.values()} == {200}
    assert json.loads(answers["after"].data)["boolean"] is True


def test_a_store_that_cannot_be_built_leaves_the_records_published(tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    site = Site(tmp_path / "site")
    with monkeypatch.context() as patch:
        patch.setattr(building, "replace_own_triples", full_disk)
        told = run("load", saved(tmp_path / "topics.mrk", *topics(3)), "--site", site.directory).stderr
    assert told.index("3 added") < told.index("No space left on device") < told.index("madsrdf index")
    assert not list(site.directory.glob("triples/*"))
    run("index", "--site", site.directory)
    assert len(labels(site)) == 3


def test_any_later_load_builds_the_store_that_a_first_did_not(tmp_path):
    site = Site(tmp_path / "site")
    SiteDirectory(site.directory).publish([stream(*topics(3))], LoadOptions(), "")
    site.load(stream(*topics(3)))
    assert len(labels(site)) == 3


@pytest.mark.parametrize("is_off_from_the_start", [True, False])
def test_a_site_can_do_without_a_store_and_get_one_back(tmp_path, is_off_from_the_start):
    site = Site(tmp_path / "site")
    site.directory.mkdir()
    settings = site.directory / "madsrdf.toml"
    settings.write_text("embedded_store = false" if is_off_from_the_start else "title = 'Topics'")
    site.load(stream(*topics(3)))
    settings.write_text("embedded_store = false")
    site.load(stream(authority("t1", "150   $aRenamed")))
    assert not list(site.directory.glob("triples/*"))
    assert "embedded_store = false" in run("index", "--site", site.directory, status=1).stderr
    settings.write_text("embedded_store = true")
    run("index", "--site", site.directory)
    assert b"Renamed" in whole_dump(site)


@pytest.mark.parametrize("few_records", [0, 100], ids=["beside the server", "before it starts"])
def test_serving_builds_a_store_that_is_lacking(tmp_path, monkeypatch, few_records):
    monkeypatch.setattr(background, "FEW_RECORDS", few_records)
    directory = SiteDirectory(tmp_path / "site")
    directory.publish([stream(*topics(3))], LoadOptions(), "")
    with background.indexing_meanwhile(str(directory.path), 1):
        assert not directory.lacks_store or (not few_records and is_being_built(directory.path))
        with locked(directory.path, patience=120):
            assert whole_dump(Site(directory.path))
