"""Identifiers, class numbers, and coded data that MADS has no element for."""

from typing import NamedTuple

from madsrdf.mads.from_marc.builder import COMMON_DETAILS, Builder, facts_of
from madsrdf.marc.record import Field

# The type of identifier, where $2 names none.
IDENTIFIER_TYPES = {"010": "lccn", "016": "national", "020": "isbn", "022": "issn", "024": "", "035": "local"}
IDENTIFIER_DETAILS = {"0": "identifier", "1": "thing", "q": "note", "d": "note", **COMMON_DETAILS}
IDENTIFIER_CODES = "ayz2" + "".join(IDENTIFIER_DETAILS)


class ClassNumber(NamedTuple):
    authorities: dict[str, str]
    """By the first indicator; "*" for any other. $2 outranks it."""
    joint: str = " "
    """What stands between $a and $b: a blank before an item number, a hyphen in a span."""

    def authority(self, indicator: str) -> str:
        return self.authorities.get(indicator, self.authorities.get("*", ""))


_DOCUMENTS = {"0": "sudocs", "1": "cacodoc"}
CLASS_NUMBERS = {
    "050": ClassNumber({"*": "lcc"}),
    "052": ClassNumber({" ": "lcc-g", "1": "dod"}),
    "053": ClassNumber({"*": "lcc"}, "-"),
    "055": ClassNumber({"*": "lac"}),
    "060": ClassNumber({"*": "nlm"}),
    "065": ClassNumber({}, "-"),
    "070": ClassNumber({"*": "nal"}),
    "072": ClassNumber({}),
    "080": ClassNumber({"*": "udc"}),
    "082": ClassNumber({"*": "ddc"}),
    "083": ClassNumber({"*": "ddc"}, "-"),
    "086": ClassNumber(_DOCUMENTS),
    "087": ClassNumber(_DOCUMENTS, "-"),
}
_CLASS_DETAILS = {"d": "appliesTo", "0": "identifier", "1": "thing", "4": "relationship", "5": "institution"}
_OWN_CLASS_DETAILS = {
    "052": {"d": "place"},
    "083": {"y": "tableSequence", "z": "table"},
    "086": {"z": "cancelledNumber"},
}


def class_details(tag: str) -> dict[str, str]:
    return _CLASS_DETAILS | COMMON_DETAILS | _OWN_CLASS_DETAILS.get(tag, {})


def class_codes(tag: str) -> str:
    return "abcx2" + "".join(class_details(tag))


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
            "j": "northDeclination",
            "k": "southDeclination",
            "m": "eastAscension",
            "n": "westAscension",
            "p": "equinox",
            "r": "distance",
            "s": "ringLatitude",
            "t": "ringLongitude",
            "x": "start",
            "y": "end",
            "z": "body",
            "0": "identifier",
            "1": "thing",
            "2": "vocabulary",
            "3": "materials",
        },
    ),
    "043": Coded(
        "geographicArea",
        {"a": "areaCode", "b": "localAreaCode", "c": "countryCode", "0": "identifier", "2": "vocabulary"},
    ),
    "045": Coded("timePeriod", {"a": "periodCode", "b": "period", "c": "earlyPeriod"}),
    "066": Coded("characterSets", {"a": "primarySet", "b": "secondarySet", "c": "alternateSet"}),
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
            builder.describe([fact for fact in facts if fact[0] == "role"] if field.first("a") else facts)
    if not field.first("a") and field.values("01"):
        builder.add("identifier", field.values("01")[0], {"type": "uri"})
        builder.describe([*facts, ("vocabulary", kind)] if kind and kind != "uri" else facts)


def add_class_number(builder: Builder, field: Field) -> None:
    known = CLASS_NUMBERS[field.tag]
    authority, joints = known.authority(field.indicators[0]), {"a": " ", "b": known.joint, "x": ""}
    source = field.first("2")
    is_edition = authority in ("ddc", "udc")
    attributes = {
        "authority": authority if is_edition else source or authority,
        "edition": source if is_edition else "",
        "displayLabel": " ".join(field.values("c")),
    }
    number = "".join(joints[code] + text for code, text in field.subfields if code in joints)
    number = number if field.first("a") else " " + " ".join(field.values("bx"))
    builder.add("classification", number.strip(), {name: text for name, text in attributes.items() if text})
    builder.describe(facts_of(field, class_details(field.tag)))


def add_coded_data(builder: Builder, field: Field) -> None:
    name, parts = CODED_DATA[field.tag]
    if facts := facts_of(field, parts):
        builder.extend(name, facts)
