"""All the names that a search finds, as ids in groups, so that only the groups which may rank first need be read."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import NamedTuple

import orjson

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import NameRole
from madsrdf.site.catalogue.tables.names import LAST_CHARACTER, Scope, added, beginning_with, having_words

Fits = Callable[[int, str], bool]
"""A further test of a name, which is given its id and its words."""


class Wording(NamedTuple):
    """A query in the forms in which names are compared with it."""

    text: str
    folded: str
    words: list[str]


class BareForms(NamedTuple):
    """Which types of name may be the query once their dates and qualifiers are left out."""

    personal_types: Sequence[str]
    """These may always. Those of other types must have a qualifier."""
    complex_types: Sequence[str]
    """These never may."""


class Fit(IntEnum):
    """The best that can be said of a name before it is read, apart from how many words it has."""

    WORDS, UNFINISHED, BEGINNING, WHOLE = range(4)


class Likeness(NamedTuple):
    """What the names of a group have in common, which sets a limit to their scores."""

    fit: int
    word_count: int
    role: int = NameRole.HEADING
    is_live: bool = True


Groups = list[tuple[Likeness, list[int]]]


def _word_count(column: str) -> str:
    return f"length({column}) - length(replace({column}, ' ', '')) + 1"


def _forms(query: Wording) -> list[object]:
    """The first four parameters. A blank is the one character of a folded text that files before "!"."""
    return [query.folded, query.folded + "!", f" {query.words[-1]} ", len(query.words)]


def with_words(
    database: Database, scope: Scope, expression: str, query: Wording, bare: BareForms, fits: Fits | None
) -> Groups:
    """The names that fit an FTS5 expression."""
    if not scope.schemes:
        return []
    parameters = [*_forms(query), query.text, query.folded + LAST_CHARACTER, query.words[0], query.words[0] + "!"]
    # Comparisons come before functions, which cost several times as much.
    fit = f"""CASE
        WHEN label = ?5 OR filing = ?1 OR names.words = ?1 THEN {Fit.WHOLE:d}
        WHEN (?4 > 1 OR names.words BETWEEN ?7 AND ?8) AND type NOT IN ({added(parameters, *bare.complex_types)})
            AND (type IN ({added(parameters, *bare.personal_types)}) OR instr(label, '(')) THEN {Fit.WHOLE:d}
        WHEN filing NOT BETWEEN ?1 AND ?6 THEN {Fit.WORDS:d}
        WHEN filing < ?2 OR instr(' ' || names.words || ' ', ?3) THEN {Fit.BEGINNING:d}
        ELSE {Fit.UNFINISHED:d} END"""
    likeness = [fit, _word_count("names.words"), "role", "is_live"]
    return _grouped(database, likeness, having_words(scope, expression, parameters), parameters, fits)


def beginning(database: Database, scope: Scope, query: Wording, fits: Fits | None) -> Groups:
    """The names that begin with the query, as the index of the filing order shows them: all as live headings."""
    if not scope.schemes:
        return []
    parameters = _forms(query)
    fit = f"""CASE WHEN filing < ?2 OR ?4 > 1 AND instr(filing || ' ', ?3)
        THEN {Fit.WHOLE:d} ELSE {Fit.UNFINISHED:d} END"""
    # Outside ASCII, a sign such as & is not among a name's words.
    word_count = f"""CASE WHEN length(CAST(filing AS BLOB)) > length(filing) AND filing GLOB '*[+&@#$]*'
        THEN 1 ELSE {_word_count("filing")} END"""
    found = beginning_with(scope, query.folded, "id, f.filing AS filing" + ", words" * bool(fits), parameters)
    return _grouped(database, [fit, word_count], f"FROM ({found}) names", parameters, fits)


def with_uris(database: Database, scope: Scope, fits: Fits | None) -> list[int]:
    """The one name that stands for each record of the scope."""
    if not scope.schemes:
        return []
    parameters: list[object] = []
    rest = having_words(scope, "", parameters)
    [(ids, words)] = database.execute(f"SELECT {_lists(fits)} {rest}", parameters)
    return _fitting(ids, words, fits)


def _grouped(database: Database, likeness: list[str], rest: str, parameters: list[object], fits: Fits | None) -> Groups:
    """`likeness` has the SQL for the first fields of a `Likeness`."""
    keys = ", ".join(f"key{position}" for position in range(len(likeness)))
    columns = ", ".join(f"{sql} AS key{position}" for position, sql in enumerate(likeness))
    # The limit keeps the inner query apart. Otherwise all the texts that it compares would be sorted too.
    each = f"SELECT id, {'names.words' if fits else 'NULL'} AS words, {columns} {rest} LIMIT -1"
    rows = database.execute(f"SELECT {_lists(fits)}, {keys} FROM ({each}) names GROUP BY {keys}", parameters)
    return [(Likeness(*shared), _fitting(ids, words, fits)) for ids, words, *shared in rows]


def _lists(fits: Fits | None) -> str:
    return f"json_group_array(id), {'json_group_array(names.words)' if fits else 'NULL'}"


def _fitting(ids: str, words: str, fits: Fits | None) -> list[int]:
    found: list[int] = orjson.loads(ids)
    return [name for name, own in zip(found, orjson.loads(words), strict=True) if fits(name, own)] if fits else found
