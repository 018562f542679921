import csv
import io
import json
from datetime import date, timedelta
from functools import cache

import pytest

from madsrdf import Site
from madsrdf.web.app import create_app
from madsrdf.web.routes import feed
from tests.records import AUTHORITY_008, authority, bib, stream
from tests.server import running_server
from tests.site.remote.servers import as_xml, serving
from tests.site.sites import dump, labels, rows, run, tables

NAMES = "/authorities/names"
OLD, NEW = "100 1 $aMarsh, Edith,$d1931-", "100 1 $aMarsh, Edith,$d1931-2024"
MARSH = "authorities/names/n00000001"


def name(number, *lines, year=2020, control="", agencies="$aDLC$cDLC", status="n", fixed=AUTHORITY_008):
    lccn = f"n{number:08d}"
    numbers = [f"005 {year}0101000000.0", f"010   $a{lccn}", f"040   {agencies}"]
    return authority(control or lccn, *numbers, *lines, status=status, fixed=fixed)


def refresh(url, site, *arguments, status=0):
    """The report's rows, less the heading."""
    result = run("refresh", url, "--site", site.directory, "--to", "csv", "--workers", 1, *arguments, status=status)
    return [(row["record"], row["result"], row["detail"]) for row in csv.DictReader(io.StringIO(result.stdout))]


def results(report):
    return {record.rpartition("/")[2]: result for record, result, _ in report}


def marc(site, path=MARSH):
    [(data,)] = rows(site, f"SELECT data FROM sources JOIN records ON id = record WHERE path = '{path}'")
    return data.decode()


def fetched(served):
    paths = [path.rpartition("/")[2].partition(".")[0] for path, _ in served.asked if path.endswith(".xml")]
    served.asked.clear()
    return paths


@pytest.fixture
def first(tmp_path):
    first = Site(tmp_path / "first")
    first.load(
        stream(name(1, OLD), name(2, "100 1 $aReed, Tom"), name(3, "100 1 $aLake, Ann")),
        base_uri="https://id.first.example",
    )
    return first


@pytest.fixture
def source(first, monkeypatch):
    monkeypatch.setattr(feed, "PAGE_SIZE", 2)

    app_of = cache(create_app)

    def answer(path, arguments):
        response = app_of(served.directory).test_client().get(path)
        return response.status_code, {key: value for key, value in response.headers if key == "Location"}, response.data

    with serving(answer) as served:
        served.directory = first.directory
        yield served


def test_a_changed_heading_reaches_the_copy_and_its_links_from_a_running_site(first, site, waits):
    site.load(stream(name(1, OLD), bib("b1", "245 10$aTitle", f"{OLD}$0(DLC)n00000001")))
    with running_server(first.directory, "--workers", 1) as url:
        assert refresh(url, site) == []
        first.load(stream(name(1, NEW, year=2024)))
        before = tables(site)
        planned = refresh(url, site, "--dry-run")
        assert tables(site) == before and not (site.directory / "refreshes").exists()
        assert refresh(url + "/activitystreams/feed", site) == planned
    assert [(record, result, detail.lstrip("'")) for record, result, detail in planned] == [
        (MARSH, "updated", "- 100 1_ $aMarsh, Edith,$d1931-"),
        (MARSH, "updated", "+ 100 1_ $aMarsh, Edith,$d1931-2024"),
    ]
    assert labels(site) == {MARSH: "Marsh, Edith, 1931-2024"}
    assert rows(site, "SELECT status, reason FROM fields") == [("inconsistent", "heading_changed")]
    [report] = (site.directory / "refreshes").iterdir()
    assert "$d1931-2024" in report.read_text("utf-8")
    assert set(waits) == {1}


def test_only_copies_that_have_changed_or_are_new_here_are_fetched(first, source, site):
    site.load(stream(name(1, OLD)))
    refresh(source.url, site)
    assert fetched(source) == ["n00000001"]
    first.load(stream(name(2, "100 1 $aReed, Thomas", year=2024), name(4, "100 1 $aNew, Al")))
    refresh(source.url, site)
    assert fetched(source) == []
    site.load(stream(name(2, "100 1 $aReed, Tom")))
    assert results(refresh(source.url, site)) == {"n00000002": "updated"}
    first.load(stream(name(1, OLD, year=2024, status="d")))
    assert results(refresh(source.url, site)) == {"n00000001": "deprecated"}
    assert fetched(source) == ["n00000002", "n00000001"]
    assert rows(site, "SELECT path FROM records WHERE is_deprecated") == [(MARSH,)]


def test_a_source_with_another_history_is_read_from_its_beginning(source, site, tmp_path):
    site.load(stream(name(1, OLD)))
    refresh(source.url, site)
    source.directory = tmp_path / "anew"
    Site(source.directory).load(stream(name(1, NEW, year=2024), *(name(n, f"100 0 $aN{n}") for n in (5, 6, 7))))
    assert results(refresh(source.url, site)) == {"n00000001": "updated"}


def test_a_copy_keeps_what_is_the_librarys_own(first, source, site):
    own = ["003 OSt", "035   $a(Ours)9", "400 1 $aMarsh, Edie$5XxOurs", "690   $aOur note", "942   $aPERSO_NAME"]
    site.load(stream(name(1, OLD, *own, control="77"), bib("b1", "245 10$aT", f"{OLD}$977", "999   $c1$d1")))
    first.load(stream(name(1, NEW, year=2024)))
    assert len(refresh(source.url, site)) == 2
    assert [
        text for text in (">77<", "OSt", "(Ours)9", "Edie", "Our note", "PERSO_NAME") if text not in marc(site)
    ] == []
    assert rows(site, "SELECT status, reason FROM fields") == [("inconsistent", "heading_changed")]
    assert refresh(source.url, site, "--all") == []


def test_what_the_source_withholds_is_kept_and_what_this_site_withholds_is_not_reported(first, source, site):
    fields = ["371   $bLeeds$medith@example.org", "375   $aFemales"]
    site.load(stream(name(1, OLD, *fields, "374   $aPoets", "678   $aOld secret")))
    first.load(stream(name(1, NEW, *fields, "374   $aPainters", "678   $aNew secret", year=2024)))
    for one, withheld in ((first, '["375", "371$m"]'), (site, '["678"]')):
        with (one.directory / "madsrdf.toml").open("a") as file:
            file.write(f"\nwithhold = {withheld}\n")
    report = str(refresh(source.url, site))
    assert "may withhold it: 375 __ $aFemales" in report and "678 (withheld)" in report and "secret" not in report
    assert [text in marc(site) for text in ("Females", "edith@", "Painters", "Poets")] == [True, True, True, False]


@pytest.mark.parametrize(
    ("ours", "why"),
    [
        (name(1, OLD, "400 1 $aMarsh, E.", year=2025), "its 005 is later"),
        (name(1, OLD, "400 1 $aMarsh, E.", agencies="$aDLC$cDLC$dXxOurs"), "XXOURS edited it"),
        (name(1, OLD, status="d"), "it is deleted here"),
    ],
)
def test_a_copy_that_was_edited_here_is_held_back_until_it_is_forced(first, source, site, ours, why):
    site.load(stream(ours))
    first.load(stream(name(1, NEW, year=2024)))
    before = dump(site)
    (_, result, detail), *_ = refresh(source.url, site, status=3)
    assert (result, why in detail, dump(site)) == ("held back", True, before)
    refresh(source.url, site, "--record", "n00000001", "--force")
    assert labels(site) == {MARSH: "Marsh, Edith, 1931-2024"}


def test_fields_that_differ_only_in_their_9_stay_apart(first, source, site):
    variants = ["400 1 $9L:rus$aМарш, Эдит", "400 1 $9L:uzb$aМарш, Эдит"]
    site.load(stream(name(1, OLD, *variants, "400 1 $9L:eng$aMarsh, E.", "500 1 $aReed, Tom$978")))
    first.load(stream(name(1, NEW, *variants, "400 1 $9L:ger$aMarsh, E.", "500 1 $aReed, Tom", year=2024)))
    refresh(source.url, site)
    assert [marc(site).count(text) for text in ("L:rus", "L:uzb", "L:ger", "L:eng", ">78<")] == [1, 1, 1, 0, 1]


def test_an_edit_that_left_the_005_alone_is_held_back(source, site):
    site.load(stream(name(1, "100 1 $aMarsh, Edith M.,$d1931-")))
    assert results(refresh(source.url, site, status=3)) == {"n00000001": "held back"}


def test_a_record_that_only_shares_a_number_is_left_alone_even_with_force(first, source, site):
    first.load(stream(authority("t1", "150   $aCats"), authority("t2", "003 Them", "150   $aDogs")))
    ours = [
        authority("t1", "150   $aHarbours"),
        authority("t2", "003 Us", "150   $aDogs", "450   $aHounds"),
        name(1, "100 1 $aMarsh, Edith, of Leeds", agencies="$aXxOurs", year=2019),
        authority("n00000002", "100 1 $aReed, Tom"),
    ]
    site.load(stream(*ours))
    before = dump(site)
    assert list(results(refresh(source.url, site, "--force")).values()) == ["not a copy"] * 4
    assert dump(site) == before


def test_a_copy_without_an_lccn_and_a_copy_in_mads_are_refreshed(first, source, site):
    first.load(stream(authority("t1", "150   $aCookery")))
    site.load(io.BytesIO(dump(first, "mads")))
    assert refresh(source.url, site) == []
    first.load(stream(authority("t1", "150   $aCooking", "450   $aCookery"), name(1, NEW, year=2024)))
    assert results(refresh(source.url, site)) == {"t1": "updated", "n00000001": "updated"}
    assert labels(site) == labels(first, "https://id.first.example")


def test_missing_records_come_from_the_named_source_alone_and_overwrite_nothing(first, source, site):
    first.load(stream(authority("t1", "150   $aCats"), name(4, "100 1 $aHill, Jo", control="own")))
    with serving(source.answer) as other:
        fields = [
            f"{OLD}$0http://id.loc.gov/authorities/names/n00000001",
            "650  4$aCats$0https://id.first.example/authorities/local/t1",
            "700 1 $aHill, Jo$0(DLC)n00000004",
            "700 1 $aNobody$0(DLC)n00000099",
            f"700 1 $aReed, Tom$0{other.url}/authorities/names/n00000002",
        ]
        ours = [authority("t1", "150   $aHarbours"), authority("own", "100 1 $aOur own")]
        site.load(stream(*ours, bib("b1", "245 10$aTitle", *fields)))
        report = refresh(source.url, site, "--missing")
    assert other.asked == []
    assert sorted(labels(site).values()) == ["Cats", "Harbours", "Hill, Jo", "Marsh, Edith, 1931-", "Our own"]
    assert results(report)["n00000099"] == "not at the source"
    assert rows(site, "SELECT count(*) FROM fields WHERE status = 'linked'") == [(3,)]
    first.load(stream(authority("t1", "150   $aFelines", "450   $aCats")))
    refresh(source.url, site)
    assert {"Felines", "Harbours"} <= set(labels(site).values())
    assert ">https://id.first.example/authorities/local/t1" in marc(site, "authorities/local/t1-2")


def test_an_interrupted_refresh_fetches_nothing_twice(first, source, site):
    site.load(stream(name(1, OLD), name(2, "100 1 $aReed, Tom")))
    first.load(stream(name(1, NEW, year=2024)))
    before = tables(site)
    source.meddle = lambda path, _, answer: (429, {"Retry-After": 9999}, b"") if "n00000002" in path else answer
    message = run("refresh", source.url, "--site", site.directory, status=1).stderr
    assert f"{source.url}/authorities/names/n00000002.marcxml.xml: it answered HTTP 429" in message
    assert tables(site) == before
    source.meddle, source.asked = lambda path, _, answer: answer, []
    assert results(refresh(source.url, site)) == {"n00000001": "updated"}
    assert [path for path, _ in source.asked] == ["/authorities/names/n00000002.marcxml.xml"]


@pytest.mark.parametrize("bad", [(500, {}, b""), (200, {}, b"<html/>"), (200, {}, b"<record><leader>")])
def test_a_record_that_fails_costs_no_other_and_is_asked_for_again(first, source, site, bad):
    site.load(stream(name(1, OLD), name(2, "100 1 $aReed, Tom")))
    first.load(stream(name(1, NEW, year=2024), name(2, "100 1 $aReed, Thomas", year=2024)))
    source.meddle = lambda path, _, answer: bad if "n00000001" in path else answer
    assert results(refresh(source.url, site, status=3)) == {"n00000001": "failed", "n00000002": "updated"}
    source.meddle = lambda path, _, answer: answer
    assert results(refresh(source.url, site)) == {"n00000001": "updated"}


@pytest.mark.parametrize("body", [b"<html>", b"[]", b'{"orderedItems": [{"type": "Add"}]}', b'{"orderedItems": [1]}'])
def test_a_broken_feed_is_named(source, site, body):
    site.load(stream(name(1, OLD)))
    source.meddle = lambda *_: (200, {}, body)
    message = run("refresh", source.url, "--site", site.directory, status=1).stderr
    assert f"Error: {source.url}/activitystreams/feed/1: its answer is not a whole page" in message


class Lc:
    """As id.loc.gov: the newest first, dates without times, and links that name another server."""

    def __init__(self, elsewhere):
        self.records, self.activities, self.elsewhere = {}, [], elsewhere

    def change(self, number, record, kind="Update", days_ago=0):
        lccn, day = f"n{number:08d}", (date.today() - timedelta(days_ago)).isoformat()
        self.records[f"{NAMES}/{lccn}.marcxml.xml"] = record and as_xml(record)
        self.activities.insert(0, {"type": kind, "published": day, "object": {"id": f"{self.elsewhere}{NAMES}/{lccn}"}})

    def __call__(self, path, arguments):
        if path.startswith(f"{NAMES}/activitystreams/feed/"):
            number = int(path.rpartition("/")[2].removesuffix(".json"))
            page = {"orderedItems": self.activities[2 * number - 2 : 2 * number]}
            if 2 * number < len(self.activities):
                page["next"] = f"{self.elsewhere}{NAMES}/activitystreams/feed/{number + 1}"
            return 200, {}, json.dumps(page).encode()
        return (200, {}, self.records[path]) if self.records.get(path) else (404, {}, b"")


def test_lcs_feed_is_read_back_to_the_last_refresh(site):
    copies = [name(1, OLD), name(2, "100 1 $aReed, Tom"), name(3, "100 1 $aLake, Ann")]
    cites = bib("b1", "245 10$aTitle", "700 1 $aHill, Jo$0(DLC)n00000004", "650  0$aCats$0(DLC)sh85021262")
    site.load(stream(*copies, authority("t1", "150   $aOurs"), cites))
    with serving(lambda *_: (404, {}, b"")) as other, serving(lc := Lc(other.url)) as source:
        for number, record in enumerate([*copies, name(4, "100 1 $aHill, Jo"), *[None] * 6], 1):
            lc.change(number, record, "Add", days_ago=100)
        assert refresh(source.url + NAMES, site) == []
        assert fetched(source) == ["n00000001", "n00000002", "n00000003"]
        lc.change(1, name(1, NEW, year=2024), days_ago=2)
        lc.change(2, None, "Remove")
        lc.change(9, name(9, "100 1 $aOther, An"))
        report = refresh(source.url + NAMES, site, "--missing")
        assert sum("feed" in path for path, _ in source.asked) == 3
        assert fetched(source) == ["n00000001", "n00000002", "n00000004"]
        assert results(report) == {"n00000001": "updated", "n00000002": "deprecated", "n00000004": "added"}
        assert refresh(source.url + NAMES, site) == []
    assert other.asked == []


def test_a_first_refresh_with_a_date_trusts_the_copies_that_are_older(site):
    site.load(stream(name(1, OLD), name(2, "100 1 $aReed, Tom")))
    with serving(lc := Lc("http://id.loc.gov")) as source:
        lc.change(2, name(2, "100 1 $aReed, Tom"), days_ago=100)
        lc.change(1, name(1, NEW, year=2024), days_ago=20)
        refresh(source.url + NAMES, site, "--from", date.today() - timedelta(30))
        refresh(source.url + NAMES, site)
        assert fetched(source) == ["n00000001"]
    assert labels(site)[MARSH] == "Marsh, Edith, 1931-2024"


def test_a_record_erased_at_the_source_is_deprecated_and_the_refresh_can_be_undone(first, source, site):
    site.load(stream(name(1, OLD)))
    refresh(source.url, site)
    run("erase", MARSH, "--yes", "--site", first.directory)
    for _ in range(2):
        assert len(refresh(source.url, site)) == 1
        assert rows(site, "SELECT is_deprecated FROM records") == [(1,)]
        run("undo", "--site", site.directory)
        assert labels(site) == {MARSH: "Marsh, Edith, 1931-"}


def test_a_record_erased_here_is_not_taken_as_missing(source, site):
    site.load(stream(name(1, OLD), bib("b1", "245 10$aTitle", "100 1 $aM., E.$0(DLC)n00000001")))
    run("erase", MARSH, "--yes", "--site", site.directory)
    assert refresh(source.url, site, "--missing") == []
    assert fetched(source) == ["n00000001"] and labels(site) == {}
