"""What every part of the mapping from MADS to RDF works with."""

from functools import lru_cache

from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.collections import collections_of
from madsrdf.mads.model.forms import Facts, Form
from madsrdf.mads.model.identity import Identity
from madsrdf.mads.profile import Profile
from madsrdf.mapping.qualifiers import INDICATORS, QUALIFIERS, Value
from madsrdf.mapping.record import MERGED
from madsrdf.rdf.description import CitedHeading, Description
from madsrdf.rdf.terms import EDTF, INTEGER, literal, typed
from madsrdf.standards.dates import read_date
from madsrdf.standards.headings import Heading, heading_keys
from madsrdf.standards.iris import checked_iri
from madsrdf.standards.languages import language_tag
from madsrdf.standards.schemes import Scheme

# Facts that steer the mapping and say nothing themselves.
STEERING = frozenset({"assigner", "display", "filing", "form", "link", "relation", "role", "successor"})
_FACT_RDF = {row.name: (row.properties[0], row.value) for row in QUALIFIERS}
_FACT_RDF |= {row.name: (row.properties[0], Value.URI_OR_TEXT) for row in INDICATORS}
_FACT_RDF["description"] = ("dcterms:description", Value.URI_OR_TEXT)


class Context:
    """The record being described, the site's settings, the description so far, and what a site must know of it."""

    def __init__(self, authority: Authority, identity: Identity, scheme: Scheme, profile: Profile) -> None:
        self.authority, self.identity, self.scheme, self.profile = authority, identity, scheme, profile
        self.language = authority.stated_language or language_tag(authority.coded.get("language") or profile.language)
        """The record's, whether it states one or has its convention's or the site's."""
        self.is_of_one_language = bool(authority.scheme_language) or MERGED in authority.coded
        """Whether all its headings but the names of people are in its language, as those of `yso/fin` are."""
        self.numbers = profile.numbers_without_bare_lccns if identity.has_other_010 else profile.numbers
        self.home_schemes = with_companion(scheme)
        """Where a heading that the record cites is looked for, in order of preference."""
        if identity.claimed_code:
            self.home_schemes += with_companion(profile.schemes.for_code(identity.claimed_code))
        self.collections = collections_of(authority)
        self.description = Description()
        self.heading_type = ""
        self.has_thing = False
        self.labels: dict[str, Form] = {}
        """The heading and its parallel headings, by their tags."""
        self.further_headings: list[Form] = []
        """Those that must be variants, since a language has one label."""
        self.mentioned_schemes: set[str] = set()
        """The site's own schemes whose URIs the triples use, so that these URIs resolve."""

    def scheme_term(self, code: str) -> str:
        if ":" in code and (uri := checked_iri(code)):
            return f"<{uri}>"
        scheme = self.profile.schemes.for_code(code)
        if scheme.uri.startswith(self.profile.base):
            self.mentioned_schemes.add(scheme.name)
        return f"<{scheme.uri}>"

    def schemes_for(self, code: str | None) -> list[str]:
        """Where to look for a heading that is cited under this code, or under none."""
        return with_companion(self.profile.schemes.for_code(code)) if code else self.home_schemes

    def cited(self, schemes: list[str], kinds: str, heading: Heading) -> list[CitedHeading]:
        keys = heading_keys(heading, self.language)
        return [CitedHeading(scheme, kinds, key) for scheme in schemes for key in keys]

    def outside_uri(self, numbers: list[str]) -> str | None:
        return next(filter(None, map(self.numbers.outside_uri, numbers)), None) if numbers else None

    def keys(self, numbers: list[str]) -> list[str]:
        return [key for number in numbers for key in self.numbers.keys(number)] if numbers else []

    def add_facts(self, node: str, facts: Facts) -> None:
        """Periods, sources, vocabularies and whatever else qualifies a statement."""
        add = self.description.add
        for name, texts in facts.items():
            if name in STEERING:
                continue
            predicate, value = _FACT_RDF.get(name) or (own_term(name), Value.URI_OR_TEXT)
            for text in texts:
                if value is Value.URI_OR_TEXT:
                    add(node, predicate, uri_or_text(text))
                elif value is Value.DATE:
                    add_date(self.description, node, predicate, name, text)
                elif value is Value.SCHEME:
                    add(node, predicate, self.scheme_term(text))
                else:
                    source = self.description.node("madsrdf:Source")
                    add(node, predicate, source)
                    add(
                        source,
                        "madsrdf:citationSource",
                        uri_or_text(text) if value is Value.CITED_URI else literal(text),
                    )

    def add_statement(self, subject: str, predicate: str, value: str, facts: Facts) -> str:
        """A node that qualifies one triple, so that the triple itself stays simple to query."""
        node = self.description.node()
        self.description.add(subject, "mx:statement", node)
        self.description.add(node, "rdf:predicate", predicate)
        self.description.add(node, "rdf:object", value)
        self.add_facts(node, facts)
        return node


def with_companion(scheme: Scheme) -> list[str]:
    return [scheme.name, scheme.companion] if scheme.companion else [scheme.name]


def own_term(name: str) -> str:
    return f"mx:{name}" if name.isascii() and name.isalnum() else "mx:other"


def uri_or_text(text: str) -> str:
    uri = checked_iri(text) if ":" in text else None
    return f"<{uri}>" if uri else literal(text)


def add_date(description: Description, subject: str, predicate: str, event: str, text: str) -> str:
    """Adds the date, and the earliest and latest year of the event. Returns the date's term."""
    term, years = _date_terms(event, text)
    description.add(subject, predicate, term)
    for year_predicate, year in years:
        description.add(subject, year_predicate, year)
    return term


@lru_cache(maxsize=10_000)
def _date_terms(event: str, text: str) -> tuple[str, list[tuple[str, str]]]:
    date = read_date(text)
    if date is None:
        return literal(text), []
    ends = (("Earliest", date.earliest), ("Latest", date.latest))
    years = [(f"mx:{event}Year{end}", typed(year, INTEGER)) for end, year in ends if year is not None]
    return f'"{date.edtf}"^^{EDTF}', years
