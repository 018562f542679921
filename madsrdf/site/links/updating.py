"""Giving a linked field the present heading of its authority, where that is safe."""

from madsrdf.linking.codes import Reason
from madsrdf.linking.control import controlled_text
from madsrdf.linking.fields import BibField, heading_in, refusal
from madsrdf.linking.forms import may_be_another
from madsrdf.linking.matching import Match
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.site.links.bib import Bib
from madsrdf.standards.headings import Heading, components


def update_target(bib: Bib, found: BibField) -> Match:
    """The authority whose heading a linked field would take: its own, or that one's only successor."""
    authority = bib.authorities[bib.links[found.place].authority]
    choices = bib.matcher.authority_file.successors(authority) if authority.is_deprecated else [authority]
    if len(choices) != 1:
        return Match(None, Reason.SEVERAL_SUCCESSORS if choices else Reason.NO_SUCCESSOR)
    reason = refusal(found, choices[0])
    if not reason and _would_change_author(bib, found, choices[0]):
        reason = Reason.AUTHOR_DIFFERS
    return Match(None if reason else choices[0], reason)


def _would_change_author(bib: Bib, found: BibField, authority: BriefAuthority) -> bool:
    """A 240 takes only the title of a heading, and so would put a new author's title under the old author."""
    if not found.is_title_part or found.main_entry is None:
        return False
    link = bib.links[found.place]
    old, new = (components(Heading.from_marc_key(key))[0].key for key in (link.marc_key, authority.marc_key))
    main_entry = next((bib.text_of(other) for other in bib.fields if other.field == found.main_entry), found.main_entry)
    return new != heading_in(main_entry, main_entry.tag[1:]).key and (new != old or link.written is None)


def unseen_update_target(bib: Bib, found: BibField) -> Match:
    """Where nobody has looked at the field, it never takes the words of what may be someone else."""
    target = update_target(bib, found)
    if not (authority := target.authority) or bib.links[found.place].is_in_force:
        return target
    is_a_form = bib.matcher.fit(found, authority) or bib.matcher.why_its_words_stay(found, authority)
    if not is_a_form and may_be_another(found, controlled_text(found, authority.marc_key)):
        return Match(None, Reason.MAY_BE_ANOTHER)
    return target
