import os
import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from madsrdf import Site, SiteError, create_app
from madsrdf.site import backup
from madsrdf.site.catalogue import database as catalogue
from madsrdf.site.export import dumps
from madsrdf.site.read.view import View
from tests.records import authority, stream
from tests.site.sites import dump, rows, run, site_of_topics, topics, whole_dump


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return site_of_topics(tmp_path_factory.mktemp("whole"), 12)


@pytest.fixture
def site(original, tmp_path):
    return Site(shutil.copytree(original.directory, tmp_path / "site"))


def zero_pages(site, *names):
    """The first page of each table or index."""
    [(size,)] = rows(site, "PRAGMA page_size")
    pages = dict(rows(site, "SELECT name, rootpage FROM sqlite_master"))
    with (site.directory / "catalogue.sqlite").open("r+b") as file:
        for name in names:
            file.seek((pages[name] - 1) * size)
            file.write(bytes(size))


def alter(site, statement):
    with closing(sqlite3.connect(site.directory / "catalogue.sqlite", isolation_level=None)) as database:
        database.execute(statement)


def make_read_only(monkeypatch, folder):
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK or not str(path).startswith(str(folder)))


def health(site):
    return create_app(site.directory).test_client().get("/health").status_code


@pytest.mark.parametrize(
    "command", ["dump", "check", "rebuild", "load -", "links auto", "links export -o bibs.mrk", "backup copy", "verify"]
)
def test_every_command_names_a_damaged_catalogue(site, command, monkeypatch):
    monkeypatch.chdir(site.directory.parent)
    zero_pages(site, "records", "descriptions", "sources")
    told = run(*command.split(), "--site", site.directory, status=1, input=topics(13)[12]).stderr
    assert "catalogue.sqlite is damaged" in told and "quality.sqlite" not in told
    assert not os.path.exists("copy")
    assert health(site) == 503


def test_an_unforeseen_error_is_put_down_to_damage_only_if_there_is_some(site, monkeypatch):
    monkeypatch.setattr(dumps, "dump", lambda *_: {}["row"])
    with pytest.raises(KeyError):
        run("dump", "--site", site.directory)
    zero_pages(site, "keys")
    assert "catalogue.sqlite is damaged" in run("dump", "--site", site.directory, status=1).stderr


def test_so_is_a_servers(site, original, monkeypatch):
    monkeypatch.setattr(View, "counts", lambda _: {}["row"])
    zero_pages(site, "keys")
    assert create_app(original.directory).test_client().get("/").status_code == 500
    assert create_app(site.directory).test_client().get("/").status_code == health(site) == 503


def test_a_download_that_meets_damage_is_refused_or_broken_off(site):
    zero_pages(site, "descriptions")
    with suppress(OSError):  # if the download had begun by then
        answer = create_app(site.directory).test_client().get("/dumps/all.nt.gz", buffered=True)
        assert answer.status_code == 503
    assert health(site) == 503


def test_a_site_is_whole_after_an_undo_and_an_erasure(site):
    site.load(stream(*topics(14, "Mistake")))
    for command in (["undo"], ["erase", "--yes", "t5"]):
        run(*command, "--site", site.directory)
        assert "is whole" in run("verify", "--site", site.directory).stderr


def test_the_api_raises_its_own_error(site):
    zero_pages(site, "descriptions")
    with pytest.raises(SiteError, match="is damaged"):
        dump(site)


@pytest.mark.parametrize("is_writable", [True, False])
def test_a_server_that_meets_damage_answers_503_and_is_no_longer_healthy(site, monkeypatch, is_writable):
    zero_pages(site, "descriptions")
    if not is_writable:
        make_read_only(monkeypatch, site.directory)
    client = create_app(site.directory).test_client()
    assert client.get("/health").status_code == 200
    for suffix, accept in (("nt", "*/*"), ("html", "text/html")):
        answer = client.get(f"/authorities/local/t1.{suffix}", headers={"Accept": accept})
        assert (answer.status_code, "is damaged" in answer.text) == (503, True)
    assert client.get("/health").status_code == 503
    assert (site.directory / "damaged.txt").exists() == is_writable


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM descriptions WHERE record = 4",
        "UPDATE descriptions SET triples = CAST(replace(triples, 'Topic 3', 'Topic 8') AS BLOB)",
        "DELETE FROM keys WHERE record = 4",
        "DELETE FROM names WHERE label = 'Topic 3'",
        "DELETE FROM bib_titles",
        "INSERT INTO name_words (name_words) VALUES ('delete-all')",
        "UPDATE counts SET count = count + 1",
    ],
)
def test_verify_finds_what_a_rebuild_mends(site, statement):
    alter(site, statement)
    assert "madsrdf rebuild" in run("verify", "--site", site.directory, status=1).stderr
    assert health(site) == 503
    run("rebuild", "--site", site.directory)
    assert "is whole" in run("verify", "--site", site.directory).stderr
    assert health(site) == 200


def test_a_lost_record_needs_a_backup(site, tmp_path):
    alter(site, "DELETE FROM sources WHERE record = 4")
    assert "Restore the site from a backup" in run("verify", "--site", site.directory, status=1).stderr
    assert "No backup was made" in run("backup", tmp_path / "copy", "--site", site.directory, status=1).stderr


def test_verify_reads_the_dumps_and_the_findings(site):
    assert create_app(site.directory).test_client().get("/dumps/all.nt.gz").data
    run("verify", "--site", site.directory)
    [kept] = site.directory.glob("dumps/*/*.gz")
    os.truncate(kept, 500)
    (site.directory / "quality.sqlite").write_bytes(b"not a database " * 100)
    told = run("verify", "--site", site.directory, status=1).stderr
    assert f"{kept.name} is damaged" in told and "quality.sqlite is damaged" in told


def test_a_read_only_site_is_backed_up_without_being_written_to(site, tmp_path, monkeypatch):
    (site.directory / "writer.lock").unlink(missing_ok=True)
    before = set(site.directory.rglob("*"))
    make_read_only(monkeypatch, site.directory)
    run("backup", tmp_path / "copy", "--site", site.directory)
    assert set(site.directory.rglob("*")) == before
    assert whole_dump(Site(tmp_path / "copy")) == dump(site)


@pytest.mark.parametrize("is_killed", [False, True])
def test_a_failed_backup_does_not_block_the_next(site, tmp_path, monkeypatch, is_killed):
    def full_disk(_):
        if is_killed:
            shutil.copytree(tmp_path / "copy", tmp_path / "killed")
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(backup, "sync_folder", full_disk)
        assert "No space left" in run("backup", tmp_path / "copy", "--site", site.directory, status=1).stderr
    target = tmp_path / ("killed" if is_killed else "copy")
    assert target.exists() == is_killed
    run("backup", target, "--site", site.directory)
    run("verify", "--site", target)
    assert "is in use" in run("backup", target, "--site", site.directory, status=1).stderr


def test_a_load_is_in_the_catalogues_own_file_though_a_server_has_it_open(site, tmp_path):
    client = create_app(site.directory).test_client()
    client.get("/health")
    site.load(stream(authority("new", "150   $aNew")))
    (copy := tmp_path / "copy").mkdir()
    shutil.copy(site.directory / "catalogue.sqlite", copy)
    assert rows(Site(copy), "SELECT label FROM records WHERE control = 'new'") == [("New",)]


@pytest.fixture
def with_a_log(site, tmp_path):
    """A copy whose last load is only in its write-ahead log, as a long reader leaves it."""
    with closing(sqlite3.connect(site.directory / "catalogue.sqlite", isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM meta").fetchall()
        site.load(stream(authority("new", "150   $aNew")))
        ignored = shutil.ignore_patterns("*-shm")
        return Site(shutil.copytree(site.directory, tmp_path / "copy", ignore=ignored))


def test_a_read_only_copy_has_the_load_that_is_in_its_log(with_a_log, monkeypatch):
    make_read_only(monkeypatch, with_a_log.directory)
    assert b"local/new" in dump(with_a_log)


@pytest.mark.needs("posix")
def test_a_log_that_cannot_be_read_is_refused(with_a_log, monkeypatch):
    # Root can write anywhere, but nobody can make the log's index here.
    (with_a_log.directory / "catalogue.sqlite-shm").symlink_to("nowhere/index")
    make_read_only(monkeypatch, with_a_log.directory)
    with pytest.raises(SiteError, match=r"catalogue\.sqlite-wal may hold the last load"):
        create_app(with_a_log.directory)


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"\\server\share\our site\c"), "file:////server/share/our%20site/c?mode=rw"),
        (PureWindowsPath(r"C:\site\c"), "file:///C:/site/c?mode=rw"),
        (PurePosixPath("/a?b/c"), "file:///a%3Fb/c?mode=rw"),
    ],
)
def test_sqlite_is_given_no_host_for_a_windows_share(path, uri):
    assert catalogue.uri_of(path, "mode=rw") == uri
