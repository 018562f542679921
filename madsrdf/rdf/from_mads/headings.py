"""Headings and variants: their types, labels and components."""

from madsrdf.mads.model.forms import Form, component_label
from madsrdf.mapping.variants import EARLIER_FORM, VARIANT_TYPES
from madsrdf.rdf.description import SELF, CitedHeading, Reference
from madsrdf.rdf.from_mads.context import Context
from madsrdf.rdf.from_mads.elements import add_parts, descriptor_type
from madsrdf.rdf.terms import literal
from madsrdf.standards.headings import NAME_KINDS, SUBDIVISIONS, Heading
from madsrdf.standards.languages import is_in_script_of
from madsrdf.standards.naco import fold

_VARIANT_PROPERTIES = {row.mads: row.properties for row in VARIANT_TYPES}
_TOPICAL_TYPES = frozenset({"Topic", "Temporal", "GenreForm", "Occupation", "Medium", "ComplexSubject"})
_SUBDIVISION_RECORDS = {"48": "82", "50": "80", "51": "81", "55": "85"}


def type_of(form: Form) -> str:
    if len(form.descriptors) == 1:
        return descriptor_type(form.descriptors[0])
    return "NameTitle" if form.is_name_title else "ComplexSubject" if form.descriptors else "Topic"


def language_of(context: Context, form: Form) -> str:
    """Stated in MADS from elsewhere; a MARC record says only what its cataloguing language is."""
    if not form.marc_key and (stated := form.stated_language):
        return stated
    return _cataloguing_language(context, type_of(form), form.label)


def _cataloguing_language(context: Context, heading_type: str, label: str) -> str:
    # A subject thesaurus gives its rivers and regions names in its own language, as LCSH does.
    is_topical = heading_type in _TOPICAL_TYPES or (
        heading_type == "Geographic" and bool(context.scheme.companion) and not context.scheme.holds_names
    )
    return context.language if is_topical and context.language and is_in_script_of(label, context.language) else ""


def add_heading(context: Context) -> list[Form]:
    """Returns the further `authority` elements that must be variants, since a language has one label."""
    description, authority = context.description, context.authority
    form = authority.heading
    language = language_of(context, form)
    labels = (
        ("madsrdf:deprecatedLabel", "skos:hiddenLabel")
        if authority.is_deprecated
        else ("madsrdf:authoritativeLabel", "skos:prefLabel")
    )
    description.add(SELF, "rdf:type", f"madsrdf:{type_of(form)}")
    description.add_each(SELF, labels, literal(form.label, language))
    _add_structure(context, SELF, form, language, resolves=True)
    languages, surplus = {language}, []
    for other in authority.headings[1:]:
        if (other_language := other.stated_language) in languages:
            surplus.append(other)
        else:
            languages.add(other_language)
            label = literal(other.label, other_language)
            description.add_each(SELF, labels, label)
            if facts := other.stated_facts:
                context.add_statement(SELF, labels[0], label, facts)
    return surplus


def add_variant(context: Context, form: Form) -> None:
    description, element = context.description, form.element
    language = language_of(context, form)
    label = literal(form.label, language)
    if context.authority.is_deprecated:
        description.add(SELF, "skos:hiddenLabel", label)
        return
    is_hidden = element.get("hidden") == "yes"
    node = description.node("madsrdf:Variant")
    description.add(node, "rdf:type", f"madsrdf:{type_of(form)}")
    description.add(node, "madsrdf:hiddenLabel" if is_hidden else "madsrdf:variantLabel", label)
    description.add(SELF, "madsrdf:hasHiddenVariant" if is_hidden else "madsrdf:hasVariant", node)
    description.add(SELF, "skos:hiddenLabel" if is_hidden else "skos:altLabel", label)
    description.add_each(SELF, _VARIANT_PROPERTIES.get(element.get("type", ""), ()), node)
    if "form" in form.facts:
        description.add_each(SELF, EARLIER_FORM.properties, node)
    if phrase := element.get("otherType"):
        description.add(node, "mx:relationship", literal(phrase.rstrip(" :")))
    if not form.marc_key:
        context.add_facts(node, form.stated_facts)
    _add_structure(context, node, form, language, resolves=False)


def _add_structure(context: Context, node: str, form: Form, language: str, resolves: bool) -> None:
    description = context.description
    if form.marc_key:
        description.add(node, "bflc:marcKey", literal(form.marc_key))
    elif transliteration := form.stated_facts.get("transliteration"):
        description.add(node, "mx:transliteration", literal(transliteration[0]))
    if form.facts:
        context.add_facts(node, form.facts)
    if len(form.descriptors) == 1:
        add_parts(description, node, form.descriptors[0], language)
    elif form.descriptors:
        members = [_component(context, form, position, resolves) for position in range(len(form.descriptors))]
        description.add_list(node, "madsrdf:componentList", members)


def _component(context: Context, form: Form, position: int, resolves: bool) -> str:
    descriptor = form.descriptors[position]
    component_type = descriptor_type(descriptor)
    label = component_label(descriptor, position == len(form.descriptors) - 1)
    description = context.description
    # A title alone is no heading: "Symphonies" is not the same work under each composer.
    if resolves and not (position and descriptor.name == "titleInfo"):
        uris = [uri for name in ("valueURI", "xlink:href") if (uri := descriptor.element.get(name))]
        reference = Reference(
            "component", form.marc_key[:3], label, context.keys(uris), _cited_headings(context, form, position)
        )
        node, description = description.refer(reference, context.outside_uri(uris))
    else:
        node = description.node()
    language = _cataloguing_language(context, component_type, label)
    description.add(node, "rdf:type", f"madsrdf:{component_type}")
    description.add(
        node, "madsrdf:authoritativeLabel" if resolves else "madsrdf:variantLabel", literal(label, language)
    )
    add_parts(description, node, descriptor, language)
    return node


def _cited_headings(context: Context, form: Form, position: int) -> list[CitedHeading]:
    descriptor = form.descriptors[position]
    part = descriptor.heading
    code = descriptor.element.get("authority") if position else None
    schemes = context.with_companion(context.profile.schemes.for_code(code) if code else context.scheme)
    if part.kind in NAME_KINDS or not (position or form.heading.subfields[0][0] in SUBDIVISIONS):
        return [CitedHeading(scheme, part.kind, part.key) for scheme in schemes]
    previous = form.descriptors[position - 1].heading if position else None
    if part.kind == "51" and previous and previous.kind == "51":
        # In "Ohio--Lebanon", Lebanon is the town and not the country.
        chain = Heading("81", "  ", [("z", previous.label), ("z", part.label)]).key
        qualified = fold(f"{part.label} ({previous.label})")
        return [
            CitedHeading(scheme, kind, key, kind == "51")
            for kind, key in (("81", chain), ("51", qualified))
            for scheme in schemes
        ]
    subdivision = CitedHeading(schemes[0], _SUBDIVISION_RECORDS.get(part.kind, part.kind), fold(part.label))
    return [
        subdivision,
        *(CitedHeading(scheme, part.kind, part.key) for scheme in (schemes if part.kind == "51" else schemes[:1])),
    ]
