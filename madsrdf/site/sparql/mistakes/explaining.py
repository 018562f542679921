"""The error for a query that the parser has refused."""

import re
from collections.abc import Iterable

from madsrdf.errors import QueryError
from madsrdf.site.sparql.mistakes.queries import QueryReader
from madsrdf.site.sparql.mistakes.reader import MistakeError, NewerSyntaxError

# Oxigraph tells where a query is wrong, and which rule it breaks, only in its message.
_PLACE = re.compile(r"error at (\d+):(\d+)")
_RULES = {
    "variable that is unbound": (
        "SELECT",
        "a query that counts or groups can select only the variables that GROUP BY lists; add the others to it",
    ),
    "SELECT * is not authorized": ("SELECT", "SELECT * cannot go with GROUP BY; name the variables to select"),
    "overrides an existing variable": ("SELECT", "the variable after AS is already in use; choose a new name"),
    "Duplicated variable name": ("SELECT", "SELECT names the same variable twice"),
}
_OTHERWISE = (
    "the mistake is here or shortly before; check the arguments of functions, and that each AS names a new variable"
)


def explained(query: str, error: SyntaxError, prefixes: Iterable[str]) -> QueryError:
    """`prefixes` are those that need no declaring."""
    reader = QueryReader(query, prefixes)
    at = _PLACE.search(error.msg)
    place, cause = (int(at[1]), int(at[2])) if at else (1, 1), _OTHERWISE
    try:
        reader.query()
    except MistakeError as mistake:
        place, cause = _place_of(mistake.start, query), str(mistake)
    except (NewerSyntaxError, RecursionError):
        pass
    else:
        for words, (keyword, rule) in _RULES.items():
            if words in error.msg:
                starts = [token.start for token in reader.tokens if token.text == keyword]
                place, cause = _place_of(starts[0], query) if len(starts) == 1 else place, rule
    return QueryError(f"the query cannot be parsed at line {place[0]}, column {place[1]}: {cause}", place=place)


def _place_of(start: int, query: str) -> tuple[int, int]:
    return query.count("\n", 0, start) + 1, start - query.rfind("\n", 0, start)
