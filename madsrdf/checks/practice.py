"""Departures from LC/PCC's recommended practice of 2013 for 046 and 3XX. Some of it has since been lifted."""

import re
from collections.abc import Iterator

from madsrdf.checks.rules import Finding, Rule, finding
from madsrdf.marc.record import Field, Record
from madsrdf.standards.dates import read_date

NOT_REPEATABLE_FIELDS = ("378", "384")
NOT_REPEATABLE = {
    "046": "fgklst2",
    "336": "23",
    "368": "st2",
    "370": "abst2",
    "371": "bcdest",
    **dict.fromkeys(("372", "373", "374", "375", "376"), "st2"),
    "377": "2",
    "378": "q",
    **dict.fromkeys(("380", "381", "382"), "2"),
    "383": "",
    "384": "a",
    "678": "b",
}
CAPITALISED = {"368": "abc", "372": "a", "374": "a", "380": "a", "381": "a"}
NEED_A_SOURCE = ("046", "370", "371", "372", "373", "374", "375", "376", "381")

# The subfields that are not to be given, and the rule that says so.
NOT_GIVEN = {
    "368": ("dstuv", Rule.RDA_368_SUBFIELDS),
    "371": ("4", Rule.RDA_ADDRESS_RELATOR),
    **dict.fromkeys(("370", "372", "373", "374", "376", "380", "381"), ("0", Rule.RDA_CONTROL_NUMBER)),
    "382": ("bdnpsv2", Rule.RDA_382_SUBFIELDS),
}

_UNCERTAIN = re.compile(r"[?~%\[]")


def practice_findings(record: Record) -> Iterator[Finding]:
    has_source = bool(record.tagged("670"))
    for tag in NOT_REPEATABLE_FIELDS:
        if len(record.tagged(tag)) > 1:
            yield finding(tag, Rule.NOT_REPEATABLE, tag=tag)
    for field in record.fields:
        if field.tag in NOT_REPEATABLE:
            yield from _of_any_field(field, has_source)
            if rule := _broken_rule_of_its_tag(field):
                yield finding(field.tag, rule)


def _of_any_field(field: Field, has_source: bool) -> Iterator[Finding]:
    tag, codes = field.tag, [code for code, _ in field.subfields]
    for code in NOT_REPEATABLE[tag]:
        if codes.count(code) > 1:
            yield finding(f"{tag} ${code}", Rule.NOT_REPEATABLE, tag=tag, code=code)
    if tag in NOT_GIVEN:
        ruled_out, rule = NOT_GIVEN[tag]
        if given := tuple(code for code in ruled_out if code in codes):
            yield finding(tag, rule, codes=given)
    if tag == "382" and "0" in codes:
        yield finding(tag, Rule.RDA_CONTROL_NUMBER, codes=("0",))
    for code, text in field.subfields:
        if code in CAPITALISED.get(tag, "") and text[0].islower():
            yield finding(f"{tag} ${code}", Rule.RDA_CAPITAL, term=text)
    if tag in NEED_A_SOURCE and "u" in codes and "v" not in codes[: codes.index("u")]:
        yield finding(f"{tag} $u", Rule.RDA_URI_NEEDS_SOURCE)
    if tag in NEED_A_SOURCE and not has_source and "v" not in codes:
        yield finding(tag, Rule.RDA_NO_SOURCE)


def _broken_rule_of_its_tag(field: Field) -> Rule | None:
    match field.tag:
        case "046" if field.first("2") != "edtf":
            if any(_UNCERTAIN.search(text) and read_date(text) for text in field.values("fgklqrst")):
                return Rule.RDA_EDTF_SOURCE
        case "336":
            return Rule.RDA_CONTENT_TYPE
        case "368" | "373" if field.values("abc") and not field.first("2"):
            return Rule.RDA_VOCABULARY
        case "370" if field.first("2") == "naf":
            return Rule.RDA_JURISDICTION_SOURCE
        case "371" if not field.values("bm"):
            return Rule.RDA_ADDRESS
        case "377" if not _has_marc_language_codes(field):
            return Rule.RDA_LANGUAGE_CODE
        case "382" if field.indicators != "  ":
            return Rule.RDA_382_SUBFIELDS
        case "384" if field.indicators[0] not in " 01":
            return Rule.RDA_KEY_INDICATOR
        case "678" if text := " ".join(field.values("ab")):
            if text[0].islower() or not text.rstrip("\"')”’").endswith((".", "!", "?", "。")):
                return Rule.RDA_SENTENCES
    return None


def _has_marc_language_codes(field: Field) -> bool:
    codes = field.values("a")
    names_another_list = field.first("2") or field.indicators[1] != " "
    return bool(codes) and not names_another_list and all(re.fullmatch("[a-z]{3}", code) for code in codes)
