"""Finding the records that have a name in their own fields, as they were received."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lxml import etree

from madsrdf.marc import raw_records, reading
from madsrdf.marc.formats.xml_parsing import parse_element
from madsrdf.marc.raw_records import RawRecord
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.rows import NameRole
from madsrdf.site.catalogue.tables import names
from madsrdf.site.catalogue.tables.sources import stored_sources
from madsrdf.site.load.change import BATCH
from madsrdf.site.read.view import View
from madsrdf.site.summary import Reporter
from madsrdf.standards.naco import fold

_DATES_OR_QUALIFIER = re.compile(r"(?<=\w)\W+\d.*|(?<=\w)\W*\(.*")


class Mention(NamedTuple):
    """A record, and its fields that have the name."""

    path: str
    fields: list[str]


class Wording:
    """The headings and variants of some authorities. A text has one if it has all its words, in any order."""

    def __init__(self, view: View, ids: Iterable[int]) -> None:
        labels = (name.label for name in names.of_records(view.database, ids) if name.role != NameRole.SUBDIVISION)
        bare = (" ".join(_DATES_OR_QUALIFIER.sub("", label).split(",")[:2]) for label in labels)
        self.forms = {words for text in bare if (words := frozenset(fold(text).split()))}

    def is_in(self, text: str) -> bool:
        words = set(fold(text).split())
        return any(form <= words for form in self.forms)


def mentions(view: View, wording: Wording, but: list[int], reporter: Reporter) -> Iterator[Mention]:
    """Every record is read, because no index has the notes and the withheld fields."""
    total = view.record_count() if wording.forms else 0
    reporter.stage("Looking for the name", total)
    for ids in batches(range(1, total + 1), BATCH):
        for received in stored_sources(view.database, ids):
            if received.raw.number not in but and not received.is_gone:
                fields = (field for one in (received, *received.parallels) for field in _fields(one.raw))
                if found := [name for name, text in fields if wording.is_in(text)]:
                    yield Mention(received.raw.file, list(dict.fromkeys(found)))
        reporter.advance(len(ids))


def _fields(raw: RawRecord) -> Iterator[tuple[str, str]]:
    if raw.form == raw_records.MADS:
        for element in parse_element(raw.data, raw.encoding, []).iterchildren("*"):
            yield etree.QName(element).localname, " ".join(map(str, element.itertext()))
    else:
        for field in reading.parse(raw, []).fields:
            yield field.tag, field.data or " ".join(text for _, text in field.subfields)
