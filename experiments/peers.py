"""igraph and Sage as functions from a networkx graph to (optimum, seconds). Converting the graph is not timed."""

import time
from collections.abc import Callable
from typing import Any

import igraph
import networkx as nx
import sage.all__sagemath_graphs as sage
from sage.graphs.graph_decompositions.cutwidth import cutwidth
from sage.graphs.graph_decompositions.vertex_separation import vertex_separation


def igraph_fas(graph: nx.DiGraph) -> tuple[int, float]:
    theirs = igraph.Graph(len(graph), list(graph.edges), directed=True)
    return _timed(lambda: len(theirs.feedback_arc_set(method="ip")))


def sage_cutwidth(graph: nx.Graph) -> tuple[int, float]:
    theirs = sage.Graph([list(graph), list(graph.edges)], format="vertices_and_edges")
    return _timed(lambda: cutwidth(theirs)[0])


def sage_pathwidth(graph: nx.DiGraph) -> tuple[int, float]:
    theirs = sage.DiGraph([list(graph), list(graph.edges)], format="vertices_and_edges")
    return _timed(lambda: vertex_separation(theirs)[0])


def _timed(function: Callable[[], Any]) -> tuple[int, float]:
    start = time.perf_counter()
    return int(function()), time.perf_counter() - start
