"""Polite requests to the one server that the operator has named."""

import base64
import http.client
import ssl
import zlib
from collections.abc import Callable
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from time import monotonic, sleep
from typing import NamedTuple, TypeVar
from urllib.parse import SplitResult, quote, unquote, urljoin, urlsplit

from madsrdf.errors import InputError
from madsrdf.site.summary import Reporter
from madsrdf.standards.text import without_control_characters

PAUSES = (2, 10, 60)
"""In seconds, before each further try."""
LONGEST_WAIT = 3600
TIMEOUT = 600
MAX_ANSWER_BYTES = 256 * 2**20

_MOST_WAITS = 20
_MOST_REDIRECTS = 5
_REDIRECTS = (301, 302, 303, 307, 308)
_BUSY = (408, 429, 500, 502, 503, 504)
_PORTS = {"http": 80, "https": 443}
_IN_ADDRESSES = "%/:=&?+,;@!$'()*~"

T = TypeVar("T")


class RemoteError(InputError):
    """A server cannot be reached, or answers badly."""


class BusyError(RemoteError):
    """A server asks to be left alone for longer than a command should wait."""


class BadAnswerError(Exception):
    """What is wrong with an answer that may come whole at another try."""


class Answer(NamedTuple):
    """What a server has sent."""

    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def time(self) -> datetime | None:
        """By the server's clock."""
        return _http_time(self.headers.get("Date", ""))

    @property
    def status_line(self) -> str:
        return f"HTTP {self.status} {http.client.responses.get(self.status, '')}".strip()


class Remote:
    """One server. No answer can lead it to another, and no proxy is used."""

    def __init__(self, url: str, delay: float, reporter: Reporter) -> None:
        try:
            parts = urlsplit(url.strip())
            scheme, host, port = self._origin = _origin(parts)
            if scheme not in _PORTS or not host.encode("idna"):
                raise ValueError
            kind = http.client.HTTPSConnection if scheme == "https" else http.client.HTTPConnection
            self._connection = kind(host, port, timeout=TIMEOUT)
        except (ValueError, http.client.InvalidURL):
            shown = url.partition("?")[0].rpartition("@")[2]
            raise RemoteError(f'"{shown}" is not a web address, such as https://catalog.example.org/oai') from None
        self.root, self.path, self.query = _root(parts), parts.path, parts.query
        self.address = self.root + self.path
        """Without a password or a query, which may hold a key."""
        self._delay, self._reporter = delay, reporter
        self._has_answered = False
        self._headers = {"User-Agent": f"madsrdf/{version('madsrdf')}", "Accept-Encoding": "gzip"}
        if parts.username:
            user = unquote(f"{parts.username}:{parts.password or ''}")
            self._headers["Authorization"] = "Basic " + base64.b64encode(user.encode()).decode()

    def close(self) -> None:
        self._connection.close()

    def get(self, target: str, place: str, read: Callable[[Answer], T]) -> T:
        """What `read` makes of the answer for a path and query. `place` is what a message calls that."""
        pauses, waits = iter(PAUSES), 0
        while True:
            try:
                answer = self._follow(target, place)
                if answer.status not in _BUSY:
                    return read(answer)
                cause, asked = f"it answered {answer.status_line}", _retry_after(answer)
                if asked is not None:
                    if asked > LONGEST_WAIT or (waits := waits + 1) > _MOST_WAITS:
                        raise BusyError(f"{place}: {cause}, and asks to be left for {asked:,} s; try again later")
                    self._wait(f"{place}: {cause}", max(asked, 1))
                    continue
            except BadAnswerError as error:
                cause = str(error)
            except (OSError, http.client.HTTPException, zlib.error) as error:
                self.close()
                cause = _cause_of(error)
            # A server that has never answered is more likely mistyped than busy.
            if not self._has_answered or (pause := next(pauses, None)) is None:
                raise RemoteError(f"{place}: {cause}")
            self._wait(f"{place}: {cause}", pause)

    def _wait(self, why: str, seconds: int) -> None:
        self._reporter.warning(f"{why}; trying again in {seconds:,} s")
        self.close()
        sleep(seconds)

    def _follow(self, target: str, place: str) -> Answer:
        for _ in range(_MOST_REDIRECTS + 1):
            answer = self._ask(quote(target if target.startswith("/") else "/" + target, _IN_ADDRESSES))
            if answer.status not in _REDIRECTS:
                return answer
            try:
                moved = urlsplit(urljoin(self.root + target, answer.headers.get("Location", "")))
                is_here = _origin(moved) == self._origin
            except ValueError:
                raise RemoteError(f"{place}: it redirects to something that is not an address") from None
            if not is_here:
                raise RemoteError(
                    f"{place}: it redirects to {quoted(_root(moved) + moved.path)}, which is not the server that you "
                    "named; if you trust that one, name it instead"
                )
            target = moved.path + (f"?{moved.query}" if moved.query else "")
        raise RemoteError(f"{place}: it redirects more than {_MOST_REDIRECTS} times")

    def _ask(self, target: str) -> Answer:
        if self._has_answered and self._delay:
            sleep(self._delay)
        was_open = self._connection.sock is not None
        try:
            response = self._send(target)
        except (ConnectionError, ssl.SSLEOFError):
            if not was_open:
                raise
            self.close()  # the server had dropped an idle connection
            response = self._send(target)
        self._has_answered = True
        with response:
            try:
                return Answer(response.status, response.headers, _body(response))
            except BadAnswerError:
                self.close()
                raise

    def _send(self, target: str) -> http.client.HTTPResponse:
        self._connection.request("GET", target, headers=self._headers)
        return self._connection.getresponse()


def quoted(text: str) -> str:
    """A server's own words, made fit for a terminal."""
    return without_control_characters(" ".join(text.split()))[:300]


def _origin(parts: SplitResult) -> tuple[str, str, int]:
    return parts.scheme, parts.hostname or "", parts.port or _PORTS.get(parts.scheme, 0)


def _root(parts: SplitResult) -> str:
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"


def _body(response: http.client.HTTPResponse) -> bytes:
    body, deadline = bytearray(), monotonic() + TIMEOUT
    unpacker = zlib.decompressobj(31) if response.headers.get("Content-Encoding", "").lower() == "gzip" else None
    while block := response.read1(2**16):
        body += unpacker.decompress(block) if unpacker else block
        if len(body) > MAX_ANSWER_BYTES:
            raise BadAnswerError(f"its answer is larger than the limit of {MAX_ANSWER_BYTES // 2**20} MB")
        if monotonic() > deadline:
            raise TimeoutError
    if response.length or (unpacker and body and not unpacker.eof):
        raise http.client.IncompleteRead(b"")
    return bytes(body)


def _http_time(text: str) -> datetime | None:
    try:
        time = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)


def _retry_after(answer: Answer) -> int | None:
    text = answer.headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return int(text[:12])
    until = _http_time(text)
    return round((until - (answer.time or datetime.now(UTC))).total_seconds()) if until else None


def _cause_of(error: Exception) -> str:
    if isinstance(error, TimeoutError):
        return f"it did not answer within {TIMEOUT} s"
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted: {error.verify_message}"
    if isinstance(error, http.client.IncompleteRead | http.client.RemoteDisconnected | zlib.error):
        return "its answer breaks off"
    if isinstance(error, OSError):
        return f"it cannot be reached: {error.strerror or error}"
    return "its answer is not HTTP"
