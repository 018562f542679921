import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from madsrdf import Site, SiteError
from madsrdf.site.directory import SiteDirectory
from tests.records import authority, stream
from tests.site.sites import COMMAND, labels, rows, saved, site_of_topics, topics, whole_dump

pytestmark = pytest.mark.needs("posix")

RUNS = 8
UPDATE = [authority("t1", "150   $aRenamed"), authority("t2", status="d"), authority("new", "150   $aNew")]


@pytest.fixture
def site(tmp_path):
    return site_of_topics(tmp_path, 7)


def assert_tidy(site):
    named = {name for (name,) in rows(site, "SELECT value FROM meta WHERE name LIKE '%snapshot' AND value != ''")}
    assert {path.name for path in (site.directory / "triples").iterdir()} == named
    assert not list(site.directory.glob("*.new"))


def state(site, is_first_load=False):
    """All that the site publishes, as the next command finds it; None if there is no site."""
    try:
        if is_first_load:  # it publishes before it builds its store
            SiteDirectory(site.directory).index()
        data = whole_dump(site)
    except SiteError as error:
        assert "is not a site" in str(error)
        return None
    assert rows(site, "PRAGMA integrity_check") == [("ok",)]
    assert_tidy(site)
    return data, (site.directory / "madsrdf.toml").read_text(), len(rows(site, "SELECT * FROM changes"))


def killed_runs(folder, *arguments):
    """Sites whose writer was killed, each found to be as it was before or as it is after."""
    before = state(Site(folder / "site"))
    killer = Path(__file__).with_name("killer.py")
    subprocess.run([sys.executable, killer, folder, str(RUNS), *arguments], check=True, timeout=600)
    after = state(Site(folder / "killed" / "never"))
    sites = [Site(path) for path in folder.glob("killed/[0-9]*")]
    assert before != after
    assert {state(site, before is None) for site in sites} == {before, after}
    return sites, after


def test_a_killed_load_is_all_or_nothing(site, tmp_path):
    update = saved(tmp_path / "update.mrk", *UPDATE)
    sites, after = killed_runs(tmp_path, "load", update)
    for killed in sites:
        killed.load(update)
        assert state(killed) == after


def test_a_killed_first_load_leaves_a_whole_site_or_none(tmp_path):
    records = saved(tmp_path / "topics.mrk", *topics(7))
    sites, after = killed_runs(tmp_path, "load", records, "--base-uri", "https://example.org")
    for killed in sites:
        killed.load(records, base_uri="https://example.org")
        assert state(killed) == after


def test_a_killed_change_of_base_uri_leaves_settings_and_triples_agreeing(site, tmp_path):
    _, (data, settings, _) = killed_runs(tmp_path, "rebuild", "--base-uri", "https://example.org")
    assert b"localhost" not in data and 'base_uri = "https://example.org"' in settings


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.parametrize("stop", ["kill", "ctrl-c", "kill a worker"])
def test_a_stopped_load_leaves_no_workers_and_no_trace(site, stop):
    before = state(site)
    command = [*COMMAND, "load", "-", "--workers", "2", "--site", site.directory]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True) as load:
        try:
            # Standard input stays open, so the load cannot finish before it is stopped.
            load.stdin.write("".join(topics(6000, "Other")).encode())
            load.stdin.flush()
            parent = psutil.Process(load.pid)
            workers = eventually(lambda: [child for child in parent.children() if "spawn_main" in str(child.cmdline())])
            children = parent.children()
            if stop == "ctrl-c":
                os.killpg(load.pid, signal.SIGINT)
            else:
                (parent if stop == "kill" else workers[0]).kill()
            errors = load.communicate(timeout=120)[1].decode()
        finally:
            load.kill()
    eventually(lambda: all(map(has_ended, children)))
    assert state(site) == before
    if stop != "kill":
        assert load.returncode == 1 and "Traceback" not in errors
        assert ("Aborted" if stop == "ctrl-c" else "a worker process died") in errors


def load_with_little_room(path, site, kilobytes):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (kilobytes * 1024,) * 2)

    command = [*COMMAND, "load", path, "--workers", "1", "--site", site.directory]
    result = subprocess.run(command, preexec_fn=limit, capture_output=True, text=True, timeout=300)
    assert result.returncode == 1
    assert str(site.directory) in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize("kilobytes", [0, 40, 300, 900])
def test_a_full_disk_leaves_the_site_as_it_was(site, tmp_path, kilobytes):
    before = state(site)
    records = saved(tmp_path / "more.mrk", *topics(450, "Other"))
    load_with_little_room(records, site, kilobytes)
    assert state(site) == before
    site.load(stream(*UPDATE))
    assert labels(site)["authorities/local/new"] == "New"


@pytest.mark.parametrize("kilobytes", [40, 900])
def test_a_full_disk_leaves_nothing_of_a_first_load(tmp_path, kilobytes):
    load_with_little_room(saved(tmp_path / "more.mrk", *topics(450)), Site(tmp_path / "site"), kilobytes)
    assert not (tmp_path / "site").exists()
