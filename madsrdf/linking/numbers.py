"""The numbers by which a field names its authority: reading them, correcting them and adding them."""

import ipaddress
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from operator import itemgetter
from urllib.parse import urlsplit

from madsrdf.linking.fields import BibField, subdivision_positions
from madsrdf.mads.model.authority_file import (
    CROWD,
    OTHER_NUMBER,
    OWN_NUMBER,
    AuthorityFile,
    BriefAuthority,
    Hit,
    by_number,
    of_record,
    sample,
)
from madsrdf.mads.profile import Profile
from madsrdf.mapping.conventions.convention import Convention
from madsrdf.marc.record import Field
from madsrdf.standards.headings import Subfield
from madsrdf.standards.identifiers import Numbers
from madsrdf.standards.naco import fold

_LOCAL_NUMBER = re.compile(r"(?:\(([^()]*)\))?\s*(\d+)")
# These agencies' numbers are digits too, and are never the library's own.
_OUTSIDE_AGENCIES = re.compile(r"ocolc|de-\d+\w*|isni|viaf|orcid|dlc|dnlm|dnal", re.I)

_REMEMBERED = 2048


def number_keys(number: Subfield, profile: Profile, convention: Convention) -> list[str]:
    """Every key that a $0, a $1 or a system's link subfield may mean; none for any other subfield."""
    code, text = number
    keys = _keys_of(profile.numbers, text) if code in ("0", "1") else []
    if code != convention.link_subfield:
        return keys
    if code != "0":
        return [convention.key(text)]
    found = _LOCAL_NUMBER.fullmatch(text)
    return [convention.key(found[2]), *keys] if found and not _OUTSIDE_AGENCIES.fullmatch(found[1] or "") else keys


# The same subjects and names come back in bib after bib.
@lru_cache(maxsize=8192)
def _keys_of(known: Numbers, text: str) -> list[str]:
    return known.keys(text)


@lru_cache(maxsize=8192)
def _uri_in_known_scheme(known: Numbers, text: str) -> str | None:
    return known.outside_uri(text.rstrip(" .")) if any(map(known.scheme_of, _keys_of(known, text))) else None


def is_public(base: str) -> bool:
    """Whether a URI with this base means anything on another machine."""
    host = urlsplit(base).hostname or ""
    try:
        return ipaddress.ip_address(host).is_global
    except ValueError:
        return "." in host and not host.endswith((".localhost", ".local", ".test", ".invalid", ".internal"))


class FieldNumbers:
    """Reads and writes the numbers in the fields of one system's bibs."""

    def __init__(self, authority_file: AuthorityFile, profile: Profile, convention: Convention) -> None:
        self._authority_file, self._profile, self._convention = authority_file, profile, convention
        self.codes = frozenset("01" + convention.link_subfield)
        self._is_public = is_public(profile.base)
        # One field's numbers are asked about many times over.
        self._keys = lru_cache(_REMEMBERED)(partial(number_keys, profile=profile, convention=convention))
        self.named_by = lru_cache(_REMEMBERED)(self._named_by)

    def keys(self, numbers: Iterable[Subfield]) -> list[str]:
        return [key for number in numbers for key in self._keys(number)]

    def _named_by(
        self, number: Subfield, chosen: Callable[[Sequence[Hit]], Sequence[Hit]] = lambda hits: hits
    ) -> list[BriefAuthority]:
        """The system's own number outranks whatever else the same digits may be."""
        keys, hits = self._keys(number), self._authority_file.hits
        if not (found := [some for key in keys if (some := chosen(hits(key)))]):
            return []
        own = by_number(chosen(hits(keys[0]))) if self._convention.number_in(keys[0]) else []
        return own or by_number(found[0] if len(found) == 1 else [hit for some in found for hit in some])

    def some_named_by(self, number: Subfield) -> list[BriefAuthority]:
        """A sample, if they are a crowd."""
        named = self.named_by(number)
        return named if len(named) < CROWD else self._named_by(number, sample)

    def all_in(self, field: Field) -> list[Subfield]:
        return [subfield for subfield in field.subfields if subfield[0] in self.codes]

    def without_numbers(self, field: Field) -> Field:
        return Field(field.tag, field.indicators, [one for one in field.subfields if one[0] not in self.codes])

    def of_heading(self, field: Field) -> list[Subfield]:
        """Those that are not a subdivision's."""
        numbers = self.all_in(field)
        if not numbers or not (by_part := self.of_subdivisions(field)):
            return numbers
        of_parts = {position for found in by_part.values() for position in found}
        return [
            one for position, one in enumerate(field.subfields) if one[0] in self.codes and position not in of_parts
        ]

    def of_subdivisions(self, field: Field) -> dict[int, list[int]]:
        """The positions of each subdivision's own numbers, by its position.

        A number at the end is the whole heading's, unless other parts have numbers too or it names just the last part.
        """
        if not (subdivisions := subdivision_positions(field)):
            return {}
        subfields = field.subfields
        has_inner_numbers = "0" in [code for code, _ in subfields[1 : subdivisions[-1]]]
        found: dict[int, list[int]] = {}
        for position in range(subdivisions[0] + 1, len(subfields)):
            if subfields[position][0] not in ("0", "1"):
                continue
            if (named := self.named_by(subfields[position])) or has_inner_numbers:
                part = max(at for at in subdivisions if at < position)
                words, entry = fold(subfields[part][1]), fold(field.first("a"))
                if all(_is_of_part(record, words, entry, has_inner_numbers) for record in named):
                    found.setdefault(part, []).append(position)
        return found

    def names(self, field: Field, authority: BriefAuthority) -> bool:
        return any(record.id == authority.id for number in self.of_heading(field) for record in self.named_by(number))

    def names_as(self, role: int, numbers: Iterable[Subfield], authority: BriefAuthority) -> bool:
        hits = (hit for key in self.keys(numbers) for hit in of_record(self._authority_file.hits(key), authority.id))
        return any(hit.role == role for hit in hits)

    def cites(self, field: Field, authority: BriefAuthority) -> bool:
        """Whether the authority gives a number of the field as the same entity's in another file."""
        return self.names_as(OTHER_NUMBER, self.all_in(field), authority)

    def is_the_systems(self, number: Subfield) -> bool:
        return number[0] == self._convention.link_subfield and any(map(self._convention.number_in, self._keys(number)))

    def has_strange_prefix(self, number: Subfield, authority: BriefAuthority) -> bool:
        found = _LOCAL_NUMBER.fullmatch(number[1])
        return bool(found and found[1] and found[1].casefold() != authority.agency.casefold())

    def contradicts(self, number: Subfield, authority: BriefAuthority) -> bool:
        """Whether the authority has another number in the same source, or this one is another record's of its file."""
        if named := self.named_by(number):
            return all(record.id != authority.id for record in named) and self._is_rival(number, named, authority)
        keys = self.keys([number])
        if any(key.startswith("path:") for key in keys):
            return True
        sources = {_source(key) for key in keys if not key.startswith("lccn:") or self._profile.numbers.scheme_of(key)}
        return not sources.isdisjoint(set(map(_source, self._authority_file.numbers_of(authority))) - {"", "uri"})

    def _is_rival(self, number: Subfield, named: list[BriefAuthority], authority: BriefAuthority) -> bool:
        """A record of another file may be the same entity, and the name of a name/title is a part of it."""
        is_ours = self.is_the_systems(number) or self.keys([number])[0].startswith("path:")
        return any(
            (is_ours or record.scheme == authority.scheme)
            and (number[0] == self._convention.link_subfield or not authority.has_title or record.has_title)
            for record in named
        )

    def outside_uri(self, numbers: list[Subfield]) -> tuple[Subfield, str] | None:
        """The first number that is of a known scheme, with its URI there."""
        for number in sorted(numbers, key=itemgetter(0)):
            if number[0] in "01" and (uri := _uri_in_known_scheme(self._profile.numbers, number[1])):
                return number, uri
        return None

    def corrected(self, field: Field, authority: BriefAuthority) -> Field:
        """For a link that a person has decided: without the numbers that name another record in its place."""
        wrong = [
            number
            for number in self.of_heading(field)
            if (
                (self.named_by(number) or self._is_replaceable(number, authority))
                and self.contradicts(number, authority)
            )
            or self._is_a_predecessors(number, authority)
        ]
        if not wrong:
            return field
        subfields = [subfield for subfield in field.subfields if subfield not in wrong]
        sources = {_source(key) for number in wrong if "/" in number[1] for key in self.keys([number])}
        for key in authority.numbers.split():
            uri = self._profile.numbers.source_uri(key) if _source(key) in sources else None
            if uri and key not in self.keys(subfields):
                subfields.insert(field.subfields.index(wrong[0]), ("0", uri))
        return Field(field.tag, field.indicators, subfields)

    def _is_a_predecessors(self, number: Subfield, authority: BriefAuthority) -> bool:
        hits = [hit for key in self.keys([number]) for hit in self._authority_file.hits(key) if hit.role == OWN_NUMBER]
        return bool(hits) and all(hit.record.is_deprecated for hit in hits) and authority in self.named_by(number)

    def _is_replaceable(self, number: Subfield, authority: BriefAuthority) -> bool:
        """A system reads one number of its own from a field, so the authority's cannot stand beside another."""
        return self.is_the_systems(number) and bool(self._convention.number_in(authority.system_number))

    def completed(self, bib_field: BibField, authority: BriefAuthority, end: int | None, with_uri: bool) -> Field:
        """The field with the numbers that it lacks. `end` is where a heading ends that covers only its beginning."""
        field, convention = bib_field.field, self._convention
        numbers, added = self.of_heading(field), []
        local = convention.number_in(authority.system_number)
        has_local = any(self.is_the_systems(number) and authority in self.named_by(number) for number in numbers)
        if local and not has_local and convention.link_subfield == "0":
            added.append(("0", f"({authority.agency}){local}" if authority.agency else local))
        elif (convention.also_writes_0 or not (local or has_local)) and (own := _own_number(authority)):
            public = [
                number for number in numbers if number[0] == "0" and not self.keys([number])[0].startswith("path:")
            ]
            if not self.names_as(OWN_NUMBER, public, authority):
                added.append(("0", own))
        subfields, path = field.subfields, f"path:{authority.path}"
        if with_uri and self._is_public:
            uri = ("0", f"{self._profile.base}/{authority.path}")
            # The site's URI under a former base gives way to the present one.
            subfields = [one for one in subfields if one == uri or one[0] != "0" or self.keys([one]) != [path]]
            added += [uri] * (uri not in subfields)
        # After a number for a part, one at the end would be read as the last subdivision's; and the other way round.
        has_final_number = end is not None and any(
            one in numbers and one[0] == "0" for one in subfields[end:][::-1][:1]
        )
        place = len(subfields) if end is None or has_final_number or subfields != field.subfields else end
        subfields = [*subfields[:place], *added, *subfields[place:]]
        if local and not has_local and convention.link_subfield != "0":
            subfields.append((convention.link_subfield, local))
        return Field(field.tag, field.indicators, subfields)


def _is_of_part(record: BriefAuthority, words: str, entry: str, has_inner_numbers: bool) -> bool:
    if record.tag[1] == "8":
        return True
    label = fold(record.label)
    return not record.has_subdivisions and not label.startswith(entry) and (has_inner_numbers or label == words)


def _source(key: str) -> str:
    return key.rpartition(":")[0] if key.startswith("system:") else key.partition(":")[0]


def _own_number(authority: BriefAuthority) -> str:
    """As MARC has it in a $0: the LCCN, or else the 001 after its 003."""
    numbers = authority.numbers.split()
    control = next((key[1:] for key in numbers if key.startswith(":")), "")
    if lccn := next((key.removeprefix("lccn:") for key in numbers if key.startswith("lccn:")), ""):
        return (
            f"(DLC){lccn}"
            if not control or authority.agency.upper() in ("", "DLC")
            else f"({authority.agency}){control}"
        )
    return f"({authority.agency}){control}" if control and authority.agency else control
