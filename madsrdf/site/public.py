"""`madsrdf.Site`: what programs may rely on."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, cast

from madsrdf.errors import SiteError
from madsrdf.mads.profile import checked_base
from madsrdf.marc.encoding.decoding import known_encoding
from madsrdf.marc.streams import Source
from madsrdf.site.conventions import named_conventions
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.load.loading import LoadOptions
from madsrdf.site.summary import Summary

if TYPE_CHECKING:
    import rdflib


class Site:
    """A directory that holds an authority file and all that is published from it. The first load makes it."""

    def __init__(self, directory: str | os.PathLike[str] = "site") -> None:
        self.directory = Path(directory)

    def load(
        self,
        *files: Source | Iterable[Source],
        base_uri: str | None = None,
        workers: int = 1,
        encoding: str | None = None,
        rejects: str | os.PathLike[str] | None = None,
        replace: bool = False,
        force: bool = False,
        dry_run: bool = False,
        convention: str | os.PathLike[str] | None = None,
    ) -> Summary:
        """Load files, folders or binary streams, or lists of them, all or nothing.

        Warnings go to the `madsrdf` logger.
        """
        encoding = known_encoding(encoding) if encoding else ""
        named = named_conventions([os.fspath(convention)] if convention else [])
        options = LoadOptions(encoding, Path(rejects) if rejects else None, replace, force, named)
        base = checked_base(base_uri) if base_uri else ""
        return SiteDirectory(self.directory, workers=workers).load(_flattened(files), options, base, dry_run)

    def rebuild(self, *, base_uri: str | None = None, workers: int = 1) -> None:
        """Make everything again from the records as they were received. A new base changes every URI."""
        SiteDirectory(self.directory, workers=workers).rebuild(checked_base(base_uri) if base_uri else "")

    def dump(self, format: str = "ttl", *, scheme: str | None = None, only: str | None = None) -> Iterator[bytes]:
        """The whole site, or one scheme, or `bibs`, as `mads`, `ttl`, `nt`, `jsonld`, `ndjson` or `rdf`.

        `only` is `skos` or `madsrdf`, for RDF in that vocabulary without the other.
        """
        return SiteDirectory(self.directory).dump(format, scheme or "", only or "")

    @property
    def graph(self) -> "rdflib.Graph":
        """All of the site as it is now, read-only. After a load, ask for it again."""
        from madsrdf.site.sparql.choosing import has_embedded_store, why_not_embedded
        from madsrdf.site.sparql.graph import read_only_graph

        directory = SiteDirectory(self.directory)
        with directory.view() as view:
            # rdflib walks a graph from blank node to blank node, which SPARQL cannot do in a store elsewhere.
            if not directory.settings.embedded_store:
                raise SiteError(f"{self.directory} has embedded_store = false, and so no graph; use Site.dump")
            if not has_embedded_store(view, directory.settings):
                raise why_not_embedded(view, directory.settings)
            return read_only_graph(view.snapshot_path, view.uri(""), str(self.directory.resolve()))


def _flattened(files: Iterable[Source | Iterable[Source]]) -> list[Source]:
    sources: list[Source] = []
    for given in files:
        if isinstance(given, str | os.PathLike) or hasattr(given, "read"):
            sources.append(cast(Source, given))
        elif isinstance(given, Iterable) and not isinstance(given, bytes | bytearray):
            sources += _flattened(given)
        else:
            raise TypeError(f"expected a path or a binary stream, such as io.BytesIO, not {type(given).__name__}")
    return sources
