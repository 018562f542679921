"""The page to go on to after a form. It is given by its path and query below the site's root, and is never outside."""

import re
from urllib.parse import quote, unquote, urlsplit

from flask import request

from madsrdf.web.services import href

# An empty path would be taken for none.
HOME = "./"

_LONGEST = 2000
_NOT_TO_RETURN_TO = ("sign-in", "sign-out")
_PLAIN_IN_A_QUERY = "%&=+/:,;@!$'()*?"


def next_page() -> str:
    return _within_the_site(request.values.get("next", ""))


def address_of(page: str) -> str:
    return href() + page.removeprefix(HOME)


def this_page() -> str:
    return _page(request.path, request.query_string) or next_page()


def page_of_the_form() -> str:
    """The one from which a form was sent. Where the browser does not say, the nearest that the form tells of."""
    root, form = request.script_root, request.form
    try:
        referrer = urlsplit(request.referrer or "")
    except ValueError:
        referrer = urlsplit("")
    path = unquote(referrer.path)
    is_own = referrer.netloc == request.host and path.startswith(f"{root}/")
    if is_own and (page := _page(path.removeprefix(root), referrer.query.encode("latin-1", "replace"))):
        return page
    if request.path == "/links/review":
        return "links/review"
    bib = form.get("bib") and _within_the_site(f"bibs/{form['bib']}.html")
    return next_page() or bib or ("links/log" if form.get("run") else "")


def _page(path: str, query: bytes) -> str:
    """A query that is too long to pass on is left off."""
    page = quote(path[1:]) or HOME
    whole = f"{page}?{quote(query, _PLAIN_IN_A_QUERY)}" if query else page
    return _within_the_site(whole if len(whole) < _LONGEST else page)


def _within_the_site(page: str) -> str:
    """A browser reads a backslash as a slash, and `..` would climb out of a site that is mounted under a path."""
    path = re.split("[?#]", page)[0]
    steps = re.split(r"[/\\]", unquote(path))
    is_below_root = path == HOME or (path[:1].isalpha() and {".", ".."}.isdisjoint(steps) and ":" not in steps[0])
    is_plain = page.isascii() and page.isprintable() and " " not in path and len(page) < _LONGEST
    return page if is_below_root and is_plain and steps[0] not in _NOT_TO_RETURN_TO else ""
