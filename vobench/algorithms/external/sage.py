"""Sage's exact cutwidth and vertex separation, by their default methods. Converting the graph is not timed."""

from vobench.algorithms.reductions import Reduction
from vobench.core.errors import NotApplicable
from vobench.core.graph import Graph
from vobench.core.solutions import Answer
from vobench.runtime import clock

MOST_FOR_CUTWIDTH = 31  # vertices in a component
_HOME = "sage.graphs.graph_decompositions"


def order(graph: Graph, problem: str, threads: int) -> Answer:
    if not len(graph.tails):
        return Answer(list(range(graph.n)))
    with clock.paused():
        sage, name = (
            clock.load("sage.all__sagemath_graphs"),
            "cutwidth" if problem == "cutwidth" else "vertex_separation",
        )
        arcs = [(u, v) for u, v, _ in graph.arcs() if graph.directed or u < v]
        theirs = (sage.DiGraph if graph.directed else sage.Graph)([range(graph.n), arcs], format="vertices_and_edges")
        solver = getattr(clock.load(f"{_HOME}.{name}"), name)
    return Answer([int(v) for v in reversed(solver(theirs)[1])])  # Sage counts the boundary on the other side


def check(graph: Graph, problem: str) -> None:
    if problem != "cutwidth":
        return
    if graph.directed or (graph.weights != 1).any():
        raise NotApplicable("Sage's cutwidth takes only undirected graphs without weights.")
    if any(piece.n > MOST_FOR_CUTWIDTH for piece in Reduction(graph, problem).pieces):
        raise NotApplicable(f"Sage's cutwidth takes components of at most {MOST_FOR_CUTWIDTH} vertices.")
