"""Graphs with an ordering that a person writes in one line. Each lists its vertices in that natural ordering.

The starts of `anytime` were developed on DEVELOPMENT. HELD_OUT is for reporting: whoever tunes on it must say so.
"""

import itertools
from collections.abc import Callable, Iterable

import networkx as nx
import numpy as np


def in_order(graph: nx.Graph, vertices: Iterable) -> nx.Graph:
    ordered = nx.Graph()
    ordered.add_nodes_from(vertices)
    ordered.add_edges_from(graph.edges)
    return ordered


def shuffled(graph: nx.Graph, seed: int = 0) -> nx.Graph:
    """Neither the labels, nor the order of the vertices, nor that of the edges tells of the natural ordering."""
    rng = np.random.default_rng(seed)
    label = dict(zip(graph, rng.permutation(len(graph)).tolist(), strict=True))
    edges = [(label[u], label[v], data) for u, v, data in graph.edges(data=True)]
    result = nx.empty_graph(len(graph), type(graph))
    result.add_edges_from(edges[i] for i in rng.permutation(len(edges)))
    return result


def product(*factors: nx.Graph, multiply: Callable = nx.cartesian_product) -> nx.Graph:
    """In lexicographic order."""
    graph = factors[0]
    for factor in factors[1:]:
        graph = in_order(multiply(graph, factor), itertools.product(graph, factor))
    return graph


def torus(*sides: int) -> nx.Graph:
    return product(*map(nx.cycle_graph, sides))


def wrapped(rows: int, columns: int, steps: list[tuple[int, int]], twist: Callable[[int], int]) -> nx.Graph:
    """A lattice whose last row is joined to the first, with the columns renamed by `twist`."""
    graph = nx.empty_graph(itertools.product(range(rows), range(columns)))
    for (row, column), (down, right) in itertools.product(list(graph), steps):
        target = twist(column + right) if row + down >= rows else column + right
        graph.add_edge((row, column), ((row + down) % rows, target % columns))
    return graph


def honeycomb_torus(rows: int, columns: int) -> nx.Graph:
    graph = wrapped(rows, columns, [(0, 1)], int)
    graph.add_edges_from(((row, column), ((row + 1) % rows, column)) for row, column in graph if (row + column) % 2)
    return graph


def intervals(lengths: np.ndarray, span: float, circular: bool = False, kept: float = 1) -> nx.Graph:
    """By left end. Each overlap is an edge with the chance `kept`."""
    rng = np.random.default_rng(1)
    left = np.sort(rng.uniform(0, span, len(lengths)))
    ahead = left[None] - left[:, None]
    if circular:
        ahead %= span
    overlap = (ahead > 0) & (ahead <= lengths[:, None])
    return nx.from_numpy_array(overlap & (rng.random(overlap.shape) < kept), edge_attr=None)


def pareto(n: int, shape: float) -> np.ndarray:
    return 1 + np.random.default_rng(2).pareto(shape, n)


def permutation_graph(n: int, spread: float) -> nx.Graph:
    """The inversions of a permutation that moves most places a little."""
    moved = np.arange(n) + spread * np.random.default_rng(3).standard_t(3, n)
    return nx.from_numpy_array(np.triu(moved[:, None] > moved[None]), edge_attr=None)


def strip(n: int, length: float, radius: float) -> nx.Graph:
    """Near points of a long rectangle, from left to right."""
    rng = np.random.default_rng(4)
    points = np.column_stack((np.sort(rng.uniform(0, length, n)), rng.random(n)))
    return nx.random_geometric_graph(n, radius, pos=dict(enumerate(points)))


def by_heavy_paths(tree: nx.Graph) -> nx.Graph:
    """Depth first, with the largest subtree last."""
    root = next(iter(tree))
    rooted = nx.bfs_tree(tree, root)
    size: dict = {}
    for v in reversed(list(rooted)):
        size[v] = 1 + sum(size[child] for child in rooted[v])
    order = nx.dfs_preorder_nodes(rooted, root, sort_neighbors=lambda children: sorted(children, key=size.__getitem__))
    return in_order(tree, order)


def random_tree(n: int) -> nx.Graph:
    return by_heavy_paths(nx.from_prufer_sequence(np.random.default_rng(5).integers(n, size=n - 2).tolist()))


def cube_connected_cycles(dimension: int) -> nx.Graph:
    graph = product(nx.empty_graph(2**dimension), nx.cycle_graph(dimension))
    graph.add_edges_from(((corner, bit), (corner ^ 1 << bit, bit)) for corner, bit in list(graph))
    return graph


SQUARE = [(0, 1), (1, 0)]

DEVELOPMENT: dict[str, Callable[[], nx.Graph]] = {
    "torus, 40 × 40": lambda: torus(40, 40),
    "torus, 12 × 12 × 12": lambda: torus(12, 12, 12),
    "triangular torus, 44 × 40": lambda: wrapped(44, 40, [*SQUARE, (1, 1)], int),
    "hypercube, 10 dimensions": lambda: product(*[nx.path_graph(2)] * 10),
    "cycle × random cubic graph": lambda: product(nx.cycle_graph(24), nx.random_regular_graph(3, 60, seed=1)),
    "tree × path": lambda: product(random_tree(250), nx.path_graph(8)),
    "circulant, jumps 1, 9, 31": lambda: nx.circulant_graph(1800, [1, 9, 31]),
    "intervals, Pareto lengths": lambda: intervals(pareto(1500, 1.5), 500),
    "the same, 70% of the edges": lambda: intervals(pareto(1500, 1.5), 300, kept=0.7),
    "circular arcs": lambda: intervals(pareto(1500, 1.8), 300, circular=True),
    "random tree": lambda: random_tree(2000),
    "complete binary tree": lambda: by_heavy_paths(nx.balanced_tree(2, 9)),
}

HELD_OUT: dict[str, Callable[[], nx.Graph]] = {
    "Klein bottle, 42 × 42": lambda: wrapped(42, 42, SQUARE, lambda column: -column),
    "honeycomb torus, 40 × 48": lambda: honeycomb_torus(40, 48),
    "king's torus, 36 × 36": lambda: product(nx.cycle_graph(36), nx.cycle_graph(36), multiply=nx.strong_product),
    "torus, 6 × 6 × 6 × 6": lambda: torus(6, 6, 6, 6),
    "three cliques, 10 × 10 × 10": lambda: product(*[nx.complete_graph(10)] * 3),
    "path × cycle × Petersen": lambda: product(nx.path_graph(10), nx.cycle_graph(19), nx.petersen_graph()),
    "cube-connected cycles": lambda: cube_connected_cycles(7),
    "circulant, jumps 1, 2, 4, 8, 16, 32": lambda: nx.circulant_graph(2000, [1, 2, 4, 8, 16, 32]),
    "permutation graph": lambda: permutation_graph(1800, 6),
    "points in a strip": lambda: strip(2000, 20, 0.2),
    "preferential tree": lambda: by_heavy_paths(nx.barabasi_albert_graph(2000, 1, seed=1)),
    "tree of cliques": lambda: product(random_tree(500), nx.complete_graph(4), multiply=nx.strong_product),
}
