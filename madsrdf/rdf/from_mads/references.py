"""`related` elements, and the successors of a deleted record, as references to other records."""

import re

from madsrdf.mads.model.forms import Facts, Form
from madsrdf.mapping.numbers import TREE_NUMBER_ROLE
from madsrdf.mapping.relations import MADS_TYPES, SEE_ALSO
from madsrdf.rdf.description import SELF, CitedHeading, Reference
from madsrdf.rdf.from_mads.context import STEERING, Context
from madsrdf.rdf.from_mads.headings import add_parts_of, language_of, type_of
from madsrdf.rdf.relations import BY_DESIGNATOR, BY_MATCH_CODE, RELATIONS
from madsrdf.rdf.terms import PREFIXES, literal
from madsrdf.standards.headings import KINDS, loose_key_of_text
from madsrdf.standards.iris import checked_iri

_MADS_TYPES = tuple(MADS_TYPES.values())
_NUMBER_IN_NOTE = re.compile(r"\(DLC\) ?[a-z]{1,3} {0,2}\d[\d-]+\d|\([A-Za-z][\w-]+\)[A-Za-z]*\d[\w-]*")
_SEE_ALSO = frozenset(row.name for row in SEE_ALSO)
_PROPERTY = re.compile(r"https?://\S+[/#][A-Za-z_][\w.-]*", re.ASCII)
_ANY_KIND = " ".join(KINDS)


def add_references(context: Context) -> None:
    for form in context.authority.related:
        _add_related(context, form)


def _add_related(context: Context, form: Form) -> None:
    if form.marc_key.startswith("781") and form.label:
        context.description.add(SELF, "mx:geographicSubdivisionForm", literal(form.label))
        if not form.facts:
            return
    numbers = form.facts.get("identifier") or form.uris
    if not form.label and not numbers:
        numbers = form.facts.get("thing", [])
    if not form.label and not numbers:
        return
    is_match = form.element.get("type") == "equivalent"
    phrase = _phrase(form)
    relation = (_match(form) if is_match else _relation(form, phrase)) if context.authority.is_established else "see"
    outside = context.outside_uri(numbers)
    keys = [*form.facts.get("link", ()), *context.keys(numbers)]
    reference = Reference(relation, form.marc_key[:3], form.label, keys, _cited_headings(context, form, is_match))
    node, fallback = context.description.refer(reference, outside)
    context.description.add_each(SELF, RELATIONS[relation].properties, node)
    if relation == "other":
        context.description.add_each(SELF, filter(None, map(_property, form.facts.get("relationship", ()))), node)
    language = form.stated_language if is_match else language_of(context, form)
    label = literal(form.label, language)
    fallback.add(node, "rdf:type", f"madsrdf:{type_of(form)}")
    if form.label:
        fallback.add(node, "rdf:type", "madsrdf:Authority")
        fallback.add(node, "madsrdf:authoritativeLabel", label)
    if not is_match and not outside:
        fallback.add(node, "skos:prefLabel", label if form.label else literal(numbers[0]))
        add_parts_of(context, fallback, node, form, language)
    facts = form.facts | {"identifier": numbers, "vocabulary": [form.code] if form.code else []}
    if not form.marc_key:
        facts = form.stated_facts | {name: texts for name, texts in facts.items() if texts}
    facts["relationship"] = [text.rstrip(" :") for text in (phrase, *form.facts.get("relationship", ())) if text]
    if any(texts for name, texts in facts.items() if name not in STEERING):
        statement = context.add_statement(SELF, RELATIONS[relation].properties[0], node, facts)
        if form.label:
            context.description.add(statement, "rdfs:label", label)


def _phrase(form: Form) -> str:
    """MADS from elsewhere may have any words in `type`, where only `otherType` should."""
    stated = form.element.get("type", "")
    return form.element.get("otherType") or (stated if stated not in (*_MADS_TYPES, "other", "equivalent") else "")


def _relation(form: Form, phrase: str) -> str:
    stated = form.facts.get("relation", [form.element.get("type", "")])[0]
    if stated in _MADS_TYPES or ("relation" in form.facts and stated in _SEE_ALSO):
        return stated
    if phrase or "relationship" in form.facts:
        return BY_DESIGNATOR.get(phrase.lower().rstrip(" :."), "other")
    return "related"


def _property(designator: str) -> str:
    """The property that a URI in $4 is, unless RDF/XML could not write it or it would unsettle the record's own."""
    if not _PROPERTY.fullmatch(designator) or checked_iri(designator) != designator:
        return ""
    for prefix, namespace in PREFIXES.items():
        if designator.startswith(namespace) and (name := designator.removeprefix(namespace)).isalnum():
            is_ours_to_say = prefix in ("rdf", "rdfs", "madsrdf", "skos") and not name.endswith(("Match", "seeAlso"))
            return "" if is_ours_to_say else f"{prefix}:{name}"
    return f"<{designator}>"


def _match(form: Form) -> str:
    codes = (code.rpartition("#")[2] for code in form.facts.get("relationship", ()))
    return next(filter(None, map(BY_MATCH_CODE.get, codes)), "closeMatch")


def is_equivalent(form: Form) -> bool:
    """Whether a related heading is the same heading in another file. A 78X is only its form as a subdivision."""
    is_match = form.element.get("type") == "equivalent" and bool(form.label) and not form.marc_key.startswith("78")
    return is_match and _match(form) in ("exactMatch", "closeMatch")


def _cited_headings(context: Context, form: Form, is_match: bool) -> list[CitedHeading]:
    schemes = context.schemes_for(form.code)[:1] if form.code else [] if is_match else context.home_schemes
    return context.cited(schemes, form.heading.kind, form.heading)


def add_successors(context: Context, note: str, facts: Facts) -> None:
    """What a 682 names: by its numbers if it has any, else by its headings."""
    numbers = facts.get("identifier") or _NUMBER_IN_NOTE.findall(note)
    by_record: dict[str, str] = {}
    for number in numbers:
        for key in context.keys([number])[:1]:
            by_record.setdefault(key, number)
    references = [Reference("successor", "682", number, context.keys([number]), []) for number in by_record.values()]
    for reference in references or _by_headings(context, "successor", "682", facts):
        _add_in_its_place(context, reference)


def add_targets(context: Context, tag: str, facts: Facts) -> None:
    """The headings to which a reference record leads."""
    for reference in _by_headings(context, "use", tag, facts):
        _add_in_its_place(context, reference)


def _by_headings(context: Context, relation: str, tag: str, facts: Facts) -> list[Reference]:
    references = []
    for heading in facts.get("successor", ()):
        cited = [CitedHeading(scheme, _ANY_KIND, loose_key_of_text(heading), True) for scheme in context.home_schemes]
        references.append(Reference(relation, tag, heading, [], cited))
    return references


def _add_in_its_place(context: Context, reference: Reference) -> None:
    outside = context.outside_uri([reference.label]) if reference.numbers else None
    node, fallback = context.description.refer(reference, outside)
    context.description.add_each(SELF, RELATIONS[reference.relation].properties, node)
    fallback.add(node, "rdfs:label", literal(reference.label))


def add_tree_parent(context: Context, number: str) -> None:
    """The term one level up is a broader term. It gives triples only if the site has it, as it has no name here."""
    if parent := number.rpartition(".")[0]:
        reference = Reference("broader", TREE_NUMBER_ROLE, parent, [tree_key(context.scheme.name, parent)], [])
        context.description.add_each(
            SELF, RELATIONS["broader"].properties, context.description.refer(reference, None)[0]
        )


def tree_key(scheme: str, number: str) -> str:
    return f"tree:{scheme}:{number}"


def add_predecessor(context: Context, number: str, key: str) -> None:
    """A cancelled number. It gives triples only if the site has a deleted record that had it."""
    context.description.refer(Reference("predecessor", "010", number, [key], []), None)
