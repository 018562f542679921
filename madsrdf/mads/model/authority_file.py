"""What references and links need to know of a site's authorities, however it stores them."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from madsrdf.mads.model.labels import tagged_labels
from madsrdf.standards.headings import SUBDIVISIONS
from madsrdf.standards.languages import names_no_language
from madsrdf.standards.letters import differ_by_own_letters
from madsrdf.standards.naco import fold

# What a key is to a record.
OWN_NUMBER, OTHER_NUMBER, CANCELLED_NUMBER, HEADING, VARIANT, FILING_FORM = range(6)

CROWD = 50
"""From this many on, the hits of one key are a `Crowd`."""
SAMPLED = 12
"""Enough to name ten records, and to know that there are more, when one of them is the record that asks."""


class BriefAuthority(NamedTuple):
    """As much of an authority as it takes to decide whether a reference or a link means it."""

    id: int
    path: str
    scheme: str
    label: str
    marc_key: str
    is_deprecated: bool
    has_thing: bool
    is_undifferentiated: bool
    use: str
    """008/14-16, if the record has it."""
    numbers: str
    """The keys of its own numbers, the chief one first, with blanks between."""
    system_number: str | None
    """The key of its number in the library's own system."""
    agency: str
    thesaurus: str
    """Its scheme, unless the record says nothing of that."""
    language: str
    is_reference: bool
    """Whether it only leads to other headings, and is none itself (008/09)."""
    labels: str
    """Its parallel headings, as `labels.as_labels` writes them."""

    def is_spelt_otherwise(self, text: str, language: str = "") -> bool:
        """Whether a text is one of its headings by the NACO rules, and none of them in that heading's language."""
        if text.isascii() and self.label.isascii() and not self.labels:
            return False
        folded = fold(text)
        differences = [
            differ_by_own_letters(text, label, (self.language if names_no_language(tag) else tag, language))
            for tag, label in tagged_labels(self.labels) or [("", self.label)]
            if fold(label) == folded
        ]
        return bool(differences) and all(differences)

    @property
    def tag(self) -> str:
        return self.marc_key[:3]

    @property
    def has_title(self) -> bool:
        return "$t" in self.marc_key[5:]

    @property
    def has_subdivisions(self) -> bool:
        return any(part[:1] in SUBDIVISIONS for part in self.marc_key[5:].split("$"))

    @property
    def number(self) -> str:
        return self.numbers.partition(" ")[0]

    def has_number_from(self, key: str) -> bool:
        """Whether it has a number from the same source as this one."""
        source = key.partition(":")[0]
        return source not in ("", "uri") and f" {source}:" in f" {self.numbers}"


class Hit(NamedTuple):
    """A record that was found under a key, and what the key is to that record."""

    role: int
    exact: str
    """For a heading: its kind, then its key with the boundaries that the loose key lacks."""
    record: BriefAuthority


class Crowd(list[Hit]):
    """The hits of a key that many records share, with ways to answer each who cites it without reading them all."""

    @cached_property
    def sample(self) -> list[Hit]:
        """The first few of each sort. A rule that leaves none, one or several of the crowd does so of these too."""
        sample, counts = [], Counter[Hashable]()
        for hit in self:
            counts[sort := _sort_of(hit)] += 1
            if counts[sort] <= SAMPLED:
                sample.append(hit)
        return sample

    @cached_property
    def by_record(self) -> dict[int, list[Hit]]:
        found: dict[int, list[Hit]] = {}
        for hit in self:
            found.setdefault(hit.record.id, []).append(hit)
        return found

    @cached_property
    def named(self) -> list[BriefAuthority]:
        return by_number(list(self))


def _sort_of(hit: Hit) -> Hashable:
    """All that the rules for references and links ask of a hit, but for which record it is."""
    role, exact, record = hit
    if role in (HEADING, FILING_FORM):
        sources = frozenset(number.partition(":")[0] for number in record.numbers.split())
        return role, exact, sources, record._replace(id=0, path="", numbers="", system_number=None)
    form = record.tag, record.has_title, record.has_subdivisions, "$a" in record.marc_key, record.marc_key.count("$")
    state = record.is_deprecated, record.is_reference, record.is_undifferentiated, record.use
    return role, exact, form, state, record.scheme, record.thesaurus, record.agency, record.language, record.labels


def sample(hits: Sequence[Hit]) -> Sequence[Hit]:
    """All of them, unless they are a crowd."""
    return hits.sample if isinstance(hits, Crowd) else hits


def of_record(hits: Sequence[Hit], record: int) -> Sequence[Hit]:
    if isinstance(hits, Crowd):
        return hits.by_record.get(record, [])
    return [hit for hit in hits if hit.record.id == record]


class AuthorityFile(Protocol):
    """The look-ups that references and links make among a site's authorities."""

    def hits(self, key: str) -> Sequence[Hit]:
        """The records that have this number, or a heading with this loose key."""

    def with_ids(self, ids: Iterable[int]) -> dict[int, BriefAuthority]:
        """The records that have these ids, by id."""

    def successors(self, record: BriefAuthority) -> list[BriefAuthority]:
        """The live records that take a deleted one's place."""

    def numbers_of(self, record: BriefAuthority) -> list[str]:
        """The keys of its own numbers, and of those of the same entity in other files."""


def by_number(hits: Sequence[Hit]) -> list[BriefAuthority]:
    """The records that numbers name. A live record's own number wins, and a deleted record comes last."""
    if isinstance(hits, Crowd):
        return hits.named
    for role in (OWN_NUMBER, CANCELLED_NUMBER, OTHER_NUMBER):
        if found := [hit.record for hit in hits if hit.role == role and not hit.record.is_deprecated]:
            return list(dict.fromkeys(found))
    return list(dict.fromkeys(hit.record for hit in hits if hit.role == OWN_NUMBER))
