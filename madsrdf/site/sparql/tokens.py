"""Enough of a query's syntax to find its triple patterns and filters, and where each stands in the text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import pyoxigraph
from pyoxigraph import Literal, NamedNode, RdfFormat

_STRING = "|".join(
    [rf"{mark * 3}(?:{mark}{{0,2}}(?:[^{mark}\\]|\\.))*{mark * 3}" for mark in "\"'"]
    + [rf"{mark}(?:[^{mark}\\\n\r]|\\.)*{mark}" for mark in "\"'"]
)
_LETTER = r"[\w\u00b7-\U000effff]"
_LOCAL = rf"(?:{_LETTER}|[:%-]|\\.)"
_TOKEN = re.compile(
    rf"""(?P<blank>\s+|\#[^\n\r]*)
    |(?P<string>(?:{_STRING})(?:\s*@[a-zA-Z][a-zA-Z0-9-]*)?)
    |(?P<iri><(?:[^<>"{{}}|^`\\\x00-\x20]|\\[uU])*>)
    |(?P<variable>[?$]{_LETTER}+)
    |(?P<number>[+-]?\d*\.?\d+(?:[eE][+-]?\d+)?)
    |(?P<name>(?:{_LETTER}(?:{_LETTER}|[.-]){{0,200}})?:(?:{_LOCAL}+(?:\.+{_LOCAL}+)*)?)
    |(?P<word>\w+)
    |(?P<sign>&&|\|\||\^\^|[<>!]=|.)""",
    re.VERBOSE | re.DOTALL,
)
_CLOSING = {"{": "}", "(": ")", "[": "]"}
_DEEPEST = 100
# Each begins a part of a group that is not a triple pattern. The part ends with the first of these brackets.
_ENDED_BY = {
    **dict.fromkeys(("FILTER", "BIND"), ("(", "{")),
    **dict.fromkeys(("{", "OPTIONAL", "MINUS", "UNION", "GRAPH", "SERVICE", "LATERAL", "VALUES"), ("{",)),
}


class Token(NamedTuple):
    """A term, a word or a sign, or a pair of brackets with all that is between them."""

    kind: str
    text: str
    """A word is in capitals, and a pair of brackets has only the first."""
    start: int
    end: int
    inside: Sequence["Token"] = ()


class Edit(NamedTuple):
    """Text that is to take the place of a part of the query."""

    start: int
    end: int
    text: str


def tokens_of(query: str) -> list[Token]:
    """None at all if the brackets do not pair."""
    levels: list[list[Token]] = [[]]
    position = 0
    while found := _TOKEN.match(query, position):
        kind, text = str(found.lastgroup), found[0]
        if kind == "iri" and _is_comparison(text, levels):
            kind, text = "sign", "<"
        position += len(text)
        if text in _CLOSING.values():
            inside = levels.pop()
            if not levels or _CLOSING[levels[-1][-1].text] != text:
                return []
            levels[-1][-1] = levels[-1][-1]._replace(end=found.end(), inside=inside)
        elif kind != "blank":
            levels[-1].append(Token(kind, text.upper() if kind == "word" else text, found.start(), position))
            if text in _CLOSING:
                levels.append([])
                if len(levels) > _DEEPEST:
                    return []
    return levels[0] if len(levels) == 1 else []


def flat_tokens(query: str) -> Iterator[Token]:
    """With each bracket as a sign of its own, for a query that may be wrong."""
    position = 0
    while found := _TOKEN.match(query, position):
        kind, text = str(found.lastgroup), found[0]
        if kind == "iri" and ":" not in text.partition("?")[0] and not set(text).isdisjoint("()&"):
            kind, text = "sign", "<=" if text[1] == "=" else "<"
        position += len(text)
        if kind != "blank":
            yield Token(kind, text.upper() if kind == "word" else text, found.start(), position)


def _is_comparison(text: str, levels: Sequence[Sequence[Token]]) -> bool:
    """What looks like an IRI may lie between two comparisons, as in (?a<1)&&(?b>2)."""
    if len(levels) < 2 or levels[-2][-1].text != "(" or not levels[-1] or "://" in text:
        return False
    before = levels[-1][-1]
    return (before.text == "(" or before.kind not in ("sign", "word")) and not set(text).isdisjoint("()&")


def all_in(tokens: Sequence[Token]) -> Iterator[Token]:
    for token in tokens:
        yield token
        yield from all_in(token.inside)


def split(tokens: Sequence[Token], sign: str) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.text == sign:
            parts.append([])
        else:
            parts[-1].append(token)
    return [part for part in parts if part]


class Group(NamedTuple):
    """A graph pattern between braces, as its parts: triples with one subject, a FILTER, an OPTIONAL and so on."""

    braces: Token
    parts: list[list[Token]]


def is_triples(part: Sequence[Token]) -> bool:
    return part[0].text not in _ENDED_BY


def groups_in(tokens: Sequence[Token]) -> Iterator[Group]:
    """At any depth. The braces of VALUES hold data, and the first of a CONSTRUCT are its template."""
    is_pattern = True
    for token in tokens:
        if token.text in ("VALUES", "CONSTRUCT"):
            is_pattern = False
        elif token.text == "{" and not is_pattern:
            is_pattern = True
        elif token.inside:
            if token.text == "{" and token.inside[0].text != "SELECT":
                yield Group(token, _parts(token.inside))
            yield from groups_in(token.inside)


def _parts(tokens: Sequence[Token]) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.text == "." or (token.text in _ENDED_BY and parts[-1] and is_triples(parts[-1])):
            parts.append([])
        if token.text != ".":
            parts[-1].append(token)
            if token.text in _ENDED_BY.get(parts[-1][0].text, ()):
                parts.append([])
    return [part for part in parts if part]


class Terms:
    """Reads a query's IRIs and strings, by its own BASE and prefixes."""

    def __init__(self, tokens: Sequence[Token], base: str, prefixes: Mapping[str, str]) -> None:
        self._base, self._prefixes = base, dict(prefixes)
        for position, token in enumerate(tokens[:-2]):
            if token.text == "BASE":
                self._base = self.iri(tokens[position + 1])
            elif token.text == "PREFIX":
                self._prefixes[tokens[position + 1].text[:-1]] = self.iri(tokens[position + 2])

    def iri(self, token: Token) -> str:
        """Empty if the token is none."""
        if token.kind == "name":
            prefix, _, local = token.text.partition(":")
            return self._prefixes[prefix] + local.replace("\\", "") if prefix in self._prefixes else ""
        term = self._term(token) if token.kind == "iri" else None
        return term.value if isinstance(term, NamedNode) else ""

    def string(self, token: Token) -> Literal | None:
        term = self._term(token) if token.kind == "string" else None
        return term if isinstance(term, Literal) else None

    def _term(self, token: Token) -> object:
        """Turtle spells these as SPARQL does."""
        try:
            return next(pyoxigraph.parse(f"[] a {token.text} .", RdfFormat.TURTLE, base_iri=self._base or None)).object
        except (SyntaxError, ValueError):
            return None
