import networkx as nx
import pytest
from internals import encode

from vobench import generate
from vobench.algorithms.reductions import CLOSURE_UP_TO, Reduction
from vobench.core.problems import CUTWIDTH


@pytest.mark.parametrize("n", [1, 7, CLOSURE_UP_TO, CLOSURE_UP_TO + 1])
def test_the_strong_components_come_in_topological_order(n):
    graphs = [generate("digraph", n, seed, p=min(1, 1.4 / n)) for seed in range(20)]
    for graph in [*graphs, nx.cycle_graph(n, nx.DiGraph), nx.path_graph(n, nx.DiGraph).reverse()]:
        encoded = encode(graph, "cutwidth")[0]
        reduction = Reduction(encoded, CUTWIDTH)
        components = list(nx.strongly_connected_components(graph))
        assert sorted(part.n for part in reduction.components) == sorted(len(c) for c in components if len(c) > 1)
        order = reduction.lift([range(part.n) for part in reduction.components])
        home = {v: i for i, component in enumerate(components) for v in component}
        assert all(home[u] == home[v] or order.index(u) < order.index(v) for u, v in graph.edges)
