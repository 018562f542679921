"""Looking up headings and variants: whole, by their beginning, by their words, and in filing order."""

from collections.abc import Container, Iterator, Sequence
from copy import copy
from typing import Any

from madsrdf.site.catalogue.rows import AS_SUBDIVISION, MAX_NAMES, Name, Suggestion
from madsrdf.site.catalogue.tables import authorities, collections, hits, name_words, names
from madsrdf.site.catalogue.tables.hits import Fits, Groups, Wording
from madsrdf.site.catalogue.tables.names import Scope
from madsrdf.site.read.subdivisions import place_at
from madsrdf.site.read.view import View
from madsrdf.site.search.scoring import BARE_FORMS
from madsrdf.standards.headings import loose_key_of_text
from madsrdf.standards.iris import SUBDIVISION_SUFFIX
from madsrdf.standards.naco import fold

DEPRECATED = collections.DEPRECATED

# A tie over two letters is one character between them, or a half after each. So is a double tilde.
_TIES = {0xFE20: "\u0361", 0xFE21: None, 0xFE22: "\u0360", 0xFE23: None}


class Names:
    """The names in some of a site's schemes, and of some types of heading; by default, all."""

    def __init__(self, view: View, schemes: Sequence[str] = (), types: Sequence[str] = ()) -> None:
        self.view = view
        self._database = view.database
        self._scope = Scope(list(schemes) or view.schemes(), list(types))

    def _within(self, **changes: Any) -> "Names":
        other = copy(self)
        other._scope = self._scope._replace(**changes)
        return other

    @property
    def has_schemes(self) -> bool:
        return bool(self._scope.schemes)

    @property
    def identity(self) -> str:
        """The same for any two that give the same answers."""
        return repr((self.view.generation, self.view.languages, self._scope))

    def in_schemes(self, schemes: Container[str]) -> "Names":
        return self._within(schemes=[scheme for scheme in self._scope.schemes if scheme in schemes])

    def of_types(self, types: Sequence[str]) -> "Names":
        kept = [name for name in types if not self._scope.types or name in self._scope.types]
        return self._within(types=kept) if kept else self.in_schemes(())

    def live(self, is_live: bool) -> "Names":
        return self._within(is_live=is_live) if self._scope.is_live in (None, is_live) else self.in_schemes(())

    def in_collection(self, name: str) -> "Names":
        return self._within(collections=list(dict.fromkeys([*self._scope.collections, name])))

    def outside(self, collection: str) -> "Names":
        return self._within(excluded=list(dict.fromkeys([*self._scope.excluded, collection])))

    def with_subdivision_forms(self) -> "Names":
        return self._within(with_subdivision_forms=True)

    def unshadowed(self, found: list[Name]) -> list[Name]:
        """Less the forms as a subdivision whose URI is that of another record."""
        return [name for name in found if not (name.is_subdivision_form and self._is_shadowed(name.record))]

    def _is_shadowed(self, record: int) -> bool:
        return self.view.record(self.view.record_with_id(record).path + SUBDIVISION_SUFFIX) is not None

    def with_token(self, token: str) -> list[Name]:
        """The heading of each record whose URI ends in this, or a place's form as a subdivision."""
        ids = []
        for scheme in self._scope.schemes:
            path = f"authorities/{scheme}/{token}"
            if record := self.view.record(path):
                ids.append(record.id * MAX_NAMES)
            elif place := place_at(self.view, path):
                ids.append(place.id * MAX_NAMES + AS_SUBDIVISION)
        return self.with_subdivision_forms().with_ids(ids)

    def with_ids(self, ids: Sequence[int]) -> list[Name]:
        return self._admitted(names.with_ids(self._database, ids))

    def _admitted(self, found: list[Name]) -> list[Name]:
        return self.unshadowed([name for name in found if self._scope.admits(name)])

    def labelled(self, text: str) -> list[Name]:
        """The names that are this text, in any case, with or without a final stop, and with either tie."""
        label = _as_compared(text)
        filed = self._admitted(names.filed_as(self._database, self._scope.filed_in, fold(text)))
        if found := [name for name in filed if _as_compared(name.label) == label]:
            return found
        # A title files without its article, but its key has it.
        records = authorities.with_heading_or_variant(self._database, loose_key_of_text(text))
        keyed = names.of_records(self._database, records) if records else []
        return [name for name in self._admitted(keyed) if _as_compared(name.label) == label]

    def ids_beginning(self, filing: str, limit: int) -> list[int]:
        return names.ids_beginning(self._database, self._scope, filing, limit)

    def count_beginning(self, filing: str, limit: int) -> int:
        return names.count_beginning(self._database, self._scope, filing, limit)

    def matching(self, expression: str, limit: int) -> list[Name]:
        return self.unshadowed(names.matching(self._database, self._scope, expression, limit))

    def words_matching(self, expression: str, limit: int) -> dict[int, str]:
        return name_words.matching(self._database, self._scope, expression, limit)

    def words_beginning(self, filing: str, limit: int) -> dict[int, str]:
        return name_words.of_names(self._database, self.ids_beginning(filing, limit))

    def groups_with_words(self, expression: str, query: Wording, fits: Fits | None) -> Groups:
        return self._unshadowed_groups(
            hits.with_words(self._database, self._scope, expression, query, BARE_FORMS, fits)
        )

    def groups_beginning(self, query: Wording, fits: Fits | None) -> Groups:
        return self._unshadowed_groups(hits.beginning(self._database, self._scope, query, fits))

    def ids_with_uris(self, fits: Fits | None) -> list[int]:
        return self._unshadowed_ids(hits.with_uris(self._database, self._scope, fits))

    def _unshadowed_groups(self, groups: Groups) -> Groups:
        return [(likeness, self._unshadowed_ids(ids)) for likeness, ids in groups]

    def _unshadowed_ids(self, ids: list[int]) -> list[int]:
        if not self._scope.with_subdivision_forms:
            return ids
        return [name for name in ids if name % MAX_NAMES != AS_SUBDIVISION or not self._is_shadowed(name // MAX_NAMES)]

    def in_filing_order(self, ids: Sequence[int]) -> Iterator[Name]:
        """For ids that were found in this scope."""
        return names.in_filing_order(self._database, ids)

    def page(self, place: tuple[str, str, int], size: int, backwards: bool = False) -> list[Name]:
        """The names of the first scheme after a place in its filing order, or those before it."""
        return names.page(self._database, self._scope.schemes[0], place, size, backwards)

    def suggestions(self, ids: list[int]) -> list[Suggestion]:
        found = names.suggestions(self._database, ids)
        if self._scope.with_subdivision_forms:
            found = [one for one in found if not (one.is_subdivision_form and self._is_shadowed(one.name // MAX_NAMES))]
        return [one.in_language(self.view.languages) for one in found] if self.view.languages else found


def collections_in(codes: str) -> list[str]:
    """The names of the collections that a name or a suggestion is in."""
    return [name for name in collections.names_in(codes) if name != DEPRECATED]


def _as_compared(label: str) -> str:
    return (label.casefold() if label.isascii() else label.casefold().translate(_TIES)).removesuffix(".")
