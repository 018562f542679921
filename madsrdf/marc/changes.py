"""The fields in which a record differs from the one that was received."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from madsrdf.marc.record import Field, Record, control_field


class Change(NamedTuple):
    """A field that takes the place of the one at `position` or, with no `before`, goes in ahead of it."""

    position: int
    before: Field | None
    after: Field

    @property
    def place(self) -> slice:
        return slice(self.position, self.position + (self.before is not None))


def changes_between(before: Record, after: Record) -> list[Change]:
    pairs = enumerate(zip(before.fields, after.fields, strict=True))
    return [Change(position, old, new) for position, (old, new) in pairs if old != new]


def with_new_005(record: Record, changes: Sequence[Change], time: datetime) -> list[Change]:
    """The changes, and one more that gives the record this time as that of its latest transaction."""
    field = control_field("005", f"{time:%Y%m%d%H%M%S}.0")
    tags = [found.tag for found in record.fields]
    if "005" in tags:
        change = Change(tags.index("005"), record.fields[tags.index("005")], field)
    else:
        change = Change(next((position for position, tag in enumerate(tags) if "005" < tag <= "999"), 0), None, field)
    return sorted([change, *changes], key=lambda one: one.position)


def changed(record: Record, changes: Sequence[Change]) -> Record:
    fields = list(record.fields)
    for change in reversed(changes):
        fields[change.place] = [change.after]
    return Record(record.leader, fields)
