"""A site as N-Quads for a store's own bulk loader, with the notes from which a sync can go on."""

import gzip
from pathlib import Path

from madsrdf.errors import SiteError
from madsrdf.rdf.terms import literal
from madsrdf.site.batches import batches
from madsrdf.site.read.triples import stored_descriptions, written
from madsrdf.site.read.view import View
from madsrdf.site.sparql.external.notes import FILE_BEGUN, FILE_ENDED, notes_graph, position_note
from madsrdf.site.summary import Reporter

# A loader keeps a file's blank nodes in memory, and can load several files at once.
RECORDS_IN_A_FILE = 20_000


def write_files(view: View, graph: str, folder: Path, reporter: Reporter) -> int:
    """Returns how many it wrote. The site's own triples are left to the sync."""
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise SiteError(f"{folder} is in use; the files need a new or empty directory")
    records, base = range(1, view.record_count() + 1), view.profile.base
    parts = [records[start : start + RECORDS_IN_A_FILE] for start in range(0, len(records), RECORDS_IN_A_FILE)]
    position, ending = position_note(view, view.change_count()), f" <{graph}> .\n".encode()
    reporter.stage("Writing", len(records))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for number, part in enumerate(parts, 1):
            # The subject is a blank node, so that a file which is loaded twice is noted twice.
            note = f"{literal(f'{number}/{len(parts)} {position}')} {notes_graph(graph)} .\n"
            with gzip.open(folder / f"{number:05}.nq.gz", "wb", compresslevel=1) as file:
                file.write(f"_:file{number} {FILE_BEGUN} {note}".encode())
                for ids in batches(part, 100):
                    triples = written(stored_descriptions(view.database, ids, base), base, "nt")
                    file.write(triples.replace(b" .\n", ending))
                    reporter.advance(len(ids))
                file.write(f"_:file{number} {FILE_ENDED} {note}".encode())
    except OSError as error:
        raise SiteError(f"{folder}: {error.strerror}; the files are not complete") from None
    return len(parts)
