"""Whether a candidate is so surely the record meant that it can be matched without asking."""

import re

from madsrdf.site.catalogue.rows import Name, NameRole
from madsrdf.site.catalogue.tables import names as stored_names
from madsrdf.site.catalogue.tables.authorities import StoredAuthorities
from madsrdf.site.read.view import View
from madsrdf.site.search.ranking import Found, is_in
from madsrdf.site.search.resemblance import is_initial
from madsrdf.site.search.scoring import COMPLEX_TYPES, IDENTIFIER, bare_forms, has_other_letters
from madsrdf.standards.naco import fold

_DATES = re.compile(r"\d{3}")


def is_beyond_doubt(
    view: View, text: str, first: Found, found: list[Found], years_agree: bool, is_numbered: bool
) -> bool:
    """`is_numbered` says that another column gave the number of a record."""
    name, folded = first.name, fold(text)
    rivals = [
        one
        for one in found
        if one.name.record != name.record and one.name.is_live and one.name.role != NameRole.EQUIVALENT
        if not has_other_letters(one.name, text)
        # The same word in a language that was not asked for is another word.
        if is_in(one.name, view.languages) or not is_in(name, view.languages)
    ]
    authority = StoredAuthorities(view.database).with_ids([name.record])[name.record]
    if authority.is_deprecated or authority.is_reference:
        return False
    if first.score == IDENTIFIER:
        # "1984" may be a title as well as somebody's 001.
        is_plain_number = text.strip().isdigit() and not is_numbered
        # The name is another record's heading, and not a name of this one: one of the two columns is wrong.
        is_disputed = (
            is_numbered
            and any(is_heading(one.name, folded) for one in rivals)
            and not any(_answers_to(own, folded) for own in stored_names.of_records(view.database, [name.record]))
        )
        return not (any(one.score == IDENTIFIER for one in rivals) or is_plain_number or is_disputed)
    if name.role == NameRole.EQUIVALENT or has_other_letters(name, text):
        return False
    if authority.is_undifferentiated or any(_answers_to(one.name, folded) for one in rivals):
        return False
    # Only headings are unique. Other records may share a variant, unless it is a person's and has their dates.
    is_dated_person = name.type == "PersonalName" and _DATES.search(name.label)
    if fold(name.label) == folded and (name.is_heading or is_dated_person) and not _has_only_initials(name):
        return True
    return years_agree and _answers_to(name, folded)


def _has_only_initials(name: Name) -> bool:
    """Anyone's forename may have been cut to "Smith, J.", so such a heading does not say who is meant."""
    after_surname = fold(name.label.partition(",")[2]).split()
    return name.type == "PersonalName" and bool(after_surname) and all(map(is_initial, after_surname))


def _answers_to(name: Name, folded: str) -> bool:
    if fold(name.label) == folded:
        return True
    return name.type not in COMPLEX_TYPES and folded in bare_forms(name)


def is_heading(name: Name, folded: str) -> bool:
    return name.is_heading and fold(name.label) == folded
