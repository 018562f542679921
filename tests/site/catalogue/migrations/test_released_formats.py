"""A site stored by each released format version must open, whole. `make_format_1.py` says what the archive holds."""

import csv
import io
import json
import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

import madsrdf
from madsrdf import create_app
from madsrdf.site.catalogue import compression, migrations
from madsrdf.site.catalogue.database import FORMAT_VERSION
from madsrdf.site.summary import Reporter
from madsrdf.site.upgrading import upgrade
from madsrdf.web.routes import feed
from tests.linking.library import Library
from tests.records import authority, stream
from tests.site.catalogue.migrations import make_format_1
from tests.site.sites import rows, run, saved, whole_dump

HERE = Path(__file__).parent


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.setattr(compression, "RECORDS_TO_TRAIN_ON", 10)
    with zipfile.ZipFile(HERE / "format-1.zip") as archive:
        archive.extractall(tmp_path)
    return madsrdf.Site(tmp_path / "site")


# What format 1's release said, and what is right. It gave a field the heading for a variant without anyone's word.
CORRECTIONS = {
    b"linked,,Astronomy--": b"linked,partial: subdivisions are the bib's own,Astronomy--",
    b"linked,partial: subdivisions are the bib's own,Sluices--": (
        b"inconsistent,doubtful: the text is another heading,Water gates--"
    ),
    b"$aSluices$xRepair": b"$aWater gates$xRepair",
}


def comparable(files):
    """Without what later releases add or spell otherwise: a CSV's last columns, an export's numbers, 008/17."""
    export = re.sub(rb"\$0[^$\r\n]*|[\r\\ ]", b"", files["export.mrk"])
    log = [row[:8] for row in csv.reader(io.StringIO(files["log.csv"].decode()))]
    files = files | {"check.csv": [row[:6] for row in csv.reader(io.StringIO(files["check.csv"].decode()))]}
    files = files | {"dump.xml": re.sub(rb' subdivision="\w"', b"", files["dump.xml"])}
    # What is no LCCN was published as one.
    dumps = {
        name: {re.sub(rb"(_:b\w{24})\w+", rb"\1", line) for line in files[name].splitlines() if b"zz 0" not in line}
        for name in ("dump.nt", "dump.xml")
    }
    feed, health = json.loads(files["feed.json"])["orderedItems"], sorted(json.loads(files["health.json"]))
    suggested = json.loads(files["suggest.json"])
    for hit in suggested["hits"]:
        hit["more"] = {key: hit["more"][key] for key in ("rdftypes", "variantLabels", "marcKeys")}
    files = files | {"suggest.json": suggested}
    return files | dumps | {"export.mrk": export, "log.csv": log, "feed.json": feed, "health.json": health}


def assert_publishes(directory, as_released):
    """Later releases say more of each record, and so add to the dumps and to the change feed."""
    now = comparable(make_format_1.published(directory))
    now |= {name: now[name] & as_released[name] for name in ("dump.nt", "dump.xml")}
    now["feed.json"] = now["feed.json"][: len(as_released["feed.json"])]
    now["health.json"] = [key for key in now["health.json"] if key in as_released["health.json"]]
    assert now == as_released


@pytest.fixture
def archived(site):
    return {path.name: path.read_bytes() for path in site.directory.with_name("published").iterdir()}


@pytest.fixture
def as_released(archived):
    files = dict(archived)
    for name in ("report.csv", "export.mrk"):
        for wrong, right in CORRECTIONS.items():
            files[name] = files[name].replace(wrong, right)
    return comparable(files)


def version(site):
    [(found,)] = rows(site, "PRAGMA user_version")
    return found


def test_the_archive_has_every_kind_of_decision(archived):
    report, log = (list(csv.DictReader(io.StringIO(archived[name].decode()))) for name in ("report.csv", "log.csv"))
    assert {row["reason"] for row in report} >= {
        *("unlinked by hand", "broken link removed", "field was removed", "field's text changed"),
        *("authority's heading changed", "doubtful: the text is another heading", "wrong kind of heading"),
        *("no $0; no such heading", "no such number", "partial: subdivisions are the bib's own"),
    }
    assert {row["action"] for row in log} == {"link", "unlink", "update"}
    assert {row["origin"] for row in log} == {"command line", "browser at 192.0.2.7"}


def test_format_1_publishes_what_it_did(site, as_released):
    assert version(site) == 1
    assert f"from format 1 to {FORMAT_VERSION}" in run("query", "ASK {}", "--site", site.directory).stderr
    assert_publishes(site.directory, as_released)
    assert whole_dump(site)
    assert rows(site, "SELECT count(*) > 50 FROM sources WHERE dictionary") == [(1,)]
    assert run("query", "ASK {}", "--site", site.directory).stderr == ""


def test_a_page_of_the_feed_that_was_full_stays_as_it_was(site, archived, monkeypatch):
    released = json.loads(archived["feed.json"])
    monkeypatch.setattr(feed, "PAGE_SIZE", len(released["orderedItems"]))
    get = create_app(site.directory).test_client().get
    full, following = (get(f"/activitystreams/feed/{number}").json for number in (1, 2))
    assert (full.keys() - {"next"}, full["orderedItems"]) == (released.keys(), released["orderedItems"])
    assert following["totalItems"] == len(following["orderedItems"])


def test_an_upgraded_site_has_collections(site):
    get = create_app(site.directory).test_client().get
    assert get("/suggest2?q=marsh&memberOf=AuthorizedHeadings").json["hits"]


def test_decisions_outlast_a_rebuild_and_a_load(site, as_released):
    site.rebuild()
    assert_publishes(site.directory, as_released)
    summary = site.load(stream(authority("p8", "100 1 $aMarsh, Ida,$d1980-", "400 1 $aMarsh, I. M.")))
    assert (summary.changed, summary.linked) == (1, 0)
    assert make_format_1.published(site.directory)["report.csv"] == as_released["report.csv"]


def test_format_1s_decisions_can_be_undone_and_its_unseen_matches_reviewed(site):
    library = Library(site.directory)
    assert "plain" in [row["bib"] for row in library.table("review")]
    for field in ("700/1", "700/2"):
        library.links("undo", "by-hand", field)
    assert [state[:2] for state in library.states("by-hand").values()] == [("unlinked", ""), ("linked", "p8")]
    assert any(line.startswith("700 1 $aMarsh, I.,$eeditor") for line in library.fields())


def layout(site):
    tables = [name for (name,) in rows(site, "SELECT name FROM sqlite_master WHERE type = 'table'")]
    indexes = rows(site, "SELECT name, tbl_name FROM sqlite_master WHERE type = 'index'")
    return (
        {name: rows(site, f"PRAGMA table_info({name})") for name in tables},
        {index: rows(site, f"PRAGMA index_xinfo({index[0]})") for index in indexes},
    )


def test_an_upgraded_catalogue_has_the_tables_of_a_new_one(site, tmp_path):
    new = madsrdf.Site(tmp_path / "new")
    new.load(stream(authority("t1", "150   $aOwls")))
    assert "Upgraded" in run("upgrade", "--site", site.directory).stderr
    assert layout(site) == layout(new)
    assert "is up to date" in run("upgrade", "--site", site.directory).stderr


def test_a_dry_run_and_a_backup_leave_the_format_alone(site, tmp_path, as_released):
    more = saved(tmp_path / "more.mrk", authority("new", "150   $aOwls"))
    assert "1 added" in run("load", more, "--dry-run", "--site", site.directory).stderr
    assert "Would update" in run("links", "update", "--dry-run", "--site", site.directory).stderr
    run("backup", tmp_path / "copy", "--site", site.directory)
    assert version(site) == version(madsrdf.Site(tmp_path / "copy")) == 1
    assert_publishes(tmp_path / "copy", as_released)


def test_a_replica_says_what_to_run(site, as_released):
    settings = site.directory / "madsrdf.toml"
    settings.write_text("read_only = true\n" + settings.read_text("utf-8"), "utf-8")
    with pytest.raises(madsrdf.SiteError, match=r"read-only copy in format 1.*run: madsrdf upgrade --site"):
        madsrdf.create_app(site.directory)
    assert version(site) == 1
    run("upgrade", "--site", site.directory)
    assert_publishes(site.directory, as_released)


@pytest.mark.parametrize("command", ["dump", "upgrade"])
def test_a_folder_that_cannot_be_written_says_what_to_run(site, monkeypatch, command):
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
    assert "as a user who may write there" in run(command, "--site", site.directory, status=1).stderr
    assert version(site) == 1


@pytest.mark.parametrize(
    ("damage", "cause"),
    [("UPDATE links SET state = 'odd'", 'no state "odd"'), ("DELETE FROM drafts WHERE record = 3", "is damaged")],
)
def test_a_catalogue_that_cannot_be_upgraded_whole_is_left_as_it_was(site, damage, cause):
    with closing(sqlite3.connect(site.directory / "catalogue.sqlite", isolation_level=None)) as database:
        database.execute(damage)
    before = layout(site)
    assert cause in run("upgrade", "--site", site.directory, status=1).stderr
    assert (version(site), layout(site)) == (1, before)


def test_no_room_to_shrink_in_costs_only_the_room(site, as_released, monkeypatch):
    def no_room(database):
        raise sqlite3.OperationalError("database or disk is full")

    monkeypatch.setattr(migrations, "shrink", no_room)
    assert "could not be made smaller" in run("upgrade", "--site", site.directory).stderr
    assert_publishes(site.directory, as_released)


@pytest.mark.needs("posix")
def test_an_upgrade_survives_a_kill_at_any_point(site, as_released, tmp_path):
    def upgraded(step):
        copy = madsrdf.Site(shutil.copytree(site.directory, tmp_path / f"killed-{step}"))
        command = [sys.executable, HERE / "killed_upgrade.py", copy.directory, str(step)]
        return copy, subprocess.run(command, capture_output=True, text=True, timeout=120)

    vacuum, last = map(int, upgraded(0)[1].stdout.split())
    versions = set()
    for step in {*range(1, last, last // 8), *range(vacuum - 120, vacuum + 2, 30), last}:
        killed, result = upgraded(step)
        assert result.returncode == -signal.SIGKILL
        assert rows(killed, "PRAGMA integrity_check") == [("ok",)]
        versions.add(version(killed))
        upgrade(killed.directory, Reporter())
        assert rows(killed, "PRAGMA freelist_count") == [(0,)]
        assert_publishes(killed.directory, as_released)
    assert versions == {1, FORMAT_VERSION}
