import csv
import io
import time
from collections import Counter

import pytest
from lxml import html

from madsrdf.site.quality import keeping
from madsrdf.web.routes import quality
from tests.corpus import CORPUS, needs_corpus
from tests.records import authority, stream
from tests.site.sites import run
from tests.web.library import client_of, loaded

SOURCE = "670   $aA source"
RECORDS = [
    *(authority(f"t{number}", f"150   $aTopic {number}", "550   $aNowhere") for number in range(5)),
    authority("007", "003 XX-Lib", "010   $an  99000001", "046   $f<b>soon</b>", "100 1 $a=Poe, Åsa", SOURCE),
    authority("p2", "100 1 $aRoe, Eve", "374   $aspies", "375   $aUnknown$sa secret", SOURCE),
]


@pytest.fixture
def site(tmp_path):
    return loaded(tmp_path, *RECORDS)


def page(client, path):
    response = client.get(path)
    assert response.status_code == 200
    return html.fromstring(response.text)


def words(element):
    return " ".join(element.text_content().split())


def figures(client):
    rows = page(client, "/quality").xpath("//*[@data-rule]")
    return {row.get("data-rule"): int(words(row.find_class("number")[0]).replace(",", "")) for row in rows}


def rows_in(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def add_setting(site, line):
    path = site.directory / "madsrdf.toml"
    path.write_text(f"{line}\n{path.read_text('utf-8')}", "utf-8")


def test_the_page_counts_by_rule_and_says_how_each_load_changed_that(site):
    client = client_of(site)
    assert figures(client) == {"invalid-date": 2, "blind-reference": 5, "rda-capital": 1}
    site.load(stream(authority("n", "150   $aNowhere")))
    overview = page(client, "/quality")
    assert words(overview.xpath("//*[@data-rule='blind-reference']")[0]).endswith("5 fewer")
    loads = [[words(cell) for cell in row.xpath("td")] for row in overview.xpath("//tbody/tr")]
    assert loads == [["8", "2", "0", "1"], ["7", "2", "5", "1"]]
    assert "the 8 live authority records that the site had after the load of" in words(overview)


def test_the_records_of_a_rule_are_paged(site, monkeypatch):
    monkeypatch.setattr(quality, "PAGE_SIZE", 2)
    client, pages, following = client_of(site), [], ["/quality/blind-reference"]
    while following:
        shown = page(client, following[0])
        pages.append([words(link)[-1] for link in shown.find_class("findings")[0].xpath(".//a")])
        following = shown.xpath("//a[@rel='next']/@href")
    assert pages == [["0", "1"], ["2", "3"], ["4"]]
    assert "The list ends on page 3" in words(page(client, "/quality/blind-reference?page=9"))
    assert '"<b>soon</b>" is not a date' in words(page(client, "/quality/invalid-date"))


def test_the_csv_has_the_records_own_numbers_and_no_formula(site):
    response = client_of(site).get("/quality.csv?rule=error")
    assert response.data.startswith(b"\xef\xbb\xbf")
    first, second = rows_in(response.text)
    assert [first[name] for name in ("heading", "control_number", "agency", "lccn")] == [
        *("'=Poe, Åsa", "007", "XX-Lib", "n99000001")
    ]
    assert second["field"] == "375 $s"


def test_skipped_rules_are_in_no_figure_list_or_file(site):
    add_setting(site, 'skip_checks = ["rda-*", "blind-reference"]')
    client = client_of(site)
    assert figures(client) == {"invalid-date": 2}
    assert {row["rule"] for row in rows_in(client.get("/quality.csv").text)} == {"invalid-date"}
    for path in ("/quality/blind-reference", "/quality/absent", "/quality.csv?rule=practice"):
        assert client.get(path).status_code == 404


@pytest.mark.parametrize("withhold", ['["9XX", "374", "375"]', '["9XX", "374$a", "375$s"]'])
def test_findings_in_withheld_fields_are_counted_and_never_shown(site, withhold):
    add_setting(site, f"withhold = {withhold}")
    client = client_of(site)
    assert figures(client) == {"invalid-date": 2, "blind-reference": 5, "rda-capital": 1}
    for path in ("/quality", "/quality/invalid-date", "/quality/rda-capital", "/quality.csv"):
        assert not any(text in client.get(path).text for text in ("spies", "a secret", "Roe, Eve", "375 $s")), path
    assert "1 finding in fields that the site withholds" in words(page(client, "/quality/rda-capital"))
    assert "a secret" in run("check", "--site", site.directory, "--to", "csv").stdout


def test_a_large_site_is_checked_in_the_background_and_shows_nothing_from_before_it_withheld(site, monkeypatch):
    monkeypatch.setattr(keeping, "SMALL_SITE", 0)
    add_setting(site, 'withhold = ["9XX", "375"]')
    client = client_of(site)
    first = client.get("/quality/invalid-date")
    assert ("A check is running" in first.text, "a secret" in first.text) == (True, False)
    assert first.headers["Cache-Control"] == "no-store"
    deadline = time.monotonic() + 120
    while "A check is running" in client.get("/quality").text and time.monotonic() < deadline:
        time.sleep(0.1)
    assert figures(client)["invalid-date"] == 2


def test_a_replica_shows_what_it_was_given(site):
    add_setting(site, "read_only = true")
    assert figures(client_of(site))["blind-reference"] == 5
    (site.directory / "quality.sqlite").unlink()
    client = client_of(site)
    assert "read-only copy" in words(page(client, "/quality"))
    assert client.get("/quality.csv").status_code == 503
    assert "invalid-date" in run("check", "--site", site.directory).stdout
    assert not (site.directory / "quality.sqlite").exists()


@needs_corpus
def test_the_page_agrees_with_the_command_on_real_records(tmp_path):
    site = loaded(tmp_path, RECORDS[0], files=[CORPUS / "koha/authorities.mrc"])
    client = client_of(site)
    shown, downloaded = figures(client), rows_in(client.get("/quality.csv").text)
    printed = rows_in(run("check", "--site", site.directory, "--to", "csv").stdout)
    assert len(shown) > 1
    assert shown == Counter(row["rule"] for row in printed)
    assert sorted(downloaded, key=repr) == sorted(printed, key=repr)
