"""The MARC tags and subfields to which the parts of a MADS record correspond: the mapping read backwards."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from lxml import etree
from lxml.etree import _Element as Element

from madsrdf.mads.from_marc import headings, notes, numbers, record_info
from madsrdf.mads.from_marc.attribute_tables import ADDRESS, ATTRIBUTES, MEANINGS, OWN_QUALIFIERS, QUALIFIERS, Place
from madsrdf.mads.model.forms import read_form
from madsrdf.mads.model.terms import CONTAINERS, is_language_name
from madsrdf.mads.model.tree import MADS, MX, XLINK, from_lxml

WHOLE_FIELD = "*"


class Origin(NamedTuple):
    """An element, or one of its attributes. Where MADS does not tell tags or subfields apart, it has them all."""

    tags: Sequence[str]
    codes: str
    element: Element
    attribute: str = ""
    is_content: bool = False
    """False for what merely qualifies the content, and means nothing without it."""


_SUBFIELDS = {name: (tag, code) for tag, names in ATTRIBUTES.items() for code, name in names.items()}
_SUBFIELDS |= {"bodyDesignation": ("368", "c"), "activity": ("372", "a"), "nationality": ("370", "c")}
_SUBFIELDS |= {"localeStartDate": ("370", "s"), "localeEndDate": ("370", "t")}
_ADDRESS_CODES = {name: code for code, name in ADDRESS.items()}
_CODED_TAGS = {coded.name: tag for tag, coded in numbers.CODED_DATA.items()}
_IDENTIFIER_TAGS = {kind: tag for tag, kind in numbers.IDENTIFIER_TYPES.items()}
_RECORD_INFO_CODES = {"recordContentSource": "a", "languageOfCataloging": "b", "descriptionStandard": "e"}
_PERIOD_CODES = {"startDate": "s", "endDate": "t", "start": "s", "end": "t"}
_NAME_PART_CODES = {"date": "d", "termsOfAddress": "bc", "fullerForm": "q"}
_LINK_ATTRIBUTES = {"authority": "2", "authorityURI": "2", "valueURI": "0", XLINK + "href": "0"}


def origins(element: Element, details: Element | None) -> Iterator[Origin]:
    """Of a top-level element with its details, or of one of our own elements in `extension`."""
    name = _name(element)
    if str(element.tag).startswith(MX):
        return _of_extension(element, name)
    if name in CONTAINERS:
        return _of_terms(element, details, name)
    return _READERS[name](element, details) if name in _READERS else iter(())


def _name(element: Element) -> str:
    return etree.QName(element).localname


def _of_facts(tags: Sequence[str], details: Element | None, names: Mapping[str, str]) -> Iterator[Origin]:
    for fact in () if details is None else details:
        name = "identifier" if _name(fact) == "fieldIdentifier" else _name(fact)
        yield Origin(tags, "".join(code for code, known in names.items() if known == name) or WHOLE_FIELD, fact)


def _of_attributes(tags: Sequence[str], element: Element, codes: Mapping[str, str]) -> Iterator[Origin]:
    return (Origin(tags, code, element, name) for name, code in codes.items() if element.get(name))


def _of_heading(element: Element, details: Element | None) -> Iterator[Origin]:
    """For a heading that has no MARC key to say which subfields it had."""
    form, name = read_form(from_lxml(element), {}, ""), _name(element)
    series = {"authority": "1", "variant": "4"}.get(name, "7" if element.get("type") == "equivalent" else "5")
    tags = [series + form.heading.kind]
    codes = {code for code, _ in form.heading.subfields} or {WHOLE_FIELD}
    for part in element.iter(MADS + "namePart") if form.heading.kind == "00" else ():
        if part_codes := _NAME_PART_CODES.get(part.get("type", "")):
            codes -= set(part_codes)
            yield Origin(tags, part_codes, part)
            yield from _of_attributes(tags, element, {XLINK + "title": part_codes})
    if series != "1":
        yield Origin(tags, "".join(sorted(codes)), element, is_content=True)
    yield from _of_attributes(tags, element, {"otherType": "i"})
    for part in element.iter():
        links = _of_attributes(tags, part, _LINK_ATTRIBUTES)
        yield from (link for link in links if series == "7" or link.codes != "2")
    yield from _of_facts(tags, details, headings.DETAILS)


def _of_note(element: Element, details: Element | None) -> Iterator[Origin]:
    stated = element.get("type", "")
    tags = [tag for tag, note in notes.NOTE_TYPES.items() if note.type == stated] or ["680"]
    if stated == "location":
        yield Origin(["856"], notes.URL_CODES, element, is_content=True)
        return
    for tag in tags:
        yield Origin([tag], notes.NOTE_TYPES[tag].codes, element, is_content=True)
    yield from _of_attributes(tags, element, {XLINK + "href": "u"})
    yield from _of_facts(tags, details, notes.DETAILS)


def _of_url(element: Element, _: Element | None) -> Iterator[Origin]:
    yield Origin(["856"], "u", element, is_content=True)
    yield from _of_attributes(["856"], element, {"displayLabel": "3yz", "note": "z"})


def _of_identifier(element: Element, details: Element | None) -> Iterator[Origin]:
    tag = "024" if element.get("displayLabel") else _IDENTIFIER_TAGS.get(element.get("type", "").lower(), "024")
    tags = ["016" if details is not None and details.findtext(MX + "role") == "national" else tag]
    facts = list(_of_facts(tags, details, numbers.IDENTIFIER_DETAILS))
    repeated = "".join(fact.codes for fact in facts if fact.element.text == element.text)
    yield Origin(tags, ("yz" if element.get("invalid") else "a") + repeated, element, is_content=True)
    if tags[0] in ("016", "024"):
        yield from _of_attributes(tags, element, {"type": "2"})
    yield from facts


def _of_class_number(element: Element, details: Element | None) -> Iterator[Origin]:
    known = numbers.CLASS_NUMBERS
    tags = [tag for tag, number in known.items() if element.get("authority", "") in number.authorities.values()]
    tags = tags or [tag for tag, number in known.items() if not number.authority(" ")]
    yield Origin(tags, "abx", element, is_content=True)
    yield from _of_attributes(tags, element, {"displayLabel": "c", "edition": "2"})
    for tag in tags:
        yield from _of_facts([tag], details, numbers.class_details(tag))


def _of_affiliation(element: Element, details: Element | None) -> Iterator[Origin]:
    tags = set()
    for part in element:
        name = _name(part)
        if name in ("organization", "position"):
            tags.add("373")
            yield Origin(["373"], "a", part, is_content=True)
            yield from _of_attributes(["373"], part, _LINK_ATTRIBUTES)
        elif name != "dateValid":
            tags.add("371")
            for line in part if len(part) else [part]:
                code = "m" if name == "email" else _ADDRESS_CODES.get(_name(line), "a" if name == "address" else "")
                yield Origin(["371"], code or WHOLE_FIELD, line, is_content=True)
    for date in element.iterfind(MADS + "dateValid"):
        yield Origin(sorted(tags), _PERIOD_CODES.get(date.get("point", ""), "st"), date)
    yield from _of_facts(sorted(tags), details, QUALIFIERS)


def _of_terms(element: Element, details: Element | None, name: str) -> Iterator[Origin]:
    role = None if details is None else details.findtext(MX + "role")
    has_period = name in ("fieldOfEndeavor", "locale") and any(_name(part) not in _PERIOD_CODES for part in element)
    period = [part for part in element if has_period and _name(part) in _PERIOD_CODES]
    places = [(_name(part), part, "") for part in element if part not in period]
    places += [("", element, "")] if name == "fieldOfActivity" else []
    places += [("@type", element, "type")] if element.get("type") else []
    tags = set()
    for place, part, attribute in places:
        meaning = "languageName" if is_language_name(from_lxml(part)) else role or MEANINGS.get(Place(name, place), "")
        if meaning in _SUBFIELDS:
            tag, code = _SUBFIELDS[meaning]
            tags.add(tag)
            yield Origin([tag], code, part, attribute, is_content=True)
            yield from _of_attributes([tag], part, _LINK_ATTRIBUTES | {"displayLabel": "st"})
    for date in period:
        yield Origin(sorted(tags), _PERIOD_CODES[_name(date)], date)
    yield from _of_facts(sorted(tags), details, QUALIFIERS)


def _of_record_info(element: Element, _: Element | None) -> Iterator[Origin]:
    return (Origin(["040"], code, part) for part in element if (code := _RECORD_INFO_CODES.get(_name(part))))


def _of_extension(element: Element, name: str) -> Iterator[Origin]:
    if name == "record":
        for fact in _of_facts(["040"], element, record_info.AGENCIES):
            yield Origin(["042"], "a", fact.element) if _name(fact.element) == "authentication" else fact
    elif name in _SUBFIELDS:
        tag, code = _SUBFIELDS[name]
        yield Origin([tag], code, element, is_content=True)
        yield from _of_facts([tag], element, QUALIFIERS | OWN_QUALIFIERS.get(tag, {}))
    elif name in _CODED_TAGS or name == "addressNote":
        tag = _CODED_TAGS.get(name, "371")
        facts = _of_facts([tag], element, numbers.CODED_DATA[tag].parts if name in _CODED_TAGS else QUALIFIERS)
        yield from (fact._replace(is_content=True) for fact in facts)


_READERS = {
    "authority": _of_heading,
    "variant": _of_heading,
    "related": _of_heading,
    "note": _of_note,
    "url": _of_url,
    "identifier": _of_identifier,
    "classification": _of_class_number,
    "affiliation": _of_affiliation,
    "recordInfo": _of_record_info,
}
