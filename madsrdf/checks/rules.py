"""The rules of `madsrdf check`, and what a rule finds. `wording` has the English for both."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple


class Severity(StrEnum):
    """How much it matters that a rule is broken."""

    ERROR = "error"
    WARNING = "warning"
    PRACTICE = "practice"


class Rule(StrEnum):
    """A rule, by the name that `--rule` and `skip_checks` take, with its severity."""

    severity: Severity

    def __new__(cls, name: str, severity: Severity) -> "Rule":
        rule = str.__new__(cls, name)
        rule._value_, rule.severity = name, severity
        return rule

    DUPLICATE_HEADING = "duplicate-heading", Severity.ERROR
    BROADER_CYCLE = "broader-cycle", Severity.ERROR
    REFERENCE_TO_DELETED = "reference-to-deleted", Severity.ERROR
    INVALID_DATE = "invalid-date", Severity.ERROR
    DATES_OUT_OF_ORDER = "dates-out-of-order", Severity.ERROR
    DATE_DIFFERS_FROM_HEADING = "date-differs-from-heading", Severity.WARNING
    VARIANT_IS_A_HEADING = "variant-is-a-heading", Severity.WARNING
    AMBIGUOUS_REFERENCE = "ambiguous-reference", Severity.WARNING
    BLIND_REFERENCE = "blind-reference", Severity.WARNING
    NOT_REPEATABLE = "not-repeatable", Severity.WARNING
    RDA_EDTF_SOURCE = "rda-edtf-source", Severity.PRACTICE
    RDA_URI_NEEDS_SOURCE = "rda-uri-needs-source", Severity.PRACTICE
    RDA_NO_SOURCE = "rda-no-source", Severity.PRACTICE
    RDA_CONTENT_TYPE = "rda-content-type", Severity.PRACTICE
    RDA_CAPITAL = "rda-capital", Severity.PRACTICE
    RDA_VOCABULARY = "rda-vocabulary", Severity.PRACTICE
    RDA_368_SUBFIELDS = "rda-368-subfields", Severity.PRACTICE
    RDA_CONTROL_NUMBER = "rda-control-number", Severity.PRACTICE
    RDA_JURISDICTION_SOURCE = "rda-jurisdiction-source", Severity.PRACTICE
    RDA_ADDRESS = "rda-address", Severity.PRACTICE
    RDA_ADDRESS_RELATOR = "rda-address-relator", Severity.PRACTICE
    RDA_LANGUAGE_CODE = "rda-language-code", Severity.PRACTICE
    RDA_382_SUBFIELDS = "rda-382-subfields", Severity.PRACTICE
    RDA_KEY_INDICATOR = "rda-key-indicator", Severity.PRACTICE
    RDA_SENTENCES = "rda-sentences", Severity.PRACTICE


MOST_NAMED = 10
"""How many other records are named for one field, however many share its heading."""

Detail = str | int | tuple[str, ...]


class Finding(NamedTuple):
    """A rule that a field breaks, with the values that the advice on it names."""

    field: str
    rule: Rule
    details: tuple[tuple[str, Detail], ...]


class RecordFinding(NamedTuple):
    """A finding, with the record that it is about and that record's numbers in the library's catalogue."""

    path: str
    uri: str
    heading: str
    control_number: str
    agency: str
    lccn: str
    finding: Finding


def naming(identifiers: Sequence[str]) -> dict[str, Detail]:
    """The detail that lists other records."""
    return {"some" if len(identifiers) > MOST_NAMED else "others": tuple(identifiers[:MOST_NAMED])}


def finding(field: str, rule: Rule, **details: Detail) -> Finding:
    return Finding(field, rule, tuple(details.items()))
