"""The thing itself, and the RDA attributes of things and works."""

from xml.etree.ElementTree import Element

from madsrdf.mads.model.forms import Facts
from madsrdf.mads.model.terms import Term, date_text, own_facts
from madsrdf.rdf.description import SELF, THING, CitedHeading, Reference
from madsrdf.rdf.from_mads.attribute_tables import (
    ADDRESS_PROPERTIES,
    ATTRIBUTES,
    CONTACT_PROPERTIES,
    ORGANIZATION,
    THING_TYPES,
    Attribute,
)
from madsrdf.rdf.from_mads.context import Context, add_date, own_term
from madsrdf.rdf.terms import literal, typed
from madsrdf.standards.headings import loose_key_of_text
from madsrdf.standards.schemes import LC


class Things:
    """Adds what a record says of the entity that it names."""

    def __init__(self, context: Context, heading_type: str) -> None:
        self._context = context
        self._description = context.description
        self._is_work = heading_type in ("Title", "NameTitle")
        self.has_thing = heading_type in THING_TYPES and not context.authority.is_undifferentiated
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
        attribute = ATTRIBUTES.get(name)
        if attribute is None:
            self._add_coded(term)
            return
        if self._is_work and name.startswith("language"):
            attribute = attribute._replace(properties="bf:language", of_thing=False)
        subject = self._thing() if attribute.of_thing else SELF
        properties = attribute.properties.split()
        if attribute.event:
            value = add_date(self._description, subject, properties[0], attribute.event, text)
        else:
            value, facts = self._node(attribute, term) if attribute.node_type else (literal(text), facts)
            self._description.add_each(subject, properties, value)
        if facts:
            statement = self._context.add_statement(subject, properties[-1], value, facts)
            if "identifier" in facts and attribute.node_type:
                self._description.add(statement, "rdfs:label", literal(text))

    def _node(self, attribute: Attribute, term: Term) -> tuple[str, Facts]:
        """The term as a URI or a labelled node, and those of its facts that this does not already say."""
        context, description = self._context, self._description
        name, text, facts = term
        code, *other_codes = facts.get("vocabulary") or [""]
        rest = {fact: texts for fact, texts in facts.items() if fact != "vocabulary"}
        if other_codes:
            rest["vocabulary"] = other_codes
        if (
            name == "languageCode"
            and code in ("iso639-2b", "")
            and len(text) == 3
            and text.isascii()
            and text.isalpha()
        ):
            return f"<{LC}/vocabulary/languages/{text.lower()}>", rest
        numbers = facts.get("identifier", [])
        if attribute.kinds or numbers:
            scheme = context.profile.schemes.for_code(code) if code else context.scheme
            key = loose_key_of_text(text)
            cited = [CitedHeading(held, attribute.kinds, key, True) for held in context.with_companion(scheme) if key]
            reference = Reference("attribute", attribute.tag, text, context.keys(numbers), cited)
            node, description = description.refer(reference, context.outside_uri(numbers))
        else:
            node = description.node()
        description.add(node, "rdf:type", attribute.node_type)
        description.add(node, "rdfs:label", literal(text))
        if code and numbers:
            return node, facts
        if code:
            description.add(node, "bf:source", context.scheme_term(code))
        return node, rest

    def _add_coded(self, term: Term) -> None:
        name, text, facts = term
        if name == "geographicArea":
            for code in facts.get("areaCode", ()):
                self._description.add(SELF, "madsrdf:code", typed(code, f"<{LC}/datatypes/codes/gac>"))
            facts = {fact: texts for fact, texts in facts.items() if fact != "areaCode"}
        if facts:
            node = self._description.node()
            self._description.add(SELF, own_term(name), node)
            if text:
                self._description.add(node, "rdf:value", literal(text))
            self._context.add_facts(node, facts)
        elif text:
            self._description.add(SELF, own_term(name), literal(text))

    def _add_affiliation(self, element: Element, details: Facts) -> None:
        description = self._description
        if not any(part.text for part in element.iter()):
            return
        node = description.node("madsrdf:Affiliation")
        description.add(self._thing(), "madsrdf:hasAffiliation", node)
        facts = details
        for part in element:
            name, text = part.tag, part.text
            if name == "address":
                self._add_address(node, part)
            elif text and name == "organization":
                group, facts = self._node(ORGANIZATION, Term("group", text, own_facts(part, details)))
                description.add(node, "madsrdf:organization", group)
                if "identifier" in facts:
                    description.add(node, "rdfs:label", literal(text))
            elif text and name == "dateValid":
                point = part.get("point", "")
                predicate = f"madsrdf:affiliation{point.title()}" if point in ("start", "end") else "dcterms:valid"
                add_date(description, node, predicate, point if point in ("start", "end") else "valid", date_text(part))
            elif text:
                known = CONTACT_PROPERTIES.get(name)
                description.add(node, f"madsrdf:{known}" if known else own_term(name), literal(text))
        self._context.add_facts(node, facts)

    def _add_address(self, affiliation: str, element: Element) -> None:
        lines = [(line.tag, line.text) for line in element.iter() if line.text]
        if lines:
            address = self._description.node("madsrdf:Address")
            self._description.add(affiliation, "madsrdf:hasAffiliationAddress", address)
            for name, text in lines:
                self._description.add(
                    address, "madsrdf:" + ADDRESS_PROPERTIES.get(name, "extendedAddress"), literal(text)
                )
