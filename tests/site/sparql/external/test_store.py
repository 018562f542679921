import json
from itertools import count

import pytest

import madsrdf
from madsrdf.errors import ExternalStoreError
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.sparql.external import files, store
from madsrdf.site.sparql.external.client import PASSWORD_VARIABLE, ExternalClient
from madsrdf.site.sparql.external.store import ExternalStore
from tests.corpus import DATA
from tests.records import authority, stream
from tests.server import running_server
from tests.site.sites import MADSRDF, run
from tests.site.sparql.external.pairs import Pair, ask, topics, wait_until_external
from tests.virtuoso import Virtuoso, needs_virtuoso


@needs_virtuoso
def test_loads_deletions_links_and_a_new_base_keep_the_store_in_step(tmp_path, virtuoso):
    pair = Pair(tmp_path, virtuoso)
    pair.site.load(DATA)
    pair.assert_in_step()
    changes = stream(authority("ex-p001", "100 1 $aAusten, J."), authority("ex-t003", "150   $aGone", status="d"))
    pair.site.load(changes, force=True)
    pair.assert_in_step()
    run("links", "auto", "--by-heading", "--site", tmp_path)
    pair.assert_in_step()
    pair.site.rebuild(base_uri="https://example.org/id")
    pair.assert_in_step()


@needs_virtuoso
def test_a_sync_that_breaks_off_at_any_request_loses_and_doubles_nothing(tmp_path, virtuoso, monkeypatch):
    pair, send = Pair(tmp_path, virtuoso), ExternalClient._send
    pair.site.load(topics(range(1, 4)))
    for last in count(1):
        sent = count(1)

        def losing_the_answer(client, *arguments, sent=sent, last=last, **options):
            response = send(client, *arguments, **options)
            if next(sent) == last:
                raise ExternalStoreError("the answer was lost")
            return response

        with monkeypatch.context() as patched:
            patched.setattr(ExternalClient, "_send", losing_the_answer)
            pair.site.load(topics([1, 100 + last], f"Version {last}"))
        SiteDirectory(tmp_path).sync()
        pair.assert_in_step()
        if next(sent) <= last:
            break
    assert last > 10


@needs_virtuoso
def test_an_emptied_store_and_a_restored_site_start_over(tmp_path, virtuoso):
    pair = Pair(tmp_path / "site", virtuoso)
    pair.site.load(topics(range(1, 5)))
    SiteDirectory(tmp_path / "site").backup(tmp_path / "backup")
    pair.client.update(f"CLEAR GRAPH <{pair.client.graph}>")
    pair.site.load(topics([7]))
    pair.assert_in_step()
    pair.site = madsrdf.Site(tmp_path / "backup")
    pair.site.load(topics([8]))
    pair.assert_in_step()


@needs_virtuoso
def test_a_store_that_was_down_catches_up_and_queries_are_answered_meanwhile(tmp_path):
    (tmp_path / "virtuoso").mkdir()
    own = Virtuoso(tmp_path / "virtuoso")
    pair, has_new = Pair(tmp_path / "site", own), 'ASK { ?s skos:prefLabel "Topic 9" }'
    with own.up():
        pair.site.load(topics(range(1, 5)))
    (tmp_path / "new.mrk").write_bytes(topics([1, 9], "Second").read())
    assert "does not answer" in run("load", tmp_path / "new.mrk", "--site", tmp_path / "site").stderr
    with running_server(tmp_path / "site") as url:
        answer = ask(url, has_new)
        assert (answer.headers["X-Store"], json.loads(answer.body)["boolean"]) == ("embedded", True)
        with own.up():
            wait_until_external(url)
            assert json.loads(ask(url, has_new).body)["boolean"] is True
            pair.assert_in_step()


@needs_virtuoso
def test_a_wrong_password_is_named(tmp_path, virtuoso, monkeypatch):
    monkeypatch.setenv(PASSWORD_VARIABLE, "wrong")
    Pair(tmp_path, virtuoso).site.load(topics([1]))
    assert PASSWORD_VARIABLE in run("sync", "--site", tmp_path, status=1).stderr


@needs_virtuoso
def test_a_new_record_takes_over_the_uri_of_a_subdivision_form(tmp_path, virtuoso):
    pair, uri = Pair(tmp_path, virtuoso), "<http://localhost:8000/authorities/local/g1-781>"
    labels = f"SELECT ?l {{ GRAPH <{pair.client.graph}> {{ {uri} <{MADSRDF}authoritativeLabel> ?l }} }}"
    pair.site.load(stream(authority("g1", "151   $aParis (France)", "781  0$zFrance$zParis")))
    assert pair.client.select(labels) == ["France--Paris"]
    pair.site.load(stream(authority("g1-781", "150   $aA record of its own")))
    assert pair.client.select(labels) == ["A record of its own"]
    pair.assert_in_step()
    pair.site.load(stream(authority("g1", "151   $aParis", "781  0$zParis")), force=True)
    assert pair.client.select(labels) == ["A record of its own"]
    pair.assert_in_step()


@needs_virtuoso
def test_a_load_sends_only_what_changed(tmp_path, virtuoso, monkeypatch):
    pair, post, sent = Pair(tmp_path, virtuoso), ExternalClient.post, []
    pair.site.load(
        topics(range(1, 30)), stream(authority("top", "150   $aTop"), authority("a", "150   $aA", "550   $wg$aTop"))
    )
    monkeypatch.setattr(ExternalClient, "post", lambda client, data: (sent.append(data), post(client, data)))
    # The scheme loses one top term and gains another.
    pair.site.load(
        stream(authority("top", "150   $aTop", "550   $wg$aNew"), authority("new", "150   $aNew")), force=True
    )
    subjects = {line.split()[0].decode() for line in b"".join(sent).splitlines() if line.startswith(b"<")}
    assert subjects == {f"<http://localhost:8000/authorities/local{end}>" for end in ("", "/top", "/new")}
    pair.assert_in_step()
    sent.clear()
    pair.site.load(topics(range(1, 30)))
    assert not sent
    (tmp_path / store.SENT_FILE).write_bytes(b"")
    pair.site.load(stream(authority("new", "150   $aNew", "550   $wg$aTopic 3")), force=True)
    pair.assert_in_step()


@needs_virtuoso
def test_the_sites_own_triples_are_worked_out_once_for_each_state(tmp_path, virtuoso, monkeypatch):
    pair, site_triples, calls = Pair(tmp_path, virtuoso), store.site_triples, count()
    pair.site.load(topics([1]))
    monkeypatch.setattr(store, "site_triples", lambda *given: (next(calls), site_triples(*given))[1])
    watched = ExternalStore(pair.client)
    with SiteDirectory(tmp_path).view() as view:
        assert [watched.progress(view).is_in_step for _ in range(3)] == [True] * 3
    assert next(calls) == 1


def with_files(tmp_path, virtuoso, monkeypatch):
    """A site of three files' worth, which its store has never been sent."""
    monkeypatch.setattr(files, "RECORDS_IN_A_FILE", 4)
    madsrdf.Site(tmp_path).load(topics(range(1, 11)))
    pair = Pair(tmp_path, virtuoso)
    run("sync", "--site", tmp_path, "--files", virtuoso.folder / tmp_path.name)
    return pair, virtuoso.folder / tmp_path.name


@needs_virtuoso
def test_a_sync_goes_on_from_files_once_the_stores_own_loader_has_them_all(tmp_path, virtuoso, monkeypatch):
    pair, folder = with_files(tmp_path, virtuoso, monkeypatch)
    assert "behind by 10 changes" in run("sync", "--check", "--site", tmp_path, status=1).stderr
    (folder / "00002.nq.gz").rename(folder / "kept")
    virtuoso.load_files(folder.name, pair.client.graph)
    pair.site.load(topics([9], "Second"), force=True)
    assert "only 2 of the 3 files" in run("sync", "--site", tmp_path, status=1).stderr
    (folder / "kept").rename(folder / "00002.nq.gz")
    virtuoso.load_files(folder.name, pair.client.graph)
    assert "after 1 change." in run("sync", "--site", tmp_path).stderr
    pair.assert_in_step()
    assert "is in step" in run("sync", "--check", "--site", tmp_path).stderr


@needs_virtuoso
@pytest.mark.parametrize("mistake", ["twice", "not empty"])
def test_files_that_would_double_blank_nodes_are_not_believed(tmp_path, virtuoso, monkeypatch, mistake):
    pair, folder = with_files(tmp_path, virtuoso, monkeypatch)
    if mistake == "twice":
        (folder / "again.nq.gz").write_bytes((folder / "00001.nq.gz").read_bytes())
    else:
        run("sync", "--site", tmp_path)
    virtuoso.load_files(folder.name, pair.client.graph)
    assert "clear the graphs" in run("sync", "--site", tmp_path, status=1).stderr
    run("sync", "--check", "--site", tmp_path, status=1)


@needs_virtuoso
def test_an_undo_and_an_erasure_reach_the_store(tmp_path, virtuoso):
    pair = Pair(tmp_path, virtuoso)
    pair.site.load(topics(range(1, 3)))
    pair.site.load(topics(range(2, 5), "Second"))
    run("undo", "--site", tmp_path)
    pair.assert_in_step()
    pair.site.load(topics([3]))
    pair.assert_in_step()
    run("erase", "t1", "t2", "t3", "--yes", "--site", tmp_path)
    pair.assert_in_step()
