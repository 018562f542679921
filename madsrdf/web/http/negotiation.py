"""Content negotiation. Werkzeug's finds nothing for a media type that has parameters."""

import re
from collections.abc import Iterable

_RANGE = re.compile(r'(?:[^,"]|"[^"]*")+')
_QUOTED = re.compile(r'"[^"]*"')
_QUALITY = re.compile(r";\s*q\s*=\s*(\d*\.?\d+)")


def _ranges(accept: str) -> dict[str, float]:
    ranges: dict[str, float] = {}
    for found in _RANGE.findall(accept.lower()):
        media_range = found.partition(";")[0].strip()
        if media_range == "*":
            media_range = "*/*"
        if "/" in media_range:
            stated = _QUALITY.search(_QUOTED.sub("", found))
            quality = min(float(stated[1]), 1) if stated else 1
            ranges[media_range] = max(quality, ranges.get(media_range, 0))
    return ranges or {"*/*": 1}


def best(accept: str, offers: Iterable[str]) -> str | None:
    """The offer that the client likes most. Of equals, one that it names wins, and then the first offered."""
    ranges = _ranges(accept)
    chosen, rank = None, (0.0, 0)
    for offer in offers:
        for precision, media_range in ((2, offer), (1, offer.partition("/")[0] + "/*"), (0, "*/*")):
            if media_range in ranges:
                if ranges[media_range] and (ranges[media_range], precision) > rank:
                    chosen, rank = offer, (ranges[media_range], precision)
                break
    return chosen
