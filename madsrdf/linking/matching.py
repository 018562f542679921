"""Finding the authority for a bib's field, by number or by heading. A wrong link is worse than none."""

from collections.abc import Container, Iterable
from itertools import chain, product, takewhile
from typing import NamedTuple

from madsrdf.linking import forms, languages, thesauri
from madsrdf.linking.codes import Method, Reason
from madsrdf.linking.control import controlled_text
from madsrdf.linking.fields import BibField, refusal
from madsrdf.linking.forms import Fit, Form
from madsrdf.linking.numbers import FieldNumbers
from madsrdf.linking.rules import is_series
from madsrdf.mads.model.authority_file import FILING_FORM, HEADING, VARIANT, AuthorityFile, BriefAuthority
from madsrdf.mads.profile import Profile
from madsrdf.mapping.conventions.convention import PLAIN_MARC, Convention
from madsrdf.marc.record import Field
from madsrdf.standards.bib_headings import is_subject
from madsrdf.standards.headings import SUBDIVISIONS, Subfield
from madsrdf.standards.languages import language_tag
from madsrdf.standards.letters import is_german


class Proposal(NamedTuple):
    """An authority that a field may mean, and why a person must say whether it does."""

    authority: BriefAuthority
    evidence: tuple[Reason, ...]


class Match(NamedTuple):
    """An authority and how it was found. Or else why there is none, and those that wait for review, the best first."""

    authority: BriefAuthority | None
    reason: Reason | None = None
    method: Method = Method.NUMBER
    proposals: tuple[Proposal, ...] = ()


class Matcher:
    """Compares the fields of one system's bibs with an authority file."""

    def __init__(self, authority_file: AuthorityFile, profile: Profile, convention: Convention = PLAIN_MARC) -> None:
        self.authority_file, self.profile = authority_file, profile
        self.numbers = FieldNumbers(authority_file, profile, convention)
        self._language = language_tag(profile.language)

    def fit(self, bib_field: BibField, authority: BriefAuthority) -> Fit | None:
        return forms.fit(self.authority_file, bib_field, authority, self._language)

    def names_another_thesaurus(self, field: Field, authority: BriefAuthority) -> bool:
        return thesauri.disagree(field, authority, self.profile.schemes)

    def why_its_words_stay(self, bib_field: BibField, authority: BriefAuthority) -> Reason | None:
        """Whatever links it, a field keeps words that are in another script or language, or from another thesaurus."""
        field, schemes = bib_field.field, self.profile.schemes
        if forms.is_in_another_script(bib_field, controlled_text(bib_field, authority.marc_key)):
            return Reason.OTHER_SCRIPT
        if languages.would_be_translated(bib_field, authority):
            return Reason.OTHER_LANGUAGE
        if not field.first("2") or authority.thesaurus:
            return Reason.FIELD_NAMES_OTHER_THESAURUS if self.names_another_thesaurus(field, authority) else None
        # A record that names no thesaurus has no say over the words of one that others keep.
        is_kept_by_others = any(name in schemes.by_name for name in thesauri.thesauri_of(field, schemes))
        is_same = forms.covered_by(bib_field, authority.marc_key) is not None
        return Reason.FIELD_NAMES_OTHER_THESAURUS if is_kept_by_others and not is_same else None

    def by_number(self, bib_field: BibField, rejected: Container[int] = (), lists_all: bool = True) -> Match:
        """Without `lists_all`, only a sample of a crowd is proposed."""
        field, named_by = bib_field.field, self.numbers.named_by if lists_all else self.numbers.some_named_by
        if not (numbers := self.numbers.of_heading(field)):
            return Match(None, Reason.NO_NUMBER)
        if not any(map(self.numbers.named_by, numbers)):
            return Match(None, Reason.NO_SUCH_NUMBER)
        numbers = [number for number in numbers if not self._may_be_anothers(bib_field, number)]
        named = _distinct(map(named_by, filter(self.numbers.is_the_systems, numbers)))
        if not (named := named or _distinct(map(named_by, numbers))):
            return Match(None, Reason.NO_SUCH_NUMBER)
        if not field.first("a") and not bib_field.part:
            return Match(None, Reason.NO_ENTRY_ELEMENT)
        if not (allowed := [record for record in named if not refusal(bib_field, record)]):
            return Match(None, refusal(bib_field, named[0]))
        if len(allowed) > 1:
            allowed = thesauri.likeliest(field, self._covering_most(bib_field, allowed), self.profile.schemes)
            # A sample can show that a number names several records, but not that the words fit all of them.
            if len(allowed) == 1 and any(named_by(one) != self.numbers.named_by(one) for one in numbers):
                return self.by_number(bib_field, rejected)
        if len(allowed) == 1:
            return Match(allowed[0])
        proposals = [Proposal(record, (Reason.SEVERAL_MATCHES,)) for record in allowed if record.id not in rejected]
        return Match(None, Reason.SEVERAL_MATCHES, proposals=tuple(proposals))

    def _may_be_anothers(self, bib_field: BibField, number: Subfield) -> bool:
        """Evergreen puts any prefix before its numbers, so under a strange one only the words can tell whose it is."""
        return any(
            self.numbers.has_strange_prefix(number, record) and not self.fit(bib_field, record)
            for record in (self.numbers.named_by(number) if self.numbers.is_the_systems(number) else ())
        )

    def _covering_most(self, bib_field: BibField, named: list[BriefAuthority]) -> list[BriefAuthority]:
        """Where a name and its title each have a number, the longer heading is the field's."""
        fits = list(takewhile(bool, (self.fit(bib_field, record) for record in named)))
        if len(fits) < len(named):
            return named
        most = max(found.covered for found in fits if found)
        return [record for record, found in zip(named, fits, strict=True) if found and found.covered == most]

    def by_heading(self, bib_field: BibField, rejected: Container[int] = (), lists_all: bool = True) -> Match:
        field = bib_field.field
        if not field.first("a"):
            return Match(None, Reason.NO_ENTRY_ELEMENT)
        otherwise = Match(None, Reason.NO_SUCH_HEADING)
        for shortened, subfields in enumerate(forms.beginnings(bib_field, has_number=False)):
            keys, in_german = forms.keys_of(bib_field, subfields), forms.german_keys(bib_field, subfields)
            keys = keys if in_german else [key for key in keys if forms.is_known(self.authority_file, key)]
            for role, key in product((HEADING, FILING_FORM, VARIANT), keys):
                found = forms.with_form(self.authority_file, bib_field, key, role, lists_all)
                for spelt in in_german:
                    others = forms.with_form(self.authority_file, bib_field, spelt, role, lists_all)
                    found = _distinct([found, [record for record in others if is_german(record.language)]])
                if not found:
                    continue
                agreeing = [record for record in found if not self.names_another_thesaurus(field, record)]
                # Such a record is deleted when its last person gets one of their own, but old bibs mean the others too.
                if any(record.is_undifferentiated and record.is_deprecated for record in agreeing):
                    return Match(None, Reason.UNDIFFERENTIATED)
                if live := [record for record in agreeing if not record.is_deprecated and not record.is_reference]:
                    match = self._among(bib_field, subfields, live, role == VARIANT, rejected)
                    if match.reason is not Reason.REJECTED_IN_REVIEW:
                        return match
                    otherwise = match
                elif otherwise.reason is Reason.NO_SUCH_HEADING and agreeing:
                    otherwise = Match(None, refusal(bib_field, agreeing[0]))
                elif otherwise.reason is Reason.NO_SUCH_HEADING:
                    otherwise = Match(None, Reason.OTHER_THESAURUS)
                    live = [record for record in found if not record.is_deprecated]
                    if len(live) == 1 and role != VARIANT and not shortened:
                        match = self._among(bib_field, subfields, live, False, rejected)
                        otherwise = match if match.proposals or live[0].id in rejected else otherwise
        return otherwise

    def _among(
        self,
        bib_field: BibField,
        subfields: list[Subfield],
        found: list[BriefAuthority],
        is_variant: bool,
        rejected: Container[int],
    ) -> Match:
        """What to make of the live records that have the field's heading, or these first subfields of it."""
        field, rest = bib_field.field, bib_field.own_heading.subfields[len(subfields) :]
        is_name_of_work = bool(rest) and rest[0][0] not in SUBDIVISIONS
        if not (found := [record for record in found if _permits(record, field.tag, is_name_of_work)]):
            return Match(None, Reason.USE_FORBIDDEN)
        if not (allowed := [record for record in found if not refusal(bib_field, record)]):
            return Match(None, refusal(bib_field, found[0]))
        other_letters = {
            record.id
            for record in allowed
            if not is_variant and forms.has_other_letters(bib_field, subfields, record, self._language)
        }
        allowed = [record for record in allowed if record.id not in other_letters] or allowed
        text = bib_field.as_heading(subfields).label if field.first("2") else ""
        other_language = {one.id for one in allowed if languages.is_heading_of_another_language(bib_field, text, one)}
        allowed = [record for record in allowed if record.id not in other_language] or allowed
        allowed = thesauri.likeliest(field, allowed, self.profile.schemes)
        if field.tag == "655":
            allowed = [record for record in allowed if record.tag == bib_field.rule.authority[0]] or allowed
        if all(record.is_undifferentiated for record in allowed):
            return Match(None, Reason.UNDIFFERENTIATED)
        numbers = self.numbers.of_heading(field)
        # The number of a whole heading says more than a link to its first part, which would take its place.
        if rest and self.numbers.outside_uri(numbers):
            return Match(None, Reason.ONLY_PART_KNOWN)
        proposals = []
        if len(allowed) > 1:
            allowed = sorted(allowed, key=lambda record: self._distance(bib_field, subfields, record))
        for record in allowed:
            doubts = {
                Reason.SEVERAL_MATCHES: len(allowed) > 1,
                Reason.MATCHES_VARIANT: is_variant,
                Reason.LETTERS_DIFFER: record.id in other_letters,
                Reason.OTHER_LANGUAGE: record.id in other_language,
                Reason.NUMBERS_DIFFER: any(self.numbers.contradicts(number, record) for number in numbers),
                Reason.OTHER_THESAURUS: self.names_another_thesaurus(field, record),
            }
            if record.id not in rejected and not record.is_undifferentiated:
                proposals.append(Proposal(record, tuple(doubt for doubt, holds in doubts.items() if holds)))
        if not proposals:
            return Match(None, Reason.REJECTED_IN_REVIEW)
        method = Method.PARTIAL if rest else Method.HEADING
        if not proposals[0].evidence:
            return Match(proposals[0].authority, method=method)
        reason = Reason.SEVERAL_MATCHES if len(allowed) > 1 else Reason.WAITS_FOR_REVIEW
        return Match(None, reason, method, tuple(proposals))

    def _distance(
        self, bib_field: BibField, subfields: list[Subfield], record: BriefAuthority
    ) -> tuple[bool, bool, int]:
        """Of several records with one heading, that which is spelt as the field is comes first, and then the oldest."""
        label = bib_field.as_heading(subfields).label
        return record.label.rstrip(" .,;") != label.rstrip(" .,;"), record.label != label, record.id

    def subdivision_by_heading(self, part: BibField) -> Match:
        """Only a record for the subdivision itself will do, or for a place its own, and only beyond all doubt."""
        subfields, tags = part.own_heading.subfields, part.rule.authority
        found = [
            record
            for record in forms.with_form(self.authority_file, part, part.own_heading.key, HEADING, lists_all=False)
            if record.tag in (tags[0], "151")
            and not refusal(part, record)
            and not self.names_another_thesaurus(part.field, record)
            and self.fit(part, record) == Fit(Form.HEADING, len(subfields))
        ]
        found = thesauri.likeliest(
            part.field, [one for one in found if one.tag == tags[0]] or found, self.profile.schemes
        )
        is_sure = len(found) == 1 and not self.numbers.all_in(part.field)
        return Match(found[0], method=Method.HEADING) if is_sure else Match(None, Reason.NO_SUCH_HEADING)


def _distinct(lists: Iterable[list[BriefAuthority]]) -> list[BriefAuthority]:
    return list(dict.fromkeys(chain.from_iterable(lists)))


def _permits(authority: BriefAuthority, tag: str, is_name_of_work: bool) -> bool:
    """008/14-16 say whether a heading may be a name, a subject or a series. Only `b` forbids."""
    position = 1 if is_subject(tag) else 2 if is_series(tag) and not is_name_of_work else 0
    return authority.use[position : position + 1] != "b"
