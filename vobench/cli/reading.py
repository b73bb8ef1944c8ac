"""The arguments that say how to read a graph file."""

import warnings
from argparse import ArgumentParser, Namespace

from vobench.core.labelled import UNSTATED_DIRECTION, LabelledGraph
from vobench.core.problems import Problem
from vobench.instances.reading.formats import FORMATS
from vobench.instances.reading.parsed import Flags
from vobench.instances.reading.read import how_read, read_and_warn


def add_arguments(parser: ArgumentParser) -> None:
    reading = parser.add_argument_group("reading (by default, told from the file)")
    reading.add_argument("--format", metavar="F", help=", ".join(FORMATS))
    direction = reading.add_mutually_exclusive_group()
    direction.add_argument("--directed", action="store_true", default=None, help="keep arcs; an edge becomes two")
    direction.add_argument("--undirected", action="store_false", default=None, dest="directed", help="drop directions")
    reading.add_argument("--reverse", action="store_true", help="turn every arc round")
    reading.add_argument("--unweighted", action="store_false", dest="weighted", help="ignore the numbers on the arcs")
    reading.add_argument("--encoding", help="such as cp1252")
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    reading.add_argument("--columns", metavar="A,B[,W]", help="source, target and weight, by name or number from 1")
    reading.add_argument("--reader", metavar="MODULE.FUNCTION", help="your own function from a path to a graph")


def flags(options: Namespace) -> Flags:
    names = ("format", "directed", "weighted", "encoding", "decimal", "columns", "reverse", "reader")
    return {name: getattr(options, name) for name in names}


def read(options: Namespace, problem: Problem) -> tuple[LabelledGraph, str]:
    """The graph as the problem takes it, and what the file was taken for."""
    graph = read_and_warn(options.file, flags(options))
    taken = graph.for_problem(problem)
    if graph.direction_matters(problem):
        warnings.warn(f"{options.file}: {UNSTATED_DIRECTION} Give --undirected or --directed.", stacklevel=2)
    return taken, how_read(graph, problem)


def summary(options: Namespace, graph: LabelledGraph, description: str) -> str:
    return f"{options.file} ({description}): {graph.n:,} vertices, {graph.m:,} {'arcs' if graph.directed else 'edges'}"
