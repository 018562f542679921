"""The MADS/RDF classes of each type of heading, by which clients filter."""

from madsrdf.web.pages.wording import TYPE_NAMES

_NAME_TYPES = ("PersonalName", "FamilyName", "CorporateName", "ConferenceName")
_COMPLEX_TYPES = ("NameTitle", "ComplexSubject", "HierarchicalGeographic")


def _classes(heading_type: str) -> list[str]:
    """The type itself, and those above it in the ontology."""
    if heading_type in _NAME_TYPES:
        return [heading_type, "Name", "SimpleType"]
    return [heading_type, "ComplexType" if heading_type in _COMPLEX_TYPES else "SimpleType"]


CLASSES = {heading_type: _classes(heading_type) for heading_type in TYPE_NAMES}
