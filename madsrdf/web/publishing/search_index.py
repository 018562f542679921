"""The files that templates/static/search.js reads, of which one search needs few.

Each name is listed under each of its words. Words are grouped by their first letters, and by more of them where
there are many, so a new record changes only the files of its own words.
"""

import sys
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from typing import NamedTuple
from urllib.parse import quote, unquote

import orjson

from madsrdf.site.batches import batches
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.read.view import View
from madsrdf.site.search.names import Names
from madsrdf.site.search.words import words_of
from madsrdf.standards.naco import fold
from madsrdf.web.pages.wording import type_name
from madsrdf.web.publishing.file_names import FileNames

FOLDER = "search-index"
NAMES_IN_A_FILE = 400

_LONGEST_BEGINNING = 16
# In the table of characters it stands for the character itself, and nothing is folded into it.
_ITSELF = "*"


class Entry(NamedTuple):
    """A name, with what a result shows of its record."""

    words: str
    identifier: str
    """As one word."""
    variant: str
    heading: str
    page: str
    scheme: str
    remark: str


def _words(text: str) -> list[str]:
    return words_of(fold(text))


@cache
def _folding() -> list[tuple[int, int, str]]:
    """What the server's search makes of each character, by ranges. A browser's own tables would differ."""

    def folded(code: int) -> str:
        character = chr(code)
        if unicodedata.category(character) in ("Cn", "Co"):
            return " "
        return " ".join(_words(f"0{character}0"))[1:-1].replace(character, _ITSELF)

    ranges, end = [], 0
    for text, codes in groupby(range(sys.maxunicode + 1), folded):
        first, end = end, end + sum(1 for _ in codes)
        if text != _ITSELF:
            ranges.append((first, end - 1, text))
    return ranges


def _entry(view: View, names: FileNames, record: Published, label: str) -> Entry:
    identifier = unquote(record.identifier)
    scheme = "" if record.is_bib else view.profile.schemes.named(record.scheme).title
    remarks = (type_name(record.type), scheme, identifier, "deprecated" if record.is_deprecated else "")
    return Entry(
        " ".join(_words(label)),
        "".join(_words(identifier)),
        "" if label == record.label else label,
        record.label,
        quote(names.stem(record.path)) + ".html",
        record.scheme,
        " · ".join(filter(None, remarks)),
    )


def _entries(view: View, names: FileNames) -> Iterator[Entry]:
    for scheme in view.schemes():
        in_scheme, place = Names(view, [scheme]), ("", "", 0)
        while found := in_scheme.page(place, 1000):
            records = {record.id: record for record in view.records([name.record for name in found])}
            yield from (_entry(view, names, records[name.record], name.label) for name in found)
            place = found[-1].place
    for ids in batches(range(1, view.record_count() + 1), 1000):
        bibs = (record for record in view.records(ids) if record.is_bib and not record.is_gone)
        yield from (_entry(view, names, record, record.label) for record in bibs)


def _groups(by_word: dict[str, list[Entry]], words: list[str], length: int) -> Iterator[tuple[str, set[Entry]]]:
    """A group that is divided keeps the word that is just its beginning."""
    for beginning, found in groupby(words, lambda word: word[:length]):
        group = list(found)
        is_small = sum(len(by_word[word]) for word in group) <= NAMES_IN_A_FILE
        if is_small or len(group) == 1 or length == _LONGEST_BEGINNING:
            yield beginning, {entry for word in group for entry in by_word[word]}
        else:
            yield from _groups(by_word, group, length + 1)


def index_files(view: View, names: FileNames) -> Iterator[tuple[str, bytes]]:
    by_word: dict[str, list[Entry]] = defaultdict(list)
    for entry in _entries(view, names):
        for word in {*entry.words.split(), "" if entry.variant else entry.identifier} - {""}:
            by_word[word].append(entry)
    sizes = {}
    for beginning, entries in _groups(by_word, sorted(by_word), 1):
        # The shortest names first, since a query is likeliest to be the whole of one of them.
        parts = list(batches(sorted(entries, key=lambda entry: (len(entry.words), entry)), NAMES_IN_A_FILE))
        sizes[beginning] = len(parts)
        for number, part in enumerate(parts):
            yield f"{FOLDER}/{beginning.encode().hex()}-{number}.json", orjson.dumps(list(map(tuple, part)))
    yield f"{FOLDER}/groups.json", orjson.dumps(list(sizes.items()))
    yield f"{FOLDER}/folding.json", orjson.dumps(_folding())
