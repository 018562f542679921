"""Sets of record ids that stay small at any size of site."""

from collections.abc import Iterable, Iterator


class RecordIds:
    """A set that takes one byte for each record, where a `set` of twelve million would take 700 MB."""

    def __init__(self) -> None:
        self._flags = bytearray()

    def add(self, record: int) -> None:
        if record >= len(self._flags):
            self._flags.extend(bytes(record - len(self._flags) + 4096))
        self._flags[record] = 1

    def update(self, records: Iterable[int]) -> None:
        for record in records:
            self.add(record)

    def discard(self, record: int) -> None:
        if record in self:
            self._flags[record] = 0

    def __contains__(self, record: int) -> bool:
        return record < len(self._flags) and self._flags[record] == 1

    def __len__(self) -> int:
        return self._flags.count(1)

    def __iter__(self) -> Iterator[int]:
        record = -1
        while (record := self._flags.find(1, record + 1)) >= 0:
            yield record
