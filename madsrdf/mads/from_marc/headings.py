"""1XX as `authority`, 4XX as `variant`, and 5XX and 7XX as `related`."""

from madsrdf.mads.from_marc.builder import Builder, Fact, XmlAttributes, facts_of
from madsrdf.mads.from_marc.codes import linking_code
from madsrdf.mads.from_marc.descriptors import add_descriptors, name_type, split_article
from madsrdf.mapping.qualifiers import HEADINGS, qualifier_names
from madsrdf.mapping.relations import MADS_TYPES
from madsrdf.mapping.variants import EARLIER_FORM, VARIANT_TYPES
from madsrdf.marc.record import Field
from madsrdf.standards.headings import NAME_KINDS, Heading, components, marc_key, relator_code
from madsrdf.standards.text import NON_SORT_BEGIN, without_marks, without_non_sort

GEOGRAPHIC_SUBDIVISION = {" ": "none", "d": "direct", "i": "indirect", "n": "not applicable"}

_VARIANT_TYPES = {code: row.mads for row in VARIANT_TYPES for code in row.control}
# The codes in $w/0 that say something for which MADS may have no type.
_OTHER_TYPES = "abfinr"

QUALIFIERS = qualifier_names(HEADINGS)


def add_authority(builder: Builder, field: Field, code: str, subdivision: str) -> None:
    attributes = (
        {"geographicSubdivision": GEOGRAPHIC_SUBDIVISION[subdivision]} if subdivision in GEOGRAPHIC_SUBDIVISION else {}
    )
    heading = _add(builder, "authority", field, attributes, code, [])
    if heading.kind in NAME_KINDS:
        builder.heading_type = name_type(heading)


def add_variant(builder: Builder, field: Field) -> None:
    control = field.first("w")
    facts = [("form", "earlier")] if control[2:3] and control[2] in EARLIER_FORM.control else []
    stated = "" if field.tag == "430" else _VARIANT_TYPES.get(control[:1], "")
    _add(builder, "variant", field, _typed(field, stated, facts), "", facts)


def add_see_also(builder: Builder, field: Field) -> None:
    facts: list[Fact] = []
    stated = MADS_TYPES.get(field.first("w")[:1], "")
    if field.tag == "530" and stated:
        # The mapping makes every 530 "other"; what $w says must not be lost to that.
        facts, stated = [("relation", stated)], ""
    _add(builder, "related", field, _typed(field, stated, facts), "", facts)


def add_linking_entry(builder: Builder, field: Field) -> None:
    facts: list[Fact] = []
    _add(builder, "related", field, _typed(field, "equivalent", facts), linking_code(field), facts)


def _typed(field: Field, stated: str, facts: list[Fact]) -> XmlAttributes:
    phrases = list(dict.fromkeys(map(without_marks, field.values("i" + relator_code(field.tag[1:])))))
    facts += [("relationship", phrase) for phrase in phrases[1:]]
    if phrases:
        return {"type": stated or "other", "otherType": phrases[0]}
    control = field.first("w")[:1]
    if stated or field.tag[1:] == "30" or (control and control in _OTHER_TYPES):
        return {"type": stated or "other"}
    return {}


def _add(builder: Builder, name: str, field: Field, attributes: XmlAttributes, code: str, facts: list[Fact]) -> Heading:
    heading = Heading.of(field.tag[1:], field.indicators, field.subfields)
    label = heading.label
    if label:
        attributes["xlink:title"] = (
            " ".join(without_marks(label).split()) if NON_SORT_BEGIN in label else without_marks(label)
        )
    indicator = field.indicators[1]
    non_filing = int(indicator) if field.tag in ("130", "430", "530") and indicator.isdigit() else 0
    if NON_SORT_BEGIN in label:
        facts.append(("filing", without_non_sort(label)))
    elif non_filing:
        facts.append(("filing", without_marks(split_article(label, non_filing)[1])))
    descriptor = {"authority": code} if code else {}
    if len(heading.subfields) < len(field.subfields):
        facts += [(fact, without_marks(text)) for fact, text in facts_of(field, QUALIFIERS)]
        uris = [uri for text in field.values("0") if (uri := builder.profile.numbers.outside_uri(text))]
        if uris:
            attributes["xlink:href"] = uris[0]
        # With subdivisions or a title, the URI names the whole heading and not its first descriptor.
        if uris and len(components(heading)) < 2:
            descriptor["valueURI"] = uris[0]
    add_descriptors(builder.add(name, None, attributes), heading, descriptor, non_filing)
    builder.describe(facts, without_marks(marc_key(field.tag, field.indicators, field.subfields)))
    return heading
