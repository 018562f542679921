"""All that decides which triples a record gives, other than the record."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from urllib.parse import urlsplit

from madsrdf.errors import SiteError
from madsrdf.identifiers import Numbers
from madsrdf.iris import DEFAULT_BASE, checked_iri
from madsrdf.schemes import Schemes
from madsrdf.withholding import DEFAULT_WITHHOLD, Withholding


@dataclass(frozen=True)
class Profile:
    base: str = DEFAULT_BASE
    language: str = ""
    withhold: Sequence[str] = DEFAULT_WITHHOLD
    added_schemes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    former_bases: Sequence[str] = ()

    @cached_property
    def schemes(self) -> Schemes:
        return Schemes(self.base, self.added_schemes)

    @cached_property
    def numbers(self) -> Numbers:
        return Numbers(self.schemes, self.former_bases)

    @cached_property
    def withholding(self) -> Withholding:
        return Withholding(self.withhold)


def checked_base(uri: str) -> str:
    base = uri.strip().rstrip("/")
    is_iri = base.isascii() and checked_iri(base) == base and base.startswith(("http://", "https://"))
    if not is_iri or "?" in base or "#" in base or not urlsplit(base).hostname:
        raise SiteError(
            f'"{uri}" cannot be a base URI: write one like https://id.example.org or https://example.org/id'
        )
    return base
