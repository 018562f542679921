"""How well a name fits a query, and how well at most any name of a group can."""

import re

from madsrdf.site.catalogue.rows import Name, NameRole
from madsrdf.site.catalogue.tables.hits import BareForms, Fit, Likeness, Wording
from madsrdf.standards.letters import has_own_letters, with_own_letters
from madsrdf.standards.naco import fold

# A variant scores a little less than a heading that fits as well.
IDENTIFIER, EXACT, SAME_WORDS, SAME_NAME, REORDERED = 101, 100, 98, 92, 86
BEGINNING, UNFINISHED, ALL_WORDS = 60, 55, 40
MISTYPED = 25
UNTIDY = 80
_EQUIVALENT, _VARIANT, _DEPRECATED, _OTHER_LETTERS = 1, 3, 4, 5

COMPLEX_TYPES = ("NameTitle", "ComplexSubject")
PERSONAL_TYPES = ("PersonalName", "FamilyName", "Name")
BARE_FORMS = BareForms(PERSONAL_TYPES, COMPLEX_TYPES)
QUALIFIER = re.compile(r"\s*\([^()]*\)?")
_DATE_START = re.compile(r"(?:\b(?:approximately|active|born|died|ca|fl|b|d)\b\.? )*-?\d.*")
# Finding a name's bare forms is slow, and a query that is less than this share of its words is hardly one of them.
_LEAST_CLOSENESS = 0.15


def score(query: Wording, name: Name) -> float:
    words = name.words.split()
    closeness = _closeness(query, len(words))
    # One word can be all of a name only if it comes first.
    may_be_whole = closeness > _LEAST_CLOSENESS and (len(query.words) > 1 or words[:1] == query.words)
    if name.label == query.text:
        fit: float = EXACT
    elif query.folded in (name.filing, name.words):
        fit = SAME_WORDS
    elif query.words == words:
        fit = SAME_WORDS - 1  # but for spacing, or for signs such as those of C++
    elif may_be_whole and name.type not in COMPLEX_TYPES and query.folded in bare_forms(name):
        fit = SAME_NAME + closeness
    elif closeness == 1 and sorted(query.words) == sorted(words):
        fit = REORDERED
    else:
        fit = _as_a_part(name.filing.startswith(query.folded), query.words[-1] in words, closeness)
    return _for_standing(fit, name.role, name.is_live, has_other_letters(name, query.text))


def best_score(query: Wording, likeness: Likeness) -> float:
    """No name of the group scores more, and unless it may be the whole query, most score just this."""
    closeness = _closeness(query, likeness.word_count)
    if likeness.fit == Fit.WHOLE or (closeness == 1 and likeness.fit != Fit.UNFINISHED):
        return EXACT
    fit = _as_a_part(likeness.fit != Fit.WORDS, likeness.fit == Fit.BEGINNING, closeness)
    return _for_standing(fit, likeness.role, likeness.is_live)


def untidy_score(name: Name, distance: float) -> float:
    """Less than that of any name which is the whole query."""
    return max(UNTIDY - 2 * distance - (not name.is_heading) - (not name.is_live), 1)


def _closeness(query: Wording, word_count: int) -> float:
    return min(len(query.words) / max(word_count, 1), 1)


def _as_a_part(begins: bool, has_last_word: bool, closeness: float) -> float:
    if not begins:
        return ALL_WORDS + 20 * closeness
    return BEGINNING + 20 * closeness if has_last_word else UNFINISHED + 5 * closeness


def _for_standing(fit: float, role: int, is_live: bool, with_other_letters: bool = False) -> float:
    # An exact heading comes before everything but a number; an exact variant before any other fit.
    as_variant, as_deprecated = (_VARIANT, _DEPRECATED) if fit < EXACT else (1.5, 0.5)
    fit -= _OTHER_LETTERS * with_other_letters + _EQUIVALENT * (role == NameRole.EQUIVALENT)
    return fit - (0 if role == NameRole.HEADING else as_variant) - (0 if is_live else as_deprecated)


def has_other_letters(name: Name, text: str) -> bool:
    """Whether the name has the text's words only if letters that its language tells apart are taken as one."""
    if not has_own_letters(name.language) or (text.isascii() and name.label.isascii()):
        return False
    typed, spelt = with_own_letters(name.language, text, name.label)
    return any(word not in spelt for word in typed.split())


def bare_forms(name: Name) -> tuple[str, ...]:
    """A name as people write it: without dates or qualifiers, and a person's in either order."""
    bare = QUALIFIER.sub("", name.label)
    if name.type not in PERSONAL_TYPES:
        return (fold(bare),)
    surname, _, rest = _DATE_START.sub("", bare).partition(",")
    surname, forenames, rest = fold(surname), fold(rest.partition(",")[0]), fold(rest)
    return tuple(
        f"{first} {second}".strip()
        for given in (forenames, rest)
        for first, second in ((surname, given), (given, surname))
    )
