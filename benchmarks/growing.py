"""Grows the corpus, or invented records, to any size.

Each copy has its own numbers, and its own ending on the first word of every heading. The corpus is a
small part of LC's files, so few of its references could be answered; here most are pointed at records that exist.
"""

import random
from itertools import count, islice, product
from pathlib import Path

from benchmarks.invented import Inventor
from madsrdf.marc import reading
from madsrdf.marc.formats import iso2709
from madsrdf.marc.record import Field, Record
from madsrdf.marc.repair import repaired

AUTHORITY_FILES = ("authorities/naf.mrc", "authorities/lcsh.mrc")
BIB_SHARE = 0.1
ANSWERED_SHARE = 0.7
NUMBERED_SHARE = 0.3

# Placeholders of fixed width, so that a copy is made by replacing bytes and its directory stays true.
_ENDING, _COPY = "~^~^", "^~^~^"
_ENDINGS = ["".join(letters) for letters in product("bdfgklmnprstvz", "aeiou", repeat=2)]
_TERMS = {"370": ("151", "naf"), "372": ("150", "lcsh"), "373": ("110", "naf"), "374": ("150", "lcsh")}
_BIB_TAGS = {
    "100": "100",
    "110": "110",
    "600": "100",
    "610": "110",
    "650": "150",
    "651": "151",
    "700": "100",
    "710": "110",
}


def _read(*paths: Path) -> list[Record]:
    return [repaired(reading.parse(raw, []), []) for raw in reading.records_in(paths)]


def _heading(record: Record) -> Field:
    return next(field for field in record.fields if field.tag[0] == "1")


def _ended(text: str, ending: str = _ENDING) -> str:
    word = next((position for position, letter in enumerate(text) if not letter.isalpha()), len(text))
    return text[:word] + ending + text[word:]


def _is_name(record: bytes) -> bool:
    """By its 001, which is the first field."""
    return record[6:7] == b"z" and record[int(record[12:17]) :].startswith(b"n")


class Growth:
    """As many records as are asked for, grown from the corpus, or from invented ones if it is None."""

    def __init__(self, corpus: Path | None) -> None:
        self._random = random.Random(1)
        inventor = Inventor()
        authorities = _read(*(corpus / name for name in AUTHORITY_FILES)) if corpus else inventor.authorities()
        self._random.shuffle(authorities)
        self._by_tag: dict[str, list[Record]] = {}
        for position, record in enumerate(authorities):
            self._make_distinct(record, position)
            if not record.is_deleted:
                self._by_tag.setdefault(_heading(record).tag, []).append(record)
        self._plain = {
            tag: [found for found in records if len(_heading(found).subfields) == 1]
            for tag, records in self._by_tag.items()
        }
        bib_count = round(len(authorities) * BIB_SHARE / (1 - BIB_SHARE))
        bibs = self._random.sample(_read(corpus / "bibs"), bib_count) if corpus else inventor.bibs(bib_count)
        for record in authorities:
            self._point_references(record)
        for position, bib in enumerate(bibs):
            self._point_bib(bib, position)
        records = authorities + bibs
        self._random.shuffle(records)
        self._templates = [iso2709.write(record) for record in records]

    def _make_distinct(self, record: Record, position: int) -> None:
        number = f"{record.first('010', 'a')[:2].strip()}{_COPY}{position:05d}"
        for field in record.fields:
            if field.tag == "001":
                field.data = number
            elif field.tag == "010":
                field.subfields = [("a", number)]
            elif field.tag in ("024", "035"):
                field.subfields = [(code, text + _COPY * (code == "a")) for code, text in field.subfields]
            elif field.tag[0] in "145":
                field.subfields = [(code, _ended(text) if code == "a" else text) for code, text in field.subfields]

    def _point_references(self, record: Record) -> None:
        for field in record.fields:
            if field.tag[0] == "5" and self._random.random() < ANSWERED_SHARE:
                target = _heading(self._random.choice(self._by_tag["1" + field.tag[1:]]))
                field.subfields = [subfield for subfield in field.subfields if subfield[0] in "wi"] + target.subfields
            elif field.tag in _TERMS and self._random.random() < ANSWERED_SHARE:
                # Places and occupations are few and much used, so every copy names those of the first.
                tag, code = _TERMS[field.tag]
                terms = [
                    (found, _heading(self._random.choice(self._plain[tag])).first("a"))
                    for found, _ in field.subfields
                    if found in "abcef"
                ]
                field.subfields = [(found, text.replace(_ENDING, _ENDINGS[0])) for found, text in terms] + [("2", code)]

    def _point_bib(self, bib: Record, position: int) -> None:
        for field in bib.fields:
            if field.tag == "001":
                field.data = f"b{_COPY}{position:05d}"
            elif field.tag in _BIB_TAGS and field.indicators[1] in " 0" and self._random.random() < ANSWERED_SHARE:
                target = self._random.choice(self._by_tag[_BIB_TAGS[field.tag]])
                number = [("0", "(DLC)" + target.first("010", "a"))] * (self._random.random() < NUMBERED_SHARE)
                relators = [subfield for subfield in field.subfields if subfield[0] == "e"]
                field.subfields = _heading(target).subfields + relators + number

    def records(self, total: int):
        def endless():
            for copy in count():
                ending, digits = _ENDINGS[copy].encode(), b"%05d" % (20_000 + copy)
                for template in self._templates:
                    yield template.replace(_COPY.encode(), digits).replace(_ENDING.encode(), ending)

        return islice(endless(), total)

    def names(self, total: int):
        """Name authorities alone, which have the most to convert."""
        return islice((record for record in self.records(4 * total) if _is_name(record)), total)

    def authorities_and_bibs(self, total: int):
        """So many of each. The bibs name the whole copies among those authorities, each copy many times over."""
        bibs = [template for template in self._templates if template[6:7] != b"z"]
        copies = total // (len(self._templates) - len(bibs))

        def endless():
            for turn in count():
                ending, digits = _ENDINGS[turn % copies].encode(), b"%05d" % (20_000 + turn % copies)
                for template in bibs:
                    numbered = template.replace(b"\x1eb" + _COPY.encode(), b"\x1eb%05d" % turn)
                    yield numbered.replace(_COPY.encode(), digits).replace(_ENDING.encode(), ending)

        authorities = (record for record in self.records(2 * total) if record[6:7] == b"z")
        return islice(authorities, total), islice(endless(), total)

    def write(self, path: Path, total: int) -> Path:
        with path.open("wb") as file:
            file.writelines(self.records(total))
        return path
