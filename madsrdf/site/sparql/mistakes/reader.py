"""Going through a query's tokens, and wording what is wrong with one of them."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NoReturn

from madsrdf.site.sparql.tokens import Token, flat_tokens

END = "end"

_CLOSING = {"{": "}", "(": ")", "[": "]"}
_LONGEST_QUOTED = 40
_NOT_SPARQL = {
    **dict.fromkeys("“”„‘’«»", 'is a typographic quotation mark; type a straight one, "'),
    **dict.fromkeys("\"'", "begins a text that is not closed on the same line; end it with the same quotation mark"),
    **dict.fromkeys("\u200b\ufeff", "is an invisible character, perhaps from pasting; delete it"),
}
_ODD_BLANK = re.compile(r"[^\S \t\r\n]")
_ESCAPE = re.compile(r"\\(.)", re.S)
# Of SPARQL 1.2, and Oxigraph's own.
_NEWER = re.compile(r"<<|\{\||~|--(?:ltr|rtl)|VERSION\b|LATERAL\b", re.I)


class MistakeError(Exception):
    """What is wrong with a query, and the position in its text."""

    def __init__(self, start: int, cause: str) -> None:
        super().__init__(cause)
        self.start = start


class NewerSyntaxError(Exception):
    """The query goes beyond SPARQL 1.1, so nothing is known of the rest of it."""


class Reader:
    """A place among a query's tokens, with the brackets that are open there."""

    def __init__(self, query: str, prefixes: Iterable[str]) -> None:
        self.text, self.prefixes = query, set(prefixes)
        self.tokens = list(flat_tokens(query))
        end = self.tokens[-1].end if self.tokens else 0
        self.tokens.append(Token(END, "", end, end))
        self.position = 0
        self._open: list[Token] = []

    @property
    def token(self) -> Token:
        return self.tokens[self.position]

    def ahead(self, count: int) -> Token:
        return self.tokens[max(0, min(self.position + count, len(self.tokens) - 1))]

    def typed(self, token: Token) -> str:
        text = self.text[token.start : token.end]
        return text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "…"

    def advance(self) -> None:
        token = self.token
        if blank := _ODD_BLANK.search(self.text[self.ahead(-1).end : token.start].partition("#")[0]):
            cause = "this is a no-break space or the like, perhaps from pasting; type an ordinary space"
            raise MistakeError(self.ahead(-1).end + blank.start(), cause)
        if token.text in _CLOSING:
            self._open.append(token)
        elif token.text in _CLOSING.values():
            self._open.pop()
        self.position += 1

    def take(self, *texts: str) -> bool:
        if is_there := self.token.text in texts:
            self.advance()
        return is_there

    def need(self, text: str, wanted: str = "") -> None:
        if not self.take(text):
            self.expected(wanted or text, [text])

    def variable(self) -> None:
        if self.token.kind != "variable":
            self.expected("a variable, such as ?name,")
        self.advance()

    def iri(self) -> bool:
        """Takes one, if one is next."""
        token = self.token
        if token.kind == "name":
            prefix = token.text.partition(":")[0]
            if token.text[0] in _NOT_SPARQL:
                self.stray()
            if self.text.startswith("//", token.end):
                self.fail("a URI must be between < and >")
            if prefix != "_" and prefix not in self.prefixes:
                near = get_close_matches(prefix.lower(), self.prefixes, 1, 0.7)
                remedy = f"did you mean {near[0]}:?" if near else f"put PREFIX {prefix}: <its URI> before the query"
                self.fail(f"the prefix {prefix}: is not declared; {remedy}")
        elif token.kind != "iri":
            return False
        self.advance()
        return True

    def constant(self) -> bool:
        """Takes an IRI or a literal, if one is next."""
        token = self.token
        if token.kind == "string":
            for escape in _ESCAPE.finditer(token.text):
                if escape[1] not in "tbnrfuU\"'\\":
                    raise MistakeError(token.start + escape.start(), "a backslash in a text must be doubled, as \\\\")
            self.advance()
            if self.take("^^") and not self.iri():
                self.expected("a datatype, such as xsd:date,")
        elif token.kind == "number" or token.text in ("TRUE", "FALSE"):
            self.advance()
        else:
            return self.iri()
        return True

    def fail(self, cause: str) -> NoReturn:
        raise MistakeError(self.token.start, cause)

    def misspelt(self, keywords: Iterable[str]) -> None:
        """Fails if the next token is a word that is nearly one of these."""
        token = self.token
        near = get_close_matches(token.text, list(keywords), 1, 0.7) if token.kind == "word" else []
        if near and near[0] != token.text:
            self.fail(f"{self.typed(token)} is not a word of SPARQL; did you mean {near[0]}?")

    def stray(self) -> None:
        """Fails if the next token could be right nowhere."""
        token = self.token
        if _NEWER.match(self.text, token.start) or self.text.startswith("{|", self.ahead(-1).start):
            raise NewerSyntaxError
        if cause := _NOT_SPARQL.get(token.text[:1] if token.kind != "string" else ""):
            self.fail(f"{token.text[0] if token.text[0].isprintable() else 'this'} {cause}")
        if token.text == "<":
            self.fail("a URI that begins with < must end with >, and can have no spaces or quotation marks")
        if token.kind == END and self._open:
            opening = self._open[-1]
            raise MistakeError(opening.start, f"this {opening.text} is never closed; add a {_CLOSING[opening.text]}")
        if token.text in _CLOSING.values():
            if not self._open:
                self.fail(f"this {token.text} closes nothing; remove it")
            if token.text != _CLOSING[(opening := self._open[-1]).text]:
                cause = f"this {opening.text} needs a {_CLOSING[opening.text]} before the {token.text} that follows"
                raise MistakeError(opening.start, cause)

    def expected(self, wanted: str, keywords: Iterable[str] = ()) -> NoReturn:
        self.stray()
        self.misspelt(keywords)
        if self.token.kind == END:
            self.fail(f"the query ends where {wanted} should come")
        self.fail(f"{wanted} should come here, before “{self.typed(self.token)}”")
