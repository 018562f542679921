"""A brief provisional authority record for a heading that only a bib has."""

import hashlib
from datetime import date

from madsrdf.linking.fields import BibField
from madsrdf.linking.forms import non_filing_of
from madsrdf.linking.rules import is_series
from madsrdf.mads.model.punctuation import unpunctuated
from madsrdf.marc.record import Field, Record, control_field
from madsrdf.standards.headings import NAME_KINDS, SUBDIVISIONS, Subfield

# A new record whose encoding level is "incomplete".
_LEADER = "00000nz  a2200000o  4500"


def provisional_number(found: BibField) -> str:
    """It follows from the heading, so that writing and loading the records again doubles none."""
    return "prov" + hashlib.blake2b(f"{_tag(found)} {found.heading.key}".encode(), digest_size=7).hexdigest()


def provisional_record(found: BibField, source: str, today: date) -> Record:
    """`source` cites the bib. The record names no thesaurus, since nobody has checked the heading against one."""
    heading, tag = found.heading, _tag(found)
    *inner, (code, last) = heading.subfields
    if found.is_title_part:
        inner = _with_a_stop_before_the_title(inner, [one for one, _ in heading.subfields].index("t"))
    first = heading.indicators[0] if tag[1:] in NAME_KINDS else " "
    second = (non_filing_of(found).strip() or "0") if tag == "130" else " "
    may_be_entry = tag in ("100", "110", "111", "130", "151") and SUBDIVISIONS.isdisjoint(dict(heading.subfields))
    fixed = {
        0: f"{today:%y%m%d}",
        9: "a",  # an established heading
        14: ("a" if may_be_entry else "b") + "a" + ("a" if is_series(found.field.tag) else "|"),
        29: "n",  # no references to evaluate
        31: "a",  # the record can be used
        33: "c",  # provisional
        39: "d",  # made by another than a national agency
    }
    data = ["|"] * 18 + [" "] * 10 + ["|", "|", " ", "|", "|", "|"] + [" "] * 5 + ["|"]
    for position, codes in fixed.items():
        data[position : position + len(codes)] = codes
    fields = [
        control_field("001", provisional_number(found)),
        control_field("008", "".join(data)),
        Field(tag, first + second, [*inner, (code, unpunctuated(last, is_last=False))]),
        Field("667", "  ", [("a", "Provisional record, made from a bibliographic heading and not yet checked.")]),
        Field("670", "  ", [("a", source)]),
    ]
    return Record(_LEADER, fields)


def _with_a_stop_before_the_title(subfields: list[Subfield], title: int) -> list[Subfield]:
    """In the 1XX, the name may end with the comma that leads to a relator."""
    return [
        (code, text.removesuffix(",").removesuffix(".") + "." if at == title - 1 and text.endswith(",") else text)
        for at, (code, text) in enumerate(subfields)
    ]


def _tag(found: BibField) -> str:
    """A jurisdiction by itself is established as a place."""
    return "151" if "151" in found.authority_tags and found.rule.jurisdictions else "1" + found.heading.kind
