"""The bibs as MARC with their links written in, for a library to put back into its catalogue."""

from collections.abc import Iterator

from madsrdf.errors import RecordError
from madsrdf.marc.formats import iso2709, marcxml, mrk
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.tables import records
from madsrdf.site.read.view import View
from madsrdf.site.summary import Reporter

_WRITERS = {
    "mrc": (b"", iso2709.write, b""),
    "xml": (marcxml.HEAD, marcxml.write, marcxml.TAIL),
    "mrk": (b"", mrk.write, b""),
}


class Export:
    """One export of a site's bibs, which counts what it writes and what it leaves out."""

    def __init__(self, view: View, reporter: Reporter) -> None:
        self._view, self._reporter = view, reporter
        self.written = self.left_out = 0

    def blocks(self, format_name: str) -> Iterator[bytes]:
        """An export publishes nothing, so withheld fields are in it."""
        head, write, tail = _WRITERS[format_name]
        linker, counts = self._view.linker(), self._view.counts().get("")

        self._reporter.stage("Exporting", counts.total if counts else 0)
        yield head
        for some in batches(records.bibs_to_export(self._view.database), 200):
            for bib in linker.open(some):
                try:
                    yield write(bib.with_links())
                    self.written += 1
                except RecordError as error:
                    self._reporter.rejection(f"{bib.path}: {error}; left out. MARCXML (--to xml) has no such limit")
                    self.left_out += 1
            self._reporter.advance(len(some))
        yield tail
