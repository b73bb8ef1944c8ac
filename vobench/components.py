"""Strong components. Laid out in topological order, no arc between two of them points backward in any objective."""

from dataclasses import replace

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from vobench.graph import Graph


def split(graph: Graph) -> list[tuple[list[int], Graph | None]]:
    """Each component's vertices and subgraph (None for a lone vertex), in topological order."""
    components = _strong_components(graph)
    if len(components) == 1 < graph.n:
        return [(components[0], graph)]
    home, name = np.empty(graph.n, np.int64), np.empty(graph.n, np.int64)
    for i, vertices in enumerate(components):
        home[vertices], name[vertices] = i, range(len(vertices))
    start, arcs = graph.grouped_by(np.where(home[graph.tails] == home[graph.heads], home[graph.tails], -1))

    def subgraph(i: int) -> Graph:
        inner = arcs[start[i] : start[i + 1]]
        tails, heads = name[graph.tails[inner]], name[graph.heads[inner]]
        return replace(graph, n=len(components[i]), tails=tails, heads=heads, weights=graph.weights[inner])

    return [(vertices, subgraph(i) if len(vertices) > 1 else None) for i, vertices in enumerate(components)]


def _strong_components(graph: Graph) -> list[list[int]]:
    start, arcs = graph.grouped_by(graph.tails)
    adjacency = csr_array((np.ones(len(arcs)), graph.heads[arcs], start), (graph.n, graph.n))
    count, home = connected_components(adjacency, connection="strong")
    components: list[list[int]] = [[] for _ in range(count)]
    for v, i in enumerate(home.tolist()):
        components[i].append(v)
    if count == 1:
        return components
    # scipy does not promise any order of its labels.
    ends = np.column_stack((home[graph.tails], home[graph.heads]))
    condensed = nx.empty_graph(count, nx.DiGraph)
    condensed.add_edges_from(ends[ends[:, 0] != ends[:, 1]].tolist())
    return [components[i] for i in nx.topological_sort(condensed)]
