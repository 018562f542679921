"""A record's identifiers, and its matches in other files."""

from madsrdf.mads.model.forms import Facts
from madsrdf.mapping.numbers import CANCELLED_IDENTIFIER, IDENTIFIERS, OTHER_IDENTIFIER
from madsrdf.rdf.description import SELF
from madsrdf.rdf.from_mads.context import Context
from madsrdf.rdf.from_mads.references import add_predecessor
from madsrdf.rdf.relations import RELATIONS
from madsrdf.rdf.terms import literal
from madsrdf.standards.identifiers import fails_its_check, normalised_lccn
from madsrdf.standards.iris import checked_iri
from madsrdf.standards.schemes import LC

_LITERAL_IDENTIFIERS = {row.mads: row.properties for row in IDENTIFIERS if row.is_literal}


def add_identifiers(context: Context) -> None:
    identity, numbers, description = context.identity, context.numbers, context.description
    exact = []
    for key in identity.own_numbers:
        if numbers.scheme_of(key) == context.scheme.name and (uri := numbers.source_uri(key)):
            exact.append(uri)
            break
    for stated in (*context.authority.heading.uris, identity.uri):
        if stated and (uri := numbers.outside_uri(stated)):
            exact.append(uri)
    if identity.lccn:
        exact += _as_at_lc(context, identity.lccn)
    for uri in exact:
        _add_match(context, "exactMatch", uri)
    for element, facts in context.authority.each("identifier"):
        text, source = element.text, element.get("type", "")
        if not text:
            continue
        is_cancelled = bool(element.get("invalid"))
        is_plain = source in _LITERAL_IDENTIFIERS and not element.get("displayLabel")
        if is_plain and not is_cancelled:
            description.add_each(SELF, _LITERAL_IDENTIFIERS[source], literal(text))
            if not facts:
                continue
        node = description.node("madsrdf:Identifier")
        description.add_each(SELF, (CANCELLED_IDENTIFIER if is_cancelled else OTHER_IDENTIFIER).properties, node)
        description.add(node, "madsrdf:idValue", literal(text))
        if source:
            description.add(node, "madsrdf:idScheme", literal(source))
        context.add_facts(node, facts)
        if not is_cancelled:
            _add_outside_matches(context, source, text, facts, exact)
        elif is_plain and source == "lccn" and not context.authority.is_deprecated:
            add_predecessor(context, text, "lccn:" + normalised_lccn(text))


def _as_at_lc(context: Context, lccn: str) -> list[str]:
    """Adds the URIs that LC once gave a subject. Returns VIAF's for a name, which has the LCCN as a 010 spaces it."""
    prefix = lccn.rstrip("0123456789")
    if prefix == "sh":
        for uri in (f"{LC}/authorities/{lccn}#concept", f"info:lc/authorities/{lccn}"):
            context.description.add(SELF, "owl:sameAs", f"<{uri}>")
    if (
        context.scheme.name != "names"
        or not context.authority.is_established
        or not context.profile.schemes.for_lccn(lccn)
    ):
        return []
    digits = lccn.removeprefix(prefix)
    return [
        f"http://viaf.org/viaf/sourceID/LC%7C{prefix.ljust(3 if len(digits) == 8 else 2, '+')}{digits}#skos:Concept"
    ]


def _add_outside_matches(context: Context, source: str, text: str, facts: Facts, exact: list[str]) -> None:
    numbers = context.numbers
    things = facts.get("thing", [])
    given = (
        []
        if text in things
        else [numbers.outside_uri(text) if "://" in text else numbers.source_uri(numbers.key(source, text))]
    )
    for uri in given + [numbers.outside_uri(number) for number in facts.get("identifier", ())]:
        if uri and uri not in exact:
            _add_match(context, "closeMatch", uri)
    predicate = "madsrdf:identifiesRWO" if context.authority.is_established else "foaf:focus"
    for thing in things:
        if (uri := checked_iri(thing)) and not any(map(fails_its_check, numbers.keys(thing)[:1])):
            context.description.add(SELF, predicate, f"<{uri}>")


def _add_match(context: Context, relation: str, uri: str) -> None:
    own_property, skos_property = RELATIONS[relation].properties
    if context.authority.is_established:
        context.description.add(SELF, own_property, f"<{uri}>")
    context.description.add(SELF, skos_property, f"<{uri}>")
