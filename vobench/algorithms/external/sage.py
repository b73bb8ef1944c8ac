"""Sage's exact cutwidth and vertex separation, by their default methods. Converting the graph is not timed."""

from vobench.algorithms.reductions import Reduction
from vobench.core.errors import NotApplicable
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.runtime import clock

MOST_FOR_CUTWIDTH = 31  # vertices in a component
_HOME = "sage.graphs.graph_decompositions"


def order(graph: Graph, problem: Problem, threads: int) -> Solution:
    if not graph.m:
        return Solution(list(range(graph.n)))
    with clock.paused():
        sage = clock.load("sage.all__sagemath_graphs")
        name = "cutwidth" if problem.counts_cuts else "vertex_separation"
        arcs = [(u, v) for u, v, _ in graph.arcs() if graph.directed or u < v]
        theirs = (sage.DiGraph if graph.directed else sage.Graph)([range(graph.n), arcs], format="vertices_and_edges")
        solver = getattr(clock.load(f"{_HOME}.{name}"), name)
    return Solution([int(v) for v in reversed(solver(theirs)[1])])  # Sage counts the boundary on the other side


def check(graph: Graph, problem: Problem) -> None:
    if not problem.counts_cuts:
        return
    if graph.directed or (graph.weights != 1).any():
        raise NotApplicable("Sage's cutwidth takes only undirected graphs without weights.")
    if any(component.n > MOST_FOR_CUTWIDTH for component in Reduction(graph, problem).components):
        raise NotApplicable(f"Sage's cutwidth takes components of at most {MOST_FOR_CUTWIDTH} vertices.")
