import csv
import io
import json

import pytest
from click.testing import CliRunner

import madsrdf
from madsrdf.checks.rules import Rule
from madsrdf.cli import main
from tests.corpus import CORPUS, DATA, ROOT, needs_corpus
from tests.records import authority, stream

SOURCE = "670   $aA source"


def run(site, *arguments):
    return CliRunner().invoke(main, ["check", "--site", str(site), *arguments])


def findings(tmp_path, *records, arguments=()):
    madsrdf.Site(tmp_path).load(stream(*records))
    result = run(tmp_path, "--to", "json", *arguments)
    assert result.exit_code == 0, result.output
    return sorted((row["record"].rpartition("/")[2], row["field"], row["rule"]) for row in json.loads(result.stdout))


ONE_FIELD = [
    ("046   $f1835-13", "046 $f", "invalid-date"),
    ("373   $aGuild$2naf$sspring", "373 $s", "invalid-date"),
    ("046   $k1900$l1899", "046 $l", "dates-out-of-order"),
    ("046   $s1900-05-02$t1900-05-01", "046 $t", "dates-out-of-order"),
    ("374   $aPoets$s1860$t1850", "374 $t", "dates-out-of-order"),
    ("046   $f1836", "046 $f", "date-differs-from-heading"),
    ("046   $g19100421$f[1833,1834]$2edtf", "046 $f", "date-differs-from-heading"),
    # In EDTF, year 0000 is 1 BC and not an open end.
    ("046   $f0000", "046 $f", "date-differs-from-heading"),
    ("046   $f[..0000]$2edtf", "046 $f", "date-differs-from-heading"),
    ("046   $g1911-04", "046 $g", "date-differs-from-heading"),
    ("370   $aHere$aThere", "370 $a", "not-repeatable"),
    ("046   $f1835?", "046", "rda-edtf-source"),
    ("374   $aPoets$uhttp://example.org/$vA page", "374 $u", "rda-uri-needs-source"),
    ("336   $atext$2rdacontent", "336", "rda-content-type"),
    ("372   $apoetry", "372 $a", "rda-capital"),
    ("368   $csaints$2lcsh", "368 $c", "rda-capital"),
    ("373   $aGuild", "373", "rda-vocabulary"),
    ("368   $dSir", "368", "rda-368-subfields"),
    *[
        (f"{tag}   $aTerm$0x1$2lcsh", tag, "rda-control-number")
        for tag in ["370", "372", "373", "374", "376", "380", "381"]
    ],
    ("382   $apiano$0x1", "382", "rda-control-number"),
    ("370   $aFlorida (Mo.)$2naf", "370", "rda-jurisdiction-source"),
    ("371   $dFrance", "371", "rda-address"),
    ("371   $bParis$4own", "371", "rda-address-relator"),
    ("377   $lEnglish", "377", "rda-language-code"),
    ("377  7$aen$2iso639-1", "377", "rda-language-code"),
    ("382   $apiano$n2", "382", "rda-382-subfields"),
    ("382 0 $apiano", "382", "rda-382-subfields"),
    ("384 5 $aC major", "384", "rda-key-indicator"),
    ("678   $ahumorist", "678", "rda-sentences"),
]


@pytest.mark.parametrize(("line", "field", "rule"), ONE_FIELD)
def test_one_departure_is_one_finding(tmp_path, line, field, rule):
    record = authority("a1", "100 1 $aTwain, Mark,$d1835-1910", line, SOURCE)
    assert findings(tmp_path, record) == [("a1", field, rule)]


def test_a_record_that_follows_the_practice_has_no_findings(tmp_path):
    lines = ["046   $f18351130$g19", "370   $aFlorida (Mo.)", "371   $bHartford", "377   $aeng", "678   $aHe wrote."]
    assert findings(tmp_path, authority("a1", "100 1 $aTwain, Mark,$d1835-1910", SOURCE, *lines)) == []


def test_an_attribute_needs_a_source_and_378_is_not_repeated(tmp_path):
    record = authority("a1", "100 1 $aEliot, T. S.", "375   $amale", "378   $qThomas", "378   $qStearns")
    assert findings(tmp_path, record) == [("a1", "375", "rda-no-source"), ("a1", "378", "not-repeatable")]


def test_headings_that_naco_cannot_tell_apart_are_duplicates_unless_deleted_or_in_another_scheme(tmp_path):
    assert findings(
        tmp_path,
        authority("a1", "100 1 $aBrontë, Anne"),
        authority("a2", "100 1 $aBRONTE, Anne."),
        authority("a3", "100 1 $aBrontë, Anne", status="d"),
        authority("a4", "040   $fother", "100 1 $aBrontë, Anne"),
        authority("a5", "100 0 $aBrontë Anne"),
    ) == [("a1", "100", "duplicate-heading"), ("a2", "100", "duplicate-heading")]


def test_a_variant_may_not_be_another_records_heading(tmp_path):
    assert findings(
        tmp_path,
        authority("a1", "110 2 $aMercury Society", "410 2 $aMercury"),
        authority("a2", "151   $aMercury"),
        authority("a3", "150   $aNovels"),
        authority("a4", "155   $aFiction", "455   $aNovels"),
    ) == [("a1", "410", "variant-is-a-heading")]


def test_references_that_lead_nowhere_to_the_deleted_or_to_several(tmp_path):
    found = findings(
        tmp_path,
        authority("a1", "150   $aBirds", "550   $aNests", "550   $aEggs$0http://example.org/eggs"),
        authority("a2", "150   $aOwls", "550   $wg$aFowl"),
        authority("a3", "150   $aHawks", "550   $wg$aOld birds$0a4"),
        authority("a4", "150   $aFowl", status="d"),
        authority("a5", "150   $aWrens", "550   $aSong"),
        authority("a6", "150   $aSong"),
        authority("a7", "150   $aSong"),
        arguments=["--skip", "duplicate-heading"],
    )
    assert found == [
        ("a1", "550", "blind-reference"),
        ("a2", "550", "reference-to-deleted"),
        ("a3", "550", "reference-to-deleted"),
        ("a5", "550", "ambiguous-reference"),
    ]


def test_just_the_terms_on_a_cycle_are_named_however_it_is_stated(tmp_path):
    found = findings(
        tmp_path,
        authority("a1", "150   $aOne", "550   $wg$aTwo", "550   $wh$aThree"),
        authority("a2", "150   $aTwo", "550   $wg$aThree", "550   $wg$aAbove"),
        authority("a3", "150   $aThree"),
        authority("a4", "150   $aAbove"),
        authority("a5", "150   $aBelow", "550   $wg$aOne", "550   $wg$aAbove"),
        authority("a6", "150   $aItself", "550   $wg$aItself"),
    )
    assert found == [*((name, "5XX", "broader-cycle") for name in ("a1", "a2", "a3")), ("a6", "550", "broader-cycle")]


def test_dates_in_mads_are_checked_too(tmp_path):
    mads = """<mads xmlns="http://www.loc.gov/mads/v2"><authority><name type="personal"><namePart>Homer</namePart>
        </name></authority><identifier>m1</identifier>
        <personInfo><birthDate>1900</birthDate><deathDate>1800</deathDate></personInfo></mads>"""
    assert findings(tmp_path, mads) == [("m1", "deathDate", "dates-out-of-order")]


def test_rules_are_switched_off_by_option_or_setting(tmp_path):
    record = authority("a1", "100 1 $aTwain, Mark", "046   $fsoon", "372   $apoetry", SOURCE)
    invalid, capital = ("a1", "046 $f", "invalid-date"), ("a1", "372 $a", "rda-capital")
    assert findings(tmp_path, record, arguments=["--skip", "practice"]) == [invalid]
    assert findings(tmp_path, record, arguments=["--rule", "rda-*"]) == [capital]
    with (tmp_path / "madsrdf.toml").open("a") as settings:
        settings.write('skip_checks = ["invalid-date"]\n')
    assert findings(tmp_path, record) == [capital]
    assert findings(tmp_path, record, arguments=["--rule", "invalid-date"]) == [invalid]
    assert "is not a rule" in run(tmp_path, "--skip", "nonsense").stderr


def test_csv_keeps_a_heading_that_looks_like_a_formula_as_text(tmp_path):
    madsrdf.Site(tmp_path).load(stream(authority("a1", "150   $a=SUM(A1)", "550   $aNothing")))
    [row] = csv.DictReader(io.StringIO(run(tmp_path, "--to", "csv").stdout))
    assert (row["heading"], row["severity"]) == ("'=SUM(A1)", "warning")


def test_the_sample_library_has_no_errors(tmp_path):
    madsrdf.Site(tmp_path).load(DATA)
    assert json.loads(run(tmp_path, "--to", "json", "--rule", "error").stdout) == []


@needs_corpus
def test_the_default_output_on_real_records_is_short_and_counts_the_rest(tmp_path):
    madsrdf.Site(tmp_path).load(CORPUS / "authorities/naf.mrc")
    result, everything = run(tmp_path), json.loads(run(tmp_path, "--to", "json").stdout)
    assert len(result.stdout.splitlines()) < 60
    assert f"{len(everything):,} findings" in result.stderr
    # Born in 1970 and dead in 1902, under a heading that says 1907.
    broken = {row["rule"] for row in everything if row["record"].endswith("n86071730")}
    assert {"dates-out-of-order", "date-differs-from-heading"} <= broken


def test_every_rule_is_documented_with_its_severity():
    page = (ROOT / "docs/checks.md").read_text()
    assert [rule for rule in Rule if f"| `{rule}` | {rule.severity} |" not in page] == []
