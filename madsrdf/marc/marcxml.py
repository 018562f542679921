"""MARCXML, with any prefix or none."""

from lxml import etree

from madsrdf.errors import Problem
from madsrdf.marc.record import Field, Record, control_field, unicode_leader
from madsrdf.marc.xml_parsing import parse_element
from madsrdf.text import without_control_characters

NAMESPACE = "http://www.loc.gov/MARC21/slim"
HEAD = f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{NAMESPACE}">\n'.encode()
TAIL = b"</collection>\n"


def parse(data: bytes, forced_encoding: str, problems: list[Problem]) -> Record:
    record = Record("", [])
    for element in parse_element(data, forced_encoding, problems).iter(
        "{*}leader", "{*}controlfield", "{*}datafield"
    ):
        name = str(element.tag).rpartition("}")[2]
        if name == "leader":
            record.leader = _text(element).strip("\r\n\t")
        elif name == "controlfield":
            record.fields.append(control_field(element.get("tag", ""), _text(element)))
        else:
            indicators = (element.get("ind1") or " ")[0] + (element.get("ind2") or " ")[0]
            subfields = [(child.get("code", ""), _text(child)) for child in element]
            record.fields.append(
                Field(element.get("tag", ""), indicators + (element.text or "").strip(), subfields)
            )
    return record


def _text(element: etree._Element) -> str:
    return "".join(element.itertext()) if len(element) else element.text or ""


def write(record: Record) -> bytes:
    root = etree.Element(f"{{{NAMESPACE}}}record", nsmap={None: NAMESPACE})

    def add(parent: etree._Element, name: str, text: str | None, **attributes: str) -> etree._Element:
        safe = {key: without_control_characters(value) for key, value in attributes.items()}
        child = etree.SubElement(parent, f"{{{NAMESPACE}}}{name}", safe)
        child.text = text and without_control_characters(text)
        return child

    add(root, "leader", unicode_leader(record.leader))
    for field in record.fields:
        if field.data is not None:
            add(root, "controlfield", field.data, tag=field.tag)
            continue
        element = add(
            root, "datafield", None, tag=field.tag, ind1=field.indicators[0], ind2=field.indicators[1]
        )
        for code, text in field.subfields:
            add(element, "subfield", text, code=code)
    return etree.tostring(root, encoding="utf-8", pretty_print=True)
