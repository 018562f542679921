"""The file for each path: the path itself if every file system can hold it, and otherwise a stand-in."""

import hashlib
import re
import unicodedata
from urllib.parse import unquote

from madsrdf.standards.iris import DOCUMENT_SUFFIXES, authority_path, thing_path
from madsrdf.web.answers import readings

VOCABULARIES = ("skos", "madsrdf")

_PORTABLE = re.compile(r"[\w~(),=@-]([\w~(),=@.-]*[\w~(),=@-])?")
# Windows's devices, a folder's own page, and what could be taken for a stand-in or for another's document.
_RESERVED = re.compile(r"^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|^index$|~[0-9a-f]{16}|\.(skos|madsrdf|madsrdf_raw)$")
_MOST_BYTES = 120


def mark(text: str) -> str:
    return "~" + hashlib.blake2b(text.encode(), digest_size=8).hexdigest()


def _as_compared(name: str) -> str:
    """Windows and macOS ignore case, each in its own way."""
    return unicodedata.normalize("NFKC", name).upper().casefold()


def _is_portable(name: str) -> bool:
    return (
        bool(_PORTABLE.fullmatch(name))
        and not _RESERVED.search(_as_compared(name))
        and not _as_compared(name).endswith(DOCUMENT_SUFFIXES)
        and len(name.encode()) <= _MOST_BYTES
        and unicodedata.is_normalized("NFC", name)
    )


class FileNames:
    """Of two paths that differ only in case, the one that is asked for first keeps its name."""

    def __init__(self) -> None:
        self._stems = {"": ""}
        self._taken: set[str] = set()

    def stem(self, path: str) -> str:
        """What the names of the documents at a path begin with."""
        if path not in self._stems:
            is_thing = path.startswith("rwo/")
            self._stems[path] = thing_path(self.stem(authority_path(path))) if is_thing else self._new_stem(path)
        return self._stems[path]

    def _new_stem(self, path: str) -> str:
        folder, slash, segment = path.rpartition("/")
        start, name = self.stem(folder) + slash, unquote(segment)
        if not _is_portable(name) or _as_compared(start + name) in self._taken:
            return start + mark(segment)
        self._taken.add(_as_compared(start + name))
        return start + name

    def of_document(self, path: str) -> str:
        """For a path with its suffix."""
        folder, slash, name = path.rpartition("/")
        for asked in readings(unquote(name)):
            if stem := self._stems.get(folder + slash + asked.identifier):
                return stem + asked.ending
        return self._stems.get(path) or unquote(path)

    def stand_ins(self) -> dict[str, str]:
        """By their paths, the longest first, since `a.skos.rdf` belongs to `a.skos` before `a`."""
        found = [(path, stem) for path, stem in self._stems.items() if stem != unquote(path)]
        return dict(sorted(found, key=lambda pair: (-len(pair[0]), pair[0])))
