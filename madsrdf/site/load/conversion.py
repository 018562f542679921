"""Converting files without a site: a load into a catalogue that is thrown away after its dump."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from madsrdf.errors import MadsrdfError
from madsrdf.linking.rules import DEFAULT_RULES
from madsrdf.mads.profile import Profile
from madsrdf.marc.streams import Source
from madsrdf.site.catalogue import transactions
from madsrdf.site.catalogue.database import DatabaseError
from madsrdf.site.catalogue.tables import records
from madsrdf.site.export import dumps
from madsrdf.site.load.change import Change
from madsrdf.site.load.inputs import listed
from madsrdf.site.load.loading import Load, LoadOptions
from madsrdf.site.load.workers import Workers
from madsrdf.site.summary import Reporter, Summary


def convert(
    sources: Sequence[Source],
    format_name: str,
    write: Callable[[Iterator[bytes]], None],
    profile: Profile,
    options: LoadOptions,
    workers: Workers,
    reporter: Reporter,
) -> Summary:
    sources = listed(sources)
    # Windows cannot remove the folder while a worker is reading in it.
    with tempfile.TemporaryDirectory(prefix="madsrdf-") as folder, closing(workers):
        try:
            with transactions.scratch(Path(folder)) as database:
                change = Change(database, profile, DEFAULT_RULES, reporter, workers, is_scratch=True)
                summary = Load(change, options).run(sources)
                counts = records.counts(database)
                bibs = counts[""].total if "" in counts else 0
                if bibs and format_name == dumps.MADS:
                    summary.added -= bibs
                    summary.skipped += bibs
                    summary.skipped_kinds["bibs, which MADS cannot hold"] = bibs
                write(dumps.dump(database, profile, format_name, dumps.ALL, workers, reporter))
        except DatabaseError as error:
            raise MadsrdfError(
                f"{folder}: {error}; set TMPDIR to a folder with about five times the room of the MARC"
            ) from None
    return summary
