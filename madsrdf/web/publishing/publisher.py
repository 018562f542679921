"""Writing all that a site publishes into a folder."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from html import escape, unescape
from importlib.resources import files
from pathlib import Path
from urllib.parse import quote, unquote

from madsrdf.rdf.writers.formats import DOCUMENTS
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.directory import TEMPLATES_FOLDER
from madsrdf.site.export.dump_files import packed
from madsrdf.site.export.dumps import ALL, BIBS
from madsrdf.site.export.output_folder import OutputFolder, output_folder
from madsrdf.site.read.cancelled import cancelled_paths
from madsrdf.site.read.collections import collections_of_scheme
from madsrdf.site.read.subdivisions import place_at
from madsrdf.site.summary import Reporter
from madsrdf.standards.iris import DEFAULT_BASE, SUBDIVISION_SUFFIX, thing_path
from madsrdf.web.answers import MADS, MARC, MEDIA_TYPES
from madsrdf.web.publishing.file_names import VOCABULARIES, FileNames
from madsrdf.web.publishing.page_links import HOME, NOT_FOUND, SEARCH, VOID, Page, PageLinks
from madsrdf.web.publishing.rendering import Renderer
from madsrdf.web.publishing.search_index import index_files
from madsrdf.web.publishing.server_rules import Redirect, rule_files
from madsrdf.web.routes.dataset import dumps_of_part
from madsrdf.web.services import templates_folder

_IN_EVERY_VOCABULARY = [*DOCUMENTS, *(f"{name}.{suffix}" for name in VOCABULARIES for suffix in DOCUMENTS)]
_LOCATION = re.compile(r"(?<=<loc>)[^<]+")


def publish(site: Path, folder: Path, reporter: Reporter, is_plain: bool = False) -> Counter[str]:
    """`is_plain` adds a page at each URI, for a host that takes no rules. Returns the counts of `OutputFolder`."""
    with closing(Renderer(site)) as renderer, output_folder(folder, reporter) as output:
        if renderer.view.profile.base == DEFAULT_BASE:
            reporter.warning(f"the URIs begin with {DEFAULT_BASE}; to change that, run: madsrdf rebuild --base-uri URI")
        _Publisher(renderer, output, reporter, is_plain).run()
        return output.counts


def _edition() -> str:
    """Differs if madsrdf's code does."""
    sources = sorted(Path(str(files("madsrdf"))).rglob("*.py"))
    return hashlib.blake2b(b"".join(map(Path.read_bytes, sources)), digest_size=10).hexdigest()


class _Publisher:
    """One run."""

    def __init__(self, renderer: Renderer, output: OutputFolder, reporter: Reporter, is_plain: bool) -> None:
        self._renderer, self._view, self._output, self._reporter = renderer, renderer.view, output, reporter
        self._is_plain = is_plain
        self._names = FileNames()
        self._links = PageLinks(renderer, self._names)
        self._redirects: dict[str, Redirect] = {}
        self._edition = _edition()

    def run(self) -> None:
        for record in self._records():  # in order of arrival, so that a later record never takes a file's name
            self._names.stem(record.path)
        schemes = sorted(filter(None, self._view.counts()))
        for scheme in schemes:
            self._names.stem(f"authorities/{scheme}")
        self._reporter.stage("Writing records", self._view.record_count())
        for record in self._records():
            self._record(record)
            self._reporter.advance(1)
        self._reporter.stage("Writing schemes", None)
        for scheme in schemes:
            self._scheme(scheme)
        for path in cancelled_paths(self._view):
            self._redirect(path)
        self._dumps()
        self._reporter.stage("Writing pages", None)
        self._about_the_site()
        for page, file in self._links.waiting():
            self._page(page, file)
        self._reporter.stage("Writing the search index", None)
        for file, data in index_files(self._view, self._names):
            self._output.write(file, data)
        for file, data in rule_files(self._renderer, self._names, self._redirects):
            self._output.write(file, data)
        self._output.finish(self._edition)

    def _records(self) -> Iterator[Published]:
        for ids in batches(range(1, self._view.record_count() + 1), 1000):
            yield from (record for record in self._view.records(ids) if not record.is_gone)

    def _page(self, page: Page, file: str, body: bytes = b"") -> None:
        self._output.write(file, self._links.rewritten(body or self._renderer.get(*page), page, file))

    def _document(self, path: str, suffix: str) -> bool:
        return self._output.write(f"{self._names.stem(path)}.{suffix}", self._renderer.get(f"{path}.{suffix}"))

    def _resource(self, path: str, rdf: list[str], others: list[str], thing: str = "") -> None:
        """Its RDF in any form is as it was if its N-Triples are. Its page also shows what other records say."""
        stem = self._names.stem(path)
        is_same = self._document(path, "nt") and self._output.last_edition == self._edition
        for suffix in rdf:
            if suffix != "nt" and not (is_same and self._output.keep(f"{stem}.{suffix}")):
                self._document(path, suffix)
        for suffix in others:
            self._document(path, suffix)
        body = self._renderer.get(f"{path}.html")
        for uri in filter(None, (path, thing)):  # the rules lead from a thing to its authority's other documents
            self._page(Page(f"{path}.html"), f"{self._names.stem(uri)}.html", body)
            self._lead(uri, path)

    def _record(self, record: Published) -> None:
        marc = [MARC] if self._view.has_marc(record) else []
        if record.is_bib:
            self._resource(record.path, list(DOCUMENTS), marc)
            return
        thing = thing_path(record.path) if record.had_thing else ""
        self._resource(record.path, _IN_EVERY_VOCABULARY, [MADS, *marc], thing)
        form = record.path + SUBDIVISION_SUFFIX
        if place_at(self._view, form) and not self._view.record(form) and not self._redirect(form):
            self._resource(form, _IN_EVERY_VOCABULARY, [MADS, *marc])

    def _scheme(self, name: str) -> None:
        self._resource(f"authorities/{name}", _IN_EVERY_VOCABULARY, [])
        for collection in collections_of_scheme(self._view, name):
            at_lc = collection.row.at_lc.get(name, "").rpartition("/")[2]
            for path in dict.fromkeys([collection.path, *([f"authorities/{name}/{at_lc}"] if at_lc else [])]):
                if path == collection.path or self._renderer.ask(path).status == 303:
                    self._resource(path, _IN_EVERY_VOCABULARY, [])

    def _redirect(self, path: str) -> bool:
        """Returns whether the app sends a reader from this path to another record."""
        status, headers, _ = self._renderer.ask(path)
        if is_moved := status in (300, 301, 302):
            target = headers.get("Location", "").removeprefix(self._renderer.root)
            self._redirects[path] = Redirect(status, target)
            if target:
                self._lead(path, target)
        return is_moved

    def _lead(self, path: str, target: str) -> None:
        """A host that takes no rules answers a URI with the page in the folder of that name."""
        if self._is_plain:
            types = {suffix: MEDIA_TYPES[suffix] for suffix in DOCUMENTS}
            body = self._renderer.template("moved.html", path=target, types=types)
            self._page(Page(path), f"{self._names.stem(path)}/{HOME}", body)

    def _about_the_site(self) -> None:
        renderer, write = self._renderer, self._output.write
        self._resource("vocabulary", list(DOCUMENTS), [])
        self._page(Page(""), HOME)
        self._page(Page("dumps"), "dumps.html")
        schemes = [self._view.profile.schemes.named(name) for name in self._view.schemes()]
        self._page(Page("search"), SEARCH, renderer.template("static_search.html", schemes=schemes))
        self._page(Page(NOT_FOUND), NOT_FOUND, renderer.ask(NOT_FOUND).body)
        for suffix in DOCUMENTS:
            write(f"{VOID}.{suffix}", renderer.get(VOID, accept=MEDIA_TYPES[suffix]))
        if self._is_plain:
            write(VOID, renderer.get(VOID, accept=MEDIA_TYPES["ttl"]))
            write(".nojekyll", b"GitHub Pages would otherwise leave out some files.\n")
        folders = (templates_folder() / "static", self._view.directory / TEMPLATES_FOLDER / "static")
        static = {file.name for folder in folders for file in folder.glob("*") if file.is_file()}
        for path in ("context.jsonld", "shapes.ttl", "robots.txt", *(f"static/{quote(name)}" for name in static)):
            write(unquote(path), renderer.get(path))
        write("sitemap.xml", index := renderer.get("sitemap.xml"))
        for address in _LOCATION.findall(index.decode()):
            name = address.rpartition("/")[2]
            write(name, _LOCATION.sub(self._location, renderer.get(name).decode()).encode())

    def _location(self, found: re.Match[str]) -> str:
        file = self._names.of_document(unescape(found[0]).removeprefix(self._view.uri("")))
        return escape(self._view.uri(quote(file)))

    def _dumps(self) -> None:
        parts = (ALL, *self._view.schemes(), *([BIBS] if "" in self._view.counts() else []))
        choices = {path: choice for part in parts for path, choice in dumps_of_part(part).items()}
        self._reporter.stage("Writing dumps", len(choices))
        for path, choice in choices.items():
            self._output.write_large(self._names.stem(path), packed(self._view, choice))
            self._reporter.advance(1)
