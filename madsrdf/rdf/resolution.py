"""Which record answers a reference. One that two records could answer has no answer."""

from collections.abc import Iterable

from madsrdf.mads.model.authority_file import (
    HEADING,
    OWN_NUMBER,
    AuthorityFile,
    BriefAuthority,
    Hit,
    by_number,
    of_record,
    sample,
)
from madsrdf.rdf.description import CitedHeading, Reference
from madsrdf.rdf.relations import MATCH_NAMES, RELATIONS
from madsrdf.standards.headings import loose_key


def cited_keys(reference: Reference) -> list[str]:
    """Only a record with one of these keys can change the answer."""
    return [*reference.numbers, *[loose_key(cited.key) for cited in reference.headings]]


def answers(
    reference: Reference, source: int, source_scheme: str, authority_file: AuthorityFile
) -> list[BriefAuthority]:
    """Where a crowd could answer, these are a sample of it."""
    if reference.relation == "predecessor":
        hits = sample(authority_file.hits(reference.numbers[0]))
        return [hit.record for hit in hits if hit.role == OWN_NUMBER and hit.record.is_deprecated]
    if reference.numbers and (found := _by_number(reference, source, source_scheme, authority_file)):
        return found
    for cited in reference.headings:
        namesakes = with_heading(cited, reference.label, authority_file)
        if found := [record for record in namesakes if record.id != source and not record.is_deprecated]:
            # A namesake whose number is not the one cited is another record.
            numbers = [] if any(key[0] == ":" for key in reference.numbers) else reference.numbers
            return [record for record in found if not any(map(record.has_number_from, numbers))]
    return []


def with_heading(cited: CitedHeading, label: str, authority_file: AuthorityFile) -> list[BriefAuthority]:
    return _with_heading(cited, label, sample(authority_file.hits(loose_key(cited.key))))


def cites_itself(reference: Reference, source: int, authority_file: AuthorityFile) -> bool:
    return any(
        _with_heading(cited, reference.label, of_record(authority_file.hits(loose_key(cited.key)), source))
        for cited in reference.headings
    )


def _with_heading(cited: CitedHeading, label: str, hits: Iterable[Hit]) -> list[BriefAuthority]:
    scheme, kinds, key, is_loose = cited
    found = [
        record
        for role, exact, record in hits
        if role == HEADING and record.scheme == scheme and exact[:2] in kinds and (is_loose or exact[2:] == key)
        if not (record.is_reference or record.is_spelt_otherwise(label))
    ]
    return list(dict.fromkeys(found))


def _by_number(
    reference: Reference, source: int, source_scheme: str, authority_file: AuthorityFile
) -> list[BriefAuthority]:
    # A number with no source could be anyone's, so it counts only in the scheme and kind that the reference cites.
    schemes = [cited.scheme for cited in reference.headings]
    if not schemes and reference.relation not in MATCH_NAMES:
        schemes = [source_scheme]

    def fits(record: BriefAuthority) -> bool:
        return not reference.headings or any(record.tag[1:] in cited.kinds for cited in reference.headings)

    hits = [
        hit
        for key in reference.numbers
        for hit in sample(authority_file.hits(key))
        if not hit.record.is_reference
        if hit.record.id != source and (key[0] != ":" or (hit.record.scheme in schemes and fits(hit.record)))
    ]
    return by_number(hits)


def has_inverse(relation: str, target: BriefAuthority) -> bool:
    known = RELATIONS.get(relation)
    return bool(known and known.inverse) and (not target.is_deprecated or relation in ("predecessor", "successor"))
