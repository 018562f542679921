"""No change of settings or conventions publishes more than before in silence."""

import pytest

from madsrdf import Site, create_app
from madsrdf.errors import SiteError
from tests.records import authority, stream
from tests.site.sites import dump, run

PERSON = authority("p1", "100 1 $aClare, John", "375   $aMales", "670   $aPoems$9Secret")
WITHHOLD = 'withhold = ["9XX", "375"]\n'
SETTINGS = 'base_uri = "http://localhost:8000"\nembedded_store = false\n# What is ours alone\n' + WITHHOLD


@pytest.fixture
def site(tmp_path):
    (tmp_path / "madsrdf.toml").write_text(SETTINGS)
    Site(tmp_path).load(stream(PERSON))
    return Site(tmp_path)


@pytest.mark.parametrize("left", [b"", b" \r\n", b"# Ours\n", b"\0" * 80, b"\xef\xbb\xbf", b"\xff\xfe"])
def test_an_emptied_file_is_refused_by_commands_and_the_server(site, left):
    (site.directory / "madsrdf.toml").write_bytes(left)
    for command in (["dump"], ["rebuild"], ["check"], ["load", "-"], ["publish", site.directory / "out"]):
        result = run(*command, "--site", site.directory, input=PERSON, status=1)
        assert "madsrdf.toml" in result.stderr and not result.stdout
    with pytest.raises(SiteError, match=r"madsrdf\.toml"):
        create_app(site.directory)


def test_a_file_cut_anywhere_is_refused_and_the_site_is_as_it_was(site):
    path = site.directory / "madsrdf.toml"
    for cut in range(len(SETTINGS) - 1):
        path.write_text(SETTINGS[:cut])
        with pytest.raises(SiteError, match=r"madsrdf\.toml"):
            dump(site)
    path.write_text(SETTINGS.removesuffix(WITHHOLD))
    assert f"Put back {WITHHOLD.strip()}" in run("rebuild", "--site", site.directory, status=1).stderr
    path.write_text(SETTINGS)
    assert b"Clare" in dump(site) and b"Males" not in dump(site)


def test_the_server_says_when_it_publishes_more(site, caplog):
    (site.directory / "madsrdf.toml").write_text(SETTINGS.replace(', "375"', ""))
    create_app(site.directory)
    assert "no longer covers 375" in caplog.text and b"Males" in dump(site)


def test_an_empty_file_before_the_first_load_is_filled_in(tmp_path):
    (tmp_path / "madsrdf.toml").touch()
    Site(tmp_path).load(stream(PERSON))
    assert b"Clare" in dump(Site(tmp_path))


@pytest.mark.parametrize("left", [None, "", 'name = "Ours"\nprivate_subfields = "9"'])
def test_a_convention_that_is_deleted_emptied_or_cut_is_told(site, left):
    (path := site.directory / "conventions/ours.toml").parent.mkdir()
    path.write_text('name = "Ours"\nprivate_subfields = "9"\n[authority]\ntold_by = [{"001" = "^p"}]\n')
    assert "Secret" not in run("dump", "--site", site.directory).stdout
    path.unlink() if left is None else path.write_text(left)
    told = run("dump", "--site", site.directory).stderr
    assert 'The convention "ours"' in told and "so more may be published" in told
