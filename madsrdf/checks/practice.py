"""Departures from LC/PCC's recommended practice of 2013 for 046 and 3XX. Some of it has since been lifted."""

import re
from collections.abc import Iterator

from madsrdf.checks.rules import Finding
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
    "368": ("dstuv", "rda-368-subfields"),
    "371": ("4", "rda-address-relator"),
    **dict.fromkeys(("370", "372", "373", "374", "376", "380", "381"), ("0", "rda-control-number")),
    "382": ("bdnpsv2", "rda-382-subfields"),
}

_UNCERTAIN = re.compile(r"[?~%\[]")


def practice_findings(record: Record) -> Iterator[Finding]:
    has_source = bool(record.tagged("670"))
    for tag in NOT_REPEATABLE_FIELDS:
        if len(record.tagged(tag)) > 1:
            yield Finding(tag, "not-repeatable", f"keep one {tag}")
    for field in record.fields:
        if field.tag in NOT_REPEATABLE:
            yield from _of_any_field(field, has_source)
            if finding := _of_its_tag(field):
                yield Finding(field.tag, *finding)


def _of_any_field(field: Field, has_source: bool) -> Iterator[Finding]:
    tag, codes = field.tag, [code for code, _ in field.subfields]
    for code in NOT_REPEATABLE[tag]:
        if codes.count(code) > 1:
            yield Finding(f"{tag} ${code}", "not-repeatable", f"give each ${code} a {tag} of its own")
    unwanted, rule = NOT_GIVEN.get(tag, ("", ""))
    if given := " ".join(f"${code}" for code in unwanted if code in codes):
        yield Finding(tag, rule, f"leave out {given}")
    if tag == "382" and "0" in codes:
        yield Finding(tag, "rda-control-number", "leave out $0")
    for code, text in field.subfields:
        if code in CAPITALISED.get(tag, "") and text[0].islower():
            yield Finding(f"{tag} ${code}", "rda-capital", f'begin "{text}" with a capital')
    if tag in NEED_A_SOURCE and "u" in codes and "v" not in codes[: codes.index("u")]:
        yield Finding(f"{tag} $u", "rda-uri-needs-source", "put a $v that names the source before the $u")
    if tag in NEED_A_SOURCE and not has_source and "v" not in codes:
        yield Finding(tag, "rda-no-source", "cite the source in a 670 or in $v")


def _of_its_tag(field: Field) -> tuple[str, str] | None:
    match field.tag:
        case "046" if field.first("2") != "edtf":
            if any(_UNCERTAIN.search(text) and read_date(text) for text in field.values("fgklqrst")):
                return "rda-edtf-source", "add $2 edtf, since the date is uncertain"
        case "336":
            return "rda-content-type", "leave out the 336"
        case "368" | "373" if field.values("abc") and not field.first("2"):
            return "rda-vocabulary", "take the term from a controlled vocabulary, and name that in $2"
        case "370" if field.first("2") == "naf":
            return "rda-jurisdiction-source", "leave out $2 naf"
        case "371" if not field.values("bm"):
            return "rda-address", "add a city ($b) or an e-mail address ($m), or give a country in 370 $c"
        case "377" if not _has_marc_language_codes(field):
            return "rda-language-code", "give MARC language codes in $a, with a blank second indicator and no $2"
        case "382" if field.indicators != "  ":
            return "rda-382-subfields", "leave both indicators blank"
        case "384" if field.indicators[0] not in " 01":
            return "rda-key-indicator", "make the first indicator blank, 0 (original) or 1 (transposed)"
        case "678" if text := " ".join(field.values("ab")):
            if text[0].islower() or not text.rstrip("\"')”’").endswith((".", "!", "?", "。")):
                return "rda-sentences", "write the note in whole sentences, since the public will read it"
    return None


def _has_marc_language_codes(field: Field) -> bool:
    codes = field.values("a")
    names_another_list = field.first("2") or field.indicators[1] != " "
    return bool(codes) and not names_another_list and all(re.fullmatch("[a-z]{3}", code) for code in codes)
