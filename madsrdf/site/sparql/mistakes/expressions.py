"""The expressions of FILTER, BIND and their kind."""

from abc import ABC, abstractmethod

from madsrdf.site.sparql.mistakes.reader import Reader

_FUNCTIONS = """ABS ADJUST AVG BNODE BOUND CEIL COALESCE CONCAT CONTAINS COUNT DATATYPE DAY ENCODE_FOR_URI FLOOR
GROUP_CONCAT HASLANG HASLANGDIR HOURS IF IRI ISBLANK ISIRI ISLITERAL ISNUMERIC ISTRIPLE ISURI LANG LANGDIR LANGMATCHES
LCASE MAX MD5 MIN MINUTES MONTH NOW OBJECT PREDICATE RAND REGEX REPLACE ROUND SAMETERM SAMPLE SECONDS SHA1 SHA256 SHA384
SHA512 STR STRAFTER STRBEFORE STRDT STRENDS STRLANG STRLANGDIR STRLEN STRSTARTS STRUUID SUBJECT SUBSTR SUM TIMEZONE
TRIPLE TZ UCASE URI UUID YEAR"""
FUNCTIONS = frozenset(_FUNCTIONS.split())

_OPERATORS = ("||", "&&", "=", "!=", "<", ">", "<=", ">=", "+", "-", "*", "/")
# What those who know SQL or a programming language write, and what SPARQL has for it.
_INSTEAD = {
    **dict.fromkeys(("AND", "&"), "&&"),
    **dict.fromkeys(("OR", "|"), "||"),
    "<>": "!=",
    "LIKE": 'CONTAINS(?text, "words") or REGEX',
    "LOWER": "LCASE",
    "UPPER": "UCASE",
    "LENGTH": "STRLEN",
}


class ExpressionReader(Reader, ABC):
    """Reads expressions, and fails at the first mistake."""

    @abstractmethod
    def group(self) -> None:
        """Reads a pattern between braces."""

    def expression(self) -> None:
        self._operand()
        while True:
            if self.token.text == self.ahead(1).text == "=":
                self.fail("SPARQL has = in place of ==")
            if self.token.text == "NOT" and self.ahead(1).text == "IN":
                self.advance()
            if self.take("IN"):
                self._arguments()
            elif self.take(*_OPERATORS) or (self.token.kind == "number" and self.token.text[0] in "+-"):
                self._operand()
            else:
                return self._foreign()

    def _foreign(self) -> None:
        if instead := _INSTEAD.get(self.token.text):
            self.fail(f"SPARQL has {instead} in place of {self.typed(self.token)}")

    def _operand(self) -> None:
        while self.take("!", "+", "-"):
            pass
        if self.token.kind == "variable":
            self.advance()
        elif not (self.constraint() or self.constant()):
            self._foreign()
            if self.token.kind == "word":
                self.stray()
                if self.ahead(1).text == "(":
                    self.misspelt(FUNCTIONS)
                    self.fail(f"SPARQL has no function {self.typed(self.token)}")
                self.bare_word()
            self.expected("a value or a variable")

    def bare_word(self) -> None:
        word = self.typed(self.token)
        self.fail(f'{word} means nothing by itself; write ?{word} for a variable, or "{word}" for a text')

    def constraint(self) -> bool:
        """Takes an expression in parentheses or a call, if one is next."""
        if self.take("("):
            self.expression()
            self.need(")")
        elif self.take("NOT") or self.token.text == "EXISTS":
            self.need("EXISTS", "EXISTS (to deny anything else, write ! in place of NOT)")
            self.group()
        elif (self.token.text in FUNCTIONS and self.take(self.token.text)) or (
            self.ahead(1).text == "(" and self.iri()
        ):
            self._arguments()
        else:
            return False
        return True

    def named_expression(self, needs_name: bool = True) -> None:
        self.need("(")
        self.expression()
        if self.take("AS"):
            self.variable()
        elif needs_name:
            self.expected("AS and a new variable, as in (COUNT(?x) AS ?count),")
        self.need(")")

    def _arguments(self) -> None:
        self.need("(")
        self.take("DISTINCT")
        if self.token.text != ")" and not self.take("*"):
            self.expression()
            while self.take(","):
                self.expression()
            if self.take(";"):
                self.need("SEPARATOR")
                self.need("=")
                self._operand()
        self.need(")", "a comma or )")
