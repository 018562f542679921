"""Every rule of `madsrdf check`, with its severity."""

from typing import NamedTuple

ERROR, WARNING, PRACTICE = SEVERITIES = ("error", "warning", "practice")


class Rule(NamedTuple):
    severity: str
    finds: str


class Finding(NamedTuple):
    field: str
    rule: str
    advice: str


RULES = {
    "duplicate-heading": Rule(ERROR, "Two live records of a scheme have the same heading."),
    "broader-cycle": Rule(ERROR, "A term is, through its broader terms, broader than itself."),
    "reference-to-deleted": Rule(ERROR, "A see-also reference leads to a deleted record."),
    "invalid-date": Rule(ERROR, "A coded date is not a date."),
    "dates-out-of-order": Rule(ERROR, "Something ends before it begins."),
    "date-differs-from-heading": Rule(WARNING, "A date of birth or death is at odds with the heading's $d."),
    "variant-is-a-heading": Rule(WARNING, "A variant is the heading of another record of the scheme."),
    "ambiguous-reference": Rule(WARNING, "Several records could answer a see-also reference."),
    "blind-reference": Rule(WARNING, "A see-also reference leads to no record and has no outside URI."),
    "not-repeatable": Rule(WARNING, "A field or subfield of 046 or 3XX is repeated, and may not be."),
    "rda-edtf-source": Rule(PRACTICE, "An uncertain date in 046 has no $2 edtf."),
    "rda-uri-needs-source": Rule(PRACTICE, "A $u has no $v before it."),
    "rda-no-source": Rule(PRACTICE, "Neither a $v nor any 670 says where an attribute was found."),
    "rda-content-type": Rule(PRACTICE, "The record has a 336."),
    "rda-capital": Rule(PRACTICE, "A term in 368, 372, 374, 380 or 381 begins in lower case."),
    "rda-vocabulary": Rule(PRACTICE, "A 368 or 373 names no controlled vocabulary in $2."),
    "rda-368-subfields": Rule(PRACTICE, "A 368 has $d, $s, $t, $u or $v."),
    "rda-control-number": Rule(PRACTICE, "A 370, 372, 373, 374, 376, 380, 381 or 382 has a $0."),
    "rda-jurisdiction-source": Rule(PRACTICE, "A 370 has $2 naf, though a jurisdiction takes no $2."),
    "rda-address": Rule(PRACTICE, "A 371 has neither a city nor an e-mail address."),
    "rda-address-relator": Rule(PRACTICE, "A 371 has a $4."),
    "rda-language-code": Rule(PRACTICE, "A 377 has no MARC language code, or names another list."),
    "rda-382-subfields": Rule(PRACTICE, "A 382 has an indicator, or $b, $d, $n, $p, $s, $v or $2."),
    "rda-key-indicator": Rule(PRACTICE, "A 384's first indicator is not blank, 0 or 1."),
    "rda-sentences": Rule(PRACTICE, "A 678 is not in whole sentences."),
}
