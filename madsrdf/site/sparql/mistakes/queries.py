"""A query's clauses and patterns, by the grammar of SPARQL 1.1."""

from madsrdf.site.sparql.mistakes.expressions import FUNCTIONS, ExpressionReader
from madsrdf.site.sparql.mistakes.reader import END, MistakeError

_FORMS = ("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")
_IN_GROUP = ("OPTIONAL", "MINUS", "GRAPH", "SERVICE", "FILTER", "BIND", "VALUES", "UNION")
_AFTER_GROUP = ("GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET")
_THREE_PARTS = "each pattern has a subject, a property and a value"


class QueryReader(ExpressionReader):
    """Reads a whole query, and fails at the first mistake."""

    def query(self) -> None:
        if self.token.kind == END:
            self.fail("it is empty")
        self._prologue()
        if self.token.text == "SELECT":
            self._select()
        elif self.take("CONSTRUCT"):
            if self.token.text == "{":
                self.group()
            self._where()
        elif self.take("DESCRIBE"):
            while self.take("*") or self._variable_or_iri():
                pass
            self._where(is_optional=True)
        elif self.take("ASK"):
            self._where()
        else:
            self.expected("SELECT, ASK, CONSTRUCT or DESCRIBE", (*_FORMS, "PREFIX"))
        if self.token.kind != END:
            self._after_the_end()

    def _prologue(self) -> None:
        while self.token.text in ("PREFIX", "BASE", "@"):
            if self.token.text == "@":
                self.fail("@prefix is Turtle; in SPARQL, write PREFIX, and no full stop after the URI")
            if not self.take("BASE"):
                self.advance()
                if self.token.kind != "name" or not self.token.text.endswith(":"):
                    self.fail("PREFIX needs a name that ends in a colon, as in PREFIX ex: <http://example.org/>")
                self.prefixes.add(self.token.text[:-1])
                self.advance()
            if self.token.kind != "iri":
                self.expected("a URI between < and >")
            self.advance()
            if self.token.text in (".", ";"):
                self.fail(f"nothing follows the URI of a PREFIX; remove the “{self.token.text}”")

    def _select(self) -> None:
        self.advance()
        self.take("DISTINCT", "REDUCED")
        first = self.position
        if not self.take("*"):
            while self.token.kind == "variable" or self.token.text == "(":
                if not self._variable_or_iri():
                    self.named_expression()
        if self.token.text == ",":
            self.fail("the variables after SELECT have spaces between them, not commas")
        if self.token.text in FUNCTIONS and self.ahead(1).text == "(":
            self.fail(f"this needs parentheses and a name, as in ({self.token.text}(?x) AS ?result)")
        if self.position == first:
            self.expected("* or a variable, such as ?name,", ["DISTINCT"])
        self._where()

    def _where(self, is_optional: bool = False) -> None:
        while self.take("FROM"):
            self.take("NAMED")
            if not self.iri():
                self.expected("a graph's URI")
        if self.take("WHERE") or self.token.text == "{":
            self.group()
        elif not is_optional:
            self.expected("WHERE and {", ["WHERE"])
        self._modifiers()

    def _modifiers(self) -> None:
        if self.take("GROUP"):
            self.need("BY")
            self._one_or_more_keys(is_order=False)
        if self.take("HAVING"):
            self._condition("HAVING")
            while self.constraint():
                pass
        if self.take("ORDER"):
            self.need("BY")
            self._one_or_more_keys(is_order=True)
        while self.take("LIMIT", "OFFSET"):
            if not self.token.text.isdigit():
                self.expected("a whole number")
            self.advance()
        if self.take("VALUES"):
            self._values()
        if self.token.text in _AFTER_GROUP:
            self.fail("these clauses come in this order: GROUP BY, HAVING, ORDER BY, LIMIT and OFFSET")

    def _one_or_more_keys(self, is_order: bool) -> None:
        first = self.position
        while True:
            if is_order and self.token.text in ("ASC", "DESC"):
                if self.ahead(1).text != "(":
                    self.fail(f"write {self.token.text} around the variable, as in ORDER BY {self.token.text}(?name)")
                self.advance()
            if self.token.text == "(":
                self.named_expression(needs_name=False)
            elif not (self.constraint() or self._variable_or_iri()):
                break
        if self.position == first:
            self.expected("a variable, such as ?name,")
        if self.token.text == ",":
            self.fail("the variables after BY have spaces between them, not commas")

    def _after_the_end(self) -> None:
        self.stray()
        self.misspelt(_AFTER_GROUP)
        if self.token.text in _IN_GROUP:
            self.fail(f"{self.token.text} belongs inside the braces of WHERE")
        self.fail(f"the query is complete before “{self.typed(self.token)}”; remove that, or move it inside the braces")

    def group(self) -> None:
        self.need("{")
        if self.token.text == "SELECT":
            self._select()
            self.need("}")
            return
        while not self.take("}"):
            if self.token.text in _AFTER_GROUP:
                self.fail(f"{self.token.text} belongs after the }} that closes WHERE")
            if not self._clause():
                self._triples()
            self.take(".")

    def _clause(self) -> bool:
        """Takes any part of a group but triple patterns, if one is next."""
        if self.token.text == "{":
            self.group()
            while self.take("UNION"):
                self.group()
        elif self.token.text == "UNION":
            self.fail("UNION stands between two groups, as in { … } UNION { … }")
        elif self.take("OPTIONAL", "MINUS"):
            self.group()
        elif self.take("GRAPH", "SERVICE"):
            self.take("SILENT")
            self._term("a graph's URI or a variable")
            self.group()
        elif self.take("FILTER"):
            self._condition("FILTER")
        elif self.take("BIND"):
            self.named_expression()
        elif self.take("VALUES"):
            self._values()
        else:
            return False
        return True

    def _condition(self, keyword: str) -> None:
        if not self.constraint():
            self.misspelt(FUNCTIONS)
            self.fail(f"the condition of {keyword} goes in parentheses, as in {keyword}(?year > 1900)")

    def _values(self) -> None:
        if self.take("("):
            while not self.take(")"):
                self.variable()
        else:
            self.variable()
        self.need("{")
        while not self.take("}"):
            if self.take("("):
                while not self.take(")"):
                    self._datum()
            else:
                self._datum()

    def _datum(self) -> None:
        if self.token.text == ",":
            self.fail("the values of VALUES have spaces between them, not commas")
        if not (self.take("UNDEF") or self.constant()):
            self.expected("a URI, a text or a number")

    def _triples(self) -> None:
        self.misspelt(_IN_GROUP)
        may_stand_alone = self.token.text in ("[", "(")
        self._term("a pattern or }")
        if not may_stand_alone or self._is_at_property():
            self._properties()
        if self.token.text not in (".", "{", "}", *_IN_GROUP, *_AFTER_GROUP):
            self.stray()
            self.misspelt((*_IN_GROUP, *_AFTER_GROUP))
            last, following = self.ahead(-1), self.typed(self.token)
            if "\n" in self.text[last.end : self.token.start]:
                cause = "this pattern needs a full stop after it, or a semicolon if the next has the same subject"
                raise MistakeError(last.end, cause)
            self.fail(f"“{following}” is one part too many: {_THREE_PARTS}, and a full stop comes before the next")

    def _is_at_property(self) -> bool:
        return self.token.kind in ("variable", "iri", "name") or self.token.text in ("A", "^", "!", "(")

    def _properties(self) -> None:
        while True:
            if self.token.kind == "variable":
                self.advance()
            else:
                self._path()
            if self.token.text in (".", ";", "}", "]", *_IN_GROUP):
                self.stray()
                raise MistakeError(self.ahead(-1).end, f"a part is missing here: {_THREE_PARTS}")
            self._term("a value")
            while self.take(","):
                self._term("a value")
            if not self.take(";"):
                return
            while self.take(";"):
                pass
            if not self._is_at_property():
                return

    def _path(self) -> None:
        while True:
            while self.take("^", "!"):
                pass
            if self.take("("):
                self._path()
                self.need(")")
            elif not (self.take("A") or self.iri()):
                self.expected("a property, such as skos:prefLabel,")
            self.take("*", "+", "?")
            if not self.take("/", "|"):
                return

    def _variable_or_iri(self) -> bool:
        if self.token.kind != "variable":
            return self.iri()
        self.advance()
        return True

    def _term(self, wanted: str) -> None:
        if self.take("["):
            if self.token.text != "]":
                self._properties()
            self.need("]")
        elif self.take("("):
            while not self.take(")"):
                self._term("a value or )")
        elif not (self._variable_or_iri() or self.constant()):
            if self.token.kind == "word":
                self.stray()
                self.bare_word()
            self.expected(wanted)
