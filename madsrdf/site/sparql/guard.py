"""Refusing queries that would change the store or reach outside it."""

import re
import secrets

from pyoxigraph import Literal, Store, Variable

from madsrdf.errors import QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.mistakes import explained

_ESCAPE = re.compile(r"\\\\|\\u([0-9A-Fa-f]{4})|\\U([0-9A-Fa-f]{8})")
_SERVICE = re.compile("(s)(ervice)", re.I)
_SERVICE_KEYWORD = re.compile(r"(?<![\w@-])service(?:silent)?(?![\w.:-])", re.I)
_NOT_CODE = re.compile(
    r'''"""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|<[^<>\s]*>|#.*|[?$][\w]+|(?<=:)[\w.-]+'''
)
_UPDATE = re.compile(
    r"\s*(?:(?:PREFIX\s*[\w.-]*:?|BASE)\s*)*(INSERT|DELETE|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY|WITH)\b", re.I
)

READ_ONLY = "this endpoint is read-only: SPARQL Update is refused"
_NO_SERVICE = "SERVICE is not allowed: this endpoint answers from its own data only"


def guarded(query: str, base: str, prefixes: dict[str, str] = PREFIXES) -> str:
    """The query to run. It has no SERVICE clause, which Oxigraph would follow over the network.

    The parser itself is the judge, so no spelling can slip past: a query that still parses when every
    "service" in it is misspelt has the word only in its strings, names and comments.
    """
    query = _ESCAPE.sub(_unescaped_letter, query)
    if _SERVICE.search(query):
        lower = next((letter for letter in "zqxjkw" if f"{letter}ervice" not in query.lower()), None)
        if lower is None:
            raise QueryError(_NO_SERVICE)
        misspelt = _SERVICE.sub(lambda found: (lower.upper() if found[1].isupper() else lower) + found[2], query)
        _parse(misspelt, query, base, prefixes)
    return query


def check(query: str, base: str, prefixes: dict[str, str]) -> None:
    """Refuses what running the query would refuse at the start."""
    _parse(guarded(query, base, prefixes), query, base, prefixes)


def _parse(text: str, query: str, base: str, prefixes: dict[str, str]) -> None:
    """Oxigraph cannot be asked just to parse, but it refuses to bind an absent variable before it evaluates."""
    absent = Variable(f"absent{secrets.token_hex(8)}")
    try:
        Store().query(text, base_iri=base, prefixes=prefixes, substitutions={absent: Literal("")})
    except SyntaxError as error:
        raise refusal(query, error, prefixes) from None
    except RuntimeError:
        pass


def refusal(query: str, error: SyntaxError, prefixes: dict[str, str] = PREFIXES) -> QueryError:
    """Only the wording depends on this rough reading of the query."""
    code = _NOT_CODE.sub(" ", _ESCAPE.sub(_unescaped_letter, query))
    if _UPDATE.match(code):
        return QueryError(READ_ONLY)
    if _SERVICE_KEYWORD.search(code):
        return QueryError(_NO_SERVICE)
    return explained(query, error, prefixes)


def _unescaped_letter(escape: re.Match[str]) -> str:
    code = int(escape[1] or escape[2] or "0", 16)
    return chr(code) if code < 128 and chr(code).isalpha() else escape[0]
