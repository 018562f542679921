"""The keys and names by which an authority is found, and those by which a bib's fields cite one."""

from madsrdf.linking.forms import as_filed, non_filing_in
from madsrdf.linking.numbers import number_keys
from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.authority_file import CANCELLED_NUMBER, FILING_FORM, HEADING, OTHER_NUMBER, OWN_NUMBER, VARIANT
from madsrdf.mads.model.collections import subdivision_form
from madsrdf.mads.model.identity import Identity
from madsrdf.mads.profile import Profile
from madsrdf.mads.system import System
from madsrdf.mapping.numbers import TREE_NUMBER_ROLE
from madsrdf.mapping.record import ADDITIONAL_HEADING
from madsrdf.marc.record import Record
from madsrdf.rdf.from_mads.context import Context
from madsrdf.rdf.from_mads.references import is_equivalent, tree_key
from madsrdf.site.catalogue.rows import AS_SUBDIVISION, NameRole
from madsrdf.site.catalogue.tables.descriptions import Key
from madsrdf.site.catalogue.tables.records import Entry
from madsrdf.site.search.words import search_words
from madsrdf.standards.headings import Heading, heading_keys, loose_key
from madsrdf.standards.languages import names_no_language

SearchName = tuple[str, str, str, NameRole, str]
"""A name's filing form, label, searchable words, role and language."""


def authority_keys(
    authority: Authority, identity: Identity, entry: Entry, systems: list[System], with_variants: bool
) -> tuple[Key, ...]:
    keys = [(key, OWN_NUMBER, "") for key in identity.own_numbers if key]
    for system in systems:
        if system.number:
            keys.append((system.key, OWN_NUMBER, ""))
    if number := authority.coded.get("number"):
        keys.append((number, OWN_NUMBER, ""))
    for element, facts in authority.each("classification"):
        if facts.get("role") == [TREE_NUMBER_ROLE]:
            keys.append((tree_key(entry.scheme, element.text or ""), OTHER_NUMBER, ""))
    for key in identity.other_numbers:
        keys.append((key, OTHER_NUMBER, ""))
    for key in identity.cancelled_numbers:
        keys.append((key, CANCELLED_NUMBER, ""))
    headings = [(HEADING, form.heading) for form in authority.headings]
    for form in authority.related:
        if form.marc_key.startswith("781"):
            headings.append((HEADING, form.heading))
    if with_variants:
        headings += [(VARIANT, form.heading) for form in authority.variants]
    heading, marc_key = authority.heading.heading, authority.heading.marc_key
    if marc_key[:3] == "130" and (filed := as_filed(heading.subfields, non_filing_in(marc_key))) != heading.subfields:
        headings.append((FILING_FORM, Heading(heading.kind, heading.indicators, filed)))
    for role, heading in headings:
        for key in heading_keys(heading, entry.language):
            keys.append((loose_key(key), role, heading.kind + key))
    return tuple(dict.fromkeys(keys))


def search_names(authority: Authority, described: Context) -> tuple[SearchName, ...]:
    """The heading comes first."""
    language, tags = described.language, {id(form): tag for tag, form in described.labels.items()}
    names: list[SearchName] = []
    equivalents = [form for form in authority.related if is_equivalent(form)]
    for forms, role in (
        (authority.headings + authority.variants, NameRole.VARIANT),
        (equivalents, NameRole.EQUIVALENT),
    ):
        for form in forms:
            tag = tags.get(id(form)) or form.stated_language
            words = search_words(form.filing_label, form.label)
            names.append(
                (*words, NameRole.HEADING if id(form) in tags else role, language if names_no_language(tag) else tag)
            )
    others = [term.text for term in authority.terms if term.name == ADDITIONAL_HEADING]
    names += [(*search_words(text, text), NameRole.EQUIVALENT, language) for text in others]
    return tuple(names[:AS_SUBDIVISION])


def subdivision_name(authority: Authority, language: str) -> tuple[str, SearchName] | None:
    """The type of heading and the name of a place's form as a geographic subdivision."""
    if not (form := subdivision_form(authority)):
        return None
    heading_type = "HierarchicalGeographic" if len(form.descriptors) > 1 else "Geographic"
    return heading_type, (*search_words(form.label, form.label), NameRole.SUBDIVISION, language)


def cited_by(bib: Record, system: System, profile: Profile) -> list[str]:
    codes = {"0", "1", system.convention.link_subfield}
    numbers = [one for field in bib.fields if field.tag >= "100" for one in field.subfields if one[0] in codes]
    return [key for number in numbers for key in number_keys(number, profile, system.convention)]
