"""Finding the bib, the field and the authority that a cataloguer names."""

import re

from madsrdf.errors import LinkError
from madsrdf.linking.fields import BibField
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.site.catalogue.tables import records
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.linker import BibLinker
from madsrdf.standards.iris import segment

_FIELD_NAME = re.compile(r"([0-9]{3})(?:/([0-9]{1,6})(?:\.([0-9]{1,6}))?)?")


def bib_id(linker: BibLinker, name: str) -> int:
    """By its id, its URI, or its 001 if no other bib has that."""
    identifier = name.rpartition("/bibs/")[2].removeprefix("bibs/")
    number = "".join(identifier.split())
    for form in (identifier, segment(number)):
        if record := records.at(linker.database, f"bibs/{form}"):
            return record.id
    numbered = records.numbered(linker.database, True, "", number)
    if len(numbered) > 1:
        ids = ", ".join(known.path.removeprefix("bibs/") for known in numbered)
        raise LinkError(f'{len(numbered)} bibs have the 001 "{name}"; give one of the ids {ids}')
    if not numbered:
        raise LinkError(f'the site has no bib "{name}"')
    return numbered[0].id


def find_bib(linker: BibLinker, name: str) -> Bib:
    return next(linker.open([bib_id(linker, name)]))


def find_field(bib: Bib, name: str) -> BibField:
    if not (parts := _FIELD_NAME.fullmatch(name)):
        raise LinkError(f'"{name}" is not a field: write a tag and its occurrence, such as 700/2')
    same_tag = [found for found in bib.fields if found.field.tag == parts[1]]
    if not parts[2] and len(same_tag) > 1:
        raise LinkError(f"{bib.path} has {len(same_tag)} fields {name}; say which, such as {name}/1")
    for found in same_tag:
        if found.name == f"{parts[1]}/{int(parts[2] or 1)}":
            return _subdivision(bib, found, int(parts[3])) if parts[3] else found
    if not same_tag and bib.fields and bib.record.tagged(parts[1]):
        raise LinkError(f"the site's rules do not let a {parts[1]} be linked")
    raise LinkError(
        f"{bib.path} has no linkable field {name}; it has {', '.join(found.name for found in bib.fields) or 'none'}"
    )


def _subdivision(bib: Bib, found: BibField, number: int) -> BibField:
    for part in bib.own_subdivisions(found):
        if part.part == number:
            return part
    raise LinkError(f"{found.name} of {bib.path} has no subdivision {number} beyond those that its own link covers")


def find_authority(linker: BibLinker, bib: Bib, name: str) -> BriefAuthority:
    """By its URI, its path or any of its numbers."""
    at_path = linker.authority_file.at("authorities/" + name.removeprefix("/").removeprefix("authorities/"))
    named = [at_path] if at_path else bib.matcher.numbers.named_by(("0", name))
    if len(named) > 1:
        paths = ", ".join(record.path for record in named)
        raise LinkError(f'"{name}" names {len(named)} authorities; give one of {paths}')
    if not named:
        raise LinkError(f'the site has no authority "{name}"; give its URI or its number')
    return named[0]
