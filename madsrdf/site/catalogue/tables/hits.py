"""All the names that a search finds, as ids in groups, so that only the groups which may rank first need be read."""

import json
from collections.abc import Callable, Sequence
from typing import NamedTuple

import orjson

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import NameRole
from madsrdf.site.catalogue.tables.names import Scope, beginning_with, having_words

Fits = Callable[[int, str], bool]
"""A further test of a name, which is given its id and its words."""


class Wording(NamedTuple):
    """A query in the forms in which names are compared with it."""

    text: str
    folded: str
    words: list[str]


class BareForms(NamedTuple):
    """Which names may be the query once their dates and qualifiers are left out."""

    personal_types: Sequence[str]
    """These may always. Those of other types must have a qualifier."""
    complex_types: Sequence[str]
    """These never may."""
    most_words: int


class Likeness(NamedTuple):
    """What the names of a group have in common, which sets a limit to their scores."""

    may_be_whole: bool
    begins: bool
    has_last_word: bool
    word_count: int
    role: int
    is_live: bool


Groups = list[tuple[Likeness, list[int]]]


def _word_count(column: str) -> str:
    return f"(length({column}) - length(replace({column}, ' ', '')) + 1)"


_WORDS = _word_count("names.words")
_BEGINS = "(filing >= ?2 AND filing < ?2 || char(1114111))"
_OF_HITS = f"""
    label = ?1 OR filing = ?2 OR names.words = ?2 OR {_WORDS} <= ?4 OR (
        (?4 > 1 OR instr(names.words, ltrim(?3)) = 1) AND NOT instr(?6, '"' || type || '"')
        AND (instr(?5, '"' || type || '"') OR instr(label, '(')) AND {_WORDS} <= ?7
    ), {_BEGINS}, {_BEGINS} AND instr(' ' || names.words || ' ', ?3), {_WORDS}, role, is_live"""
# Only what the index of the filing order has. A sign may be a word there, and none among the name's words.
_OF_BEGINNINGS = f"""
    instr(' ' || filing || ' ', ?1) > 0, 1, 0,
    CASE WHEN filing GLOB '*[+&@#$]*' THEN 1 ELSE {_word_count("filing")} END, {NameRole.HEADING:d}, 1"""


def with_words(
    database: Database, scope: Scope, expression: str, query: Wording, bare: BareForms, fits: Fits | None
) -> Groups:
    """The names that fit an FTS5 expression."""
    if not scope.schemes:
        return []
    parameters: list[object] = [query.text, query.folded, f" {query.words[-1]} ", len(query.words)]
    parameters += [json.dumps(bare.personal_types), json.dumps(bare.complex_types), bare.most_words]
    return _grouped(database, _OF_HITS, having_words(scope, expression, parameters), parameters, fits)


def beginning(database: Database, scope: Scope, query: Wording, fits: Fits | None) -> Groups:
    """The names that begin with the query. Each is taken for a live heading, since to know would mean reading it."""
    if not scope.schemes:
        return []
    parameters: list[object] = [f" {query.words[-1]} "]
    found = beginning_with(scope, query.folded, "id, f.filing AS filing" + ", words" * bool(fits), parameters)
    return _grouped(database, _OF_BEGINNINGS, f"FROM ({found}) names", parameters, fits)


def with_uris(database: Database, scope: Scope, fits: Fits | None) -> list[int]:
    """The one name that stands for each record of the scope."""
    if not scope.schemes:
        return []
    parameters: list[object] = []
    rest = having_words(scope, "", parameters)
    [(ids, words)] = database.execute(f"SELECT {_lists(fits)} {rest}", parameters)
    return _fitting(ids, words, fits)


def _grouped(database: Database, likeness: str, rest: str, parameters: list[object], fits: Fits | None) -> Groups:
    columns = ", ".join(str(position) for position, _ in enumerate(Likeness._fields, 3))
    rows = database.execute(f"SELECT {_lists(fits)}, {likeness} {rest} GROUP BY {columns}", parameters)
    return [(Likeness._make(shared), _fitting(ids, words, fits)) for ids, words, *shared in rows]


def _lists(fits: Fits | None) -> str:
    return f"json_group_array(id), {'json_group_array(names.words)' if fits else 'NULL'}"


def _fitting(ids: str, words: str, fits: Fits | None) -> list[int]:
    found: list[int] = orjson.loads(ids)
    return [name for name, own in zip(found, orjson.loads(words), strict=True) if fits(name, own)] if fits else found
