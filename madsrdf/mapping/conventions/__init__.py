"""How each library system uses MARC: one TOML file for each, which also says how to tell its records.

A `told_by` pattern is searched for in a field's indicators and subfields, written as `ff$i123$s456`.
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import Any


@dataclass(frozen=True)
class RecordConvention:
    """How a system's authorities, or its bibs, are recognised, and where it puts its own number in them."""

    tag: str
    pattern: re.Pattern[str]
    number: str
    """A control field such as `001`, or a subfield of the telling field such as `999 $c`."""


@dataclass(frozen=True)
class Convention:
    """One system's use of MARC. Its code is the name of its file, and begins the keys of its numbers."""

    code: str = ""
    name: str = ""
    link_subfield: str = ""
    also_writes_0: bool = False
    has_default_008: bool = False
    authority: RecordConvention | None = None
    bib: RecordConvention | None = None

    def key(self, number: str) -> str:
        return f"system:{self.code}:{''.join(number.split()).lower()}"

    def number_in(self, key: str | None) -> str:
        """The number, if the key is one of this system's."""
        return key.removeprefix(self.key("")) if key and key.startswith(self.key("")) else ""


def _convention(code: str, given: Mapping[str, Any]) -> Convention:
    kinds = {
        kind: RecordConvention(
            table["told_by"]["tag"], re.compile(table["told_by"]["pattern"]), table.get("number", "")
        )
        for kind in ("authority", "bib")
        if (table := given.get(kind))
    }
    return Convention(code, **{**given, **kinds})


PLAIN_MARC = Convention()
# A record that has moved between systems may bear the signs of both. The first in this order wins.
CONVENTIONS = [
    _convention(path.name.removesuffix(".toml"), tomllib.loads(path.read_text(encoding="utf-8")))
    for path in sorted(files(__name__).iterdir(), key=lambda path: path.name, reverse=True)
    if path.name.endswith(".toml")
]
