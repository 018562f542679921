"""A snapshot as an rdflib graph."""

from typing import Any, NoReturn

import rdflib
from oxrdflib import OxigraphStore
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID, ModificationException

from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.worker import open_store


class _ReadOnlyGraph(rdflib.Graph):
    """An rdflib graph that refuses every change."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise ModificationException

    add = addN = remove = update = parse = _refuse


def read_only_graph(snapshot: str) -> rdflib.Graph:
    graph = _ReadOnlyGraph(OxigraphStore(store=open_store(snapshot)), DATASET_DEFAULT_GRAPH_ID)
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace, replace=True)
    return graph
