"""Looking up headings and variants: whole, by their beginning, by their words, and in filing order."""

from collections.abc import Sequence

from madsrdf.site.catalogue.rows import Name, Suggestion
from madsrdf.site.catalogue.tables import authorities, names
from madsrdf.site.catalogue.tables.names import Scope
from madsrdf.site.read.view import View
from madsrdf.standards.headings import loose_key_of_text
from madsrdf.standards.naco import fold


class Names:
    """The names in some of a site's schemes, and of some types of heading; by default, all."""

    def __init__(self, view: View, schemes: Sequence[str] = (), types: Sequence[str] = ()) -> None:
        self.view = view
        self._database = view.database
        self._scope = Scope(list(schemes) or view.schemes(), list(types))

    def with_ids(self, ids: Sequence[int]) -> list[Name]:
        schemes, types = self._scope
        found = names.with_ids(self._database, ids)
        return [name for name in found if name.scheme in schemes and (not types or name.type in types)]

    def labelled(self, text: str) -> list[Name]:
        """The names that are this text, in any case."""
        label, schemes = text.casefold(), self._scope.schemes
        filed = names.filed_as(self._database, schemes, fold(text))
        if found := [name for name in filed if name.label.casefold() == label]:
            return found
        # A title files without its article, but its key has it.
        records = authorities.with_heading_or_variant(self._database, loose_key_of_text(text))
        keyed = names.of_records(self._database, records) if records else []
        return [name for name in keyed if name.label.casefold() == label and name.scheme in schemes]

    def ids_beginning(self, filing: str, limit: int) -> list[int]:
        return names.ids_beginning(self._database, self._scope, filing, limit)

    def count_beginning(self, filing: str, limit: int) -> int:
        return names.count_beginning(self._database, self._scope, filing, limit)

    def matching(self, expression: str, limit: int) -> list[Name]:
        return names.matching(self._database, self._scope, expression, limit)

    def page(self, place: tuple[str, str, int], size: int, backwards: bool = False) -> list[Name]:
        """The names of the first scheme after a place in its filing order, or those before it."""
        return names.page(self._database, self._scope.schemes[0], place, size, backwards)

    def suggestions(self, ids: list[int]) -> list[Suggestion]:
        return names.suggestions(self._database, ids)
