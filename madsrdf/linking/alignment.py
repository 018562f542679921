"""Finding each link's field again in a new version of its bib."""

from collections import deque
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from heapq import merge
from operator import attrgetter
from typing import NamedTuple

from madsrdf.linking.codes import LinkState
from madsrdf.linking.fields import BibField, Place, main_entry_key, truncations
from madsrdf.linking.links import Link
from madsrdf.linking.matching import Matcher
from madsrdf.linking.thesauri import thesauri_of
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field
from madsrdf.standards.bib_headings import is_subject
from madsrdf.standards.naco import fold


class _Clue(NamedTuple):
    """What a link and a field must have in common, so that no link need be compared with every field."""

    of_link: Callable[[Link], Iterable[Hashable]]
    of_field: Callable[[BibField], Iterable[Hashable]]


class _Free:
    """The fields that have no link yet, by their tags and clues."""

    def __init__(
        self, fields: Iterable[BibField], clues: Callable[[BibField], Iterable[Hashable]], taken: Container[Place]
    ) -> None:
        self._taken = taken
        self._fields: dict[tuple[str, Hashable], deque[BibField]] = {}
        for found in fields:
            for clue in clues(found) if found.place not in taken else ():
                self._fields.setdefault((found.field.tag, clue), deque()).append(found)

    def with_any(self, tag: str, clues: Iterable[Hashable]) -> Iterator[BibField]:
        """In the order of the bib."""
        lists = [found for clue in set(clues) if (found := self._fields.get((tag, clue)))]
        for fields in lists:
            while fields and fields[0].place in self._taken:
                fields.popleft()
        in_order = lists[0] if len(lists) == 1 else merge(*lists, key=attrgetter("place"))
        return (found for found in in_order if found.place not in self._taken)


def aligned(
    links: list[Link],
    fields: list[BibField],
    authorities: Mapping[int, BriefAuthority],
    matcher: Matcher,
    was_unlinked: Callable[[BibField], bool],
) -> tuple[dict[Place, Link], list[Link]]:
    """The links by their field's place, and those whose field is gone.

    `was_unlinked` tells the fields that the bib had without a link, which are not linked fields edited.
    """
    if not links:
        return {}, []
    numbers = matcher.numbers
    by_tag: dict[str, list[BibField]] = {}
    for one in fields:
        by_tag.setdefault(one.field.tag, []).append(one)

    def is_as_exported(link: Link, found: BibField) -> bool:
        return numbers.without_numbers(found.field) == numbers.without_numbers(link.text)

    def may_have_new_parts(link: Link, found: BibField) -> bool:
        """The links of a field's subdivisions may have changed those."""
        return link.is_attached and (link.state != LinkState.LINKED or has_number(link, found))

    def has_number(link: Link, found: BibField) -> bool:
        return numbers.names(found.field, authorities[link.authority])

    def has_thesaurus(link: Link, found: BibField) -> bool:
        """A bib often has one subject twice, from two thesauri."""
        is_same = _thesaurus(found.field) == _thesaurus(link.received)
        return is_same or authorities[link.authority].thesaurus in thesauri_of(found.field, matcher.profile.schemes)

    def has_form(link: Link, found: BibField) -> bool:
        return matcher.fit(found, authorities[link.authority]) is not None

    def is_new(link: Link, found: BibField) -> bool:
        return not was_unlinked(found)

    def may_be_edit(link: Link, found: BibField) -> bool:
        now, before = (set(numbers.keys(numbers.all_in(field))) for field in (found.field, link.received))
        return link.is_attached and now <= before

    def is_in_its_place(link: Link, found: BibField) -> bool:
        return found.name == link.field_name or len(by_tag[found.field.tag]) == 1

    def has_its_text(link: Link, found: BibField) -> bool:
        return found.field == link.received

    def words(field: Field) -> Hashable:
        return tuple(numbers.without_numbers(field).subfields)

    def headings(link: Link) -> list[Hashable]:
        return [like(link, form).own_heading.key for form in (link.received, link.agreed, link.written) if form]

    def like(link: Link, form: Field) -> BibField:
        return by_tag[link.received.tag][0].with_text(form)

    def ids_named(found: BibField) -> list[Hashable]:
        return [record.id for number in numbers.of_heading(found.field) for record in numbers.named_by(number)]

    by_name = _Clue(lambda link: [link.field_name], lambda found: [found.name])
    by_words = _Clue(lambda link: [words(link.received), words(link.text)], lambda found: [words(found.field)])
    by_heading = _Clue(headings, lambda found: [found.own_heading.key])
    by_stem = _Clue(lambda link: [_stem(like(link, link.text))], lambda found: [_stem(found)])
    by_number = _Clue(lambda link: [link.authority], ids_named)
    by_first_word = _Clue(lambda link: [_first_word(link.received)], lambda found: [_first_word(found.field)])
    by_newness = _Clue(lambda link: [False], lambda found: [was_unlinked(found)])
    by_place = _Clue(lambda link: [link.field_name, by_tag[link.received.tag][0].name], lambda found: [found.name])

    # The surest evidence first.
    evidence: list[tuple[_Clue, list[Callable[[Link, BibField], bool]]]] = [
        (by_name, [has_its_text]),
        (by_words, [has_its_text]),
        (by_words, [is_as_exported, has_number]),
        (by_words, [is_as_exported]),
        (by_heading, [has_thesaurus, has_number]),
        (by_heading, [has_thesaurus]),
        (by_heading, [has_number]),
        (by_stem, [may_have_new_parts, has_thesaurus]),
        (by_number, [is_new]),
        (by_newness, [has_form, has_thesaurus]),
        (by_first_word, [may_be_edit, has_thesaurus, is_new]),
        (by_place, [is_in_its_place, may_be_edit, has_thesaurus, is_new]),
    ]
    placed: dict[Place, Link] = {}
    waiting = sorted(links, key=lambda link: not link.is_attached)
    for clue, tests in evidence:
        if not waiting:
            break
        tags = {link.received.tag for link in waiting}
        free = _Free((found for found in fields if found.field.tag in tags), clue.of_field, placed)
        left = []
        for link in waiting:
            tag = link.received.tag
            likely = free.with_any(tag, clue.of_link(link)) if tag in by_tag else ()
            if found := next((found for found in likely if all(test(link, found) for test in tests)), None):
                moved = replace(link, received=found.field, field_name=found.name, is_attached=True)
                placed[found.place] = _following_name(moved, found, links)
            else:
                left.append(link)
        waiting = left
    return placed, [replace(link, is_attached=False) for link in waiting]


def _following_name(link: Link, found: BibField, links: list[Link]) -> Link:
    """A 1XX that comes back with the text that its own link gave it is the same name for the 240."""
    if link.name_key == found.name_key:
        return link
    renamed = [(main_entry_key(other.agreed), main_entry_key(other.written)) for other in links if other.written]
    return replace(link, name_key=found.name_key) if (link.name_key, found.name_key) in renamed else link


def aligned_subdivisions(links: list[Link], parts: list[BibField]) -> dict[Place, Link]:
    """A subdivision's link goes with its words. When those are gone, so is the link."""
    placed: dict[Place, Link] = {}
    waiting = list(links)
    for needs_its_name in (True, False):

        def clue(text: Field, thesaurus: Field, name: str, needs_its_name: bool = needs_its_name) -> Hashable:
            return fold(text.subfields[0][1]), _thesaurus(thesaurus), name if needs_its_name else ""

        free, left = _Free(parts if waiting else (), lambda part: [clue(part.field, part.field, part.name)], placed), []
        for link in waiting:
            clues = [clue(form, link.received, link.field_name) for form in (link.received, link.written) if form]
            if part := next(free.with_any(link.received.tag, clues), None):
                placed[part.place] = replace(link, received=part.field, field_name=part.name)
            else:
                left.append(link)
        waiting = left
    return placed


def _stem(found: BibField) -> str:
    return list(truncations(found.own_heading))[-1].key


def _first_word(field: Field) -> Hashable:
    return tuple(fold(field.first("a")).split()[:1])


def _thesaurus(field: Field) -> str:
    return field.indicators[1] + fold(field.first("2")) if is_subject(field.tag) else ""
