"""Finding the authority for a bib's field, by $0 or by heading. A wrong link is worse than none."""

import re
from functools import lru_cache
from typing import NamedTuple

from madsrdf.linking.codes import Method, Reason
from madsrdf.linking.control import subdivision_count
from madsrdf.linking.fields import BibField, truncations
from madsrdf.linking.rules import is_subject, refusal
from madsrdf.mads.from_marc.codes import THESAURI, THESAURUS_INDICATORS
from madsrdf.mads.model.authority_file import HEADING, OTHER_NUMBER, VARIANT, AuthorityFile, BriefAuthority, by_number
from madsrdf.mads.profile import Profile
from madsrdf.marc.record import Field
from madsrdf.standards.headings import Heading, loose_key
from madsrdf.standards.schemes import LOCAL

_CLOSED_DATES = re.compile(r"(.*\d.*-).*\d.*")
_BIRTH_AND_DEATH = re.compile(r"(\d[^-]*)-.*\d.*")
_DEATH_ONLY = re.compile(r"(?:-|d\. ).*")


class Match(NamedTuple):
    """An authority and how it was found, or else the reason why there is none."""

    authority: BriefAuthority | None
    reason: Reason | None = None
    method: Method = Method.NUMBER


class Matcher:
    """Compares a bib's fields with an authority file."""

    def __init__(self, authority_file: AuthorityFile, profile: Profile) -> None:
        self.authority_file = authority_file
        self.profile = profile
        self._keys_of = lru_cache(maxsize=10_000)(profile.numbers.keys)

    def keys(self, field: Field) -> list[str]:
        return [key for number in field.values("0") for key in self._keys_of(number)]

    def named_by(self, number: str) -> list[BriefAuthority]:
        return by_number([hit for key in self._keys_of(number) for hit in self.authority_file.hits(key)])

    def names(self, field: Field, authority: BriefAuthority) -> bool:
        return any(record.id == authority.id for number in field.values("0") for record in self.named_by(number))

    def cites(self, field: Field, authority: BriefAuthority) -> bool:
        """Whether the authority gives a $0 of the field as the same entity's number in another file."""
        hits = (hit for key in self.keys(field) for hit in self.authority_file.hits(key))
        return any(hit.role == OTHER_NUMBER and hit.record.id == authority.id for hit in hits)

    def contradicts(self, number: str, authority: BriefAuthority) -> bool:
        """Whether a $0 is for another record of the authority's own file. Other systems' $0 do not."""
        named = self.named_by(number)
        if named:
            return all(record.id != authority.id for record in named) and any(
                record.scheme == authority.scheme for record in named
            )
        keys = self._keys_of(number)
        return any(key.startswith("path:") or authority.has_number_from(key) for key in keys)

    def by_number(self, bib_field: BibField) -> Match:
        field = bib_field.field
        if not field.first("0"):
            return Match(None, Reason.NO_NUMBER)
        named = list(dict.fromkeys(record for number in field.values("0") for record in self.named_by(number)))
        if not named:
            return Match(None, Reason.NO_SUCH_NUMBER)
        if not field.first("a"):
            return Match(None, Reason.NO_ENTRY_ELEMENT)
        allowed = [record for record in named if not refusal(field.tag, bib_field.rule, record)]
        if len(allowed) > 1 and is_subject(field.tag):
            allowed = [record for record in allowed if record.scheme in self._thesauri(field)] or allowed
        if not allowed:
            return Match(None, refusal(field.tag, bib_field.rule, named[0]))
        return Match(allowed[0]) if len(allowed) == 1 else Match(None, Reason.SEVERAL_MATCHES)

    def by_heading(self, bib_field: BibField) -> Match:
        field = bib_field.field
        if not field.first("a"):
            return Match(None, Reason.NO_ENTRY_ELEMENT)
        reason, kinds = Reason.NO_SUCH_HEADING, bib_field.kinds
        for dropped, heading in enumerate(truncations(bib_field.heading)):
            key = heading.key
            for role in (HEADING, VARIANT):
                found = self._with_form(key, kinds, role)
                if not found:
                    continue
                agreeing = [
                    record for record in found if not is_subject(field.tag) or record.scheme in self._thesauri(field)
                ]
                # Such a record is deleted when its last person gets one of their own, but old bibs mean the others too.
                if any(record.is_undifferentiated and record.is_deprecated for record in agreeing):
                    return Match(None, Reason.UNDIFFERENTIATED)
                if live := [record for record in agreeing if not record.is_deprecated]:
                    return self._only(bib_field, live, Method.PARTIAL if dropped else Method.HEADING)
                if reason == Reason.NO_SUCH_HEADING:
                    reason = Reason.AUTHORITY_IS_DELETED if agreeing else Reason.OTHER_THESAURUS
        return Match(None, reason)

    def _only(self, bib_field: BibField, found: list[BriefAuthority], method: Method) -> Match:
        field = bib_field.field
        permitted = [record for record in found if _permits(record, field.tag)]
        if len(permitted) != 1:
            return Match(None, Reason.SEVERAL_MATCHES if permitted else Reason.USE_FORBIDDEN)
        [authority] = permitted
        if authority.is_undifferentiated:
            return Match(None, Reason.UNDIFFERENTIATED)
        if reason := refusal(field.tag, bib_field.rule, authority):
            return Match(None, reason)
        # The $0 of a whole subject string says more than a link to its first part, which would take its place.
        if method == Method.PARTIAL and self.outside_uri(field):
            return Match(None, Reason.ONLY_PART_KNOWN)
        if any(self.contradicts(number, authority) for number in field.values("0")):
            return Match(None, Reason.NUMBER_CONTRADICTS)
        return Match(authority, method=method)

    def _with_form(self, key: str, kinds: list[str], *roles: int) -> list[BriefAuthority]:
        hits = self.authority_file.hits(loose_key(key)) if key else ()
        if not hits:
            return []
        exact = [kind + key for kind in kinds]
        return list(dict.fromkeys(hit.record for hit in hits if hit.role in roles and hit.exact in exact))

    def covered(self, bib_field: BibField, authority: BriefAuthority) -> int | None:
        """How many of the field's subdivisions a form of the heading covers, if the field has such a form."""
        for heading in truncations(bib_field.heading):
            forms = self._with_form(heading.key, bib_field.kinds, HEADING, VARIANT)
            if any(record.id == authority.id for record in forms) or heading.key in _earlier_keys(authority):
                return subdivision_count(heading)
        return None

    def is_in_thesaurus(self, field: Field, authority: BriefAuthority) -> bool:
        return authority.scheme in self._thesauri(field)

    def names_another_thesaurus(self, field: Field, authority: BriefAuthority) -> bool:
        if not is_subject(field.tag) or authority.scheme == LOCAL:
            return False
        return not {LOCAL, authority.scheme}.intersection(self._thesauri(field))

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
        if not field.first("0") or any(map(self.named_by, field.values("0"))):
            return None
        numbers = self.profile.numbers
        known = (text for text in field.values("0") if any(map(numbers.scheme_of, numbers.keys(text))))
        return next(filter(None, (numbers.outside_uri(text.rstrip(" .")) for text in known)), None)


def _permits(authority: BriefAuthority, tag: str) -> bool:
    """008/14-16 say whether a heading may be a name, a subject or a series. Only `b` forbids."""
    position = 1 if is_subject(tag) else 2 if tag[0] == "8" else 0
    return authority.use[position : position + 1] != "b"


def _earlier_keys(authority: BriefAuthority) -> set[str]:
    """A person's heading as it was before a death date or a fuller form was added."""
    if authority.tag != "100":
        return set()
    full = Heading.from_marc_key(authority.marc_key).subfields
    dates = next((text for code, text in full if code == "d"), "")
    earlier_dates = {dates, _CLOSED_DATES.sub(r"\1", dates), "" if _DEATH_ONLY.fullmatch(dates) else dates}
    if life := _BIRTH_AND_DEATH.fullmatch(dates):
        earlier_dates.add(f"b. {life[1]}")
    return {
        Heading("00", "  ", [(code, earlier if code == "d" else text) for code, text in full if code != dropped]).key
        for earlier in earlier_dates
        for dropped in ("", "q")
    }
