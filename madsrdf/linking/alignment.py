"""Finding each link's field again in a new version of its bib."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from madsrdf.holdings import Held
from madsrdf.linking.fields import BibField
from madsrdf.linking.links import Link
from madsrdf.linking.matching import Matcher
from madsrdf.naco import fold


def aligned(
    links: list[Link],
    fields: list[BibField],
    authorities: Mapping[int, Held],
    matcher: Matcher,
    unlinked_before: Collection[str],
) -> tuple[dict[int, Link], list[Link]]:
    """The links by their field's position, and those whose field is gone.

    `unlinked_before` holds the headings of the fields that had no link, which are not linked fields edited.
    """

    def has_same_heading(link: Link, found: BibField) -> bool:
        forms = (link.received, link.agreed, link.written)
        return any(found._replace(field=form).own_heading.key == found.own_heading.key for form in forms if form)

    def is_edit(link: Link, found: BibField) -> bool:
        if not link.is_attached or found.own_heading.label in unlinked_before:
            return False
        if set(matcher.keys(found.field)) - set(matcher.keys(link.received)):
            return False
        is_only_one = sum(other.field.tag == found.field.tag for other in fields) == 1
        entries = (fold(field.first("a")).split()[:1] for field in (found.field, link.received))
        return is_only_one or next(entries) == next(entries) or found.name == link.field_name

    tests: list[Callable[[Link, BibField], bool]] = [
        lambda link, found: found.field == link.received and found.name == link.field_name,
        lambda link, found: found.field == link.received,
        lambda link, found: has_same_heading(link, found) and matcher.names(found.field, authorities[link.authority]),
        has_same_heading,
        lambda link, found: (
            found.own_heading.label not in unlinked_before and matcher.names(found.field, authorities[link.authority])
        ),
        lambda link, found: (
            found.own_heading.label not in unlinked_before
            and matcher.covered(found, authorities[link.authority]) is not None
        ),
        is_edit,
    ]
    placed: dict[int, Link] = {}
    waiting = sorted(links, key=lambda link: not link.is_attached)
    for test in tests:
        for link in list(waiting):
            for found in fields:
                if found.position not in placed and found.field.tag == link.received.tag and test(link, found):
                    placed[found.position] = replace(
                        link, received=found.field, field_name=found.name, is_attached=True
                    )
                    waiting.remove(link)
                    break
    return placed, [replace(link, is_attached=False) for link in waiting]
