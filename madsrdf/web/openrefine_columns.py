"""The columns that OpenRefine can add for a reconciled entity."""

from collections.abc import Callable
from typing import NamedTuple

from madsrdf.rdf.terms import iri_of, literal_parts
from madsrdf.site.read.description import PublishedDescription, Value
from madsrdf.site.read.view import Published

Cells = list[dict[str, str | int]]

_PERSONS = ("PersonalName",)
_AGENTS = ("PersonalName", "FamilyName", "CorporateName", "ConferenceName")

# A column of dates narrows a match by its years.
NARROWING = {"birthDate": "birthYear", "deathDate": "deathYear", "uri": "identifier"}


class Property(NamedTuple):
    name: str
    cells: Callable[[PublishedDescription], Cells]
    types: tuple[str, ...] = ()


def entity_id(record: Published) -> str:
    return record.path.removeprefix("authorities/")


def _cell(value: Value) -> dict[str, str | int]:
    return {"id": entity_id(value.record), "name": value.text} if value.record else {"str": value.text}


def _values(*predicates: str) -> Callable[[PublishedDescription], Cells]:
    return lambda found: [_cell(value) for predicate in predicates for value in found.values(predicate) if value.text]


def _as_published(*predicates: str) -> Callable[[PublishedDescription], Cells]:
    return lambda found: [
        {"str": literal_parts(term)[0] if term[0] == '"' else iri_of(term)}
        for predicate in predicates
        for term in found.terms(predicate)
        if term[0] != "_"
    ]


def _year(event: str) -> Callable[[PublishedDescription], Cells]:
    def cells(found: PublishedDescription) -> Cells:
        years = set(found.years(event))
        return [{"int": years.pop()}] if len(years) == 1 else []

    return cells


def _groups(found: PublishedDescription) -> Cells:
    return [
        _cell(found.value(term))
        for node in found.terms("madsrdf:hasAffiliation")
        for term in found.terms("madsrdf:organization", node)
    ]


PROPERTIES = {
    "uri": Property("URI", lambda found: [{"str": iri_of(found.subject)}]),
    "label": Property("Authorised heading", lambda found: [{"str": found.record.label}]),
    "variant": Property("Variants", _values("skos:altLabel")),
    "scheme": Property("Scheme", lambda found: [{"str": found.record.scheme}]),
    "identifier": Property("Identifiers", _values("identifiers:lccn", "identifiers:local", "madsrdf:hasIdentifier")),
    "match": Property("Outside matches", _as_published("skos:exactMatch", "skos:closeMatch")),
    "birthYear": Property("Year of birth", _year("birth"), _PERSONS),
    "deathYear": Property("Year of death", _year("death"), _PERSONS),
    "birthDate": Property("Date of birth", _as_published("madsrdf:birthDate"), _PERSONS),
    "deathDate": Property("Date of death", _as_published("madsrdf:deathDate"), _PERSONS),
    "birthPlace": Property("Place of birth", _values("madsrdf:birthPlace"), _PERSONS),
    "deathPlace": Property("Place of death", _values("madsrdf:deathPlace"), _PERSONS),
    "occupation": Property("Occupation", _values("madsrdf:occupation"), _PERSONS),
    "fieldOfActivity": Property("Field of activity", _values("madsrdf:fieldOfActivity"), _AGENTS),
    "affiliation": Property("Affiliation", _groups, _AGENTS),
    "place": Property("Associated place", _values("madsrdf:associatedLocale"), _AGENTS),
    "broader": Property("Broader terms", _values("skos:broader")),
    "narrower": Property("Narrower terms", _values("skos:narrower")),
    "related": Property("Related records", _values("skos:related")),
}
