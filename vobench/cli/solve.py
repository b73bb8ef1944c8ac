"""Order the graph in one file."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import networkx as nx

from vobench.algorithms.api import Result, solve
from vobench.cli import algorithm
from vobench.instances.formats import FORMATS
from vobench.instances.read import read_graph
from vobench.problems import as_posed

_PICTURES = (".pdf", ".png", ".svg")


def main(arguments: Sequence[str]) -> None:
    options = _parser().parse_intermixed_args(arguments)
    if options.time_limit is not None:
        options.params.append(f"time_limit={options.time_limit}")
    if options.plot and options.plot.suffix.lower() not in _PICTURES:
        raise ValueError(f"--plot needs a file name that ends in {', '.join(_PICTURES)}, not {options.plot}.")
    if options.arcs and options.problem != "fas":
        raise ValueError("--arcs lists feedback arcs, so it needs --problem fas.")
    function, params = algorithm.chosen(options)
    how = {name: getattr(options, name) for name in ("format", "directed", "weighted", "encoding", "decimal")}
    read = read_graph(options.file, **how)
    graph = as_posed(read, options.problem)
    description = read.graph["description"] + (", taken as two-way arcs" if graph is not read else "")
    result = solve(graph, options.problem, function, threads=options.threads, **params)
    if options.json:
        facts = {"n": len(graph), "m": graph.number_of_edges(), "read_as": description}
        print(json.dumps({**vars(result), **facts}, default=float))
    else:
        _print(options, graph, description, result)
    if options.plot:
        from vobench.analysis import figures, plot_ordering

        figures.save([partial(plot_ordering, graph, result.ordering, options.problem)], [options.plot], dpi=300)


def _parser() -> ArgumentParser:
    parser = ArgumentParser("vobench solve", description=__doc__)
    parser.add_argument("file", metavar="FILE")
    algorithm.add_arguments(parser, "exact")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for exact, ilp and certified")
    parser.add_argument("--threads", type=int, default=1)
    reading = parser.add_argument_group("reading (by default, told from the file)")
    reading.add_argument("--format", metavar="F", help=", ".join(FORMATS))
    direction = reading.add_mutually_exclusive_group()
    direction.add_argument("--directed", action="store_true", default=None)
    direction.add_argument("--undirected", action="store_false", default=None, dest="directed")
    reading.add_argument("--unweighted", action="store_false", dest="weighted", help="ignore the numbers on the arcs")
    reading.add_argument("--encoding", help="such as cp1252")
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print the result as one JSON object")
    output.add_argument("--arcs", action="store_true", help="also list the feedback arcs")
    output.add_argument("--plot", type=Path, nargs="?", const="ordering.pdf", metavar="IMAGE", help="an arc diagram")
    return parser


def _print(options: Namespace, graph: nx.Graph, description: str, result: Result) -> None:
    edges = "arcs" if graph.is_directed() else "edges"
    params = "".join(f" {key}={value}" for key, value in result.params.items() if value is not None)
    proof = "optimal" if result.optimal else f"not proven optimal; the optimum is at least {result.lower_bound}"
    lines = {
        "file": f"{options.file} ({description}): {len(graph):,} vertices, {graph.number_of_edges():,} {edges}",
        "algorithm": f"{options.algorithm}{params}" + (f", guarantee {result.guarantee:g}" if result.guarantee else ""),
        result.problem: f"{result.value} ({proof})",
        "seconds": f"{result.seconds:.3g}",
        "ordering": " ".join(map(_quoted, result.ordering)),
    }
    if options.arcs:
        lines["arcs"] = f"\n{'':11}".join(f"{_quoted(u)} -> {_quoted(v)}" for u, v in result.feedback_arcs or ())
    if options.plot:
        lines["plot"] = str(options.plot)
    print("\n".join(f"{name:11}{text}" for name, text in lines.items()))


def _quoted(label: object) -> str:
    text = str(label)
    return text if text.isprintable() and text.split() == [text] else json.dumps(text, ensure_ascii=False)
