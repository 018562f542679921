"""A heading as cataloguers compare it: its kind, its subfields, its label and its keys."""

import string
from collections.abc import Container, Iterable
from dataclasses import dataclass

from madsrdf.standards.letters import is_german, spelled_out
from madsrdf.standards.naco import fold, fold_entry

Subfield = tuple[str, str]

SUBDIVISIONS = frozenset("vxyz")
NAME_KINDS = frozenset({"00", "10", "11"})

# A kind is the last two digits of the tag: 100, 400, 500 and 700 are all "00".
KINDS = {
    "00": "personal name",
    "10": "corporate name",
    "11": "meeting name",
    "30": "uniform title",
    "47": "named event",
    "48": "chronological term",
    "50": "topical term",
    "51": "geographic name",
    "55": "genre/form term",
    "62": "medium of performance",
    "80": "general subdivision",
    "81": "geographic subdivision",
    "82": "chronological subdivision",
    "85": "form subdivision",
}

# Some systems keep data of their own under such codes. `?` is the code of a subfield whose own was damaged.
PRIVATE_CODES = frozenset(string.punctuation) - {"?"}
_CONTROL_CODES = frozenset("iw0123456789") | PRIVATE_CODES
_RELATOR_TERM = {"00": "e", "10": "e", "11": "j", "30": "e", "50": "e", "51": "e"}
_NOT_HEADING = {kind: _CONTROL_CODES | set(_RELATOR_TERM.get(kind, "")) for kind in KINDS}


def relator_code(kind: str) -> str:
    """The code of the subfield that holds a relator term in this kind of heading, if any does."""
    return _RELATOR_TERM.get(kind, "")


def codes_outside_heading(kind: str) -> frozenset[str]:
    return _NOT_HEADING.get(kind, _CONTROL_CODES)


@dataclass(slots=True)
class Heading:
    """The part of a field that names something, without its relators and control subfields."""

    kind: str
    indicators: str
    subfields: list[Subfield]

    @classmethod
    def of(cls, kind: str, indicators: str, subfields: Iterable[Subfield]) -> "Heading":
        """The heading in a field's subfields: relator terms and control subfields are no part of it."""
        others = codes_outside_heading(kind)
        return cls(kind, indicators, [subfield for subfield in subfields if subfield[0] not in others])

    @classmethod
    def from_marc_key(cls, key: str) -> "Heading":
        return cls(key[1:3], key[3:5].ljust(2), marc_key_subfields(key, codes_outside_heading(key[1:3])))

    @property
    def label(self) -> str:
        label = ""
        for code, text in self.subfields:
            label += text if not label else f"--{text}" if code in SUBDIVISIONS else f" {text}"
        return " ".join(label.split())

    @property
    def key(self) -> str:
        """The NACO form. It keeps subfield boundaries, and tells subdivisions and titles from the rest."""
        key = ""
        for code, text in self.subfields:
            words = fold_entry(text) if code == "a" else fold(text)
            if words:
                boundary = "-" if code in SUBDIVISIONS else "/" if code == "t" else "|"
                key = key + boundary + words if key else words
        return key

    @property
    def has_title(self) -> bool:
        return any(code == "t" for code, _ in self.subfields)


def marc_key(tag: str, indicators: str, subfields: Iterable[Subfield]) -> str:
    """A field on one line, as in `bflc:marcKey`: `1001 $aTwain, Mark,$d1835-1910`."""
    key = tag + indicators
    for code, text in subfields:
        key += f"${code}{text.replace('$', '{dollar}')}"
    return key


def marc_key_subfields(key: str, without: Container[str] = ()) -> list[Subfield]:
    subfields = []
    for part in key[5:].split("$"):
        if part and part[0] not in without:
            subfields.append((part[0], part[1:].replace("{dollar}", "$")))
    return subfields


def loose_key(key: str) -> str:
    """A heading's key as it would be had the heading been typed in one subfield."""
    return key.replace(",", "").replace("|", " ").replace("/", " ")


def loose_key_of_text(text: str) -> str:
    return "-".join(filter(None, map(fold, text.split("--")))) if "--" in text else fold(text)


_SUBDIVISION_KINDS = {"v": "55", "x": "50", "y": "48", "z": "51"}


def components(heading: Heading) -> list[Heading]:
    """A heading's name, its title and each of its subdivisions, each as a heading of its own kind."""
    parts: list[Heading] = []
    for code, text in heading.subfields:
        if code in SUBDIVISIONS:
            parts.append(Heading(_SUBDIVISION_KINDS[code], "  ", [("a", text)]))
        elif code == "t" and heading.kind in NAME_KINDS and (not parts or parts[-1].kind == heading.kind):
            parts.append(Heading("30", "  ", [("a", text)]))
        elif parts:
            parts[-1].subfields.append((code, text))
        else:
            parts.append(Heading(heading.kind, heading.indicators, [(code, text)]))
    return parts


def heading_keys(heading: Heading, language: str) -> list[str]:
    """Its key, and in German that of its other spelling, since Müller is also Mueller."""
    keys = [key] if (key := heading.key) else []
    if language and is_german(language):
        spelt = [(code, spelled_out(text)) for code, text in heading.subfields]
        keys += [Heading(heading.kind, heading.indicators, spelt).key] if spelt != heading.subfields else []
    return keys
