"""Notes, sources, links to the web, class numbers and other people's extensions."""

from xml.etree.ElementTree import Element

from madsrdf.mads.model.forms import Facts, stated_language
from madsrdf.mads.model.tree import local_name
from madsrdf.rdf.description import SELF
from madsrdf.rdf.from_mads.context import Context, uri_or_text
from madsrdf.rdf.from_mads.references import add_successors
from madsrdf.rdf.terms import literal
from madsrdf.standards.iris import checked_iri

NOTE_PROPERTIES = {
    "": ("madsrdf:note", "skos:note"),
    "nonpublic": ("madsrdf:editorialNote", "skos:editorialNote"),
    "history": ("madsrdf:historyNote", "skos:historyNote"),
    "history reference": ("madsrdf:historyNote", "skos:historyNote"),
    "application history": ("madsrdf:changeNote", "skos:changeNote"),
    "deleted heading information": ("madsrdf:deletionNote", "skos:changeNote"),
    "subject example": ("madsrdf:exampleNote", "skos:example"),
    "definition": ("madsrdf:definitionNote", "skos:definition"),
    "scope": ("madsrdf:scopeNote", "skos:scopeNote"),
    "see": ("madsrdf:note", "skos:note"),
    "see also": ("madsrdf:note", "skos:note"),
    "explanatory reference": ("madsrdf:note", "skos:note"),
    "related title": ("mx:relatedTitle",),
    "unrelated title": ("mx:unrelatedTitle",),
}
CITATION_STATUSES = {"source": '"found"', "notFound": '"notfound"'}
CLASSIFICATION_TYPES = {
    "lcc": "bf:ClassificationLcc",
    "ddc": "bf:ClassificationDdc",
    "udc": "bf:ClassificationUdc",
    "nlm": "bf:ClassificationNlm",
}


def add_notes(context: Context) -> None:
    authority = context.authority
    for element, facts in authority.each("note"):
        note_type = element.get("type", "")
        if note_type in CITATION_STATUSES:
            _add_source(context, element, CITATION_STATUSES[note_type], facts)
        else:
            _add_note(context, element, note_type, facts)
    for element, _ in authority.each("url"):
        _add_url(context, element)
    for element, facts in authority.each("classification"):
        _add_classification(context, element, facts)
    for element in authority.foreign_extensions:
        _add_extension(context, element)


def _add_source(context: Context, element: Element, status: str, facts: Facts) -> None:
    description, text = context.description, element.text or ""
    cited, address = element.get("xlink:title"), element.get("xlink:href")
    if not text and not address and not facts:
        return
    node = description.node("madsrdf:Source")
    description.add(SELF, "madsrdf:hasSource", node)
    description.add(node, "madsrdf:citationStatus", status)
    if source := text if cited is None else cited:
        description.add(node, "madsrdf:citationSource", literal(source))
    if cited is not None and (found := text.removeprefix(cited).strip()):
        description.add(node, "madsrdf:citationNote", literal(found))
    if address or facts:
        for uri in filter(None, [address, *facts.get("sourceURI", ())]):
            term = uri_or_text(uri)
            description.add(node, "rdfs:seeAlso" if term[0] == "<" else "mx:location", term)
        context.add_facts(node, {name: texts for name, texts in facts.items() if name != "sourceURI"})


def _add_note(context: Context, element: Element, note_type: str, facts: Facts) -> None:
    text = element.text or ""
    if address := element.get("xlink:href"):
        facts = facts | {"sourceURI": list(dict.fromkeys([address, *facts.get("sourceURI", ())]))}
    if note_type == "deleted heading information" and context.authority.is_deprecated:
        add_successors(context, text, facts)
    if note_type not in NOTE_PROPERTIES:
        facts = facts | {"noteType": [note_type]}
    if label := element.get("displayLabel"):
        facts = facts | {"displayLabel": [label]}
    if not text:
        context.add_facts(SELF, facts)
        return
    properties, note = NOTE_PROPERTIES.get(note_type, NOTE_PROPERTIES[""]), literal(text, stated_language(element))
    context.description.add_each(SELF, properties, note)
    if facts.keys() - {"successor"}:
        context.add_statement(SELF, properties[0], note, facts)


def _add_url(context: Context, element: Element) -> None:
    if not element.text:
        return
    uri = checked_iri(element.text)
    predicate, value = ("rdfs:seeAlso", f"<{uri}>") if uri else ("mx:location", literal(element.text))
    context.description.add(SELF, predicate, value)
    facts = {name: [text] for name in ("displayLabel", "note", "dateLastAccessed") if (text := element.get(name))}
    if facts:
        context.add_statement(SELF, predicate, value, facts)


def _add_classification(context: Context, element: Element, facts: Facts) -> None:
    description, code = context.description, element.get("authority", "")
    node = description.node(CLASSIFICATION_TYPES.get(code, "bf:Classification"))
    description.add(SELF, "bf:classification" if context.authority.is_deprecated else "madsrdf:classification", node)
    stated = {
        "madsrdf:code": element.text,
        "rdfs:label": element.get("displayLabel"),
        "bf:edition": element.get("edition"),
        "mx:classificationScheme": code,
    }
    for predicate, text in stated.items():
        if text:
            description.add(node, predicate, literal(text))
    context.add_facts(node, facts)


def _add_extension(context: Context, element: Element) -> None:
    if element.text or element.attrib:
        node = context.description.node()
        context.description.add(SELF, "madsrdf:extension", node)
        context.description.add(node, "mx:element", literal(local_name(element.tag)))
        if element.text:
            context.description.add(node, "rdf:value", literal(element.text))
        for name, value in element.items():
            context.description.add(node, "mx:attribute", literal(f"{local_name(name)}={value}"))
