"""Knowing an erased record again by its numbers, of which the site keeps only digests."""

import hashlib
from collections.abc import Iterator

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables import gone
from madsrdf.site.load.converter import ConvertedRecord
from madsrdf.site.load.numbering import Numbering
from madsrdf.standards.iris import segment


def digests(path: str, numbering: Numbering, system_number: str) -> Iterator[tuple[bytes, str]]:
    """Each with the agency within which it holds, or with none if it holds everywhere."""
    for kind, number, agency in (
        ("path", path, numbering.agency),
        ("001", numbering.control, numbering.agency),
        ("lccn", numbering.lccn, ""),
        ("uri", numbering.own_uri, ""),
        ("system", system_number, ""),
    ):
        if number:
            text = f"{'bib' if numbering.is_bib else 'authority'} {kind} {number}"
            yield hashlib.blake2b(text.encode(), digest_size=16).digest(), agency.lower()


class Erased:
    """The records that a site has erased."""

    def __init__(self, database: Database) -> None:
        self._by_digest: dict[bytes, list[tuple[str, str]]] = {}
        for digest, agency, path in gone.erased_numbers(database):
            self._by_digest.setdefault(digest, []).append((agency, path))

    def path_of(self, converted: ConvertedRecord) -> str:
        """That of the erased record which this is a version of, if it is."""
        if not self._by_digest:
            return ""
        numbering = converted.numbering
        wanted = converted.folder + segment(numbering.identifier)
        for digest, own_agency in digests(wanted, numbering, numbering.system.key):
            for agency, path in self._by_digest.get(digest, ()):
                if "" in (agency, own_agency) or agency == own_agency:
                    return path
        return ""
