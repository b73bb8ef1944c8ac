"""Strong components. Laid out in topological order, no arc between two of them points backward in any objective."""

from dataclasses import replace

import networkx as nx
import numpy as np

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
    digraph = nx.DiGraph()
    digraph.add_nodes_from(range(graph.n))
    digraph.add_edges_from(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    components = list(nx.strongly_connected_components(digraph))
    if len(components) > 1:
        components = [components[i] for i in nx.topological_sort(nx.condensation(digraph, components))]
    return [sorted(component) for component in components]
