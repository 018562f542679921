"""What a query gives to text:query or mx:inFilingOrder."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from madsrdf.errors import QueryError
from madsrdf.rdf.terms import iri_of
from madsrdf.site.sparql.tokens import Terms, Token

MOST_LABELS = 10_000
HEADING_PROPERTIES = ("skos:prefLabel", "madsrdf:authoritativeLabel", "madsrdf:deprecatedLabel")
_PROPERTIES = {iri_of(name): name for name in (*HEADING_PROPERTIES, "skos:altLabel", "skos:hiddenLabel")}
_LANGUAGE = "lang:"


@dataclass
class Arguments:
    """The members of the list that follows the property, by their kind."""

    properties: list[str] = field(default_factory=list)
    other_iris: list[str] = field(default_factory=list)
    text: str | None = None
    language: str = ""
    limit: int | None = None

    @property
    def only_headings(self) -> bool:
        return set(self.properties).issubset(HEADING_PROPERTIES)


def arguments_in(tokens: Sequence[Token], terms: Terms) -> Arguments:
    found = Arguments()
    for token in tokens:
        if iri := terms.iri(token):
            if iri in _PROPERTIES:
                found.properties.append(_PROPERTIES[iri])
            else:
                found.other_iris.append(iri)
        elif token.text.isdecimal() and found.limit is None:
            if len(token.text) > 9 or not 0 < int(token.text) <= MOST_LABELS:
                raise QueryError(f"the limit must be from 1 to {MOST_LABELS:,}")
            found.limit = int(token.text)
        elif (string := terms.string(token)) is None:
            raise QueryError(f"{token.text} cannot be an argument; give only IRIs, a string and one limit")
        elif string.value.startswith(_LANGUAGE) and string.value != _LANGUAGE and not found.language:
            found.language = string.value.removeprefix(_LANGUAGE).lower()
        elif found.text is None:
            found.text, found.language = string.value, string.language or found.language
        else:
            raise QueryError(f'{token.text} is a second string; only one such as "lang:en" can follow the first')
    return found


def indexed_properties() -> str:
    return ", ".join(_PROPERTIES.values())
