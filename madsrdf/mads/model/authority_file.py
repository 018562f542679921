"""What references and links need to know of a site's authorities, however it stores them."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

# What a key is to a record.
OWN_NUMBER, OTHER_NUMBER, CANCELLED_NUMBER, HEADING, VARIANT = range(5)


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

    @property
    def tag(self) -> str:
        return self.marc_key[:3]

    @property
    def has_title(self) -> bool:
        return "$t" in self.marc_key[5:]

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


class AuthorityFile(Protocol):
    """The look-ups that references and links make among a site's authorities."""

    def hits(self, key: str) -> Sequence[Hit]:
        """The records that have this number, or a heading with this loose key."""

    def successors(self, record: BriefAuthority) -> list[BriefAuthority]:
        """The live records that take a deleted one's place."""


def by_number(hits: Sequence[Hit]) -> list[BriefAuthority]:
    """The records that numbers name. A live record's own number wins, and a deleted record comes last."""
    for role in (OWN_NUMBER, CANCELLED_NUMBER, OTHER_NUMBER):
        if found := [hit.record for hit in hits if hit.role == role and not hit.record.is_deprecated]:
            return list(dict.fromkeys(found))
    return list(dict.fromkeys(hit.record for hit in hits if hit.role == OWN_NUMBER))
