"""Labels found in the catalogue's indexes, as the very terms that the triples have."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from pyoxigraph import Literal

from madsrdf.errors import QueryError
from madsrdf.mads.profile import profile_in
from madsrdf.rdf.description import Connections, complete
from madsrdf.rdf.from_mads.elements import NAME_TYPES, TYPES
from madsrdf.rdf.terms import iri_of, literal_parts
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import FORMS_OF, Counts, Name, NameRole
from madsrdf.site.catalogue.tables import descriptions, labels, meta, records
from madsrdf.site.search.words import words_of
from madsrdf.site.sparql.planning.arguments import MOST_LABELS, Arguments, indexed_properties
from madsrdf.site.sparql.planning.lucene import search_in
from madsrdf.standards.naco import fold
from madsrdf.standards.text import clean

_TYPES = {
    iri_of(f"madsrdf:{name}"): name
    for name in (*NAME_TYPES.values(), *TYPES.values(), "Medium", "NameTitle", "ComplexSubject")
}


class Hit(NamedTuple):
    """An authority and one of its labels, with a score or a position, each as it is written in a query."""

    subject: str
    number: str
    label: str


def by_words(database: Database, asked: Arguments) -> list[Hit]:
    """The best first: a label scores 1 for each of the words that it has, and more the shorter it is."""
    if asked.other_iris:
        raise QueryError(f"<{asked.other_iris[0]}> is not indexed; use {indexed_properties()}")
    if asked.text is None:
        raise QueryError("there is no text to search for")
    asked.properties = asked.properties or ["skos:prefLabel", "skos:altLabel", "skos:hiddenLabel"]
    search, scores = search_in(asked.text), {}
    for name in labels.with_words(database, search.expression, asked.only_headings):
        words = words_of(name.words)
        if asked_for := search.found_in(words):
            scores[name] = len(asked_for) + 1 / len(words)
    ranked = sorted(scores, key=lambda name: (-scores[name], name.role != NameRole.HEADING, name.filing, name.id))
    found = _published(database, ranked, asked)
    return [Hit(subject, f"{scores[name]:.4f}", label) for name, subject, label in found]


def in_filing_order(database: Database, asked: Arguments) -> list[Hit]:
    asked.properties = asked.properties or ["skos:prefLabel"]
    of_schemes = f"{_base(database)}/authorities/"
    counts = {scheme: found for scheme, found in records.counts(database).items() if scheme}
    types = [_TYPES[iri] for iri in asked.other_iris if iri in _TYPES]
    schemes = [iri.removeprefix(of_schemes) for iri in asked.other_iris if iri not in _TYPES]
    if unknown := next((scheme for scheme in schemes if scheme not in counts), None):
        raise QueryError(
            f"<{unknown if ':' in unknown else of_schemes + unknown}> is not a type of heading such as "
            f"madsrdf:PersonalName, a scheme of this site such as <{of_schemes}{min(counts, default='names')}>, "
            f"or one of {indexed_properties()}"
        )
    schemes = list(dict.fromkeys(schemes or counts))
    filed_in = [FORMS_OF + scheme for scheme in schemes]
    filed_in += [scheme for scheme in schemes if _may_have(counts[scheme], types, asked)]
    text = asked.text or ""
    start = fold(clean(text.removesuffix("*")))
    beginning = start if text.endswith("*") else ""
    names = labels.filed_from(database, filed_in, types, start, beginning, asked.only_headings)
    found = _published(database, names, asked)
    return [Hit(subject, str(position), label) for position, (_, subject, label) in enumerate(found, 1)]


def _may_have(counts: Counts, types: list[str], asked: Arguments) -> bool:
    """Looking for a type of heading in a scheme that has none would read the whole scheme."""
    of_deleted = not {"skos:hiddenLabel", "madsrdf:deprecatedLabel"}.isdisjoint(asked.properties)
    return not types or of_deleted or any(counts.live[name] for name in types)


def _published(database: Database, names: Iterable[Name], asked: Arguments) -> list[tuple[Name, str, str]]:
    """The first of the names that their records state with one of the properties, each with its subject and literal."""
    found: dict[tuple[str, str], Name] = {}
    base = _base(database)
    wanted, rest = asked.limit or MOST_LABELS + 1, iter(names)
    while len(found) < wanted and (batch := list(islice(rest, min(wanted, 100)))):
        stored = descriptions.paths_and_triples(database, list({name.record for name in batch}))
        for name in batch:
            for statement in _statements(name, base, *stored[name.record], asked):
                found.setdefault(statement, name)
    if not asked.limit and len(found) > MOST_LABELS:
        raise QueryError(f"more than {MOST_LABELS:,} labels fit; ask for fewer, or end the list with a limit")
    return [(name, *statement) for statement, name in found.items()][:wanted]


def _base(database: Database) -> str:
    return profile_in(meta.get(database, meta.PROFILE) or "{}").base


def _statements(name: Name, base: str, path: str, description: str, asked: Arguments) -> Iterator[tuple[str, str]]:
    own = f"<{base}/{path}>"
    for subject, predicate, value in complete(description, base, path, Connections()):
        if (
            predicate in asked.properties
            and subject[0] == "<"
            and (subject == own) != (name.role == NameRole.SUBDIVISION)
        ):
            text, language, _ = literal_parts(value)
            if text == name.label and asked.language in ("", language or "none"):
                yield subject, str(Literal(text, language=language or None))
