"""Asking an OAI-PMH repository, and telling a whole answer from a broken one."""

import re
from datetime import UTC, datetime
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, urlencode

from lxml.etree import _Element as Element

from madsrdf.errors import RecordError
from madsrdf.marc.formats.xml_parsing import parse_element
from madsrdf.marc.record import AUTHORITY, Record
from madsrdf.site.remote.client import Answer, BadAnswerError, Remote, RemoteError, quoted

NO_RECORDS = "noRecordsMatch"

# By what a format's namespace or schema contains, the best first. Evergreen gives each in the other's place.
_READABLE = ("marc21/slim", "marc21slim", "marcxchange", "loc.gov/mads")
_USUAL_PREFIXES = ("marc21", "marcxml")
_OPTIONS = {"metadataPrefix": "--prefix", "set": "--set", "from": "--from"}
_ROOT = re.compile(rb"<(?:[\w.-]+:)?OAI-PMH[\s>]")
_METADATA_TAG = re.compile(rb"<(/?)(?:[\w.-]{1,40}:)?metadata(?:\s[^<>]*+)?(?<!/)>")
_SETS_LISTED = 20
_REFUSALS = (400, 404, 410, 422)


class RefusedError(RemoteError):
    """A repository will not take a request, and says so by its HTTP status alone."""


class Reply(NamedTuple):
    """An answer whose envelope is whole."""

    root: Element
    answer: Answer
    is_damaged: bool
    """Whether some record in it is not well-formed."""

    @property
    def error_code(self) -> str:
        return next((error.get("code") or "error" for error in self.root.iterfind("{*}error")), "")

    @property
    def error(self) -> str:
        said = [f"{error.get('code', 'error')} ({error.text or ''})" for error in self.root.iterfind("{*}error")]
        return "it answered " + quoted(", ".join(said).replace(" ()", ""))

    @property
    def time(self) -> datetime | None:
        try:
            time = datetime.fromisoformat(self.text("responseDate"))
            return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
        except (ValueError, OverflowError):
            return self.answer.time

    def all(self, path: str) -> list[Element]:
        return self.root.findall("{*}" + path.replace("/", "/{*}"))

    def text(self, path: str) -> str:
        return next(((found.text or "").strip() for found in self.all(path)), "")

    @property
    def list_size(self) -> int:
        stated = next((found.get("completeListSize", "") for found in self.all("ListRecords/resumptionToken")), "")
        return int(stated[:12]) if stated.isdecimal() else 0

    @property
    def kinds(self) -> set[str]:
        """Of its records, as far as they state them."""
        found = {Record(leader.text or "", []).stated_kind for leader in self.root.iter("{*}leader")}
        return {kind for kind in found if kind} | {AUTHORITY for _ in self.root.iter("{*}mads")}


class Repository:
    """The verbs that a harvest needs."""

    def __init__(self, remote: Remote) -> None:
        self._remote, self.address = remote, remote.address
        self.arguments = [pair for pair in parse_qsl(remote.query, keep_blank_values=True) if pair[0] != "verb"]
        """Those of the address itself, such as FOLIO's apikey."""
        for name, _ in self.arguments:
            if name in (*_OPTIONS, "until", "identifier", "resumptionToken"):
                remedy = f", and give {_OPTIONS[name]}" if name in _OPTIONS else ""
                raise RemoteError(f"{self.address}: leave {name}= out of the address{remedy}")

    def ask(self, verb: str, arguments: dict[str, str] | None = None, place: str = "") -> Reply:
        query = urlencode([*self.arguments, ("verb", verb), *(arguments or {}).items()], quote_via=quote)
        place = place or f"{self.address}, {verb}"
        return self._remote.get(f"{self._remote.path}?{query}", place, lambda answer: _reply(answer, verb, place))

    def answer_to(self, verb: str) -> Reply:
        reply = self.ask(verb)
        if reply.error_code:
            raise RemoteError(f"{self.address}, {verb}: {reply.error}")
        return reply

    def best_prefix(self) -> str:
        offered = {
            (found.findtext("{*}metadataPrefix") or "").strip(): " ".join(found.itertext()).lower()
            for found in self.answer_to("ListMetadataFormats").all("ListMetadataFormats/metadataFormat")
        }
        usual = [prefix for name in _USUAL_PREFIXES for prefix in offered if prefix.lower() == name]
        readable = [prefix for sign in _READABLE for prefix in sorted(offered, key=len) if sign in offered[prefix]]
        if not usual and not readable:
            raise RemoteError(
                f"{self.address} offers {quoted(', '.join(offered)) or 'no format'}, and none looks like MARCXML or "
                "MADS; if one is, name it with --prefix"
            )
        return (usual or readable)[0]

    def hint_of_sets(self) -> str:
        try:
            sets = [found.text or "" for found in self.ask("ListSets").all("ListSets/set/setSpec")]
        except RemoteError:
            return ""
        return f"; its sets, for --set, include {quoted(', '.join(sets[:_SETS_LISTED]))}" if sets else ""


def _reply(answer: Answer, verb: str, place: str) -> Reply:
    # FOLIO may send the protocol's errors with a status of 400, 404 or 422.
    if not _ROOT.search(answer.body[:8192]):
        if answer.status != 200:
            error = RefusedError if answer.status in _REFUSALS else RemoteError
            raise error(f"{place}: it answered {answer.status_line}")
        kind = "a web page" if b"<html" in answer.body[:1024].lower() else "something else"
        cause = f"its answer is not OAI-PMH but {kind}" if answer.body.strip() else "its answer is empty"
        if verb != "ListRecords":
            raise RemoteError(f"{place}: {cause}; check the address, and that OAI-PMH is turned on")
        raise BadAnswerError(cause)
    try:
        reply = Reply(parse_element(answer.body.strip(), "", []), answer, is_damaged=False)
    except RecordError:
        try:
            reply = Reply(parse_element(_envelope(answer.body), "", []), answer, is_damaged=True)
        except RecordError:
            raise BadAnswerError("its XML breaks off or is not well-formed") from None
    if not reply.error_code and (answer.status != 200 or not reply.all(verb)):
        raise BadAnswerError(f"its answer ({answer.status_line}) has neither {verb} nor an error")
    return reply


def _envelope(page: bytes) -> bytes:
    """The page with every record's metadata left empty."""
    kept, start = [], 0
    for tag in _METADATA_TAG.finditer(page):
        kept.append(tag[0] if tag[1] else page[start : tag.end()])
        start = tag.end()
    return b"".join([*kept, page[start:]]).strip()
