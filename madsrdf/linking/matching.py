"""Finding the authority for a bib's field, by $0 or by heading. A wrong link is worse than none."""

import re
from typing import NamedTuple

from madsrdf.headings import Heading, loose_key
from madsrdf.holdings import HEADING, VARIANT, Held, Holdings, by_number
from madsrdf.linking.control import subdivision_count
from madsrdf.linking.fields import BibField, truncations
from madsrdf.linking.rules import is_subject, refusal
from madsrdf.mads.codes import THESAURI, THESAURUS_INDICATORS
from madsrdf.marc.record import Field
from madsrdf.profile import Profile
from madsrdf.schemes import LOCAL

BY_NUMBER, BY_HEADING, PARTIAL, BY_HAND = "number", "heading", "partial", "hand"
NO_NUMBER, NO_SUCH_HEADING = "no $0", "no such heading"

_CLOSED_DATES = re.compile(r"(.*\d.*-).*\d.*")


class Match(NamedTuple):
    authority: Held | None
    note: str
    """How the authority was found, or why none was."""


class Matcher:
    def __init__(self, holdings: Holdings, profile: Profile) -> None:
        self.holdings = holdings
        self.profile = profile

    def keys(self, field: Field) -> list[str]:
        return [key for number in field.values("0") for key in self.profile.numbers.keys(number)]

    def named_by(self, number: str) -> list[Held]:
        return by_number([hit for key in self.profile.numbers.keys(number) for hit in self.holdings.hits(key)])

    def names(self, field: Field, authority: Held) -> bool:
        return any(record.id == authority.id for number in field.values("0") for record in self.named_by(number))

    def contradicts(self, number: str, authority: Held) -> bool:
        """Whether a $0 is for another record of the authority's own file. Other systems' $0 do not."""
        named = self.named_by(number)
        if named:
            return all(record.id != authority.id for record in named) and any(
                record.scheme == authority.scheme for record in named
            )
        keys = self.profile.numbers.keys(number)
        return any(key.startswith("path:") or authority.has_number_from(key) for key in keys)

    def by_number(self, bib_field: BibField) -> Match:
        field = bib_field.field
        if not field.first("0"):
            return Match(None, NO_NUMBER)
        named = list(dict.fromkeys(record for number in field.values("0") for record in self.named_by(number)))
        if not named:
            return Match(None, "no such number")
        if not field.first("a"):
            return Match(None, "field has no $a")
        allowed = [record for record in named if not refusal(field.tag, bib_field.rule, record)]
        if len(allowed) > 1 and is_subject(field.tag):
            allowed = [record for record in allowed if record.scheme in self._thesauri(field)] or allowed
        if not allowed:
            return Match(None, refusal(field.tag, bib_field.rule, named[0]))
        return Match(allowed[0], BY_NUMBER) if len(allowed) == 1 else Match(None, "several matches")

    def by_heading(self, bib_field: BibField) -> Match:
        field = bib_field.field
        if not field.first("a"):
            return Match(None, "field has no $a")
        note = NO_SUCH_HEADING
        for dropped, heading in enumerate(truncations(bib_field.heading)):
            for role in (HEADING, VARIANT):
                found = self._with_form(heading, role)
                agreeing = [
                    record for record in found if not is_subject(field.tag) or record.scheme in self._thesauri(field)
                ]
                if live := [record for record in agreeing if not record.is_deprecated]:
                    return self._only(bib_field, live, PARTIAL if dropped else BY_HEADING)
                if found and note == NO_SUCH_HEADING:
                    note = "authority is deleted" if agreeing else "heading is in another thesaurus"
        return Match(None, note)

    def _only(self, bib_field: BibField, found: list[Held], method: str) -> Match:
        field = bib_field.field
        permitted = [record for record in found if _permits(record, field.tag)]
        if len(permitted) != 1:
            return Match(None, "several matches" if permitted else "heading is not for this use")
        [authority] = permitted
        if authority.is_undifferentiated:
            return Match(None, "undifferentiated name")
        if reason := refusal(field.tag, bib_field.rule, authority):
            return Match(None, reason)
        # A subject string may have a number of its own while the site holds only its first part.
        if method != PARTIAL and any(self.contradicts(number, authority) for number in field.values("0")):
            return Match(None, "$0 names another record")
        return Match(authority, method)

    def _with_form(self, heading: Heading, role: int) -> list[Held]:
        key = heading.key
        hits = self.holdings.hits(loose_key(key)) if key else ()
        return list(dict.fromkeys(hit.record for hit in hits if hit.role == role and hit.exact == heading.kind + key))

    def covered(self, bib_field: BibField, authority: Held) -> int | None:
        """How many of the field's subdivisions a form of the heading covers, if the field has such a form."""
        for heading in truncations(bib_field.heading):
            forms = [*self._with_form(heading, HEADING), *self._with_form(heading, VARIANT)]
            if any(record.id == authority.id for record in forms) or heading.key in _earlier_keys(authority):
                return subdivision_count(heading)
        return None

    def _thesauri(self, field: Field) -> list[str]:
        schemes = self.profile.schemes
        if thesaurus := THESAURUS_INDICATORS.get(field.indicators[1]):
            return [schemes.for_code(code).name for code in THESAURI[thesaurus]]
        if not field.first("2"):
            return [LOCAL]
        scheme = schemes.for_code(field.first("2"))
        return [scheme.name] if scheme.holds_names else [scheme.name, scheme.companion]

    def outside_uri(self, field: Field) -> str | None:
        """The URI for a $0 in a known scheme, where the site has no record for any of the field's."""
        if any(map(self.named_by, field.values("0"))):
            return None
        numbers = self.profile.numbers
        return next(
            (uri for key in self.keys(field) if numbers.scheme_of(key) and (uri := numbers.source_uri(key))),
            None,
        )


def _permits(authority: Held, tag: str) -> bool:
    """008/14-16 say whether a heading may be a name, a subject or a series. Only `b` forbids."""
    position = 1 if is_subject(tag) else 2 if tag[0] == "8" else 0
    return authority.use[position : position + 1] != "b"


def _earlier_keys(authority: Held) -> set[str]:
    """A person's heading as it was before a death date or a fuller form was added."""
    if authority.tag != "100":
        return set()
    full = Heading.from_marc_key(authority.marc_key).subfields
    opened = [(code, _CLOSED_DATES.sub(r"\1", text) if code == "d" else text) for code, text in full]
    return {
        Heading("00", "  ", [subfield for subfield in subfields if subfield[0] != dropped]).key
        for subfields in (full, opened)
        for dropped in ("", "q")
    }
