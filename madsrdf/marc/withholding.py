"""The tags and subfields that a site never publishes."""

import re
from collections import Counter
from collections.abc import Sequence

from madsrdf.errors import SiteError
from madsrdf.marc.record import Field, Record
from madsrdf.standards.headings import KINDS

DEFAULT_WITHHOLD = ("9XX",)

_RULE = re.compile(r"([\dX]{3})((?:\$[a-z0-9]+)*)", re.I)
_WHOLE = "*"
_ESSENTIAL = ("001", "003", "005", "008", "010", *("1" + kind for kind in KINDS))


class Withholding:
    """Rules such as `375`, `9XX` and `371$a$m`."""

    def __init__(self, rules: Sequence[str]) -> None:
        self._codes: dict[str, str] = {}
        for rule in rules:
            found = _RULE.fullmatch("".join(rule.split()))
            if not found:
                raise SiteError(f'withhold: "{rule}" is not a tag or a subfield; write 375, 9XX or 371$a$m')
            pattern, codes = found[1].upper().replace("X", "."), found[2].replace("$", "").lower() or _WHOLE
            for tag in filter(re.compile(pattern).fullmatch, (f"{number:03d}" for number in range(1000))):
                if tag in _ESSENTIAL and (codes == _WHOLE or not codes.isdigit()) and (tag, codes) != ("010", "z"):
                    raise SiteError(f'withhold: "{rule}" covers {tag}, without which a record has no identity')
                self._codes[tag] = self._codes.get(tag, "") + codes
        self._tags = {"880", *self._codes}
        self.covers_published_tags = any(tag < "900" for tag in self._codes)

    def covers(self, tag: str, code: str = _WHOLE) -> bool:
        codes = self._codes.get(tag, "")
        return _WHOLE in codes or code in codes

    def apply(self, record: Record, withheld: Counter[str]) -> Record:
        """The record without what is withheld, which is counted."""
        if self._tags.isdisjoint([field.tag for field in record.fields]):
            return record
        return Record(record.leader, [kept for field in record.fields if (kept := self.kept(field, withheld))])

    def kept(self, field: Field, withheld: Counter[str]) -> Field | None:
        # An 880 is its linked field in another script, and as private as that is.
        codes = self._codes.get(field.tag, "")
        if field.tag == "880":
            codes += self._codes.get(field.first("6")[:3], "")
        if not codes:
            return field
        if _WHOLE in codes:
            withheld[field.tag] += 1
            return None
        withheld.update(f"{field.tag} ${code}" for code, _ in field.subfields if code in codes)
        subfields = [(code, text) for code, text in field.subfields if code not in codes]
        return Field(field.tag, field.indicators, subfields, field.data) if subfields or field.data else None
