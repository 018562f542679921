"""The rules of `withhold`, and what they take from each kind of field in MARC and in MADS."""

import re
from collections import Counter

import pytest
from lxml import etree

from madsrdf.errors import SiteError
from madsrdf.mads.from_marc.convert import MAPPINGS
from madsrdf.marc.withholding import Withholding
from madsrdf.standards.headings import KINDS
from tests.conversions import Converted, mads_record, mads_schema, marc_records
from tests.records import authority, stream

HEADING = "100 1 $aName"
# Each subfield's text is unique, so that any trace of it can be found.
FIELDS = [
    "016 7 $aq016a$zq016z$2q016two",
    "024 7 $aq024a$zq024z$2q024two$0http://example.org/q024zero",
    "035   $aq035a$9q035nine",
    "034   $dq034d$eq034e",
    "040   $aq040a$cq040c$dq040d$eq040e",
    "042   $aq042a",
    "046   $f1701$g1702$s1703$vq046v",
    "053  0$aq053a$cq053c$5q053five",
    "065   $aq065a",
    "368   $aq368a$cq368c$dq368d$s1704",
    "370   $aq370a$cq370c$eq370e$t1705$2q370two",
    "371   $aq371a$bq371b$mq371m$s1706$zq371z",
    "372   $aq372a$s1707$0http://example.org/q372zero",
    "373   $aq373a$t1708$uhttp://example.org/q373u",
    "374   $aq374a$s1709$2q374two",
    "375   $aq375a$s1710$vq375v",
    "376   $aq376a$bq376b",
    "377   $aq377a$lq377l",
    "378   $qq378q$vq378v",
    "400 1 $iq400i$aq400a,$d1711$5q400five",
    "410 2 $aq410a",
    "500 1 $iq500i$aq500a,$cq500c$0http://example.org/q500zero$9q500nine",
    "510 2 $aq510a",
    "667   $aq667a$5q667five",
    "670   $aq670a$bq670b$uhttp://example.org/q670u",
    "678   $aq678a",
    "700 17$aq700a$2q700two",
    "856 4 $uhttp://example.org/q856u$zq856z",
    "880 1 $6100-01$aq880a",
]
RECORD = authority("a1", HEADING, *FIELDS)
TOKEN = re.compile(r"q\d{3}[a-z]+|17\d\d")
WHOLE_FIELDS = [(field[:3], TOKEN.findall(field)) for field in FIELDS]
SUBFIELDS = [
    (f"{field[:3]}${part[0]}", TOKEN.findall(part[1:]))
    for field in FIELDS
    for part in field.split("$")[1:]
    if part[0] != "6"
]


def tokens(converted):
    # Blank node labels are hexadecimal, and may hold any four digits.
    return set(TOKEN.findall(re.sub(r"_:\w+", "", converted.text)))


@pytest.fixture(scope="module")
def as_mads():
    return Converted(RECORD, to="mads").text


def test_nothing_is_withheld_unasked(as_mads):
    assert tokens(Converted(RECORD)) == tokens(Converted(as_mads)) == set(TOKEN.findall(RECORD))


@pytest.mark.parametrize("to", ["nt", "mads"])
@pytest.mark.parametrize(("rule", "secrets"), WHOLE_FIELDS, ids=[row[0] for row in WHOLE_FIELDS])
def test_a_withheld_field_goes_and_all_else_stays(as_mads, rule, secrets, to):
    from_marc, from_mads = (Converted(source, to=to, withhold=[rule]) for source in (RECORD, as_mads))
    assert tokens(from_marc) == set(TOKEN.findall(RECORD)) - set(secrets)
    assert from_mads.data == from_marc.data
    assert from_mads.summary.withheld.keys() == from_marc.summary.withheld.keys() == {rule}


@pytest.mark.parametrize(("rule", "secrets"), SUBFIELDS, ids=[row[0] for row in SUBFIELDS])
def test_a_withheld_subfield_leaves_no_trace(as_mads, rule, secrets):
    others = {token for tag, found in WHOLE_FIELDS if tag != rule[:3] for token in found}
    for source in (RECORD, as_mads):
        published = tokens(Converted(source, to="mads", withhold=[rule]))
        assert published.isdisjoint(secrets)
        assert published >= others


@pytest.mark.needs("mads-schema")
def test_mads_stays_valid_when_all_that_can_be_is_withheld(as_mads):
    rules = [tag for tag in MAPPINGS if tag > "010" and tag[0] != "1"]
    published = Converted(as_mads, to="mads", withhold=[*rules, "880"])
    mads_schema().assertValid(etree.fromstring(published.data))
    assert not tokens(published)


FOREIGN = mads_record(
    """<authority><name type="personal" valueURI="http://example.org/q100zero"><namePart>Name</namePart></name></authority>
    <related><name type="personal" valueURI="http://example.org/q500zero"><namePart>q500a</namePart></name></related>
    <related type="equivalent"><topic>q750a</topic></related>
    <variant type="other" otherType="q400i">
      <name type="personal"><namePart>q400a</namePart><namePart type="date">1701</namePart></name></variant>
    <variant><topic>q450a</topic><genre>q450v</genre></variant>
    <affiliation><organization>q373a</organization><email>q371m</email><phone>q371phone</phone></affiliation>
    <personInfo><gender>q375a</gender><birthDate>1702</birthDate></personInfo>
    <fieldOfEndeavor><activity>q372a</activity><profession>q374a</profession></fieldOfEndeavor>
    <identifier type="isni">q024a</identifier><classification authority="ddc">q082a</classification>"""
)


@pytest.mark.parametrize(
    ("rule", "secrets"),
    [
        ("4XX", "q400i q400a 1701 q450a q450v"),
        ("400$d", "1701"),
        ("400$i", "q400i"),
        ("450$v", "q450a q450v"),
        ("5XX", "q500a q500zero"),
        ("XXX$0", "q100zero q500zero"),
        ("750", "q750a"),
        ("371", "q371m q371phone"),
        ("371$m", "q371m"),
        ("372", "q372a"),
        ("375", "q375a"),
        ("024", "q024a"),
        ("082", "q082a"),
    ],
)
def test_mads_from_elsewhere_is_withheld_by_the_tags_it_would_have(rule, secrets):
    for to in ("nt", "mads"):
        assert tokens(Converted(FOREIGN, to=to, withhold=[rule])) == set(TOKEN.findall(FOREIGN)) - set(secrets.split())


def test_local_fields_are_withheld_by_default_and_counted():
    rdf = Converted(authority("a1", HEADING, "952   $aOne", "952   $aTwo", "375   $amale", "371   $mname@example.org"))
    assert rdf.summary.withheld == {"952": 2}
    assert rdf.summary.sensitive == {"375": 1, "371": 1}


def test_an_880_is_as_private_as_the_field_that_it_repeats():
    (record,) = marc_records(stream(authority("a1", HEADING, "880   $6371-01$aУлица$bМосква")))
    assert Withholding(["371$a"]).apply(record, Counter()).fields[-1].subfields == [("6", "371-01"), ("b", "Москва")]
    assert not Withholding(["371"]).apply(record, Counter()).tagged("880")


@pytest.mark.parametrize("rule", ["37", "371a", "gender", "001", "010", "1XX", *(f"1{kind}$a" for kind in KINDS)])
def test_a_rule_that_is_misspelt_or_would_take_the_identity_is_refused(rule):
    with pytest.raises(SiteError, match="withhold"):
        Withholding([rule])
