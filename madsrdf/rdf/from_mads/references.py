"""`related` elements, and the successors of a deleted record, as references to other records."""

import re

from madsrdf.mads.model.forms import Facts, Form
from madsrdf.mapping.relations import MADS_TYPES
from madsrdf.rdf.description import SELF, CitedHeading, Reference
from madsrdf.rdf.from_mads.context import Context
from madsrdf.rdf.from_mads.headings import language_of, type_of
from madsrdf.rdf.relations import BY_DESIGNATOR, BY_MATCH_CODE, RELATIONS
from madsrdf.rdf.terms import literal
from madsrdf.standards.headings import KINDS, loose_key_of_text

_MADS_TYPES = tuple(MADS_TYPES.values())
_NUMBER_IN_NOTE = re.compile(r"\(DLC\) ?[a-z]{1,3} {0,2}\d[\d-]+\d|\([A-Za-z][\w-]+\)[A-Za-z]*\d[\w-]*")
_ANY_KIND = " ".join(KINDS)


def add_related(context: Context, form: Form) -> None:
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
    relation = "see" if context.authority.is_deprecated else _match(form) if is_match else _relation(form, phrase)
    outside = context.outside_uri(numbers)
    reference = Reference(
        relation, form.marc_key[:3], form.label, context.keys(numbers), _cited_headings(context, form, is_match)
    )
    node, fallback = context.description.refer(reference, outside)
    context.description.add_each(SELF, RELATIONS[relation].properties, node)
    label = literal(form.label, form.stated_language if is_match else language_of(context, form))
    fallback.add(node, "rdf:type", f"madsrdf:{type_of(form)}")
    if form.label:
        fallback.add(node, "madsrdf:authoritativeLabel", label)
    facts = form.facts | {"identifier": numbers, "vocabulary": [form.code] if form.code else []}
    if not form.marc_key:
        facts = form.stated_facts | {name: texts for name, texts in facts.items() if texts}
    facts["relationship"] = [text.rstrip(" :") for text in (phrase, *form.facts.get("relationship", ())) if text]
    if any(texts for name, texts in facts.items() if name not in ("filing", "relation")):
        statement = context.add_statement(SELF, RELATIONS[relation].properties[0], node, facts)
        if form.label:
            context.description.add(statement, "rdfs:label", label)


def _phrase(form: Form) -> str:
    """MADS from elsewhere may have any words in `type`, where only `otherType` should."""
    stated = form.element.get("type", "")
    return form.element.get("otherType") or (stated if stated not in (*_MADS_TYPES, "other", "equivalent") else "")


def _relation(form: Form, phrase: str) -> str:
    stated = form.facts.get("relation", [form.element.get("type", "")])[0]
    if stated in _MADS_TYPES:
        return stated
    if phrase or "relationship" in form.facts:
        return BY_DESIGNATOR.get(phrase.lower().rstrip(" :."), "other")
    return "related"


def _match(form: Form) -> str:
    codes = (code.rpartition("#")[2] for code in form.facts.get("relationship", ()))
    return next(filter(None, map(BY_MATCH_CODE.get, codes)), "closeMatch")


def _cited_headings(context: Context, form: Form, is_match: bool) -> list[CitedHeading]:
    if form.code:
        schemes = [context.profile.schemes.for_code(form.code).name]
    else:
        schemes = [] if is_match else context.with_companion(context.scheme)
    key = form.heading.key
    return [CitedHeading(scheme, form.heading.kind, key) for scheme in schemes if key]


def add_successors(context: Context, note: str, facts: Facts) -> None:
    """What a 682 names: by its numbers if it has any, else by its headings."""
    numbers = facts.get("identifier") or _NUMBER_IN_NOTE.findall(note)
    by_record: dict[str, str] = {}
    for number in numbers:
        for key in context.keys([number])[:1]:
            by_record.setdefault(key, number)
    references = [Reference("successor", "682", number, context.keys([number]), []) for number in by_record.values()]
    if not references:
        schemes = context.with_companion(context.scheme)
        for heading in facts.get("successor", ()):
            cited = [CitedHeading(scheme, _ANY_KIND, loose_key_of_text(heading), True) for scheme in schemes]
            references.append(Reference("successor", "682", heading, [], cited))
    for reference in references:
        node, fallback = context.description.refer(
            reference, context.outside_uri([reference.label]) if reference.numbers else None
        )
        context.description.add_each(SELF, RELATIONS["successor"].properties, node)
        fallback.add(node, "rdfs:label", literal(reference.label))


def add_predecessor(context: Context, number: str, key: str) -> None:
    """A cancelled number. It gives triples only if the site has a deleted record that had it."""
    context.description.refer(Reference("predecessor", "010", number, [key], []), None)
