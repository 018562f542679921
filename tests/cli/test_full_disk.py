"""What a command says when the disk of one of its files is full."""

import os
import subprocess
import tempfile

import pytest

from madsrdf import Site
from tests.records import authority, stream
from tests.site.remote.servers import Catalogue, serving
from tests.site.sites import COMMAND, dump, run, topics

pytestmark = pytest.mark.needs("glibc")

FULL, NO_SPACE = "/dev/full", "No space left on device"
ODD = [authority(f"o{number}", f"150   $aOdd {number} {{nothing}}") for number in range(150)]
HEADLESS = [authority(f"h{number}", "667   $aNo heading") for number in range(150)]


@pytest.fixture
def site(tmp_path):
    (tmp_path / "madsrdf.toml").write_text("embedded_store = false")
    Site(tmp_path).load(stream(*topics(3)))
    return Site(tmp_path)


def load(site, records, *arguments, status):
    return run("load", "-", "--site", site.directory, "--workers", 1, *arguments, input="".join(records), status=status)


@pytest.mark.parametrize("count", [1, 150])
def test_a_load_stands_and_says_so_without_its_warnings_file(site, count):
    told = load(site, ODD[:count], "--warnings", FULL, status=0).stderr
    assert f"{FULL}: {NO_SPACE}, so it does not list every warning" in told and f" {count} added" in told
    assert b"Odd 0" in dump(site)


def test_rejects_that_cannot_be_kept_stop_the_load_and_are_named(site):
    told = load(site, [*ODD[:1], *HEADLESS], "--rejects", FULL, status=1).stderr
    assert f"{FULL}: {NO_SPACE}; the site is as it was" in told and b"Odd" not in dump(site)
    assert f"{FULL}: {NO_SPACE}" in run("convert", "-", "--rejects", FULL, input=HEADLESS[0], status=1).stderr


@pytest.mark.parametrize("count", [1, 150])
def test_the_temporary_folder_is_named_when_it_is_that_which_is_full(site, monkeypatch, count):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: open(FULL, "r+b"))  # noqa: SIM115
    told = load(site, HEADLESS[:count], "--rejects", site.directory / "rejects", status=1).stderr
    assert f"{tempfile.gettempdir()}: {NO_SPACE}" in told
    with serving(Catalogue(topics(3))) as source:
        told = run("harvest", source.url, "--site", site.directory, "--dry-run", status=1).stderr
    assert f"Error: {tempfile.gettempdir()}: " in told


def test_an_output_file_is_named(site):
    for command in (["dump", "--site", site.directory], ["convert", "-"]):
        assert run(*command, "-o", FULL, input=topics(1)[0], status=1).stderr == f"Error: {FULL}: {NO_SPACE}\n"


@pytest.mark.parametrize(("command", "status"), [(["dump"], 1), (["load", "-", "--json"], 0)])
def test_standard_output_is_named_and_fails_no_load_that_was_made(site, command, status):
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    with open(FULL, "wb") as full:
        done = subprocess.run(
            [*COMMAND, *command, "--site", site.directory],
            input=ODD[0], stdout=full, stderr=subprocess.PIPE, text=True, env=buffered,
        )  # fmt: skip
    assert done.returncode == status and f"standard output: {NO_SPACE}" in done.stderr.splitlines()[-1]
