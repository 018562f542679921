import json
import random
import shutil
import sqlite3
from contextlib import closing

import pytest

from madsrdf import Site
from madsrdf.checks.rules import Rule
from madsrdf.site.catalogue.tables import authorities
from madsrdf.site.quality import keeping, namesakes
from madsrdf.site.quality.checker import Checker
from madsrdf.site.quality.checking import with_records
from madsrdf.site.quality.report import report
from madsrdf.site.read.view import Views
from madsrdf.site.summary import Reporter
from tests.records import authority, bib, stream
from tests.site.sites import run

WORDS = ("Ash", "Birch", "Cedar", "Elm", "Fir", "Larch", "Oak")
NUMBERS = [f"t{number}" for number in range(12)]
BAD_DATE = authority("p1", "046   $fsoon", "100 1 $aPoe, Ann", "670   $aA source")


def kept(directory):
    """Whether the kept findings are current, the findings, and the counts after each load."""
    with closing(Views(directory)) as views, report(directory, views, set(Rule)) as found:
        findings = [one for rule in Rule for one in found.findings(rule)]
        return found.is_current, sorted(findings, key=repr), [load.total for load in found.loads(100)]


def found_afresh(directory):
    with closing(Views(directory)) as views, views.view() as view:
        return sorted(with_records(view, Checker(view).everything(Reporter())), key=repr)


def any_record(chance, number):
    lines = [f"150   $a{chance.choice(WORDS)}{chance.choice(['', '', ' trees'])}"]
    lines += [f"450   $a{word}" for word in chance.sample(WORDS, chance.choice([0, 0, 1, 2]))]
    for _ in range(chance.choice([0, 1, 1, 2])):
        cited = chance.choice(["", f"$0{chance.choice(NUMBERS)}"])
        lines.append(f"550   {chance.choice(['$wg', '$wg', '$wh', ''])}$a{chance.choice(WORDS)}{cited}")
    if chance.random() < 0.2:
        lines.append(f"046   $s{chance.choice(['soon', '1900'])}")
    status = chance.choice("nnnndx")
    if status == "x":
        lines.append(f"682   $iReplaced by$a{chance.choice(WORDS)}$0{chance.choice(NUMBERS)}")
    return authority(number, *lines, status=status)


@pytest.fixture
def site(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/madsrdf.toml").write_text("embedded_store = false\n")
    return Site(tmp_path / "site")


@pytest.mark.parametrize("seed", range(3))
def test_checking_again_what_a_load_affects_equals_checking_everything(site, monkeypatch, seed):
    chance, rules = random.Random(seed), set()
    site.load(stream(*(any_record(chance, number) for number in NUMBERS[:8])))
    monkeypatch.setattr(keeping, "SMALL_SITE", 0)
    monkeypatch.setattr(authorities, "CROWD", 2 + seed)
    for _ in range(40):
        site.load(stream(*(any_record(chance, one) for one in chance.sample(NUMBERS, chance.choice([1, 1, 1, 3])))))
        is_current, findings, totals = kept(site.directory)
        assert (is_current, findings, totals[-1]) == (True, found_afresh(site.directory), len(findings))
        rules.update(found.finding.rule for found in findings)
    assert len(rules) >= 7


def test_advice_follows_the_last_of_a_line_of_successors(site, monkeypatch):
    def advice():
        return [dict(found.finding.details).get("successors") for found in kept(site.directory)[1]]

    site.load(
        stream(
            authority("a", "150   $aAsh", "550   $aBirch"),
            authority("b", "150   $aBirch", "682   $iReplaced by$aCedar$0c", status="x"),
            authority("c", "150   $aCedar", "682   $iReplaced by$aElm$0e", status="x"),
            authority("e", "150   $aElm"),
        )
    )
    assert advice() == [("Elm",)]
    monkeypatch.setattr(keeping, "SMALL_SITE", 0)
    site.load(stream(authority("e", "150   $aElms")))
    assert advice() == [("Elms",)]


def test_a_large_site_waits_for_check_and_is_then_kept_current(site, monkeypatch):
    monkeypatch.setattr(keeping, "SMALL_SITE", 0)
    site.load(stream(BAD_DATE))
    assert kept(site.directory) == (False, [], [])
    run("check", "--site", site.directory, "--rule", "blind-reference")
    assert kept(site.directory)[::2] == (True, [1])
    site.load(stream(authority("p1", "100 1 $aPoe, Ann")))
    assert kept(site.directory) == (True, [], [1, 0])


def test_a_load_that_affects_too_many_leaves_the_earlier_findings_whole(site, monkeypatch):
    site.load(stream(*(authority(number, f"150   $a{number}", "550   $aOak") for number in NUMBERS)))
    before = kept(site.directory)[1]
    monkeypatch.setattr(keeping, "SMALL_SITE", 0)
    monkeypatch.setattr(keeping, "MOST_CHECKED_AGAIN", 5)
    site.load(stream(authority("oak", "150   $aOak", status="d")))
    assert kept(site.directory) == (False, before, [12])


def test_a_much_cited_record_changes_without_a_second_look_at_those_that_cite_it(site, monkeypatch):
    site.load(stream(*(authority(number, f"150   $a{number}", "550   $wg$aOak") for number in NUMBERS)))
    site.load(stream(authority("oak", "150   $aOak")))
    monkeypatch.setattr(keeping, "SMALL_SITE", 0)
    monkeypatch.setattr(keeping, "MOST_CHECKED_AGAIN", 5)
    site.load(stream(authority("cork", "150   $aCork oak", "550   $wg$aOak")))
    assert kept(site.directory) == (True, [], [12, 0, 0])


def test_bibs_and_checks_add_nothing_to_the_history_and_a_backup_has_it(site, tmp_path):
    site.load(stream(BAD_DATE))
    site.load(stream(bib("b1", "245 10$aTitle")))
    run("check", "--site", site.directory)
    site.load(stream(BAD_DATE.replace("p1", "p2").replace("Ann", "Eve")))
    run("backup", tmp_path / "copy", "--site", site.directory)
    assert kept(tmp_path / "copy")[::2] == (True, [1, 2])


def test_findings_of_another_catalogue_are_not_believed(site, tmp_path):
    site.load(stream(BAD_DATE))
    other = Site(tmp_path / "other")
    other.load(stream(authority("a", "150   $aAsh")))
    shutil.copy(site.directory / "quality.sqlite", other.directory)
    assert kept(other.directory)[:2] == (False, [])
    other.load(stream(authority("b", "150   $aBirch")))
    assert kept(other.directory)[:2] == (True, [])


def test_a_damaged_file_stops_no_load_check_or_backup(site, tmp_path, caplog):
    site.load(stream(BAD_DATE))
    (site.directory / "quality.sqlite").write_bytes(b"not a database " * 100)
    assert site.load(stream(authority("a", "150   $aAsh"))).added == 1
    assert "quality.sqlite: file is not a database" in caplog.text
    assert "invalid-date" in run("check", "--site", site.directory).stdout
    run("backup", tmp_path / "copy", "--site", site.directory)
    assert (tmp_path / "copy/catalogue.sqlite").exists()


def test_a_load_does_not_wait_for_a_check_and_the_next_catches_up(site):
    site.load(stream(authority("a", "150   $aAsh")))
    with closing(sqlite3.connect(site.directory / "quality.sqlite")) as running:
        running.execute("BEGIN IMMEDIATE")
        site.load(stream(BAD_DATE))
        assert kept(site.directory) == (False, [], [0])
    site.load(stream(authority("b", "150   $aBirch")))
    assert kept(site.directory)[::2] == (True, [0, 1])


def test_many_records_with_one_heading_are_not_compared_in_pairs(site, monkeypatch):
    site.load(
        stream(
            *(authority(f"a{number:03}", "150   $aAsh") for number in range(200)),
            authority("b", "150   $aBirch", "450   $aAsh", "550   $aAsh"),
        )
    )
    compared, share_a_name = [], namesakes._share_a_name
    monkeypatch.setattr(namesakes, "_share_a_name", lambda *pair: compared.append(pair) or share_a_name(*pair))
    rows = json.loads(run("check", "--site", site.directory, "--to", "json").stdout)
    assert len(compared) < 2 * 200
    assert [row["rule"] for row in rows].count("duplicate-heading") == 200
    first_ten = ", ".join(f"a{number:03}" for number in range(10))
    advice = {(row["control_number"], row["rule"]): row["advice"] for row in rows}
    assert advice["a199", "duplicate-heading"].startswith(f"{first_ten} and others have the same heading")
    assert advice["b", "ambiguous-reference"] == f'"Ash" could be any of {first_ten} and others; add a $0'
