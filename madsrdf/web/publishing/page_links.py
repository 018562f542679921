"""The links of a page, as links to files. A page that needs a query, as a list's second does, gets a file too."""

import posixpath
import re
from bisect import bisect_left
from collections import deque
from collections.abc import Iterator
from html import escape, unescape
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from madsrdf.site.search.names import Names
from madsrdf.standards.iris import DOCUMENT_SUFFIXES, encoded_segment
from madsrdf.standards.naco import fold
from madsrdf.web.http import languages
from madsrdf.web.publishing.file_names import FileNames, mark
from madsrdf.web.publishing.rendering import Renderer
from madsrdf.web.routes.browsing import PAGE_SIZE

HOME, SEARCH, NOT_FOUND, VOID = "index.html", "search.html", "404.html", ".well-known/void"

_FIXED = {"": HOME, "search": SEARCH, "dumps": "dumps.html", VOID: f"{VOID}.ttl"}
# The routes, or their blueprints, whose answers are all written; and those whose pages are written if they are linked.
_WRITTEN = {"documents", "schemes", "vocabulary", "dataset", "crawling", "home.static_file"}
_FOLLOWED = {"browsing"}

# Text is escaped, so it cannot look like a tag.
_ADDRESS = re.compile(r'(<(?:link|script|img|meta)\b[^>]*?\s(?:href="|src="|content="0; url=))(/[^"]*)(")')
_ANCHOR = re.compile(r'(<a\b[^>]*?\shref=")(/[^"]*)("[^>]*>)(.*?)</a>', re.S)
_FORM = re.compile(r'(<form\b[^>]*?\saction=")(/[^"]*)("[^>]*>.*?</form>)', re.S)
_SUGGESTIONS = re.compile(r'(<input\b[^>]*?)\s+data-suggestions="[^"]*"')


class Page(NamedTuple):
    """A page, as the app is asked for it."""

    path: str
    query: str = ""


class PageLinks:
    """Rewrites pages, and keeps those that they lead to until they are written."""

    def __init__(self, renderer: Renderer, names: FileNames) -> None:
        self._renderer, self._names = renderer, names
        self._waiting: deque[tuple[Page, str]] = deque()
        self._files: dict[Page, str] = {}
        self._earlier: dict[Page, Page] = {}
        self._browsed: dict[str, list[tuple[str, int]]] = {}

    def waiting(self) -> Iterator[tuple[Page, str]]:
        """Each with its file. Rewriting them may add more."""
        while self._waiting:
            yield self._waiting.popleft()

    def rewritten(self, body: bytes, page: Page, file: str) -> bytes:
        """What only a server could answer is left out, even if a site's own template has it."""

        def address(found: re.Match[str]) -> str:
            target = self._address(found[2], page, file)
            return found[1] + (target or found[2]) + found[3]

        def anchor(found: re.Match[str]) -> str:
            target = self._address(found[2], page, file)
            return f"{found[1]}{target}{found[3]}{found[4]}</a>" if target else found[4]

        def form(found: re.Match[str]) -> str:
            is_kept = found[2] == self._renderer.root + "search" or not self._is_own(found[2])
            return address(found) if is_kept else ""

        text = _SUGGESTIONS.sub(r"\1", _FORM.sub(form, body.decode()))
        return _ANCHOR.sub(anchor, _ADDRESS.sub(address, text)).encode()

    def _is_own(self, address: str) -> bool:
        """A site's own template may link to the rest of its host."""
        root = self._renderer.root
        path = urlsplit(address).path.removeprefix(root)
        return address.startswith(root) and not address.startswith("//") and bool(self._renderer.endpoint(path))

    def _address(self, written: str, page: Page, file: str) -> str | None:
        """Relative, so that the folder can be looked at anywhere, but for the page that any address may get."""
        address, root = unescape(written), self._renderer.root
        if not self._is_own(address):
            return written
        _, _, path, query, fragment = urlsplit(address)
        if not (target := self._file(path.removeprefix(root), dict(parse_qsl(query)), page)):
            return None
        if file == NOT_FOUND:
            link = root + quote(target)
        else:
            link = quote(posixpath.relpath(f"/{target}", f"/{posixpath.dirname(file)}"))
        return escape(link + (f"?{query}" if query and target == SEARCH else "") + (fragment and f"#{fragment}"))

    def _file(self, path: str, query: dict[str, str], source: Page) -> str | None:
        if path in _FIXED:
            return _FIXED[path]
        endpoint = self._renderer.endpoint(path)
        names = {endpoint, endpoint.partition(".")[0]}
        if not names & (_WRITTEN | _FOLLOWED):
            return None
        if path != source.path:  # or a record in two languages would lead to the whole site in each
            query.pop(languages.PARAMETER, None)
        page = self._page(path, query, source)
        if names & _WRITTEN and not page.query:
            is_uri = bool(names & {"documents", "schemes", "vocabulary.uri"}) and not path.endswith(DOCUMENT_SUFFIXES)
            return self._names.of_document(path) + (".html" if is_uri else "")
        if page not in self._files:
            stem = self._names.of_document(path).removesuffix(".html") if names & _WRITTEN else self._names.stem(path)
            self._files[page] = f"{stem}{page.query and mark(page.query)}.html"
            self._waiting.append((page, self._files[page]))
        return self._files[page]

    def _page(self, path: str, query: dict[str, str], source: Page) -> Page:
        """A list is cut into pages in one way only, from its beginning."""
        if "before" in query:
            return self._earlier.get(source, Page(path))
        if "from" in query:
            return self._page_with(path, query["from"])
        page = Page(path, urlencode(sorted(pair for pair in query.items() if pair[1] != "1" or pair[0] == "after")))
        if "after" in query:
            self._earlier.setdefault(page, source)
        return page

    def _page_with(self, path: str, text: str) -> Page:
        if path not in self._browsed:
            names = Names(self._renderer.view, [encoded_segment(unquote(path.rpartition("/")[2]))])
            pages, place = [], ("", "", 0)
            while found := names.page(place, PAGE_SIZE):
                pages.append((found[-1].filing, place[2]))
                place = found[-1].place
            self._browsed[path] = pages or [("", 0)]
        pages = self._browsed[path]
        _, after = pages[min(bisect_left(pages, (fold(text), 0)), len(pages) - 1)]
        return Page(path, f"after={after}" if after else "")
