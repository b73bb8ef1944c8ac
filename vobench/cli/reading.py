"""The arguments that say how to read a graph file."""

from argparse import ArgumentParser, Namespace

import networkx as nx

from vobench.core.problems import for_problem
from vobench.instances.reading.formats import FORMATS
from vobench.instances.reading.read import how_read, read_graph


def add_arguments(parser: ArgumentParser) -> None:
    reading = parser.add_argument_group("reading (by default, told from the file)")
    reading.add_argument("--format", metavar="F", help=", ".join(FORMATS))
    direction = reading.add_mutually_exclusive_group()
    direction.add_argument("--directed", action="store_true", default=None)
    direction.add_argument("--undirected", action="store_false", default=None, dest="directed")
    reading.add_argument("--unweighted", action="store_false", dest="weighted", help="ignore the numbers on the arcs")
    reading.add_argument("--encoding", help="such as cp1252")
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    reading.add_argument("--columns", metavar="A,B[,W]", help="source, target and weight, by name or number from 1")


def read(options: Namespace) -> tuple[nx.Graph, str]:
    """The graph as the problem takes it, and what the file was taken for."""
    how = {
        name: getattr(options, name) for name in ("format", "directed", "weighted", "encoding", "decimal", "columns")
    }
    graph = read_graph(options.file, **how)
    posed = for_problem(graph, options.problem)
    return posed, how_read(graph, posed)


def summary(options: Namespace, graph: nx.Graph, description: str) -> str:
    edges = "arcs" if graph.is_directed() else "edges"
    return f"{options.file} ({description}): {len(graph):,} vertices, {graph.number_of_edges():,} {edges}"
