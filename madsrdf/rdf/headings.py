"""Headings and variants: their types, labels, elements and components."""

from madsrdf.headings import NAME_KINDS, SUBDIVISIONS, Heading
from madsrdf.languages import is_in_script_of
from madsrdf.mads.builder import XLINK
from madsrdf.mads.foreign import PLACE_LEVELS
from madsrdf.mads.forms import Descriptor, Form, component_label
from madsrdf.mads.terms import date_text
from madsrdf.naco import fold
from madsrdf.rdf.context import Context, add_date
from madsrdf.rdf.draft import SELF, Draft, Reference, Sought
from madsrdf.rdf.terms import literal

NAME_TYPES = {
    "personal": "PersonalName",
    "family": "FamilyName",
    "corporate": "CorporateName",
    "conference": "ConferenceName",
}
TYPES = {
    "name": "Name",
    "titleInfo": "Title",
    "topic": "Topic",
    "temporal": "Temporal",
    "genre": "GenreForm",
    "geographic": "Geographic",
    "hierarchicalGeographic": "HierarchicalGeographic",
    "occupation": "Occupation",
}
PART_ELEMENTS = {
    "date": "DateNameElement",
    "family": "FamilyNameElement",
    "given": "GivenNameElement",
    "termsOfAddress": "TermsOfAddressNameElement",
    "fullerForm": "FullNameElement",
    "title": "MainTitleElement",
    "subTitle": "SubTitleElement",
    "partNumber": "PartNumberElement",
    "partName": "PartNameElement",
    "nonSort": "NonSortElement",
}
WHOLE_ELEMENTS = {
    "PersonalName": "FullNameElement",
    "FamilyName": "FullNameElement",
    "Title": "TitleElement",
    "Topic": "TopicElement",
    "Medium": "TopicElement",
    "Occupation": "TopicElement",
    "Temporal": "TemporalElement",
    "GenreForm": "GenreFormElement",
    "Geographic": "GeographicElement",
}
VARIANT_PROPERTIES = {
    "acronym": "madsrdf:hasAcronymVariant",
    "abbreviation": "madsrdf:hasAbbreviationVariant",
    "translation": "madsrdf:hasTranslationVariant",
    "expansion": "madsrdf:hasExpansionVariant",
}

_TOPICAL_TYPES = frozenset({"Topic", "Temporal", "GenreForm", "Occupation", "Medium", "ComplexSubject"})
_SUBDIVISION_RECORDS = {"48": "82", "50": "80", "51": "81", "55": "85"}


def type_of(form: Form) -> str:
    if len(form.descriptors) == 1:
        return _descriptor_type(form.descriptors[0])
    return "NameTitle" if form.is_name_title else "ComplexSubject" if form.descriptors else "Topic"


def _descriptor_type(descriptor: Descriptor) -> str:
    if descriptor.heading.kind == "62":
        return "Medium"
    return NAME_TYPES.get(descriptor.name_type) or TYPES[descriptor.name]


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
    draft, authority = context.draft, context.authority
    form = authority.heading
    language = language_of(context, form)
    labels = (
        ("madsrdf:deprecatedLabel", "skos:hiddenLabel")
        if authority.is_deprecated
        else ("madsrdf:authoritativeLabel", "skos:prefLabel")
    )
    draft.add(SELF, "rdf:type", f"madsrdf:{type_of(form)}")
    draft.add_each(SELF, labels, literal(form.label, language))
    _add_structure(context, SELF, form, language, resolves=True)
    languages, surplus = {language}, []
    for other in authority.headings[1:]:
        if (other_language := other.stated_language) in languages:
            surplus.append(other)
        else:
            languages.add(other_language)
            draft.add_each(SELF, labels, literal(other.label, other_language))
    return surplus


def add_variant(context: Context, form: Form) -> None:
    draft, element = context.draft, form.element
    language = language_of(context, form)
    label = literal(form.label, language)
    if context.authority.is_deprecated:
        draft.add(SELF, "skos:hiddenLabel", label)
        return
    is_hidden = element.get("hidden") == "yes"
    node = draft.node("madsrdf:Variant")
    draft.add(node, "rdf:type", f"madsrdf:{type_of(form)}")
    draft.add(node, "madsrdf:hiddenLabel" if is_hidden else "madsrdf:variantLabel", label)
    draft.add(SELF, "madsrdf:hasHiddenVariant" if is_hidden else "madsrdf:hasVariant", node)
    draft.add(SELF, "skos:hiddenLabel" if is_hidden else "skos:altLabel", label)
    if special := VARIANT_PROPERTIES.get(element.get("type", "")):
        draft.add(SELF, special, node)
    if "form" in form.facts:
        draft.add(SELF, "madsrdf:hasEarlierEstablishedForm", node)
    if phrase := element.get("otherType"):
        draft.add(node, "mx:relationship", literal(phrase.rstrip(" :")))
    if not form.marc_key:
        context.add_facts(node, {"vocabulary": [form.code] if form.code else [], "identifier": form.uris})
    _add_structure(context, node, form, language, resolves=False)


def _add_structure(context: Context, node: str, form: Form, language: str, resolves: bool) -> None:
    draft = context.draft
    if form.marc_key:
        draft.add(node, "bflc:marcKey", literal(form.marc_key))
    elif transliteration := form.element.get("transliteration"):
        draft.add(node, "mx:transliteration", literal(transliteration))
    context.add_facts(node, form.facts)
    if len(form.descriptors) == 1:
        _add_parts(draft, node, form.descriptors[0], language)
    elif form.descriptors:
        members = [_component(context, form, position, resolves) for position in range(len(form.descriptors))]
        draft.add_list(node, "madsrdf:componentList", members)


def _component(context: Context, form: Form, position: int, resolves: bool) -> str:
    descriptor = form.descriptors[position]
    component_type, label = (
        _descriptor_type(descriptor),
        component_label(descriptor, position == len(form.descriptors) - 1),
    )
    draft = context.draft
    # A title alone is no heading: "Symphonies" is not the same work under each composer.
    if resolves and not (position and descriptor.name == "titleInfo"):
        uris = [uri for name in ("valueURI", XLINK + "href") if (uri := descriptor.element.get(name))]
        reference = Reference(
            "component", form.marc_key[:3], label, context.keys(uris), _sought(context, form, position)
        )
        node, draft = draft.refer(reference, context.outside_uri(uris))
    else:
        node = draft.node()
    language = _cataloguing_language(context, component_type, label)
    draft.add(node, "rdf:type", f"madsrdf:{component_type}")
    draft.add(node, "madsrdf:authoritativeLabel" if resolves else "madsrdf:variantLabel", literal(label, language))
    _add_parts(draft, node, descriptor, language)
    return node


def _sought(context: Context, form: Form, position: int) -> list[Sought]:
    descriptor = form.descriptors[position]
    part = descriptor.heading
    code = descriptor.element.get("authority") if position else None
    schemes = context.with_companion(context.profile.schemes.for_code(code) if code else context.scheme)
    if part.kind in NAME_KINDS or not (position or form.heading.subfields[0][0] in SUBDIVISIONS):
        return [Sought(scheme, part.kind, part.key) for scheme in schemes]
    previous = form.descriptors[position - 1].heading if position else None
    if part.kind == "51" and previous and previous.kind == "51":
        # In "Ohio--Lebanon", Lebanon is the town and not the country.
        chain = Heading("81", "  ", [("z", previous.label), ("z", part.label)]).key
        qualified = fold(f"{part.label} ({previous.label})")
        return [
            Sought(scheme, kind, key, kind == "51")
            for kind, key in (("81", chain), ("51", qualified))
            for scheme in schemes
        ]
    subdivision = Sought(schemes[0], _SUBDIVISION_RECORDS.get(part.kind, part.kind), fold(part.label))
    return [
        subdivision,
        *(Sought(scheme, part.kind, part.key) for scheme in (schemes if part.kind == "51" else schemes[:1])),
    ]


def _add_parts(draft: Draft, node: str, descriptor: Descriptor, language: str) -> None:
    members = []
    whole = WHOLE_ELEMENTS.get(_descriptor_type(descriptor), "NameElement")
    is_hierarchy = descriptor.name == "hierarchicalGeographic"
    for part, text in descriptor.parts:
        if part == "description":
            draft.add(node, "dcterms:description", literal(text))
        elif is_hierarchy:
            level = part.replace("extraT", "extrat")
            place = draft.node("madsrdf:" + (level[0].upper() + level[1:] if part in PLACE_LEVELS else "Geographic"))
            draft.add(place, "madsrdf:authoritativeLabel", literal(text, language))
            members.append(place)
        else:
            element = draft.node("madsrdf:" + (PART_ELEMENTS.get(part) or whole))
            value = descriptor.heading.label if descriptor.name == "temporal" else text
            draft.add(element, "madsrdf:elementValue", literal(value, language))
            members.append(element)
    if members:
        draft.add_list(node, "madsrdf:componentList" if is_hierarchy else "madsrdf:elementList", members)
    if descriptor.name == "temporal":
        _add_period(draft, node, descriptor)
    elif descriptor.name == "titleInfo" and (display_label := descriptor.element.get("displayLabel")):
        draft.add(node, "mx:displayLabel", literal(display_label))


def _add_period(draft: Draft, node: str, descriptor: Descriptor) -> None:
    for element in (descriptor.element, descriptor.end):
        if element is not None and element.text and any(map(element.get, ("encoding", "point", "qualifier"))):
            point = element.get("point")
            for event in [point] if point in ("start", "end") else ["start", "end"]:
                add_date(draft, node, f"mx:{event}Date", event, date_text(element))
            if element.get("qualifier") == "inferred":
                draft.add(node, "mx:dateQualifier", literal("inferred"))
