"""The formats in which records can be harvested."""

from collections.abc import Callable
from html import escape
from typing import NamedTuple

from madsrdf.mads.model.tree import MADS_NAMESPACE
from madsrdf.marc.formats import marcxml
from madsrdf.marc.formats.xml_splitting import NAMESPACE
from madsrdf.rdf.terms import literal_parts
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.export.dumps import XML_DECLARATION
from madsrdf.site.read.description import PublishedDescription
from madsrdf.site.read.view import View
from madsrdf.standards.text import without_control_characters

XSI = "http://www.w3.org/2001/XMLSchema-instance"

_OAI_DC = "http://www.openarchives.org/OAI/2.0/oai_dc/"
_DUBLIN_CORE = {
    "description": ("skos:definition", "skos:scopeNote", "skos:note"),
    "subject": ("dcterms:subject",),
    "creator": ("dcterms:creator",),
    "contributor": ("dcterms:contributor",),
    "publisher": ("dcterms:publisher",),
    "date": ("dcterms:date",),
    "language": ("dcterms:language",),
    "identifier": ("dcterms:identifier",),
    "relation": ("skos:broader", "skos:narrower", "skos:related", "skos:exactMatch"),
}


class Format(NamedTuple):
    """A metadata format, and the records that have it."""

    namespace: str
    schema: str
    write: Callable[[View, Published], str]
    folder: str = ""
    """What the paths of those records begin with."""
    needs_marc: bool = False

    def suits(self, view: View, record: Published) -> bool:
        return record.path.startswith(self.folder) and (not self.needs_marc or view.has_marc(record))

    def metadata(self, view: View, record: Published) -> str:
        """The protocol has each record name its schema."""
        start, _, rest = self.write(view, record).partition(">")
        if "xmlns:xsi=" not in start:
            start += f' xmlns:xsi="{XSI}"'
        if "xsi:schemaLocation=" not in start:
            start += f' xsi:schemaLocation="{self.namespace} {self.schema}"'
        return f"{start}>{rest}"


def element(name: str, text: str) -> str:
    return f"<{name}>{escape(without_control_characters(text))}</{name}>"


def _marc(view: View, record: Published) -> str:
    return marcxml.write(view.marc(record)).decode()


def _mads(view: View, record: Published) -> str:
    return view.mads(record).removeprefix(XML_DECLARATION).decode()


def _dublin_core(view: View, record: Published) -> str:
    description = PublishedDescription(view, record, view.triples(record))
    found = [("title", record.label), ("identifier", view.uri(record.path))]
    found += [] if record.is_bib else [("type", record.type)]
    for name, predicates in _DUBLIN_CORE.items():
        for term in (term for predicate in predicates for term in description.terms(predicate)):
            found.append((name, literal_parts(term)[0] if term[0] == '"' else description.value(term).text))
    elements = "".join(element(f"dc:{name}", text) for name, text in dict.fromkeys(found) if text)
    return f'<oai_dc:dc xmlns:oai_dc="{_OAI_DC}" xmlns:dc="http://purl.org/dc/elements/1.1/">{elements}</oai_dc:dc>'


_MARC = Format(NAMESPACE, "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd", _marc, needs_marc=True)
FORMATS = {
    # The protocol's guidelines have the first name, and Koha and Evergreen the second.
    "marc21": _MARC,
    "marcxml": _MARC,
    "mads": Format(MADS_NAMESPACE, "http://www.loc.gov/standards/mads/mads-2-1.xsd", _mads, "authorities/"),
    "oai_dc": Format(_OAI_DC, "http://www.openarchives.org/OAI/2.0/oai_dc.xsd", _dublin_core),
}
