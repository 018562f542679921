import gzip
import json
import re
import subprocess
import threading
from datetime import datetime

import pytest

from madsrdf import Site
from madsrdf.marc import reading
from madsrdf.marc.formats import marcxml
from tests.corpus import CORPUS, needs_corpus
from tests.records import authority, bib, stream
from tests.server import running_server
from tests.site.remote.servers import DC, LONG_AGO, MARC, Catalogue, serving
from tests.site.sites import COMMAND, dump, labels, rows, run, tables, topics

ALL = {f"authorities/local/t{number}": f"Topic {number}" for number in range(5)}


@pytest.fixture
def catalogue():
    return Catalogue(topics(5))


@pytest.fixture
def source(catalogue):
    with serving(catalogue) as served:
        yield served


def harvest(source, site, *arguments, status=0, path="/oai"):
    source.asked.clear()
    return run("harvest", source.url + path, "--site", site.directory, "--workers", 1, *arguments, status=status)


def lists(source):
    return [arguments for _, arguments in source.asked if arguments["verb"] == "ListRecords"]


def on_page(source, number, change, times=99):
    """Changes the first answers that have a page's first record."""
    left = iter(range(times))

    def meddle(path, arguments, answer):
        is_page = f"oai:library:{2 * number - 2}<".encode() in answer[2]
        return change(answer[2]) if is_page and next(left, None) is not None else answer

    source.meddle = meddle


def leave_alone(source):
    source.meddle = lambda path, arguments, answer: answer


def error(code, status=200):
    body = f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><error code="{code}">No.</error></OAI-PMH>'
    return status, {}, body.encode()


def deprecated(site):
    return [path for (path,) in rows(site, "SELECT path FROM records WHERE is_deprecated")]


def test_a_harvest_takes_every_page_and_the_next_takes_the_changes(catalogue, source, site):
    summary = json.loads(harvest(source, site, "--json").stdout)
    assert (summary["added"], labels(site), len(lists(source))) == (5, ALL, 3)
    assert source.headers[0]["User-Agent"].startswith("madsrdf/")
    catalogue.put(3, authority("t3", "150   $aRenamed"))
    catalogue.put(4, None)
    assert "Read 2 records: 0 added, 2 changed" in harvest(source, site).stderr
    assert labels(site)["authorities/local/t3"] == "Renamed"
    assert deprecated(site) == ["authorities/local/t4"]
    assert [path for path in (site.directory / "fetched").iterdir() if path.suffix != ".lock"] == []


@pytest.mark.parametrize(
    ("granularity", "since"),
    [
        ("YYYY-MM-DDThh:mm:ssZ", "2021-02-03T04:05:06Z"),
        ("YYYY-MM-DDThh:mm:ss", "2021-02-03T04:05:06Z"),
        ("YYYY-MM-DD", "2021-02-03"),
    ],
)
def test_the_next_harvest_is_from_the_servers_clock_at_the_start(catalogue, source, site, granularity, since):
    def set_clock(path, arguments, answer):
        time = b"2021-02-03T05:05:06+01:00" if arguments["verb"] == "Identify" else b"2021-02-09T00:00:00Z"
        return 200, {}, re.sub(rb"(?<=<responseDate>)[^<]+", time, answer[2])

    catalogue.granularity, source.meddle = granularity, set_clock
    harvest(source, site)
    assert "Read 0 records" in harvest(source, site).stderr
    assert lists(source)[0]["from"] == since


def test_a_restored_backup_asks_from_its_own_position(catalogue, source, site, tmp_path):
    source.meddle = lambda path, arguments, answer: (200, {}, re.sub(rb"(?<=<responseDate>)\d+", b"2021", answer[2]))
    harvest(source, site)
    run("backup", tmp_path / "backup", "--site", site.directory)
    leave_alone(source)
    catalogue.put(3, authority("t3", "150   $aRenamed"), datetime(2023, 1, 1))
    harvest(source, site)
    harvest(source, restored := Site(tmp_path / "backup"))
    assert labels(restored)["authorities/local/t3"] == "Renamed"


def test_a_later_from_does_not_move_the_position_over_a_gap(source, site):
    source.meddle = lambda path, arguments, answer: (200, {}, re.sub(rb"(?<=<responseDate>)\d+", b"2021", answer[2]))
    harvest(source, site)
    leave_alone(source)
    harvest(source, site, "--from", "2024-01-01")
    harvest(source, site)
    assert lists(source)[0]["from"].startswith("2021")


@pytest.mark.parametrize(
    ("formats", "prefix"),
    [
        ([DC, ("marcxml", MARC[0], f"{MARC[1]} {MARC[0]}")], "marcxml"),
        ([("unimarc", *MARC), ("marc21_withholdings", *MARC), ("marc21", *MARC)], "marc21"),
        ([DC, ("slim", MARC[1], MARC[0])], "slim"),
    ],
)
def test_the_prefix_for_marcxml_is_found(catalogue, source, site, formats, prefix):
    catalogue.formats = formats
    harvest(source, site)
    assert lists(source)[0]["metadataPrefix"] == prefix


def test_a_repository_without_marc_is_refused_and_leaves_no_site(catalogue, source, site):
    catalogue.formats = [DC]
    assert f"{source.url}/oai offers oai_dc" in harvest(source, site, status=1).stderr
    assert not site.directory.exists()


def test_each_set_has_its_own_position_and_a_wrong_one_lists_the_others(catalogue, source, site):
    for number, name in enumerate(("names", "places")):
        catalogue.put(number, topics(2)[number], LONG_AGO, [name])
    assert "include names, places" in harvest(source, site, "--set", "nmes", status=1).stderr
    for name in ("names", "places"):
        assert "1 added" in harvest(source, site, "--set", name).stderr


def test_a_deletion_never_strays_to_another_record_with_its_number(site):
    site.load(stream(authority("7", "150   $aOur own")))
    authorities, bibs = Catalogue(topics(2)), Catalogue([bib("b0", "245 10$aTitle")])
    bibs.put(1, None)
    bibs.put(7, None)
    with serving(lambda path, arguments: (bibs if "biblio" in path else authorities)(path, arguments)) as source:
        harvest(source, site, path="/oai/authority")
        harvest(source, site, path="/oai/biblio")
        assert deprecated(site) == []
        bibs.put(0, None)
        harvest(source, site, path="/oai/biblio")
    assert deprecated(site) == ["bibs/b0"]


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        (lambda body: (200, {}, body[: body.index(b"</record>") + 9]), "its XML breaks off"),
        (lambda body: (200, {"Content-Length": len(body)}, body[:200]), "its answer breaks off"),
        (lambda body: (200, {}, b"<html>Sign in</html>"), "its answer is not OAI-PMH but a web page"),
        (lambda body: (200, {}, b""), "its answer is empty"),
        (lambda body: (200, {"Content-Encoding": "gzip"}, gzip.compress(body)[:-30]), "its answer breaks off"),
        (lambda body: (500, {}, b""), "it answered HTTP 500 Internal Server Error"),
        (lambda body: (403, {}, b""), "it answered HTTP 403 Forbidden"),
        (lambda body: (503, {"Retry-After": 86400}, b""), "it answered HTTP 503 Service Unavailable, and asks"),
    ],
)
def test_a_broken_page_changes_nothing_and_the_next_run_goes_on_from_it(source, site, broken, cause):
    on_page(source, 2, broken)
    message = harvest(source, site, path="/oai?apikey=SECRET", status=1).stderr
    assert f"Error: {source.url}/oai, page 2: {cause}" in message
    assert "SECRET" not in message
    assert not (site.directory / "catalogue.sqlite").exists()
    leave_alone(source)
    harvest(source, site, path="/oai?apikey=SECRET")
    assert [(asked["apikey"], "resumptionToken" in asked) for asked in lists(source)] == [("SECRET", True)] * 2
    assert labels(site) == ALL


@pytest.mark.parametrize(
    ("headers", "seconds"),
    [
        ({"Retry-After": 7}, 7),
        ({"Date": "Mon, 01 Jan 2024 00:00:00 GMT", "Retry-After": "Mon, 01 Jan 2024 00:01:30 GMT"}, 90),
        ({"Retry-After": "soon"}, 2),
    ],
)
def test_a_busy_server_is_left_alone_for_as_long_as_it_asks(source, site, waits, headers, seconds):
    on_page(source, 2, lambda body: (503, headers, b""), times=1)
    harvest(source, site)
    assert (waits, labels(site)) == ([seconds], ALL)


def test_compressed_answers_and_a_redirect_within_the_server_are_taken(source, site):
    source.meddle = lambda path, arguments, answer: (200, {"Content-Encoding": "gzip"}, gzip.compress(answer[2]))
    harvest(source, site)
    source.meddle = lambda path, arguments, answer: (
        (302, {"Location": "/new?verb=Identify"}, b"") if (path, arguments["verb"]) == ("/oai", "Identify") else answer
    )
    harvest(source, site)
    assert (source.asked[1][0], labels(site)) == ("/new", ALL)


def test_a_redirect_to_another_server_is_not_followed(catalogue, source, site):
    with serving(catalogue) as other:
        source.meddle = lambda *_: (302, {"Location": other.url + "/oai"}, b"")
        assert f"it redirects to {other.url}/oai" in harvest(source, site, status=1).stderr
    assert other.asked == []


def test_a_page_with_a_damaged_record_is_loaded_but_asked_for_again(source, site):
    on_page(source, 2, lambda body: (200, {}, body.replace(b"Topic 2", b"Topic <2")))
    assert "--replace needs a complete harvest" in harvest(source, site, "--replace", status=1).stderr
    assert f"{source.url}/oai, page 2, record 1" in harvest(source, site, status=3).stderr
    assert len(labels(site)) == 4
    leave_alone(source)
    harvest(source, site)
    assert labels(site) == ALL


@pytest.mark.parametrize("refusal", [None, error("badResumptionToken", 400), error("noRecordsMatch"), (410, {}, b"")])
def test_a_killed_harvest_goes_on_or_begins_again_if_its_token_has_expired(source, site, refusal):
    reached, killed = threading.Event(), threading.Event()
    on_page(source, 3, lambda body: reached.set() or (killed.wait(60) and (500, {}, b"")))
    with subprocess.Popen([*COMMAND, "harvest", source.url + "/oai", "--site", site.directory]) as process:
        assert reached.wait(60)
        process.kill()
    killed.set()
    [journal] = [path for path in (site.directory / "fetched").iterdir() if not path.suffix]
    with journal.open("ab") as file:
        file.write(b"\0\0\1\0half a page")
    on_page(source, 3, lambda body: refusal, times=1 if refusal else 0)
    harvest(source, site)
    assert (len(lists(source)), labels(site)) == (4 if refusal else 1, ALL)


def test_pages_that_cannot_be_loaded_are_not_kept(source, site):
    def as_dublin_core(path, arguments, answer):
        return 200, {}, re.sub(rb"(?s)<metadata>.*?</metadata>", b"<metadata><dc/></metadata>", answer[2])

    source.meddle = as_dublin_core
    assert f"{source.url}/oai, page 1: " in harvest(source, site, status=1).stderr
    leave_alone(source)
    harvest(source, site)
    assert labels(site) == ALL


def test_a_list_that_never_ends_is_stopped(catalogue, source, site):
    first = catalogue("", {"verb": "ListRecords", "metadataPrefix": "marc21"})
    on_page(source, 2, lambda body: first)
    assert "page 2: it repeats an earlier page" in harvest(source, site, status=1).stderr


def test_replace_needs_a_full_and_complete_harvest(catalogue, source, site):
    catalogue.deletions = "no"
    harvest(source, site)
    del catalogue.items[4]
    assert "does not report deletions" in harvest(source, site).stderr
    for arguments in ((), ("--from", "2019-01-01"), ("--all", "--set", "names")):
        assert "Error: --replace" in harvest(source, site, "--replace", "--force", *arguments, status=1).stderr
    on_page(
        source, 1, lambda body: (200, {}, body.replace(b"<resumptionToken", b'<resumptionToken completeListSize="5"'))
    )
    assert "announced 5 records and sent 4" in harvest(source, site, "--replace", "--force", "--all", status=1).stderr
    assert deprecated(site) == []
    leave_alone(source)
    harvest(source, site, "--replace", "--force", "--all")
    assert deprecated(site) == ["authorities/local/t4"]


def test_a_dry_run_changes_nothing(catalogue, source, site):
    assert "5 added" in harvest(source, site, "--dry-run").stderr
    assert not site.directory.exists()
    harvest(source, site)
    before = tables(site)
    catalogue.put(4, None)
    assert "1 changed" in harvest(source, site, "--dry-run").stderr
    assert tables(site) == before


@pytest.mark.parametrize(
    "url", ["catalog.example.org/oai", "file:///oai", "http://", "http://127.0.0.1:port/", "http://[/"]
)
def test_what_is_no_web_address_is_refused(site, url):
    assert "is not a web address" in run("harvest", url, "--site", site.directory, status=1).stderr


def test_one_site_harvests_another(site, tmp_path):
    first = Site(tmp_path / "first")
    first.load(stream(*topics(5), bib("b1", "245 10$aTitle")))
    with running_server(first.directory, "--workers", 1) as url:
        run("harvest", url + "/oai", "--site", site.directory)
    assert dump(site) == dump(first)


@needs_corpus
def test_a_koha_library_harvested_is_the_same_as_loaded(site, tmp_path):
    raws = reading.records_in([CORPUS / "koha/authorities.mrc", CORPUS / "koha/bibs.mrc"])
    records = [marcxml.write(reading.parse(raw, [])) for raw in raws]
    (loaded := Site(tmp_path / "loaded")).load(CORPUS / "koha")
    with serving(Catalogue(records, page_size=100)) as source:
        harvest(source, site, status=3)  # two have no heading
    assert dump(site) == dump(loaded)
