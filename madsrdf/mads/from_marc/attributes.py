"""046 and 3XX: what RDA says of a person, family, body, place or work."""

from dataclasses import dataclass

from madsrdf.errors import Problem
from madsrdf.mads.from_marc.builder import Builder, Fact, XmlAttributes, child
from madsrdf.mapping import qualifiers
from madsrdf.mapping.attributes import ADDRESS_NOTE, BY_PLACE, BY_TAG, PERIOD_CONTAINERS
from madsrdf.mapping.attributes.row import Attribute, Date, Language, Place
from madsrdf.mapping.qualifiers import BelongsTo, Qualifier
from madsrdf.marc.record import Field
from madsrdf.standards.dates import read_date

# What the MADS schema allows.
_WITH_PERIODS = (*PERIOD_CONTAINERS, "affiliation")
_WITHOUT_AUTHORITY = ("@type", "hereditaryTitle", "distinguishingCharacteristics")
_LANGUAGE_LISTS = ("rfc3066", "iso639-2b", "iso639-3", "rfc4646")


@dataclass(frozen=True, slots=True)
class FieldRows:
    """The rows that apply to one tag, by subfield code or first indicator."""

    attributes: dict[str, Attribute]
    qualifiers: dict[str, Qualifier]
    indicators: dict[str, Fact]
    date_codes: frozenset[str]


def _field_rows(tag: str, attributes: dict[str, Attribute]) -> FieldRows:
    others = {
        code: row
        for code, row in qualifiers.qualifiers_in(qualifiers.ATTRIBUTES, tag).items()
        if code not in attributes
    }
    indicators = {
        value: (row.name, row.word) for row in qualifiers.INDICATORS if row.tag == tag for value in row.values
    }
    dates = [code for code, row in attributes.items() if isinstance(row.value, Date)]
    dates += [code for code, row in others.items() if row.value is qualifiers.Value.DATE]
    return FieldRows(attributes, others, indicators, frozenset(dates))


FIELD_ROWS = {tag: _field_rows(tag, attributes) for tag, attributes in BY_TAG.items()}


def add_attributes(builder: Builder, field: Field) -> None:
    rows = FIELD_ROWS[field.tag]
    terms = _terms(builder, field, rows)
    if not terms:
        builder.unmapped[f"{field.tag} without a term"] += 1
    indicated = rows.indicators.get(field.indicators[0])
    for row, text, facts in terms:
        if indicated:
            facts.append(indicated)
        if place := row.places_by_name_type.get(builder.heading_type, row.place):
            _add_in_place(builder, place, row, text, facts)
        else:
            builder.extend(row.name, [("value", text), *facts])


def _terms(builder: Builder, field: Field, rows: FieldRows) -> list[tuple[Attribute, str, list[Fact]]]:
    """Each attribute in the field with the qualifiers that are its own or that all share."""
    terms: list[tuple[Attribute, str, list[Fact]]] = []
    found: list[tuple[int, Qualifier, str]] = []
    for code, text in field.subfields:
        if code in rows.date_codes:
            _check_date(builder, field.tag, code, text)
        if code in rows.attributes:
            terms.append((rows.attributes[code], text, []))
        elif code in rows.qualifiers:
            found.append((len(terms), rows.qualifiers[code], text))
    for preceding, qualifier, text in found:
        owners, name = terms, qualifier.name
        if len(terms) > 1:
            places = {place for place, other, _ in found if other.name == name}
            is_of_one = qualifier.belongs_to is BelongsTo.ONE_TERM
            is_interleaved = min(places) < len(terms) and (len(places) > 1 or is_of_one)
            if is_interleaved or qualifier.belongs_to is BelongsTo.NEAREST_TERM:
                owners = [terms[min(preceding, len(terms) - 1) if 0 in places else preceding - 1]]
            elif is_of_one:
                name = qualifiers.UNASSIGNED
        for _, _, facts in owners:
            facts.append((name, text))
    return terms


def _add_in_place(builder: Builder, place: Place, row: Attribute, text: str, facts: list[Fact]) -> None:
    attributes = _xml_attributes(builder, place, row, text, facts)
    if not place.element:
        if any(period := [_first(facts, "start"), _first(facts, "end")]):
            attributes["displayLabel"] = "-".join(period)
        builder.add(place.container, text, attributes)
    elif place.element == "@type":
        builder.add(place.container, None, {"type": text})
    else:
        container = builder.add(place.container)
        if place.part:
            child(child(container, place.element, None, attributes), place.part, text)
        else:
            child(container, place.element, text, attributes)
        if facts and place.container in _WITH_PERIODS and not isinstance(row.value, Date):
            for element, date, coding in _period(place.container, facts):
                child(container, element, date, coding)
    # A language's `type` already tells its name from its code.
    if BY_PLACE.get(place.without_part) is not row and not isinstance(row.value, Language):
        facts.append(("role", row.name))
    builder.describe(facts)


def _xml_attributes(builder: Builder, place: Place, row: Attribute, text: str, facts: list[Fact]) -> XmlAttributes:
    """The XML attributes that can carry some of the facts, which then leave the list."""
    if isinstance(row.value, Date):
        is_edtf = _first(facts, "vocabulary") == "edtf" and _take(facts, "vocabulary")
        return _date_coding(text, bool(is_edtf))
    if isinstance(row.value, Language):
        return _language_coding(facts) if row.value.is_code else {"type": "text"}
    if not facts or place.element in _WITHOUT_AUTHORITY:
        return {}
    attributes = {"authority": code} if (code := _take(facts, "vocabulary")) else {}
    for fact, number in facts:
        if fact == "identifier" and (uri := builder.numbers.outside_uri(number)):
            return attributes | {"valueURI": uri}
    return attributes


def _language_coding(facts: list[Fact]) -> XmlAttributes:
    source = _first(facts, "vocabulary")
    if source and source not in _LANGUAGE_LISTS:
        return {"type": "code"}
    return {"type": "code", "authority": _take(facts, "vocabulary") or "iso639-2b"}


def _period(container: str, facts: list[Fact]) -> list[tuple[str, str, XmlAttributes]]:
    dates = [(point, date) for point in ("start", "end") if (date := _take(facts, point))]
    if container == "affiliation":
        return [("dateValid", date, {"point": point, **_date_coding(date, False)}) for point, date in dates]
    return [(f"{point}Date", date, _date_coding(date, False)) for point, date in dates]


def _date_coding(text: str, is_edtf: bool) -> XmlAttributes:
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
    for fact in facts:
        if fact[0] == name:
            facts.remove(fact)
            return fact[1]
    return ""


def _check_date(builder: Builder, tag: str, code: str, text: str) -> None:
    if read_date(text) is None:
        builder.problems.append(Problem("not a date", f"{tag} ${code}", f'"{text}" is not a date; kept as text'))


def add_address(builder: Builder, field: Field) -> None:
    """The subfields of an address are one `affiliation`, and its qualifiers are said of that."""
    rows = FIELD_ROWS[field.tag]
    for code, text in field.subfields:
        if code in rows.date_codes:
            _check_date(builder, field.tag, code, text)
    facts = [(rows.qualifiers[code].name, text) for code, text in field.subfields if code in rows.qualifiers]
    parts = [(row.place, text) for code, text in field.subfields if (row := rows.attributes.get(code)) and row.place]
    if not parts:
        builder.extend(ADDRESS_NOTE, facts)
        return
    affiliation = builder.add("affiliation")
    if lines := [(place.part, text) for place, text in parts if place.part]:
        address = child(affiliation, "address")
        for name, text in lines:
            child(address, name, text)
    for place, text in parts:
        if not place.part:
            child(affiliation, place.element, text)
    for element, date, coding in _period("affiliation", facts):
        child(affiliation, element, date, coding)
    builder.describe(facts)
