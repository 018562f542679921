"""A query written out again for another store, in a plain form that every parser reads alike.

That store may hold other people's graphs, and has functions and pragmas that reach the network. So nothing of the
user's spelling is sent: comments go, IRIs are written in full, and only standard keywords pass.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

import pyoxigraph
from pyoxigraph import Literal, NamedNode, RdfFormat

from madsrdf.errors import QueryError
from madsrdf.rdf.terms import PREFIXES

_TOKEN = re.compile(
    r"""(?P<blank>\s+|\#[^\r\n]*)
    | (?P<string>\"{3}(?:[^\\]|\\.)*?\"{3}|'{3}(?:[^\\]|\\.)*?'{3}|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')
    | (?P<iri><(?![?$=]|[^:>]*&&)[^<>"{}|^`\x00-\x20]*>)
    | (?P<plain>[?$]\w+ | _:\w(?:[\w.-]*[\w-])? | @[A-Za-z]+(?:-[A-Za-z0-9]+)*
        | [+-]?(?:[0-9]+\.[0-9]*(?=[eE][+-]?[0-9])|[0-9]*\.[0-9]+|[0-9]+)(?:[eE][+-]?[0-9]+)?)
    | (?P<name>(?:[^\W\d_](?:[\w.-]*[\w-])?)?:(?:(?:[\w:%]|\\.)(?:\.*(?:[\w:%-]|\\.))*)?)
    | (?P<word>[A-Za-z]\w*)
    | (?P<sign>\^\^|\|\||&&|[!<>]=|[-{}()\[\].,;*+/|^?!=<>])
    | (?P<other>.)""",
    re.X | re.S,
)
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
        sizes.append(block.count("(") or sum(-1 if token == "^^" else token[0] != "@" for token in block))
    return max(sizes)


def _refusal(reason: str) -> QueryError:
    return QueryError(f"this query cannot be sent to the external store, because {reason}")


def _tokens(query: str, base: str) -> Iterator[str]:
    prefixes = dict(PREFIXES)
    found = ((match.lastgroup, match[0]) for match in _TOKEN.finditer(query) if match.lastgroup != "blank")
    for kind, text in found:
        if text.upper() == "BASE":
            base = _value(next(found)[1], base)
        elif text.upper() == "PREFIX":
            name, iri = next(found)[1], next(found)[1]
            prefixes[name.removesuffix(":")] = _value(iri, base)
        elif kind == "string":
            if _AMBIGUOUS.search(value := _value(text, base)):
                raise _refusal(r"a string in it has a control character, or \u as text")
            yield str(Literal(value))
        elif kind == "iri":
            yield _checked(_value(text, base))
        elif kind == "name" and (prefix := text.partition(":")[0]) in prefixes:
            yield _checked(_value(text, base, f"@prefix {prefix}: <{prefixes[prefix]}> ."))
        elif kind == "word" and text.upper() in _SPELLINGS:
            yield _SPELLINGS[text.upper()]
        elif kind in ("plain", "sign"):
            yield f"?{text[1:]}" if text[0] == "$" else text
        elif text.upper() in ("GRAPH", "FROM"):
            raise _refusal(f"it has {text.upper()}, and the site has no named graphs")
        else:
            raise _refusal(f'"{text}" is not plain SPARQL 1.1')


def _value(term: str, base: str, prologue: str = "") -> str:
    """Turtle writes strings and IRIs as SPARQL does."""
    with_term = f"{prologue} <urn:s> <urn:p> {term} ."
    try:
        [quad] = pyoxigraph.parse(with_term, RdfFormat.TURTLE, base_iri=base)
    except (SyntaxError, ValueError):
        raise _refusal(f"{term} is not plain SPARQL 1.1") from None
    assert isinstance(quad.object, NamedNode | Literal)
    return quad.object.value


def _checked(iri: str) -> str:
    if iri.partition(":")[0] not in _SCHEMES or "openlinksw" in iri.lower():
        raise _refusal(f"<{iri}> may have a meaning of its own there")
    return f"<{iri}>"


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
