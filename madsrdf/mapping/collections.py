"""The collections that a record may belong to, by the names that id.loc.gov gives them."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from madsrdf.standards.iris import segment
from madsrdf.standards.schemes import LC

PREFIX = "collection_"


class Collection(NamedTuple):
    """A group of records within a scheme."""

    name: str
    """What follows `collection_` in its URI."""
    label: str
    source: str
    """What puts a record in it."""
    lc_scheme: str = "subjects"
    """The scheme under whose URI LC has it, whichever of LC's schemes the record is in."""
    at_lc: Mapping[str, str] = {}
    """Where LC has one for each scheme instead: their paths under `/authorities/`, by scheme."""


GENERAL = Collection(
    "General",
    "All live records",
    "an LCCN; other records have only their scheme",
    "",
    {
        "names": "names/collection_LCNAF",
        "subjects": "subjects/collection_LCSH_General",
        "childrensSubjects": "subjects/collection_LCSH_Childrens",
        "genreForms": "genreForms/collection_LCGFT_General",
        "performanceMediums": "performanceMediums/collection_LCMPT_General",
        "demographicTerms": "demographicTerms/collection_LCDGT_General",
    },
)
AUTHORIZED = Collection(
    "AuthorizedHeadings",
    "Authorized headings",
    "008/09 a or f; where that is not coded, any heading but an 18X",
    "",
    {"names": "names/collection_NamesAuthorizedHeadings", "subjects": "subjects/collection_LCSHAuthorizedHeadings"},
)
SUBDIVISIONS = Collection("Subdivisions", "Subdivisions", "008/09 d or f, or an 18X")
TOPIC_SUBDIVISIONS = Collection("TopicSubdivisions", "Topical subdivisions", "008/17 a, or else a 180")
FORM_SUBDIVISIONS = Collection("GenreFormSubdivisions", "Form subdivisions", "008/17 b, or else a 185")
PERIOD_SUBDIVISIONS = Collection("TemporalSubdivisions", "Chronological subdivisions", "008/17 c, or else a 182")
PLACE_SUBDIVISIONS = Collection("GeographicSubdivisions", "Geographic subdivisions", "008/17 d, a 181, or a 781")
LANGUAGE_SUBDIVISIONS = Collection("LanguageSubdivisions", "Language subdivisions", "008/17 e")
SUBDIVIDED_BY_PLACE = Collection("SubdivideGeographically", "May be subdivided by place", "008/06 d or i")
UNTRACED_REFERENCES = Collection("UntracedReference", "Untraced references", "008/09 b")
UNDIFFERENTIATED = Collection("NamesUndifferentiated", "Undifferentiated names", "008/32 b", "names")
JURISDICTIONS = Collection("Jurisdictions", "Names entered under a jurisdiction", "110, first indicator 1", "names")
WORKS = Collection("FRBRWork", "Works", "a title or name/title with no $l or $o", "names")
EXPRESSIONS = Collection("FRBRExpression", "Expressions", "a title or name/title with $l or $o", "names")
# There is one for each instruction sheet, whose number ends its name: PatternHeadingH1100.
PATTERN = Collection("PatternHeading", "Subdivisions of the pattern", "073 $a, or 072 $a, whose source is lcsh")

COLLECTIONS = [
    *(GENERAL, AUTHORIZED, SUBDIVISIONS, TOPIC_SUBDIVISIONS, FORM_SUBDIVISIONS, PERIOD_SUBDIVISIONS),
    *(PLACE_SUBDIVISIONS, LANGUAGE_SUBDIVISIONS, SUBDIVIDED_BY_PLACE, UNTRACED_REFERENCES, UNDIFFERENTIATED),
    *(JURISDICTIONS, WORKS, EXPRESSIONS, PATTERN),
]
SUBDIVISIONS_BY_CODE = dict(zip("abcde", COLLECTIONS[3:8], strict=True))
"""By 008/17."""
SUBDIVISIONS_BY_KIND = dict(zip(("80", "85", "82", "81"), COLLECTIONS[3:7], strict=True))

_BY_NAME = {row.name: row for row in COLLECTIONS}
_BY_NAME |= {path.rpartition(PREFIX)[2]: row for row in COLLECTIONS for path in row.at_lc.values()}


def collection_named(name: str) -> Collection | None:
    """By any of its names, such as `LCSHAuthorizedHeadings`. The result's own name is the one that a site stores."""
    if name.startswith(PATTERN.name):
        sheet = name.removeprefix(PATTERN.name)
        return PATTERN._replace(name=name, label=f"{PATTERN.label} {sheet}") if sheet else None
    return _BY_NAME.get(name)


@lru_cache(maxsize=1000)
def collection_uri(name: str, scheme: str, base: str, is_lcs: bool) -> str | None:
    """Only LC's own records are in LC's collections. Any other is in one of its scheme in the site."""
    row = _BY_NAME.get(name, PATTERN)
    if is_lcs and (path := row.at_lc.get(scheme) or (row.lc_scheme and f"{row.lc_scheme}/{PREFIX}{name}")):
        return f"{LC}/authorities/{path}"
    return None if row is GENERAL else f"{base}/authorities/{scheme}/{segment(PREFIX + name)}"
