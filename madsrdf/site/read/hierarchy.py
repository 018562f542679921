"""Walking broader and narrower terms."""

from collections import deque
from typing import NamedTuple

from madsrdf.site.catalogue.rows import Published
from madsrdf.site.catalogue.tables import references
from madsrdf.site.read.view import View
from madsrdf.standards.naco import fold

NARROWER_IN_A_TREE = 25

_MAX_DEPTH = 20
_MOST_ABOVE = 60


class Branch(NamedTuple):
    """A term in a list of the hierarchy, and whether there are more beneath it."""

    record: Published
    has_narrower: bool


class Node(NamedTuple):
    """A term in the tree around a concept."""

    record: Published
    children: list["Node"]
    is_repeat: bool = False
    """Whether what is beneath it is shown at an earlier place."""
    closes_cycle: bool = False
    has_more_above: bool = False
    more_beneath: int = 0
    """For the concept, how many narrower terms are left out."""
    has_narrower: bool = False
    """For the concept's narrower terms."""


def tree_of(view: View, concept: Published) -> list[Node]:
    """From the top terms down to the concept by every path, and on to its narrower terms. No term is unfolded twice."""
    terms, beneath, cut = _terms_above(view, concept)
    shown = narrower(view, concept, NARROWER_IN_A_TREE, 0)
    if len(terms) == 1 and not shown:
        return []
    has_broader = {below for narrower_ids in beneath.values() for below in narrower_ids}
    unfolded: set[int] = set()

    def node(term: int, path: frozenset[int]) -> Node:
        if term in path or term in unfolded:
            is_repeat = term not in path and (term != concept.id or bool(shown))
            return Node(terms[term], [], is_repeat, closes_cycle=term in path)
        unfolded.add(term)
        if term != concept.id:
            children = [node(below, path | {term}) for below in _in_order(beneath[term], terms)]
            return Node(terms[term], children, has_more_above=term in cut)
        children = [Node(one, [], closes_cycle=one.id in terms, has_narrower=has_more) for one, has_more in shown]
        total = len(references.ids_related_as(view.database, references.NARROWER, term))
        return Node(concept, children, has_more_above=term in cut, more_beneath=total - len(shown))

    roots = [node(top, frozenset()) for top in _in_order(terms.keys() - has_broader, terms)]
    # A cycle may have no top term above it. It is entered at the term that is farthest from the concept.
    return roots + [node(term, frozenset()) for term in reversed(terms) if term not in unfolded]


def _terms_above(view: View, concept: Published) -> tuple[dict[int, Published], dict[int, set[int]], set[int]]:
    """The nearest first; which of them are beneath each; and those with broader terms that are left out."""
    terms, waiting = {concept.id: concept}, deque([(concept.id, 0)])
    beneath: dict[int, set[int]] = {}
    cut: set[int] = set()
    while waiting:
        term, depth = waiting.popleft()
        broader = references.terms_related_as(view.database, references.BROADER, term, _MOST_ABOVE + 1, 0)
        for above in view.in_language(broader):
            if above.id not in terms:
                if len(terms) > _MOST_ABOVE or depth == _MAX_DEPTH:
                    cut.add(term)
                    continue
                terms[above.id] = above
                waiting.append((above.id, depth + 1))
            beneath.setdefault(above.id, set()).add(term)
    return terms, beneath, cut


def _in_order(ids: set[int], terms: dict[int, Published]) -> list[int]:
    return sorted(ids, key=lambda term: (fold(terms[term].label), terms[term].path))


def narrower(view: View, record: Published, limit: int, offset: int) -> list[Branch]:
    terms = references.terms_related_as(view.database, references.NARROWER, record.id, limit, offset)
    with_narrower = references.with_narrower_terms(view.database, [term.id for term in terms])
    return [Branch(term, term.id in with_narrower) for term in view.in_language(terms)]


def top_terms(view: View, scheme: str, limit: int, offset: int) -> list[Branch]:
    return [Branch(term, True) for term in view.in_language(references.top_terms(view.database, scheme, limit, offset))]


def broader_paths(view: View, record: Published, most: int = 3) -> list[list[Published]]:
    """Some paths from a top term down to the record's broader terms. A cycle ends where it closes."""
    paths: list[list[Published]] = []
    waiting = [[record]]
    while waiting and len(paths) < most:
        path = waiting.pop()
        broader_terms = references.terms_related_as(view.database, references.BROADER, path[0].id, most, 0)
        above = [term for term in view.in_language(broader_terms) if term not in path]
        if above and len(path) < _MAX_DEPTH:
            waiting += [[broader, *path] for broader in reversed(above)]
        elif len(path) > 1:
            paths.append(path[:-1])
    return paths
