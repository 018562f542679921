"""The keys by which an authority is found, and those by which a bib's fields cite one."""

from madsrdf.linking.forms import as_filed, non_filing_in
from madsrdf.linking.numbers import number_keys
from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.authority_file import CANCELLED_NUMBER, FILING_FORM, HEADING, OTHER_NUMBER, OWN_NUMBER, VARIANT
from madsrdf.mads.model.identity import Identity
from madsrdf.mads.profile import Profile
from madsrdf.mads.system import System
from madsrdf.marc.record import Record
from madsrdf.site.catalogue.tables.descriptions import Key
from madsrdf.standards.headings import Heading, loose_key


def authority_keys(authority: Authority, identity: Identity, system: System, with_variants: bool) -> tuple[Key, ...]:
    keys = [(key, OWN_NUMBER, "") for key in (*identity.own_numbers, system.key) if key]
    keys += [(key, OTHER_NUMBER, "") for key in identity.other_numbers]
    keys += [(key, CANCELLED_NUMBER, "") for key in identity.cancelled_numbers]
    subdivision_forms = [form for form in authority.related if form.marc_key.startswith("781")]
    headings = [(HEADING, form.heading) for form in authority.headings + subdivision_forms]
    headings += [(VARIANT, form.heading) for form in authority.variants if with_variants]
    heading, marc_key = authority.heading.heading, authority.heading.marc_key
    if marc_key[:3] == "130" and (filed := as_filed(heading.subfields, non_filing_in(marc_key))) != heading.subfields:
        headings.append((FILING_FORM, Heading(heading.kind, heading.indicators, filed)))
    keys += [(loose_key(key), role, heading.kind + key) for role, heading in headings if (key := heading.key)]
    return tuple(dict.fromkeys(keys))


def cited_by(bib: Record, system: System, profile: Profile) -> list[str]:
    codes = {"0", "1", system.convention.link_subfield}
    numbers = [one for field in bib.fields if field.tag >= "100" for one in field.subfields if one[0] in codes]
    return [key for number in numbers for key in number_keys(number, profile, system.convention)]
