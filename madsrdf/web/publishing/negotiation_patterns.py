"""The app's content negotiation as regular expressions, which Apache and nginx can both run.

They are tried in turn on a text such as `|text/turtle=.ttl|text/html=.html|#` followed by the Accept header. The
first that matches has the suffix in a group. Qualities are compared to one decimal place.
Groups have names for nginx, which percent-encodes what it takes from one by number.
"""

from collections.abc import Iterable

from madsrdf.web.answers import OFFERS

EXPANDED = r"^(?<madsrdf_start>[^#]*=\.json)ld(?<madsrdf_rest>\|.*json-ld#expanded.*)$"
"""Its two groups are the text with the expanded form of JSON-LD in place of the compact."""
NO_PREFERENCE = r"^(?<madsrdf_start>[^#]*#)[^/*]*$"

_START = r"(?:(?:[^\x22]|\x22[^\x22]*\x22)*,)?\s*"
_END = r"(?=\s*(?:[;,]|$))"
_QUALITY = r"(?:[^,\x22]|\x22[^\x22]*\x22)*;\s*q\s*=\s*"
_QUALITIES = (
    rf"(?!{_QUALITY}[0.])",
    *(rf"{_QUALITY}0?\.{tenths}" for tenths in range(9, 0, -1)),
    rf"{_QUALITY}0?\.0+[1-9]",
)
_OFFER = r"^[^#]*?\|(([^/|]+)/[^=|]+)=(?<madsrdf_suffix>[a-z.]+)\|[^#]*#"
# The offer's own type, its kind and anything. Each counts only if the header has none of those before it.
_RANGES = (r"\1", r"\2/\*", r"\*(?:/\*)?")

SUFFIX_GROUP = 3
CHOICES = [
    _OFFER + "".join(f"(?!{_START}{closer}{_END})" for closer in _RANGES[:rank]) + _START + media_range + _END + quality
    for quality in _QUALITIES
    for rank, media_range in enumerate(_RANGES)
]


def offers(suffixes: Iterable[str]) -> str:
    """The text as far as the header, for a resource that has these documents."""
    available = set(suffixes)
    return "".join(f"|{offer}=.{suffix}" for offer, suffix in OFFERS.items() if suffix in available) + "|#"
