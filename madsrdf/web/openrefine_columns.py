"""The columns that OpenRefine can add for a reconciled entity."""

from collections.abc import Callable
from typing import NamedTuple

from madsrdf.mapping.attributes import BY_NAME, GROUP
from madsrdf.rdf.terms import iri_of, literal_parts
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.read.description import PublishedDescription, Value

Cells = list[dict[str, str | int]]

_PERSONS = ("PersonalName",)
_AGENTS = ("PersonalName", "FamilyName", "CorporateName", "ConferenceName")

# A column of dates narrows a match by its years.
NARROWING = {"birthDate": "birthYear", "deathDate": "deathYear", "uri": "identifier"}


class Property(NamedTuple):
    """A column: its name, how its cells are read, and the types of heading for which it is proposed."""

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
        for term in found.terms(GROUP.properties[-1], node)
    ]


def _property(name: str) -> str:
    return BY_NAME[name].properties[-1]


def _attribute(name: str, types: tuple[str, ...]) -> Property:
    return Property(BY_NAME[name].label, _values(_property(name)), types)


PROPERTIES = {
    "uri": Property("URI", lambda found: [{"str": iri_of(found.subject)}]),
    "label": Property("Authorised heading", lambda found: [{"str": found.record.label}]),
    "variant": Property("Variants", _values("skos:altLabel")),
    "scheme": Property("Scheme", lambda found: [{"str": found.record.scheme}]),
    "identifier": Property("Identifiers", _values("identifiers:lccn", "identifiers:local", "madsrdf:hasIdentifier")),
    "match": Property("Outside matches", _as_published("skos:exactMatch", "skos:closeMatch")),
    "birthYear": Property("Year of birth", _year("birth"), _PERSONS),
    "deathYear": Property("Year of death", _year("death"), _PERSONS),
    "birthDate": Property("Date of birth", _as_published(_property("birthDate")), _PERSONS),
    "deathDate": Property("Date of death", _as_published(_property("deathDate")), _PERSONS),
    "birthPlace": _attribute("birthPlace", _PERSONS),
    "deathPlace": _attribute("deathPlace", _PERSONS),
    "occupation": _attribute("occupation", _PERSONS),
    "fieldOfActivity": _attribute("fieldOfActivity", _AGENTS),
    "affiliation": Property(GROUP.label, _groups, _AGENTS),
    "place": _attribute("otherPlace", _AGENTS),
    "broader": Property("Broader terms", _values("skos:broader")),
    "narrower": Property("Narrower terms", _values("skos:narrower")),
    "related": Property("Related records", _values("skos:related")),
}
