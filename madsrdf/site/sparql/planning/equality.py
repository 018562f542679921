"""A filter that compares a variable with whole strings, answered by looking the strings up."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from madsrdf.site.sparql.tokens import Edit, Group, Token, all_in, is_triples, split


def look_ups(group: Group) -> Iterator[Edit]:
    """VALUES for the start of the group, which only leave out what its filters would.

    That holds for a variable that the group's first triples bind, since nothing later can change its value, and for
    strings, since a string is equal to no term but itself.
    """
    filters = [part for part in group.parts if part[0].text == "FILTER"]
    first = takewhile(is_triples, (part for part in group.parts if part[0].text != "FILTER"))
    bound = {token.text[1:] for part in first for token in all_in(part) if token.kind == "variable"}
    for _, *condition in filters:
        for test in _required(condition):
            variable, strings = _compared(test)
            if variable[1:] in bound and strings:
                bound.remove(variable[1:])
                values = f"VALUES {variable} {{ {' '.join(strings)} }}"
                if len(strings) > 1:  # one string may be given twice
                    values = f"{{ SELECT DISTINCT {variable} WHERE {{ {values} }} }}"
                yield Edit(group.braces.start + 1, group.braces.start + 1, f" {values} ")


def _required(condition: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """The tests that must all hold for the condition to hold."""
    if len(condition) == 1 and condition[0].text == "(":
        yield from _required(condition[0].inside)
    elif all(token.text != "||" for token in condition):
        tests = split(condition, "&&")
        yield from tests if len(tests) == 1 else (test for part in tests for test in _required(part))


def _compared(test: Sequence[Token]) -> tuple[str, list[str]]:
    """The variable of a test, and the strings of which it must be one."""
    sides: list[list[Token]] = []
    match [token.text for token in test]:
        case [_, "=", _]:
            sides = split(test, "=")
        case ["SAMETERM", "("]:
            sides = split(test[1].inside, ",")
        case [_, "IN", "("] if test[0].kind == "variable":
            sides = [[test[0]], *split(test[2].inside, ",")]
    if any(len(side) != 1 for side in sides):
        return "", []
    variables = [token.text for [token] in sides if token.kind == "variable"]
    strings = [token.text for [token] in sides if token.kind == "string"]
    return (variables[0], strings) if len(variables) == 1 and len(strings) == len(sides) - 1 else ("", [])
