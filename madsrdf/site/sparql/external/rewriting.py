"""A query written out again for another store, in a plain form that every parser reads alike.

That store may hold other people's graphs, and has functions and pragmas that reach the network. So nothing of the
user's spelling is sent: comments go, IRIs are written in full, and only standard keywords pass.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pyoxigraph import NamedNode

from madsrdf.errors import QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.tokens import Terms, Token, tokens_of

_PLAIN = re.compile(r"[?$]\w+|_:[\w.-]+|[0-9.eE+-]+|\^\^|\|\||&&|[!<>]=|[,;*/|^?!=<>]")
_BRACKETS = {"{": "}", "(": ")", "[": "]"}
_DECLARATIONS = {"BASE": 2, "PREFIX": 3}
_KEYWORDS = """ABS AS ASC ASK AVG BIND BNODE BOUND BY CEIL COALESCE CONCAT CONSTRUCT CONTAINS COUNT DATATYPE DAY DESC
    DESCRIBE DISTINCT ENCODE_FOR_URI EXISTS FILTER FLOOR GROUP GROUP_CONCAT HAVING HOURS IF IN IRI ISBLANK ISIRI
    ISLITERAL ISNUMERIC ISURI LANG LANGMATCHES LCASE LIMIT MAX MD5 MIN MINUS MINUTES MONTH NOT NOW OFFSET OPTIONAL
    ORDER RAND REDUCED REGEX REPLACE ROUND SAMETERM SAMPLE SECONDS SELECT SEPARATOR SHA1 SHA256 SHA384 SHA512 STR
    STRAFTER STRBEFORE STRDT STRENDS STRLANG STRLEN STRSTARTS STRUUID SUBSTR SUM TIMEZONE TZ UCASE UNDEF UNION URI
    UUID VALUES WHERE YEAR a false true"""
_SPELLINGS = {word.upper(): word for word in _KEYWORDS.split()}
# Virtuoso takes an IRI such as <bif:http_get> for a function of its own.
_SCHEMES = ("http", "https", "urn", "info", "mailto")
_XSD = f"<{PREFIXES['xsd']}"
_BEFORE_BRACKET = (_XSD, f"<{PREFIXES['madsrdf']}")  # a cast, or a property whose value is a list
_AMBIGUOUS = re.compile(r"\\[uU]|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


def rewritten(query: str, base: str) -> list[str]:
    """The tokens, from the keyword of the query's form on. The query must be one that our own parser accepts."""
    tokens: list[str] = []
    for token in _tokens(query, base):
        # Virtuoso tells "a" from "a"^^xsd:string, which are one term since RDF 1.1.
        if token == f"{_XSD}string>" and tokens[-1:] == ["^^"]:
            tokens.pop()
        else:
            tokens.append(token)
    for token, following in pairwise(tokens):
        if following == "(" and _is_iri(token) and not token.startswith(_BEFORE_BRACKET):
            raise _refusal(f"it calls the function {token}")
    return list(_with_exact_division(tokens))


def most_values(tokens: list[str]) -> int:
    """The number of rows in the longest VALUES."""
    sizes = [0]
    for place in (place for place, token in enumerate(tokens) if token == "VALUES"):
        block = tokens[tokens.index("{", place) + 1 : tokens.index("}", place)]
        sizes.append(block.count("(") or len(block) - 2 * block.count("^^"))
    return max(sizes)


def _refusal(reason: str) -> QueryError:
    return QueryError(f"this query cannot be sent to the external store, because {reason}")


def _tokens(query: str, base: str) -> Iterator[str]:
    if not (tokens := tokens_of(query)):
        raise _refusal("it is too deeply nested")
    terms, start = Terms(tokens, base, PREFIXES), 0
    while tokens[start].text in _DECLARATIONS:
        start += _DECLARATIONS[tokens[start].text]
    return _flat(tokens[start:], terms)


def _flat(tokens: Sequence[Token], terms: Terms) -> Iterator[str]:
    for token in tokens:
        if token.text in _BRACKETS:
            yield from (token.text, *_flat(token.inside, terms), _BRACKETS[token.text])
        else:
            yield _spelling(token, terms)


def _spelling(token: Token, terms: Terms) -> str:
    if (string := terms.string(token)) is not None:
        if _AMBIGUOUS.search(string.value):
            raise _refusal(r"a string in it has a control character, or \u as text")
        return str(string)
    if iri := terms.iri(token):
        return _checked(iri)
    if token.text in _SPELLINGS:
        return _SPELLINGS[token.text]
    if token.kind != "word" and _PLAIN.fullmatch(token.text):
        return token.text.replace("$", "?")
    if token.text in ("GRAPH", "FROM"):
        raise _refusal(f"it has {token.text}, and the site has no named graphs")
    raise _refusal(f"{token.text} is not plain SPARQL 1.1")


def _checked(iri: str) -> str:
    if iri.partition(":")[0] not in _SCHEMES or "openlinksw" in iri.lower():
        raise _refusal(f"<{iri}> may have a meaning of its own there")
    try:
        return str(NamedNode(iri))
    except ValueError:
        raise _refusal(f"<{iri}> is not an IRI") from None


def _is_iri(token: str) -> bool:
    return token[0] == "<" and token[-1] == ">"


def _with_exact_division(tokens: list[str]) -> Iterator[str]:
    """Virtuoso makes 7/2 into 3. A slash that leads to a property is a step of a path."""
    for place, token in enumerate(tokens):
        if token == "/":
            after = (tokens[later] for later in range(place + 1, len(tokens)))
            operand = next((later for later in after if later not in ("(", "^", "!")), "a")
            if operand != "a" and (not _is_iri(operand) or operand.startswith(_XSD)):
                yield from ("*", "1.0")
        yield token
