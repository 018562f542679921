"""What a link or an update would make of a field, for a cataloguer to see first. Nothing here is stored."""

import hashlib
import re
from typing import NamedTuple

from madsrdf.linking.codes import Reason
from madsrdf.linking.fields import BibField
from madsrdf.linking.forms import Form
from madsrdf.linking.links import updated_link
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.review import text_if_linked
from madsrdf.site.links.updating import update_target
from madsrdf.standards.text import without_marks

_PUNCTUATION = re.compile(r"""[\s.,;:!?()\[\]"'/-]+""")


class Preview(NamedTuple):
    """A field before and after it takes an authority's heading."""

    bib: Bib
    found: BibField
    authority: BriefAuthority
    before: Field
    after: Field
    is_match: bool
    """Whether the field has the authority's heading, or one of its variants."""

    @property
    def changes_words(self) -> bool:
        """Case and punctuation are not words, but a diacritic may make another one."""
        return _words(self.found.with_text(self.before)) != _words(self.found.with_text(self.after))

    @property
    def needs_asking(self) -> bool:
        return self.changes_words or not self.is_match

    @property
    def stamp(self) -> str:
        """Tells whether the change is still the one that a page showed, whichever of bib and authority was loaded."""
        shown = (self.bib.published(self.before), self.bib.published(self.after))
        return stamp_of((self.authority.id, [(field.indicators, field.subfields) for field in shown]))


def stamp_of(shown: object) -> str:
    return hashlib.blake2b(repr(shown).encode(), digest_size=8).hexdigest()


def _words(found: BibField) -> list[str]:
    return _PUNCTUATION.sub(" ", without_marks(found.own_heading.label).casefold()).split()


def if_linked(bib: Bib, found: BibField, authority: BriefAuthority) -> Preview:
    return _preview(bib, found, authority, text_if_linked(bib, found, authority))


def if_updated(bib: Bib, found: BibField) -> Preview | Reason | None:
    """Or why the field cannot be updated, which is None if it has no link."""
    if not bib.authority_of(found):
        return None
    authority, reason, *_ = update_target(bib, found)
    if not authority:
        return reason
    link = updated_link(bib.links[found.place], found, authority, bib.matcher)
    return _preview(bib, found, authority, bib.text_with(found, link, authority))


def _preview(bib: Bib, found: BibField, authority: BriefAuthority, after: Field) -> Preview:
    before = bib.text_with(found, bib.links.get(found.place))
    fit = bib.matcher.fit(found.with_text(before), authority)
    return Preview(bib, found, authority, before, after, bool(fit and fit.form is not Form.OTHER_LETTERS))
