"""Which library system a MARC record came from, and its number there. MADS keeps neither."""

from typing import NamedTuple

from madsrdf.mapping.conventions import CONVENTIONS, PLAIN_MARC, Convention
from madsrdf.marc.record import Record


class System(NamedTuple):
    """A record's system, with the record's number in it if it has one."""

    convention: Convention = PLAIN_MARC
    number: str = ""

    @property
    def key(self) -> str:
        return self.convention.key(self.number) if self.number else ""


def system_of(record: Record, is_bib: bool) -> System:
    local_fields = [field for field in record.fields if field.tag >= "900"]
    for convention in CONVENTIONS if local_fields else ():
        sign = convention.bib if is_bib else convention.authority
        for field in local_fields:
            if sign and field.tag == sign.tag:
                text = field.indicators + "".join(f"${code}{value.strip()}" for code, value in field.subfields)
                if sign.pattern.search(text):
                    tag, _, code = sign.number.partition(" $")
                    return System(convention, "".join((field.first(code) if code else record.control(tag)).split()))
    return System()
