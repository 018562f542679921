"""MADS XML in memory: lxml's trees to parse and write it, and the standard library's for all the work between.

Those are several times quicker to build and to read. In them a name of MADS has no namespace, and ours and XLink's
have their usual prefix: `note`, `mx:details`, `xlink:href`.
"""

from xml.etree.ElementTree import Element

from lxml import etree

MADS_NAMESPACE = "http://www.loc.gov/mads/v2"
XLINK_NAMESPACE = "http://www.w3.org/1999/xlink"
EXTENSION_NAMESPACE = "urn:x-madsrdf:extension"
MADS, XLINK, MX = (f"{{{namespace}}}" for namespace in (MADS_NAMESPACE, XLINK_NAMESPACE, EXTENSION_NAMESPACE))
NAMESPACES = {None: MADS_NAMESPACE, "xlink": XLINK_NAMESPACE, "mx": EXTENSION_NAMESPACE}


def from_lxml(source: etree._Element, in_extension: bool = False) -> Element:
    """For a tree of elements alone, as `normalising.normalised` gives. Outside `extension`, only local names count."""
    tag = str(source.tag)
    name = local_name(tag)
    if in_extension and not tag.startswith(MADS):
        name = "mx:" + name if tag.startswith(MX) else "other:" + name
    attributes = {key.replace(XLINK, "xlink:"): value for key, value in source.items()}
    element = Element(name, attributes)
    element.text = source.text
    element.extend([from_lxml(child, in_extension or name == "extension") for child in source])
    return element


def to_lxml(mads: Element) -> etree._Element:
    """For a record that was converted from MARC, and so has no other namespaces."""
    root = etree.Element(MADS + "mads", mads.attrib, NAMESPACES)
    _copy_children(mads, root)
    return root


def local_name(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2]


def _copy_children(source: Element, target: etree._Element) -> None:
    for child in source:
        tag = child.tag.replace("mx:", MX) if ":" in child.tag else MADS + child.tag
        copy = etree.SubElement(target, tag, {name.replace("xlink:", XLINK): value for name, value in child.items()})
        copy.text = child.text
        _copy_children(child, copy)
