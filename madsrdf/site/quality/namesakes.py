"""Headings that are also another record's heading or variant, found in linear time however many share one."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice

from madsrdf.checks.rules import MOST_NAMED, Finding, Rule, finding, naming
from madsrdf.mads.model.authority_file import HEADING, VARIANT
from madsrdf.site.catalogue.rows import Name, NameRole
from madsrdf.site.catalogue.tables import authorities, descriptions, names
from madsrdf.site.catalogue.tables.authorities import Holder
from madsrdf.site.read.view import View
from madsrdf.standards.letters import with_own_letters
from madsrdf.standards.naco import fold

# A name may not be mistaken for a name of another kind. A topic and a genre may share their words.
_NAME_KINDS = ("00", "10", "11", "30", "51")

Spellings = tuple[tuple[str, str], ...]
"""Some names of a record, each as its language and label."""
Group = dict[tuple[str, str], dict[Spellings, list[Holder]]]
"""The records whose heading has one key: by scheme and exact form, and then by how they spell their headings."""


class Namesakes:
    """Compares a record's heading and variants with the headings of the rest of its scheme."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._group = lru_cache(maxsize=4096)(self._read_group)

    def findings(self, record: Holder) -> Iterator[Finding]:
        keys = sorted(descriptions.keys_of(self._view.database, record.record))
        own = names.of_records(self._view.database, [record.record])
        headings = _by_words(name for name in own if name.is_heading)
        variants = _by_words(name for name in own if name.role == NameRole.VARIANT)
        duplicates: set[str] = set()
        collisions: dict[tuple[str, int], None] = {}
        for key, role, exact in keys:
            kind = exact[:2]
            if role == VARIANT:
                forms = [other + exact[2:] for other in (_NAME_KINDS if kind in _NAME_KINDS else [kind])]
                found = self._others(record, key, forms, variants)
                collisions |= {(f"4{kind}", other.record): None for other in islice(found, MOST_NAMED)}
            elif role == HEADING and kind == record.tag[1:]:
                found = (other for other in self._others(record, key, [exact], headings) if other.tag[1:] == kind)
                duplicates.update(other.path.rpartition("/")[2] for other in islice(found, MOST_NAMED + 1))
        if duplicates:
            yield finding(record.tag, Rule.DUPLICATE_HEADING, **naming(sorted(duplicates)))
        for tag, other in collisions:
            named = self._view.record_with_id(other)
            yield finding(tag, Rule.VARIANT_IS_A_HEADING, identifier=named.identifier, heading=named.label)

    def _others(self, record: Holder, key: str, forms: list[str], own: dict[str, Spellings]) -> Iterator[Holder]:
        for exact in forms:
            for spellings, holders in self._group(key).get((record.scheme, exact), {}).items():
                # The likeliest first, for a record may have thousands of variants.
                likely = [own.get(fold(label), ()) for _, label in spellings]
                if any(_share_a_name(spellings, some) for some in chain(likely, own.values())):
                    yield from (holder for holder in holders if holder.record != record.record)

    def _read_group(self, key: str) -> Group:
        holders = [holder for holder in authorities.holders(self._view.database, key) if holder.role == HEADING]
        spellings: dict[int, list[tuple[str, str]]] = {holder.record: [] for holder in holders}
        for name in names.of_records(self._view.database, spellings):
            if name.is_heading:
                spellings[name.record].append((name.language, name.label))
        group: Group = {}
        for holder in holders:
            alike = group.setdefault((holder.scheme, holder.exact), {})
            alike.setdefault(tuple(spellings[holder.record]), []).append(holder)
        return group


def _by_words(own: Iterable[Name]) -> dict[str, Spellings]:
    found: dict[str, list[tuple[str, str]]] = {}
    for name in own:
        found.setdefault(fold(name.label), []).append((name.language, name.label))
    return {words: tuple(spellings) for words, spellings in found.items()}


def _share_a_name(some: Spellings, others: Spellings) -> bool:
    """For names that share a key: whether two are the same, in the same language and letters."""
    return any(
        len(set(with_own_letters(language or other_language, label, other_label))) == 1
        for language, label in some
        for other_language, other_label in others
        if "" in (language, other_language) or language == other_language
    )
