"""Labels found in the catalogue's indexes, as the very terms that the triples have."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from pyoxigraph import Literal

from madsrdf.errors import QueryError
from madsrdf.rdf.description import Connections, complete
from madsrdf.rdf.from_mads.elements import NAME_TYPES, TYPES
from madsrdf.rdf.terms import iri_of, literal_parts
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import FORMS_OF, Name, NameRole
from madsrdf.site.catalogue.tables import descriptions, labels, records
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


def by_words(database: Database, base: str, asked: Arguments) -> list[Hit]:
    """The best first: a label scores 1 for each of its words that was asked for, and more the shorter it is."""
    if asked.other_iris:
        raise QueryError(f"<{asked.other_iris[0]}> is not indexed; use {indexed_properties()}")
    if asked.text is None:
        raise QueryError("there is no text to search for")
    asked.properties = asked.properties or ["skos:prefLabel", "skos:altLabel", "skos:hiddenLabel"]
    search, scores = search_in(asked.text), {}
    for name in labels.with_words(database, search.expression, asked.only_headings):
        words = words_of(name.words)
        if places := search.places_in(words):
            scores[name] = len(places) + 1 / len(words)
    ranked = sorted(scores, key=lambda name: (-scores[name], name.role != NameRole.HEADING, name.filing, name.id))
    found = _published(database, base, ranked, asked)
    return [Hit(subject, f"{scores[name]:.4f}", label) for name, subject, label in found]


def in_filing_order(database: Database, base: str, asked: Arguments) -> list[Hit]:
    asked.properties = asked.properties or ["skos:prefLabel"]
    of_schemes = f"{base}/authorities/"
    counts = {scheme: found for scheme, found in records.counts(database).items() if scheme}
    types = [_TYPES[iri] for iri in asked.other_iris if iri in _TYPES]
    schemes = [iri.removeprefix(of_schemes) for iri in asked.other_iris if iri not in _TYPES]
    if unknown := next((scheme for scheme in schemes if scheme not in counts), None):
        raise QueryError(
            f"<{unknown if ':' in unknown else of_schemes + unknown}> is not a type of heading such as "
            f"madsrdf:PersonalName, a scheme of this site such as <{of_schemes}{min(counts, default='names')}>, "
            f"or one of {indexed_properties()}"
        )
    filed_in = [kind + scheme for scheme in dict.fromkeys(schemes or counts) for kind in ("", FORMS_OF)]
    text = asked.text or ""
    start = fold(clean(text.removesuffix("*")))
    beginning = start if text.endswith("*") else ""
    names = labels.filed_from(database, filed_in, types, start, beginning, asked.only_headings)
    found = _published(database, base, names, asked)
    return [Hit(subject, str(position), label) for position, (_, subject, label) in enumerate(found, 1)]


def _published(database: Database, base: str, names: Iterable[Name], asked: Arguments) -> list[tuple[Name, str, str]]:
    """The first of the names that their records state with one of the properties, each with its subject and literal."""
    found: dict[tuple[str, str], Name] = {}
    wanted, rest = asked.limit or MOST_LABELS + 1, iter(names)
    while len(found) < wanted and (batch := list(islice(rest, min(wanted, 100)))):
        stored = descriptions.paths_and_triples(database, {name.record for name in batch})
        for name in batch:
            for statement in _statements(name, base, *stored[name.record], asked):
                found.setdefault(statement, name)
    if not asked.limit and len(found) > MOST_LABELS:
        raise QueryError(f"more than {MOST_LABELS:,} labels fit; ask for fewer, or end the list with a limit")
    return [(name, *statement) for statement, name in found.items()][:wanted]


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
