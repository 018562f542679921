"""What a harvester may ask, and the resumption tokens that carry it from page to page."""

import base64
import re
from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from madsrdf.site.read.datestamps import Place, time_of_entry
from madsrdf.site.read.view import View

TOKEN = "resumptionToken"

_LIST = (("metadataPrefix",), ("from", "until", "set", TOKEN))
# What each verb must have, and what it may have.
VERBS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "Identify": ((), ()),
    "ListMetadataFormats": ((), ("identifier",)),
    "ListSets": ((), (TOKEN,)),
    "GetRecord": (("identifier", "metadataPrefix"), ()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
_WORD = r"[A-Za-z0-9_.!~*'()-]+"
_TIME = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?"
_SYNTAX = {"metadataPrefix": _WORD, "set": f"{_WORD}(:{_WORD})*", "from": _TIME, "until": _TIME}


class Refusal(Exception):
    """One of the protocol's errors."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Harvest(NamedTuple):
    """A list that is being harvested, and how far it has come."""

    prefix: str
    set_spec: str
    until: str
    place: Place

    def token(self, view: View) -> str:
        """It has the time of its entry, to tell if the site has since been replaced by another."""
        parts = (*self[:3], time_of_entry(view, self.place.entry), *map(int, self.place))
        return base64.urlsafe_b64encode(" ".join(map(str, parts)).encode()).decode().rstrip("=")

    @classmethod
    def resumed(cls, view: View, token: str) -> "Harvest":
        refusal = Refusal("badResumptionToken", "This site did not give that token. Begin the list again.")
        try:
            prefix, set_spec, until, _, *numbers = base64.urlsafe_b64decode(token + "==").decode("ascii").split(" ")
            entry, is_by_path, record, too_early = map(int, numbers)
        except ValueError:
            raise refusal from None
        harvest = cls(prefix, set_spec, until, Place(entry, bool(is_by_path), record, too_early))
        is_within = 0 <= too_early <= entry <= view.change_count() and 0 <= record <= view.record_count()
        if not is_within or harvest.token(view) != token:
            raise refusal
        return harvest


def checked(given: Mapping[str, list[str]]) -> dict[str, str]:
    verbs = given.get("verb", [])
    if len(verbs) != 1 or verbs[0] not in VERBS:
        raise Refusal("badVerb", f"Give one verb, which is one of {', '.join(VERBS)}.")
    verb = verbs[0]
    required, optional = VERBS[verb]
    for name, values in given.items():
        if name not in ("verb", *required, *optional):
            raise _bad(f'{verb} does not take "{name}".')
        if len(values) > 1:
            raise _bad(f"{name} is given more than once.")
        if not (values[0].isprintable() and re.fullmatch(_SYNTAX.get(name, ".+"), values[0])):
            raise _bad(f'"{values[0]}" is not a value that {name} can have.')
    arguments = {name: values[0] for name, values in given.items()}
    if TOKEN in arguments:
        if len(arguments) > 2:
            raise _bad(f"{TOKEN} must be the only argument beside the verb.")
    elif missing := [name for name in required if name not in arguments]:
        raise _bad(f"{verb} needs {' and '.join(missing)}.")
    return arguments


def period(arguments: Mapping[str, str]) -> tuple[str, str]:
    """The first and last second that are asked for. Either may be empty."""
    since, until = arguments.get("from", ""), arguments.get("until", "")
    for time in filter(None, (since, until)):
        try:
            datetime.fromisoformat(time)
        except ValueError:
            raise _bad(f"There is no such time as {time}.") from None
    if since and until and len(since) != len(until):
        raise _bad("from and until must both be days, or both be times.")
    if until and since > until:
        raise _bad("from is later than until.")
    return _to_the_second(since, "T00:00:00Z"), _to_the_second(until, "T23:59:59Z")


def _to_the_second(time: str, of_a_day: str) -> str:
    return time if not time or "T" in time else time + of_a_day


def _bad(message: str) -> Refusal:
    return Refusal("badArgument", message)
