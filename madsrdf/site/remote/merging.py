"""A source's MARC record joined with what is the library's own in its copy."""

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from madsrdf.marc.record import Field, Record
from madsrdf.marc.withholding import meant_tag

# The library's system, and its bibs, know the copy by these.
_OWN_NUMBERS = ("001", "003")
# Headings and references are what a refresh is for, so they always follow the source.
_FOLLOWED = "145"


class Merged(NamedTuple):
    """The new version of a copy."""

    record: Record
    in_doubt: list[Field]
    """Fields that were kept because the source may only be withholding them."""


def parts_of(record: Record) -> Iterator[str]:
    """Each tag that it has, and each subfield as `371$m`."""
    for field in record.fields:
        yield (tag := meant_tag(field))
        yield from (f"{tag}${code}" for code, _ in field.subfields)


def line_of(field: Field) -> str:
    if field.data is not None:
        return f"{field.tag} {field.data.rstrip()}"
    return f"{field.tag} {field.indicators.replace(' ', '_')} " + "".join(f"${c}{text}" for c, text in field.subfields)


def agencies_of(record: Record) -> set[str]:
    return {code.strip(" .").upper() for field in record.tagged("040") for code in field.values("acd")}


def is_for_local_use(field: Field) -> bool:
    return not field.tag.isdigit() or "9" in meant_tag(field)[:2]


def merged(copy: Record, source: Record, published: Collection[str] | None, uri_ending: str) -> Merged:
    """`published` has the parts that the source is seen to publish, or is None if it withholds nothing."""

    def may_be_withheld(field: Field, code: str = "") -> bool:
        tag = meant_tag(field)
        return (
            published is not None and tag[:1] not in _FOLLOWED and (f"{tag}${code}" if code else tag) not in published
        )

    # A field that differs only by the system's $9, or by subfields that may be withheld, is the same field.
    fuller: dict[str, list[Field]] = {}
    unchanged = set(map(line_of, source.fields))
    for field in copy.fields:
        if line_of(field) not in unchanged:
            bare = _without(field, lambda one, code: code == "9" or may_be_withheld(one, code))
            fuller.setdefault(line_of(bare), []).append(field)
    theirs = {"DLC", *agencies_of(source), *(code.upper() for field in source.fields for code in field.values("5"))}
    taken = [
        same.pop(0) if (same := fuller.get(line_of(field))) else field
        for field in source.fields
        if not is_for_local_use(field) and not (field.tag in _OWN_NUMBERS and copy.control("001"))
    ]
    lines, in_doubt = set(map(line_of, taken)), []
    for field in copy.fields:
        if line_of(field) in lines:
            continue
        is_own = (
            is_for_local_use(field)
            or (field.tag in _OWN_NUMBERS and copy.control("001"))
            or field.tag == "035"
            or any(code.upper() not in theirs for code in field.values("5"))
            or (field.tag == "024" and field.first("a").endswith(uri_ending))
        )
        if is_own or (field.tag > "010" and may_be_withheld(field)):
            taken.insert(place_for(field, taken), field)
            in_doubt += [] if is_own else [field]
    return Merged(Record(source.leader, taken), in_doubt)


def place_for(field: Field, fields: list[Field]) -> int:
    return next((place for place, other in enumerate(fields) if other.tag > field.tag), len(fields))


def _without(field: Field, is_left_out: Callable[[Field, str], bool]) -> Field:
    subfields = [one for one in field.subfields if not is_left_out(field, one[0])]
    return Field(field.tag, field.indicators, subfields, field.data)
