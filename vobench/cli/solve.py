"""Order the graph in one file."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import networkx as nx

from vobench.api import Result, best_so_far, solve_tracked
from vobench.cli import algorithm, live, reading
from vobench.instances.reading.orderings import quoted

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
    graph, description = reading.read(options)
    interrupted = False
    with live.showing() as tracker:
        try:
            result = solve_tracked(graph, options.problem, function, options.threads, params, tracker)
        except KeyboardInterrupt:
            if not tracker.trace:
                raise
            result = best_so_far(graph, options.problem, options.algorithm, params, tracker)
            interrupted = True
    if options.json:
        facts = {"n": len(graph), "m": graph.number_of_edges(), "read_as": description}
        print(json.dumps({**vars(result), **facts}, default=float))
    else:
        _print(options, graph, description, result)
    if options.plot:
        from vobench.analysis import figures, plot_ordering

        figures.save([partial(plot_ordering, graph, result.ordering, options.problem)], [options.plot], dpi=300)
    if interrupted:
        raise KeyboardInterrupt


def _parser() -> ArgumentParser:
    parser = ArgumentParser("vobench solve", description=__doc__)
    parser.add_argument("file", metavar="FILE")
    algorithm.add_arguments(parser, "exact")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for the searches, and your own solver")
    parser.add_argument("--threads", type=int, default=1)
    reading.add_arguments(parser)
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print the result as one JSON object")
    output.add_argument("--arcs", action="store_true", help="also list the feedback arcs")
    output.add_argument("--plot", type=Path, nargs="?", const="ordering.pdf", metavar="IMAGE", help="an arc diagram")
    return parser


def _print(options: Namespace, graph: nx.Graph, description: str, result: Result) -> None:
    params = "".join(f" {key}={value}" for key, value in result.params.items() if value is not None)
    proof = "optimal" if result.optimal else f"not proven optimal; the optimum is at least {result.lower_bound}"
    lines = {
        "file": reading.summary(options, graph, description),
        "algorithm": f"{options.algorithm}{params}" + (f", guarantee {result.guarantee:g}" if result.guarantee else ""),
        result.problem: f"{result.value} ({proof})",
        "seconds": f"{result.seconds:.3g}",
        "ordering": " ".join(map(quoted, result.ordering)),
    }
    if options.arcs:
        lines["arcs"] = f"\n{'':11}".join(f"{quoted(u)} -> {quoted(v)}" for u, v in result.feedback_arcs or ())
    if options.plot:
        lines["plot"] = str(options.plot)
    print("\n".join(f"{name:11}{text}" for name, text in lines.items()))
