"""The thing itself, and the RDA attributes of things and works."""

from functools import lru_cache
from xml.etree.ElementTree import Element

from madsrdf.mads.model.forms import Facts
from madsrdf.mads.model.terms import Term, date_text, own_facts
from madsrdf.mapping.attributes import ADDRESS_LINES, AFFILIATION_PARTS, BY_NAME, OTHER_ADDRESS_LINE
from madsrdf.mapping.attributes.row import Attribute, Date, Language, Node, SaidOf, TextOrNode
from madsrdf.mapping.coded_data import AREA_CODE, COORDINATES, GEOGRAPHIC_AREA
from madsrdf.rdf.description import SELF, THING, CitedHeading, Reference
from madsrdf.rdf.from_mads.context import Context, add_date, own_term
from madsrdf.rdf.from_mads.coordinates import add_geometry
from madsrdf.rdf.terms import literal, typed
from madsrdf.standards.headings import loose_key_of_text
from madsrdf.standards.schemes import LC

THING_TYPES = {
    "PersonalName": ("foaf:Person", "bf:Person"),
    "FamilyName": ("foaf:Group", "bf:Family"),
    "CorporateName": ("foaf:Organization", "bf:Organization"),
    "ConferenceName": ("foaf:Organization", "bf:Meeting"),
    "Name": ("foaf:Agent", "bf:Agent"),
    "Geographic": ("bf:Place",),
    "HierarchicalGeographic": ("bf:Place",),
}


class Things:
    """Adds what a record says of the entity that it names."""

    def __init__(self, context: Context) -> None:
        self._context, authority = context, context.authority
        self._description = context.description
        self._heading_type = heading_type = context.heading_type
        self._is_work = heading_type in ("Title", "NameTitle")
        self.has_thing = heading_type in THING_TYPES and not (authority.is_undifferentiated or authority.is_reference)
        self._subject = THING if self.has_thing else ""
        if self.has_thing:
            self._add_thing(THING_TYPES[heading_type])
        for term in context.authority.terms:
            self._add_term(term)
        for element, details in context.authority.each("affiliation"):
            self._add_affiliation(element, details)

    def _add_thing(self, types: tuple[str, ...]) -> None:
        description, authority = self._description, self._context.authority
        description.add(SELF, "foaf:focus", THING)
        if not authority.is_deprecated:
            description.add(SELF, "madsrdf:identifiesRWO", THING)
            description.add(THING, "madsrdf:isIdentifiedByAuthority", SELF)
        for thing_type in ("madsrdf:RWO", *types):
            description.add(THING, "rdf:type", thing_type)
        description.add(THING, "rdfs:label", literal(authority.heading.label))

    def _thing(self) -> str:
        """A record that names no one thing may have a birth date all the same. It is not the authority's."""
        if not self._subject:
            self._subject = self._description.node()
            self._description.add(SELF, "mx:attributes", self._subject)
        return self._subject

    def _add_term(self, term: Term) -> None:
        name, text, facts = term
        row = BY_NAME.get(name)
        if row is None:
            self._add_coded(term)
            return
        subject, properties = SELF, row.properties
        if self._is_work and row.rdf_of_work:
            properties = (row.rdf_of_work,)
        elif row.said_of is SaidOf.THING:
            subject = self._thing()
        if isinstance(row.value, TextOrNode):
            self._add_text_or_node(subject, properties, text, facts)
            return
        if isinstance(row.value, Date):
            value = add_date(self._description, subject, properties[0], row.value.event, text)
            self._description.add_each(subject, properties[1:], value)
        else:
            value, facts = (
                self._node(row, row.value, text, facts) if isinstance(row.value, Node) else (literal(text), facts)
            )
            self._description.add_each(subject, properties, value)
            self._add_as_others_do(subject, row, text, value)
        if facts:
            statement = self._context.add_statement(subject, properties[-1], value, facts)
            if "identifier" in facts and isinstance(row.value, Node):
                self._description.add(statement, "rdfs:label", literal(text))

    def _add_as_others_do(self, subject: str, row: Attribute, text: str, value: str) -> None:
        """The same fact again, where RDA has a property for it or id.loc.gov's clients look for it elsewhere."""
        description, predicate = self._description, row.properties[0]
        if subject == THING and self._heading_type in row.rdf_by_type:
            description.add(subject, row.rdf_by_type[self._heading_type], value)
        if predicate == "madsrdf:fullerName":
            description.add(SELF, predicate, value)
        elif predicate == "madsrdf:entityDescriptor":
            node = description.node("skos:Concept")
            description.add(subject, predicate, node)
            description.add_each(node, ("rdfs:label", "skos:prefLabel"), literal(text))

    def _node(self, row: Attribute, kind: Node, text: str, facts: Facts) -> tuple[str, Facts]:
        """The term as a URI or a labelled node, and those of its facts that this does not already say."""
        context, description = self._context, self._description
        code, *other_codes = facts.get("vocabulary") or [""]
        rest = dict(facts)
        rest.pop("vocabulary", None)
        if other_codes:
            rest["vocabulary"] = other_codes
        if isinstance(kind, Language) and kind.is_code and _is_marc_language(text, code):
            return f"<{LC}/vocabulary/languages/{text.lower()}>", rest
        numbers = facts.get("identifier", [])
        if row.refers_to or numbers:
            cited = _cited(text, row.kinds, *context.schemes_for(code))
            reference = Reference("attribute", row.tag if row.refers_to else "", text, context.keys(numbers), cited)
            node, description = description.refer(reference, context.outside_uri(numbers))
        else:
            node = description.node()
        description.add(node, "rdf:type", kind.type)
        description.add(node, "rdfs:label", literal(text))
        if kind.type == "madsrdf:Topic":
            description.add(node, "rdf:type", "skos:Concept")
            description.add(node, "skos:prefLabel", literal(text))
        elif code and kind.type == "madsrdf:Geographic":
            description.add(node, "madsrdf:isMemberOfMADSScheme", context.scheme_term(code))
        if code and numbers:
            return node, facts
        if code:
            description.add(node, "bf:source", context.scheme_term(code))
        return node, rest

    def _add_coded(self, term: Term) -> None:
        """Coded data, or an element that no row knows."""
        name, text, facts = term
        if name == GEOGRAPHIC_AREA.name:
            part = GEOGRAPHIC_AREA.parts["a"]
            for code in facts.get(part, ()):
                self._description.add_each(SELF, AREA_CODE.properties, typed(code, f"<{LC}/datatypes/codes/gac>"))
            facts = {fact: texts for fact, texts in facts.items() if fact != part}
        self._add_text_or_node(SELF, (own_term(name),), text, facts)
        if name == COORDINATES.name:
            add_geometry(self._description, self._thing, facts)

    def _add_text_or_node(self, subject: str, properties: tuple[str, ...], text: str, facts: Facts) -> None:
        if facts:
            node = self._description.node()
            self._description.add_each(subject, properties, node)
            if text:
                self._description.add(node, "rdf:value", literal(text))
            self._context.add_facts(node, facts)
        elif text:
            self._description.add_each(subject, properties, literal(text))

    def _add_affiliation(self, element: Element, details: Facts) -> None:
        description = self._description
        if not any(part.text for part in element.iter()):
            return
        node = description.node("madsrdf:Affiliation")
        description.add(self._thing(), "madsrdf:hasAffiliation", node)
        facts = details
        for part in element:
            name, text, row = part.tag, part.text, AFFILIATION_PARTS.get(part.tag)
            if name == "address":
                self._add_address(node, part)
            elif text and row and isinstance(row.value, Node):
                group, facts = self._node(row, row.value, text, own_facts(part, details))
                description.add_each(node, row.properties, group)
                if "identifier" in facts:
                    description.add(node, "rdfs:label", literal(text))
            elif text and name == "dateValid":
                point = part.get("point", "")
                predicate = f"madsrdf:affiliation{point.title()}" if point in ("start", "end") else "dcterms:valid"
                add_date(description, node, predicate, point if point in ("start", "end") else "valid", date_text(part))
            elif text:
                description.add_each(node, row.properties if row else (own_term(name),), literal(text))
        self._context.add_facts(node, facts)

    def _add_address(self, affiliation: str, element: Element) -> None:
        lines = [(line.tag, line.text) for line in element.iter() if line.text]
        if lines:
            address = self._description.node("madsrdf:Address")
            self._description.add(affiliation, "madsrdf:hasAffiliationAddress", address)
            for name, text in lines:
                row = ADDRESS_LINES.get(name, OTHER_ADDRESS_LINE)
                self._description.add_each(address, row.properties, literal(text))


@lru_cache(maxsize=4096)
def _cited(text: str, kinds: str, *schemes: str) -> tuple[CitedHeading, ...]:
    key = loose_key_of_text(text)
    return tuple(CitedHeading(scheme, kinds, key, True) for scheme in schemes if key)


def _is_marc_language(code: str, vocabulary: str) -> bool:
    return vocabulary in ("iso639-2b", "") and len(code) == 3 and code.isascii() and code.isalpha()
