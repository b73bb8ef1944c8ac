"""igraph's feedback arc set: its integer program, or its Eades-Lin-Smyth. Converting the graph is not timed."""

from vobench.core.errors import NotApplicable
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.runtime import clock


def order(graph: Graph, problem: Problem, threads: int, method: str) -> Solution:
    with clock.paused():
        theirs = clock.load("igraph").Graph(graph.n, [arc[:2] for arc in graph.arcs()], directed=True)
        weights = None if (graph.weights == 1).all() else graph.weights.astype(float).tolist()
    backward = theirs.feedback_arc_set(weights, method) if graph.m else []
    with clock.paused():
        theirs.delete_edges(backward)
        return Solution(theirs.topological_sorting())


def check(graph: Graph, problem: Problem) -> None:
    if graph.total >= 2**53:
        raise NotApplicable("igraph works in floats, which cannot hold these weights exactly.")
