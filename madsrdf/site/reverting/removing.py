"""Emptying records, so that only their URIs are left."""

from collections.abc import Iterator

from madsrdf.site.batches import batches
from madsrdf.site.catalogue.tables import gone
from madsrdf.site.load.change import BATCH, Change
from madsrdf.site.record_ids import RecordIds


def remove(change: Change, ids: RecordIds) -> None:
    """A bib's field that was linked to one of them is as it was received, once the change is resolved."""

    def emptied() -> Iterator[list[int]]:
        for some in batches(ids, BATCH):
            change.index.to_resolve.update(gone.bibs_naming(change.database, some))
            gone.drop_links_to(change.database, some)
            gone.empty(change.database, some)
            yield some

    change.reporter.stage("Removing", len(ids))
    change.convert_many_again(emptied())
