"""A snapshot as an rdflib graph."""

from typing import Any, NoReturn

import rdflib
from oxrdflib import OxigraphStore
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID, ModificationException

from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.planning import planned, searches_labels
from madsrdf.site.sparql.worker import open_store


class _ReadOnlyGraph(rdflib.Graph):
    """An rdflib graph that refuses every change, and whose queries can search labels."""

    site_base = site_directory = ""

    def query(self, query_object: Any, *arguments: Any, **options: Any) -> Any:
        if isinstance(query_object, str) and searches_labels(query_object):
            query_object = planned(query_object, self.site_base, self.site_directory)
        return super().query(query_object, *arguments, **options)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise ModificationException

    add = addN = remove = update = parse = _refuse


def read_only_graph(snapshot: str, base: str, directory: str) -> rdflib.Graph:
    graph = _ReadOnlyGraph(OxigraphStore(store=open_store(snapshot)), DATASET_DEFAULT_GRAPH_ID)
    graph.site_base, graph.site_directory = base, directory
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace, replace=True)
    return graph
