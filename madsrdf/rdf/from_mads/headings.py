"""Headings and variants: their types, labels and components."""

from madsrdf.mads.model.forms import Form, component_label
from madsrdf.mapping.variants import EARLIER_FORM, VARIANT_TYPES
from madsrdf.rdf.description import SELF, CitedHeading, Description, Reference
from madsrdf.rdf.from_mads.context import Context
from madsrdf.rdf.from_mads.elements import add_parts, descriptor_type
from madsrdf.rdf.terms import literal
from madsrdf.standards.headings import NAME_KINDS, SUBDIVISIONS, Heading
from madsrdf.standards.languages import is_in_script_of, names_no_language, script_tag
from madsrdf.standards.naco import fold

_VARIANT_PROPERTIES = {row.mads: row.properties for row in VARIANT_TYPES}
_TOPICAL_TYPES = frozenset({"Topic", "Temporal", "GenreForm", "Occupation", "Medium", "ComplexSubject"})
_AUTHORISED = ("madsrdf:authoritativeLabel", "skos:prefLabel")
_DEPRECATED = ("madsrdf:deprecatedLabel", "madsrdf:variantLabel", "skos:hiddenLabel")
_REFERENCE = ("madsrdf:variantLabel", "rdfs:label")
_OF_PEOPLE = ("PersonalName", "FamilyName", "NameTitle")
_SUBDIVISION_RECORDS = {"48": "82", "50": "80", "51": "81", "55": "85"}


def type_of(form: Form) -> str:
    if len(form.descriptors) == 1:
        return descriptor_type(form.descriptors[0])
    return "NameTitle" if form.is_name_title else "ComplexSubject" if form.descriptors else "Topic"


def language_of(context: Context, form: Form) -> str:
    """What the form itself says outranks the record's language, unless it names no more than a script."""
    stated = form.stated_language
    if not stated or (form.marc_key and names_no_language(stated)):
        return _record_language(context, type_of(form), form.label) or stated
    return stated


def _record_language(context: Context, heading_type: str, label: str) -> str:
    # A subject thesaurus gives its rivers and regions names in its own language, as LCSH does.
    has_language = (
        heading_type in _TOPICAL_TYPES
        or (heading_type == "Geographic" and bool(context.scheme.companion) and not context.scheme.holds_names)
        or (context.is_of_one_language and heading_type not in _OF_PEOPLE)
    )
    return context.language if has_language and context.language and is_in_script_of(label, context.language) else ""


def add_heading(context: Context) -> None:
    description, authority = context.description, context.authority
    form = authority.heading
    language = language_of(context, form)
    labels = _DEPRECATED if authority.is_deprecated else _REFERENCE if authority.is_reference else _AUTHORISED
    context.heading_type = type_of(form)
    description.add(SELF, "rdf:type", f"madsrdf:{context.heading_type}")
    description.add_each(SELF, labels, literal(form.label, language))
    _add_structure(context, SELF, form, language, resolves=True)
    context.labels = by_language = {language: form}
    for other in authority.headings[1:]:
        tag = language_of(context, other) if other.marc_key else other.stated_language
        if other.marc_key and not tag and script_tag(other.label) != script_tag(form.label):
            tag = script_tag(other.label)
        if tag not in by_language:
            by_language[tag] = other
            _add_parallel_heading(context, other, labels, tag)
        elif other.label != by_language[tag].label:
            context.further_headings.append(other)


def _add_parallel_heading(context: Context, form: Form, properties: tuple[str, ...], language: str) -> None:
    label = literal(form.label, language)
    context.description.add_each(SELF, properties, label)
    facts = form.facts if form.marc_key else form.stated_facts
    if facts or form.marc_key:
        statement = context.add_statement(SELF, properties[0], label, facts)
        if form.marc_key:
            context.description.add(statement, "bflc:marcKey", literal(form.marc_key))


def add_variants(context: Context) -> None:
    for form in context.further_headings + context.authority.variants:
        _add_variant(context, form)


def _add_variant(context: Context, form: Form) -> None:
    description, element = context.description, form.element
    language = language_of(context, form)
    label = literal(form.label, language)
    if not context.authority.is_established:
        description.add(SELF, "skos:hiddenLabel", label)
        return
    is_hidden = element.get("hidden") == "yes"
    node = description.node("madsrdf:Variant")
    description.add(node, "rdf:type", f"madsrdf:{type_of(form)}")
    description.add(node, "madsrdf:hiddenLabel" if is_hidden else "madsrdf:variantLabel", label)
    description.add(SELF, "madsrdf:hasHiddenVariant" if is_hidden else "madsrdf:hasVariant", node)
    preferred = context.labels.get(language)
    if preferred is None or preferred.label != form.label:  # in SKOS, a label is of one kind only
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
    add_parts_of(context, description, node, form, language, resolves=resolves, is_variant=not resolves)


def add_parts_of(
    context: Context,
    description: Description,
    node: str,
    form: Form,
    language: str,
    *,
    resolves: bool = False,
    is_variant: bool = False,
) -> None:
    """A form's elements, or its components. Only those of the record's own heading are looked for in the site."""
    if len(form.descriptors) == 1:
        add_parts(description, node, form.descriptors[0], language)
    elif form.descriptors:
        positions = range(len(form.descriptors))
        members = [_component(context, description, form, position, resolves, is_variant) for position in positions]
        description.add_list(node, "madsrdf:componentList", members)


def _component(
    context: Context, description: Description, form: Form, position: int, resolves: bool, is_variant: bool
) -> str:
    descriptor = form.descriptors[position]
    component_type = descriptor_type(descriptor)
    label = component_label(descriptor, position == len(form.descriptors) - 1)
    # A title alone is no heading: "Symphonies" is not the same work under each composer.
    if resolves and not (position and descriptor.name == "titleInfo"):
        uris = [uri for name in ("valueURI", "xlink:href") if (uri := descriptor.element.get(name))]
        reference = Reference(
            "component", form.marc_key[:3], label, context.keys(uris), _cited_headings(context, form, position)
        )
        node, description = description.refer(reference, context.outside_uri(uris))
    else:
        node = description.node()
    language = _record_language(context, component_type, label)
    if (stated := form.stated_language) and form.marc_key and not names_no_language(stated):
        language = stated if component_type not in _OF_PEOPLE and is_in_script_of(label, stated) else ""
    description.add(node, "rdf:type", f"madsrdf:{component_type}")
    description.add(node, "rdf:type", "madsrdf:Variant" if is_variant else "madsrdf:Authority")
    if label:
        predicate = "madsrdf:variantLabel" if is_variant else "madsrdf:authoritativeLabel"
        description.add(node, predicate, literal(label, language))
    add_parts(description, node, descriptor, language, is_after_name=form.is_name_title and position > 0)
    return node


def _cited_headings(context: Context, form: Form, position: int) -> list[CitedHeading]:
    descriptor = form.descriptors[position]
    part = descriptor.heading
    code = descriptor.element.get("authority") if position else None
    schemes = context.schemes_for(code)
    if part.kind in NAME_KINDS or not (position or form.heading.subfields[0][0] in SUBDIVISIONS):
        return context.cited(schemes, part.kind, part)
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
    return [subdivision, *context.cited(schemes if part.kind == "51" else schemes[:1], part.kind, part)]
