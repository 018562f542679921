"""Identifiers, class numbers, and coded data that MADS has no element for."""

from typing import NamedTuple

from madsrdf.mads.builder import Builder, facts_of
from madsrdf.marc.record import Field

# The type of identifier, where $2 names none.
IDENTIFIER_TYPES = {"010": "lccn", "016": "national", "020": "isbn", "022": "issn", "024": "", "035": "local"}
IDENTIFIER_DETAILS = {"0": "identifier", "1": "thing", "q": "note", "d": "note"}
IDENTIFIER_CODES = "ayz2" + "".join(IDENTIFIER_DETAILS)


class ClassNumber(NamedTuple):
    authority: str
    joint: str = " "
    """What stands between $a and $b: a blank before an item number, a hyphen in a span."""


CLASS_NUMBERS = {
    "050": ClassNumber("lcc"),
    "052": ClassNumber("lcc-g"),
    "053": ClassNumber("lcc", "-"),
    "055": ClassNumber("lac"),
    "060": ClassNumber("nlm"),
    "065": ClassNumber("", "-"),
    "070": ClassNumber("nal"),
    "072": ClassNumber(""),
    "080": ClassNumber("udc"),
    "082": ClassNumber("ddc"),
    "083": ClassNumber("ddc", "-"),
    "086": ClassNumber("sudocs"),
    "087": ClassNumber("sudocs", "-"),
}
CLASS_DETAILS = {
    "d": "appliesTo",
    "z": "table",
    "0": "identifier",
    "1": "thing",
    "4": "relationship",
    "5": "institution",
}
CLASS_CODES = "abcx2" + "".join(CLASS_DETAILS)


class Coded(NamedTuple):
    name: str
    parts: dict[str, str]


_SERIES = {"a": "value", "d": "appliesTo", "5": "institution"}
CODED_DATA = {
    "034": Coded(
        "coordinates",
        {
            "d": "west",
            "e": "east",
            "f": "north",
            "g": "south",
            "z": "body",
            "0": "identifier",
            "2": "vocabulary",
        },
    ),
    "043": Coded("geographicArea", {"a": "areaCode", "b": "localAreaCode", "c": "countryCode", "2": "vocabulary"}),
    "045": Coded("timePeriod", {"a": "periodCode", "b": "period", "c": "earlyPeriod"}),
    "073": Coded("subdivisionUsage", {"a": "value", "z": "vocabulary"}),
    "075": Coded("entityType", {"a": "value", "b": "code", "0": "identifier", "2": "vocabulary"}),
    "640": Coded("seriesDates", {"a": "value", "z": "source"}),
    "641": Coded("seriesNumberingPeculiarities", {"a": "value", "z": "source"}),
    "642": Coded("seriesNumberingExample", _SERIES),
    "643": Coded("seriesPublisher", {"a": "place", "b": "publisher", "d": "appliesTo"}),
    "644": Coded("seriesAnalysis", _SERIES | {"b": "exceptions"}),
    "645": Coded("seriesTracing", _SERIES),
    "646": Coded("seriesClassification", _SERIES),
}
_STANDARD_NUMBERS = {"0": "isrc", "1": "upc", "2": "ismn", "3": "ean", "4": "sici"}


def add_identifiers(builder: Builder, field: Field) -> None:
    kind = field.first("2") or IDENTIFIER_TYPES[field.tag] or _STANDARD_NUMBERS.get(field.indicators[0], "")
    attributes = {"type": kind} if kind else {}
    facts = facts_of(field, IDENTIFIER_DETAILS)
    if field.tag == "016":
        facts.append(("role", "national"))
    elif field.tag == "024" and kind in ("lccn", "local"):
        # Without this it would pass for the record's own 010 or 035.
        attributes["displayLabel"] = "other record"
    for code, text in field.subfields:
        if code == "a":
            builder.add("identifier", text, attributes)
            builder.describe(facts)
        elif code in "yz":
            builder.add("identifier", text, attributes | {"invalid": "yes"})
    if not field.first("a") and field.values("01"):
        builder.add("identifier", field.values("01")[0], {"type": "uri"})
        builder.describe([*facts, ("vocabulary", kind)] if kind and kind != "uri" else facts)


def add_class_number(builder: Builder, field: Field) -> None:
    authority, joint = CLASS_NUMBERS[field.tag]
    source = field.first("2")
    is_edition = authority in ("ddc", "udc")
    attributes = {
        "authority": authority if is_edition else source or authority,
        "edition": source if is_edition else "",
        "displayLabel": " ".join(field.values("c")),
    }
    number = "".join((joint if code == "b" else " ") + text for code, text in field.subfields if code in "abx")
    builder.add("classification", number[1:], {name: text for name, text in attributes.items() if text})
    builder.describe(facts_of(field, CLASS_DETAILS))


def add_coded_data(builder: Builder, field: Field) -> None:
    name, parts = CODED_DATA[field.tag]
    if facts := facts_of(field, parts):
        builder.extend(name, facts)
