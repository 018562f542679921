"""What a linked field says, as properties from the bib."""

from typing import NamedTuple

from madsrdf.linking.codes import Role
from madsrdf.marc.record import Field
from madsrdf.standards.relators import relators


class Statement(NamedTuple):
    """The properties that lead from a bib to what one of its fields names."""

    role: Role
    properties: list[str]

    @property
    def is_of_thing(self) -> bool:
        return self.role == Role.BY


def statement(field: Field, authority_has_title: bool) -> Statement:
    tag = field.tag
    if tag == "655":
        return Statement(Role.RELATED, ["bf:genreForm"])
    if tag[0] == "6":
        return Statement(Role.ABOUT, ["dcterms:subject"])
    if tag[0] == "8":
        return Statement(Role.RELATED, ["dcterms:isPartOf"])
    # A work is nobody's contributor, whichever of field and authority has the title.
    if (
        tag[0] not in "17"
        or tag[1:] not in ("00", "10", "11")
        or authority_has_title
        or (tag[0] == "7" and field.first("t"))
    ):
        return Statement(Role.RELATED, ["dcterms:relation"])
    main = "dcterms:creator" if tag[0] == "1" else "dcterms:contributor"
    return Statement(Role.BY, [main, *(f"relators:{code}" for code in relators(tag, field.subfields))])
