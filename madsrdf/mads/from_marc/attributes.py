"""046 and 3XX: what RDA says of a person, family, body, place or work."""

from madsrdf.errors import Problem
from madsrdf.mads.from_marc.attribute_tables import (
    ADDRESS,
    ATTRIBUTES,
    FIRST_INDICATORS,
    MEANINGS,
    OWN_QUALIFIERS,
    PLACES,
    QUALIFIERS,
    Place,
)
from madsrdf.mads.from_marc.builder import Attributes, Builder, Fact, child, facts_of
from madsrdf.marc.record import Field
from madsrdf.standards.dates import read_date

_PERIOD_CONTAINERS = ("fieldOfEndeavor", "locale", "affiliation")
_PLAIN_ELEMENTS = ("@type", "hereditaryTitle", "distinguishingCharacteristics", "languageTerm")
_LANGUAGE_LISTS = ("rfc3066", "iso639-2b", "iso639-3", "rfc4646")
_OF_ONE_TERM = ("identifier", "thing", "performers", "ensembles")
_QUALIFIERS_BY_TAG = {
    tag: {code: name for code, name in (QUALIFIERS | OWN_QUALIFIERS.get(tag, {})).items() if code not in terms}
    for tag, terms in ATTRIBUTES.items()
}


def mapped_codes(tag: str) -> str:
    return "".join([*ADDRESS, "m", *QUALIFIERS] if tag == "371" else [*ATTRIBUTES[tag], *_QUALIFIERS_BY_TAG[tag]])


def add_attributes(builder: Builder, field: Field) -> None:
    terms = _terms(field)
    if not terms:
        builder.unmapped[f"{field.tag} without a term"] += 1
    _check_dates(builder, field, "fgklopqrst" if field.tag == "046" else "" if field.tag == "382" else "st")
    for name, text, facts in terms:
        if indicated := FIRST_INDICATORS.get(field.tag, {}).get(field.indicators[0]):
            facts.append(indicated)
        place = _place(name, builder.heading_type)
        if place is None:
            builder.extend(name, [("value", text), *facts])
        else:
            _add_in_place(builder, place, name, text, facts)


def _terms(field: Field) -> list[tuple[str, str, list[Fact]]]:
    """Each attribute in the field with the qualifiers that are its own or that all share."""
    names, qualifiers = ATTRIBUTES[field.tag], _QUALIFIERS_BY_TAG[field.tag]
    terms: list[tuple[str, str, list[Fact]]] = []
    found: list[tuple[int, str, str]] = []
    for code, text in field.subfields:
        if code in names:
            terms.append((names[code], text, []))
        elif code in qualifiers:
            found.append((len(terms), qualifiers[code], text))
    for preceding, qualifier, text in found:
        owners = terms
        if len(terms) > 1:
            places = {place for place, other, _ in found if other == qualifier}
            is_interleaved = min(places) < len(terms) and (len(places) > 1 or qualifier in _OF_ONE_TERM)
            if is_interleaved or qualifier in ("performers", "ensembles"):
                owners = [terms[min(preceding, len(terms) - 1) if 0 in places else preceding - 1]]
            elif qualifier in _OF_ONE_TERM:
                # After several terms, nothing says whose number this is.
                qualifier = "fieldIdentifier"
        for _, _, facts in owners:
            facts.append((qualifier, text))
    return terms


def _place(name: str, heading_type: str) -> Place | None:
    is_body = heading_type in ("corporate", "conference")
    if name == "designation" and is_body:
        return PLACES["bodyDesignation"]
    if name in ("activityStartDate", "activityEndDate") and (is_body or heading_type == "family"):
        return Place("organizationInfo" if is_body else "familyInfo", PLACES[name].element)
    return PLACES.get(name)


def _add_in_place(builder: Builder, place: Place, name: str, text: str, facts: list[Fact]) -> None:
    attributes = _term_attributes(builder, place, name, text, facts)
    if not place.element:
        if any(period := [_first(facts, "start"), _first(facts, "end")]):
            attributes["displayLabel"] = "-".join(period)
        builder.add(place.container, text, attributes)
    elif place.element == "@type":
        builder.add(place.container, None, {"type": text})
    else:
        container = builder.add(place.container)
        if place.element == "prominentMember":
            child(child(container, place.element, None, attributes), "namePart", text)
        else:
            child(container, place.element, text, attributes)
        if facts and place.container in _PERIOD_CONTAINERS and not name.endswith("Date"):
            for element, date, coding in _period(place.container, facts):
                child(container, element, date, coding)
    if MEANINGS[place] != name and place.container != "language":
        facts.append(("role", name))
    builder.describe(facts)


def _term_attributes(builder: Builder, place: Place, name: str, text: str, facts: list[Fact]) -> Attributes:
    """The XML attributes that can carry some of the facts, which then leave the list."""
    if name.endswith("Date"):
        is_edtf = _first(facts, "vocabulary") == "edtf" and _take(facts, "vocabulary")
        return _date_coding(text, bool(is_edtf))
    if name == "languageName":
        return {"type": "text"}
    if name == "languageCode":
        source = _first(facts, "vocabulary")
        if source and source not in _LANGUAGE_LISTS:
            return {"type": "code"}
        return {"type": "code", "authority": _take(facts, "vocabulary") or "iso639-2b"}
    if not facts or place.element in _PLAIN_ELEMENTS:
        return {}
    attributes = {"authority": code} if (code := _take(facts, "vocabulary")) else {}
    for fact, number in facts:
        if fact == "identifier" and (uri := builder.profile.numbers.outside_uri(number)):
            return attributes | {"valueURI": uri}
    return attributes


def _period(container: str, facts: list[Fact]) -> list[tuple[str, str, Attributes]]:
    dates = [(point, date) for point in ("start", "end") if (date := _take(facts, point))]
    if container == "affiliation":
        return [("dateValid", date, {"point": point, **_date_coding(date, False)}) for point, date in dates]
    return [(f"{point}Date", date, _date_coding(date, False)) for point, date in dates]


def _date_coding(text: str, is_edtf: bool) -> Attributes:
    date = read_date(text)
    if date is None:
        return {}
    if date.edtf == text and (is_edtf or not text.replace("-", "").isdigit()):
        return {"encoding": "edtf"}
    return {"encoding": "iso8601"} if date.edtf == text or (text.isdigit() and len(text) in (2, 8)) else {}


def _first(facts: list[Fact], name: str) -> str:
    for fact, text in facts:
        if fact == name:
            return text
    return ""


def _take(facts: list[Fact], name: str) -> str:
    text = _first(facts, name)
    if text:
        facts.remove((name, text))
    return text


def _check_dates(builder: Builder, field: Field, codes: str) -> None:
    for code, text in field.subfields:
        if code in codes and read_date(text) is None:
            builder.problems.append(
                Problem("not a date", f"{field.tag} ${code}", f'"{text}" is not a date; kept as text')
            )


def add_address(builder: Builder, field: Field) -> None:
    _check_dates(builder, field, "st")
    lines, emails, facts = facts_of(field, ADDRESS), field.values("m"), facts_of(field, QUALIFIERS)
    if not lines and not emails:
        builder.extend("addressNote", facts)
        return
    affiliation = builder.add("affiliation")
    if lines:
        address = child(affiliation, "address")
        for name, text in lines:
            child(address, name, text)
    for email in emails:
        child(affiliation, "email", email)
    for element, date, coding in _period("affiliation", facts):
        child(affiliation, element, date, coding)
    builder.describe(facts)
