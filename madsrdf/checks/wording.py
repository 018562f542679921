"""The English for each rule of `madsrdf check`: what it finds, and the advice on a finding."""

from string import Formatter

from madsrdf.checks.rules import Finding, RecordFinding, Rule


class Wording:
    """A rule in words. Of several pieces of advice, a finding gets the first for which it has the details."""

    def __init__(self, finds: str, *advice: str) -> None:
        self.finds, self.advice = finds, advice


FINDING_COLUMNS = ("field", "rule", "severity", "advice")
COLUMNS = ("record", "heading", *FINDING_COLUMNS, "control_number", "agency", "lccn")

_LEAVE_OUT = "leave out ${codes: $}"

WORDING = {
    Rule.DUPLICATE_HEADING: Wording(
        "Two live records of a scheme have the same heading.",
        "{some:, } and others have the same heading; merge the records, or qualify them",
        "{others:, } has the same heading; merge the records, or qualify one",
    ),
    Rule.BROADER_CYCLE: Wording(
        "A term is, through its broader terms, broader than itself.",
        'its broader term {identifier} "{heading}" leads back to it, in a cycle of {length} terms; '
        "remove one reference",
        "the term is its own {relation} term; remove the reference",
    ),
    Rule.REFERENCE_TO_DELETED: Wording(
        "A see-also reference leads to a deleted record.",
        '"{heading}" was deleted; refer to "{successors:" or "}"',
        '"{heading}" was deleted; remove the reference',
    ),
    Rule.INVALID_DATE: Wording(
        "A coded date is not a date.", '"{date}" is not a date; write it like 1964, 1964-06-27, 1816? or [1666,1667]'
    ),
    Rule.DATES_OUT_OF_ORDER: Wording(
        "Something ends before it begins.", "{end} is before the {start} of {place}; correct one of them"
    ),
    Rule.DATE_DIFFERS_FROM_HEADING: Wording(
        "A date of birth or death is at odds with the heading's $d.",
        "{date} is not the {year} of the heading; correct one of them",
    ),
    Rule.VARIANT_IS_A_HEADING: Wording(
        "A variant is the heading of another record of the scheme.",
        'a variant is the heading of {identifier} "{heading}"; qualify it, or make it a 5XX',
    ),
    Rule.AMBIGUOUS_REFERENCE: Wording(
        "Several records could answer a see-also reference.",
        '"{heading}" could be any of {some:, } and others; add a $0',
        '"{heading}" could be any of {others:, }; add a $0',
    ),
    Rule.BLIND_REFERENCE: Wording(
        "A see-also reference leads to no record and has no outside URI.",
        'no other record is "{heading}"; correct the reference, or load its record',
    ),
    Rule.NOT_REPEATABLE: Wording(
        "A field or subfield of 046 or 3XX is repeated, and may not be.",
        "give each ${code} a {tag} of its own",
        "keep one {tag}",
    ),
    Rule.RDA_EDTF_SOURCE: Wording(
        "An uncertain date in 046 has no $2 edtf.", "add $2 edtf, since the date is uncertain"
    ),
    Rule.RDA_URI_NEEDS_SOURCE: Wording("A $u has no $v before it.", "put a $v that names the source before the $u"),
    Rule.RDA_NO_SOURCE: Wording(
        "Neither a $v nor any 670 says where an attribute was found.", "cite the source in a 670 or in $v"
    ),
    Rule.RDA_CONTENT_TYPE: Wording("The record has a 336.", "leave out the 336"),
    Rule.RDA_CAPITAL: Wording(
        "A term in 368, 372, 374, 380 or 381 begins in lower case.", 'begin "{term}" with a capital'
    ),
    Rule.RDA_VOCABULARY: Wording(
        "A 368 or 373 names no controlled vocabulary in $2.",
        "take the term from a controlled vocabulary, and name that in $2",
    ),
    Rule.RDA_368_SUBFIELDS: Wording("A 368 has $d, $s, $t, $u or $v.", _LEAVE_OUT),
    Rule.RDA_CONTROL_NUMBER: Wording("A 370, 372, 373, 374, 376, 380, 381 or 382 has a $0.", _LEAVE_OUT),
    Rule.RDA_JURISDICTION_SOURCE: Wording("A 370 has $2 naf, though a jurisdiction takes no $2.", "leave out $2 naf"),
    Rule.RDA_ADDRESS: Wording(
        "A 371 has neither a city nor an e-mail address.",
        "add a city ($b) or an e-mail address ($m), or give a country in 370 $c",
    ),
    Rule.RDA_ADDRESS_RELATOR: Wording("A 371 has a $4.", _LEAVE_OUT),
    Rule.RDA_LANGUAGE_CODE: Wording(
        "A 377 has no MARC language code, or names another list.",
        "give MARC language codes in $a, with a blank second indicator and no $2",
    ),
    Rule.RDA_382_SUBFIELDS: Wording(
        "A 382 has an indicator, or $b, $d, $n, $p, $s, $v or $2.", _LEAVE_OUT, "leave both indicators blank"
    ),
    Rule.RDA_KEY_INDICATOR: Wording(
        "A 384's first indicator is not blank, 0 or 1.",
        "make the first indicator blank, 0 (original) or 1 (transposed)",
    ),
    Rule.RDA_SENTENCES: Wording(
        "A 678 is not in whole sentences.", "write the note in whole sentences, since the public will read it"
    ),
}


class _Joining(Formatter):
    """In `{others:, }`, what follows the colon goes between the values."""

    def format_field(self, value: object, format_spec: str) -> str:
        return format_spec.join(value) if isinstance(value, tuple) else str(value)


def advice_on(finding: Finding) -> str:
    details, formatter = dict(finding.details), _Joining()
    advice = next(
        advice
        for advice in WORDING[finding.rule].advice
        if all(details.get(name, ()) != () for _, name, _, _ in formatter.parse(advice) if name)
    )
    return formatter.format(advice, **details)


def cells_of(finding: Finding) -> tuple[str, ...]:
    return finding.field, finding.rule, finding.rule.severity, advice_on(finding)


def row_of(found: RecordFinding) -> tuple[str, ...]:
    return found.uri, found.heading, *cells_of(found.finding), found.control_number, found.agency, found.lccn
