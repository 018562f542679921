"""Reading records' triples back as values, for pages and services to show just what is published."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from madsrdf.rdf.terms import EDTF, Triple, iri_of, literal_parts
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.read.view import View
from madsrdf.standards.dates import in_words
from madsrdf.standards.iris import authority_path, thing_path
from madsrdf.standards.naco import fold

_LABELS = ("rdfs:label", "madsrdf:authoritativeLabel", "madsrdf:variantLabel", "madsrdf:idValue", "rdf:value")
# A 670 may begin with the number of the bib in hand, or be only Koha's note on how it made the record.
_CATALOGUERS_OWN = re.compile(
    r"^(?:Work cat\b\.?:? ?(?:(?:\([^()]*\) ?)?[\w-]*\d:\s)?|Machine generated authority record.*)", re.I
)
_LONGEST_BRIEF = 160


class Value(NamedTuple):
    """One value of a property, ready to be shown."""

    text: str
    record: Published | None = None
    uri: str = ""
    """Of something outside the site."""
    note: str = ""
    language: str = ""


class PublishedDescription:
    """A record's finished triples, with ways to ask them for values."""

    def __init__(self, view: View, record: Published, triples: list[Triple]) -> None:
        self.record = record
        self.triples = triples
        self.subject = f"<{view.uri(record.path)}>"
        self._view = view
        self._nodes: dict[str, dict[str, list[str]]] = {}
        for subject, predicate, value in triples:
            self._nodes.setdefault(subject, {}).setdefault(predicate, []).append(value)
        thing = [] if record.is_bib else [f"<{view.uri(thing_path(record.path))}>"]
        self._subjects = [self.subject, *thing, *self.terms("mx:attributes", self.subject)]
        self._statements = {
            (self.terms("rdf:predicate", node)[0], self.terms("rdf:object", node)[0]): node
            for node in self.terms("mx:statement")
        }
        self._records_by_path: dict[str, Published | None] = {}

    def terms(self, predicate: str, node: str = "") -> list[str]:
        """Of a node, or else of the record and the thing that it names."""
        subjects = [node] if node else self._subjects
        terms = [term for subject in subjects for term in self._nodes.get(subject, {}).get(predicate, ())]
        # These two are given a second time, in the form or the place that they have at id.loc.gov.
        if predicate == "madsrdf:entityDescriptor":
            return [term for term in terms if term[0] != "_"]
        return list(dict.fromkeys(terms)) if predicate == "madsrdf:fullerName" else terms

    def texts(self, predicate: str, node: str = "") -> list[str]:
        return [self.value(term).text for term in self.terms(predicate, node)]

    def properties(self, node: str) -> Iterable[str]:
        return self._nodes.get(node, {})

    def members(self, predicate: str) -> list[str]:
        members, cells = [], self.terms(predicate)
        while cells and cells[0] != "rdf:nil":
            members += self.terms("rdf:first", cells[0])
            cells = self.terms("rdf:rest", cells[0])
        return members

    def values(self, predicate: str, limit: int | None = None) -> list[Value]:
        """Each with the label, period and relationship that its statement gives."""
        values = []
        for term in self.terms(predicate)[:limit]:
            value = self.value(term)
            if statement := self._statements.get((predicate, term)):
                label = self.texts("rdfs:label", statement) or self.texts("mx:displayLabel", statement)
                phrases = [text for text in self.texts("mx:relationship", statement) if "://" not in text][:1]
                note = ", ".join(filter(None, [*phrases, self.period(statement)]))
                value = value._replace(text=label[0] if label and value.uri else value.text, note=note)
            values.append(value)
        return values

    def period(self, node: str, start: str = "mx:startDate", end: str = "mx:endDate") -> str:
        first, last = " or ".join(self.texts(start, node)), " or ".join(self.texts(end, node))
        if first and last:
            return f"{first} to {last}"
        if first:
            return f"from {first}"
        return f"until {last}" if last else ""

    def value(self, term: str) -> Value:
        if term[0] == '"':
            text, language, _ = literal_parts(term)
            return Value(in_words(text) if term.endswith(EDTF) else text, language=language)
        if term[0] == "_":
            labels = [label for predicate in _LABELS for label in self.terms(predicate, term)]
            return self.value(labels[0]) if labels else Value("")
        uri = iri_of(term)
        record = self._record_at(uri)
        return Value(record.label, record) if record else Value(uri, uri=uri)

    def _record_at(self, uri: str) -> Published | None:
        path = uri.removeprefix(self._view.uri(""))
        if path == uri:
            return None
        if path not in self._records_by_path:
            is_thing = path.startswith("rwo/") and path.count("/") == 2
            self._records_by_path[path] = self._view.record(authority_path(path) if is_thing else path)
        return self._records_by_path[path]

    def years(self, event: str) -> list[int]:
        """The earliest and latest years in which an event, such as `birth`, may have been."""
        return [int(text) for end in ("Earliest", "Latest") for text in self.texts(f"mx:{event}Year{end}")]

    def created_and_changed(self) -> tuple[str, str]:
        """When the source record was, as far as it says."""
        moments = {
            self.texts("ri:recordStatus", node) == ["new"]: moment
            for node in self.terms("madsrdf:adminMetadata")
            for moment in self.texts("ri:recordChangeDate", node)
        }
        return moments.get(True, ""), moments.get(False, "")

    def had_data(self, source: str) -> bool:
        """False for a source that was searched in vain, which says nothing about the entity."""
        return self.texts("madsrdf:citationStatus", source) != ["notfound"]

    def brief(self, with_source: bool = True) -> str:
        """Enough to tell namesakes apart."""
        doing = (
            self.texts("madsrdf:occupation")
            or self.texts("madsrdf:fieldOfActivity")
            or self.texts("madsrdf:entityDescriptor")
        )
        place = self.texts("madsrdf:birthPlace") or self.texts("madsrdf:associatedLocale")
        broader = [f"under {value.text}" for value in self.values("skos:broader", 1)]
        parts = [self._life(), ", ".join(doing[:3]), *place[:1], *broader]
        if with_source and not (doing or place or broader):
            parts.append(self.source())
        return shortened(" · ".join(filter(None, parts)))

    def source(self) -> str:
        """The first source that had data, said to be one, and without what only its cataloguer needed."""
        for source in filter(self.had_data, self.terms("madsrdf:hasSource")):
            cited = _CATALOGUERS_OWN.sub("", " ".join(self.texts("madsrdf:citationSource", source))).rstrip(" :;,/")
            if any(map(str.isalpha, cited)):
                return shortened(f"Source consulted: {cited}")
        return ""

    def citation(self) -> str:
        """Of a bib: its first author, its publisher and its date."""
        agents = [agent for node in self.terms("bf:contribution") for agent in self.terms("bf:agent", node)]
        author = self.value(agents[0]).text if agents else ""
        publishers = [name for name in self.texts("dcterms:publisher")[:1] if not fold(author).startswith(fold(name))]
        parts = [author, *publishers, *self.texts("dcterms:date")]
        return " · ".join(shortened(part) for part in parts if part)

    def _life(self) -> str:
        born, died = self._year("birth"), self._year("death")
        if born and died:
            return f"{born}–{died}"
        if born:
            return f"born {born}"
        return f"died {died}" if died else ""

    def _year(self, event: str) -> str:
        years = self.years(event)
        return "/".join(dict.fromkeys(str(year) if year > 0 else f"{1 - year} BC" for year in years[:1] + years[-1:]))


def shortened(text: str) -> str:
    if len(text) <= _LONGEST_BRIEF:
        return text
    start = text[: _LONGEST_BRIEF - 1]
    last_blank = start.rfind(" ", _LONGEST_BRIEF // 2)
    return (start[:last_blank] if last_blank > 0 else start).rstrip(" ,:;") + "…"


def descriptions(view: View, ids: list[int]) -> dict[int, PublishedDescription]:
    records = view.records(ids)
    return {
        record.id: PublishedDescription(view, record, triples)
        for record, triples in zip(records, view.triples_of([record.id for record in records]), strict=True)
    }
