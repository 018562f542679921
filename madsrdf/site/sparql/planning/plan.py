"""Rewriting a query, and leaving alone all of it that needs no change."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from madsrdf.errors import QueryError, SiteError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.catalogue import transactions
from madsrdf.site.catalogue.database import Database, DatabaseError, connect
from madsrdf.site.sparql.guard import check
from madsrdf.site.sparql.planning import labels
from madsrdf.site.sparql.planning.arguments import Arguments, arguments_in
from madsrdf.site.sparql.planning.equality import look_ups
from madsrdf.site.sparql.planning.labels import Hit
from madsrdf.site.sparql.tokens import (
    Edit,
    Group,
    Terms,
    Token,
    all_in,
    groups_in,
    is_triples,
    split,
    tokens_of,
)

_PREFIXES = {**PREFIXES, "text": "http://jena.apache.org/text#"}
_WORTH_READING = re.compile("query|inFilingOrder|filter", re.I)
_MENTION = re.compile(r"[:#](query|inFilingOrder)\b")


class _Function(NamedTuple):
    """A property that is answered from the catalogue, as Jena's property functions are from an index."""

    find: Callable[[Database, Arguments], list[Hit]]
    usage: str


_FUNCTIONS = {
    _PREFIXES["text"] + "query": _Function(
        labels.by_words, '(?authority ?score ?label) text:query (skos:prefLabel "words" 10)'
    ),
    _PREFIXES["mx"] + "inFilingOrder": _Function(
        labels.in_filing_order, '(?authority ?position ?label) mx:inFilingOrder (madsrdf:PersonalName "start" 10)'
    ),
}


def searches_labels(query: str) -> bool:
    """Whether it may, by a rough reading."""
    return bool(_MENTION.search(query))


def planned(query: str, base: str, directory: str) -> str:
    """A query with the same answer, which must still be guarded. `base` is for the query's relative IRIs."""
    if not _WORTH_READING.search(query):
        return query
    tokens = tokens_of(query)
    if not tokens and searches_labels(query):
        check(query, base, _PREFIXES)
        raise QueryError("the query is too deeply nested to search labels in")
    terms, groups = Terms(tokens, base, _PREFIXES), list(groups_in(tokens))
    edits = [edit for group in groups for edit in look_ups(group)]
    uses = [token for token in all_in(tokens) if terms.iri(token) in _FUNCTIONS]
    if edits or uses:
        # A mistake is told by its place in what was typed.
        check(query, base, _PREFIXES if uses else PREFIXES)
    if uses:
        try:
            with closing(connect(Path(directory))) as database:
                transactions.begin(database)
                edits += _Searches(query, terms, database).edits(groups, uses)
        except (SiteError, DatabaseError):
            raise QueryError("the site's index of labels cannot be read", 503) from None
    for start, end, text in sorted(edits, reverse=True):
        query = query[:start] + text + query[end:]
    return query


class _Searches(NamedTuple):
    """Answers each use of those properties in one query."""

    query: str
    terms: Terms
    database: Database

    def edits(self, groups: Sequence[Group], uses: Sequence[Token]) -> Iterator[Edit]:
        unanswered = {use.start: use for use in uses}
        for subject, *rest in (part for group in groups for part in group.parts if is_triples(part)):
            pairs = split(rest, ";")
            calls = [pair for pair in pairs if pair[0].start in unanswered]
            if calls:
                others = [self.query[pair[0].start : pair[-1].end] for pair in pairs if pair not in calls]
                if others and subject.kind != "variable":
                    raise self._misuse(calls[0][0])
                values = [self._values(subject, unanswered.pop(call[0].start), call[1:]) for call in calls]
                triples = f" {subject.text} {' ; '.join(others)} " if others else " "
                yield Edit(subject.start, rest[-1].end, " ".join(values) + triples)
        if unanswered:
            raise self._misuse(min(unanswered.values(), key=lambda use: use.start))

    def _values(self, subject: Token, predicate: Token, given: Sequence[Token]) -> str:
        outputs = subject.inside if subject.text == "(" else [subject]
        names = {token.text[1:] for token in outputs if token.kind == "variable"}
        if len(given) != 1 or not 0 < len(names) == len(outputs) <= len(Hit._fields):
            raise self._misuse(predicate)
        try:
            arguments = arguments_in(given[0].inside if given[0].text == "(" else given, self.terms)
            hits = _FUNCTIONS[self.terms.iri(predicate)].find(self.database, arguments)
        except QueryError as error:
            raise self._refusal(predicate, str(error)) from None
        variables = " ".join(token.text for token in outputs)
        rows = " ".join(f"({' '.join(hit[: len(outputs)])})" for hit in hits)
        # Oxigraph would go through bare VALUES of some thousand rows once for each triple.
        return f"{{ SELECT {variables} WHERE {{ VALUES ({variables}) {{ {rows} }} }} }}"

    def _misuse(self, predicate: Token) -> QueryError:
        usage = _FUNCTIONS[self.terms.iri(predicate)].usage
        return self._refusal(predicate, f"it must be a pattern of its own after WHERE, such as {usage}")

    def _refusal(self, predicate: Token, cause: str) -> QueryError:
        lines = self.query[: predicate.start].split("\n")
        return QueryError(f"{predicate.text} in line {len(lines)}: {cause}", place=(len(lines), len(lines[-1]) + 1))
