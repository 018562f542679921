"""The search text of text:query, in the part of Lucene's syntax that the index of words can answer."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from madsrdf.errors import QueryError
from madsrdf.site.search.words import words_of
from madsrdf.standards.naco import fold
from madsrdf.standards.text import clean

_LONGEST, _DEEPEST = 1000, 10
_PIECE = re.compile(r'"(?:[^"\\]|\\.)*"|[()+!-]|(?:[^\s()"\\]|\\.)+|\S', re.DOTALL)
_ESCAPED = re.compile(r"\\.", re.DOTALL)
_UNANSWERED = re.compile(r'[~^?:*\[\]{}/"\\]')
_SIGNS = {"&&": "AND", "||": "OR", "!": "-", "NOT": "-"}


class Phrase(NamedTuple):
    """Words that must follow one another. It is most often a single word."""

    words: list[str]
    is_unfinished: bool

    @property
    def expression(self) -> str:
        return " AND ".join(f'"{word}"' for word in self.words) + "*" * self.is_unfinished

    def found_in(self, words: Sequence[str]) -> set[str]:
        *whole, last = self.words
        for start, word in enumerate(words[len(whole) :]):
            is_last = word.startswith(last) if self.is_unfinished else word == last
            if is_last and words[start : start + len(whole)] == whole:
                return set(self.words)
        return set()


class Search(NamedTuple):
    """Clauses. If none is required, then one of those that are optional must be found."""

    required: list["Phrase | Search"]
    optional: list["Phrase | Search"]
    forbidden: list["Phrase | Search"]

    @property
    def expression(self) -> str:
        """For FTS5. It finds all that fit and maybe more, since the index does not know the order of words."""
        clauses = self.required or self.optional
        return (" AND " if self.required else " OR ").join(f"({clause.expression})" for clause in clauses)

    def found_in(self, words: Sequence[str]) -> set[str]:
        """Which of the search's words a label has. It is empty if the label does not fit."""
        required = [clause.found_in(words) for clause in self.required]
        if not all(required) or any(clause.found_in(words) for clause in self.forbidden):
            return set()
        return set[str]().union(*required, *(clause.found_in(words) for clause in self.optional))


def search_in(text: str) -> Search:
    if len(text) > _LONGEST:
        raise QueryError(f"the search text is longer than {_LONGEST:,} characters")
    return _clauses((_SIGNS.get(piece, piece) for piece in _PIECE.findall(text)), 0)


def _clauses(pieces: Iterator[str], depth: int) -> Search:
    if depth > _DEEPEST:
        raise QueryError("the search text has too many parentheses")
    clauses: list[tuple[str, Phrase | Search]] = []
    joined: set[int] = set()
    sign, operator, operators, is_closed = "", "", set(), False
    for piece in pieces:
        if is_closed := piece == ")":
            break
        if piece in ("AND", "OR"):
            if sign or operator or not clauses:
                raise QueryError(f"{piece} needs a word on each side")
            operator = piece
            operators.add(piece)
        elif piece in ("+", "-"):
            if sign:
                raise QueryError("a word can have only one of +, - and NOT before it")
            sign = piece
        else:
            if clause := _clauses(pieces, depth + 1) if piece == "(" else _phrase(piece):
                if operator == "AND":
                    joined.update((len(clauses) - 1, len(clauses)))
                clauses.append((sign, clause))
            sign = operator = ""
    if is_closed != bool(depth):
        raise QueryError("the parentheses of the search text do not pair")
    if sign or operator:
        raise QueryError(f"{sign or operator} needs a word after it")
    if len(operators) > 1:
        raise QueryError("use parentheses to show whether AND or OR comes first")
    search = Search([], [], [])
    for place, (sign, found) in enumerate(clauses):
        is_required = sign == "+" or place in joined
        (search.forbidden if sign == "-" else search.required if is_required else search.optional).append(found)
    if not (search.required or search.optional):
        raise QueryError("the search text needs a word to look for")
    return search


def _phrase(piece: str) -> Phrase | None:
    """None for mere punctuation."""
    is_quoted = len(piece) > 1 and piece[0] == '"'
    bare = _ESCAPED.sub(" ", piece)
    if not is_quoted and (found := _UNANSWERED.search(bare.removesuffix("*") or bare)):
        raise QueryError(
            f"{found[0]} cannot be used as in {piece}; the search text takes words, word*, "
            '"a phrase", AND, OR, NOT, +, - and parentheses'
        )
    words = words_of(fold(clean(_ESCAPED.sub(lambda escaped: escaped[0][1], piece))))
    return Phrase(words, not is_quoted and bare.endswith("*")) if words else None
