"""Order the graph in one file."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from vobench.api import best_so_far, solve_tracked
from vobench.cli import algorithm, live, reading
from vobench.core.judge import positions, vertex_numbers
from vobench.core.labelled import LabelledGraph
from vobench.core.numbers import Number
from vobench.core.results import Result, as_lines, printed_fields
from vobench.instances.reading.orderings import quoted, to_text
from vobench.runtime.plugins import load_problem

_PICTURES = (".pdf", ".png", ".svg")


def main(arguments: Sequence[str]) -> None:
    options = _parser().parse_intermixed_args(arguments)
    if options.time_limit is not None:
        options.params.append(f"time_limit={options.time_limit}")
    if options.plot and options.plot.suffix.lower() not in _PICTURES:
        raise ValueError(f"--plot needs a file name that ends in {', '.join(_PICTURES)}, not {options.plot}.")
    problem = load_problem(options.problem)
    if options.output and not options.output.parent.is_dir():
        raise ValueError(f"--output: there is no folder {options.output.parent}.")
    if options.arcs and not problem.counts_arcs:
        raise ValueError("--arcs lists feedback arcs, so it needs --problem fas.")
    function, params = algorithm.chosen(options, problem)
    graph, description = reading.read(options, problem)
    interrupted = False
    with live.showing() as tracker:
        try:
            result = solve_tracked(graph, problem, function, options.threads, params, tracker)
        except KeyboardInterrupt:
            if not tracker.trace:
                raise
            result = best_so_far(graph, problem, options.algorithm, params, tracker)
            interrupted = True
    if options.output:
        options.output.write_text(to_text(result.ordering), encoding="utf-8")
    if options.json:
        facts = {"n": graph.n, "m": graph.m, "read_as": description}
        if options.arcs:
            facts["feedback_weights"] = _feedback_weights(graph, result)
        print(json.dumps({**vars(result), **facts}, default=float))
    else:
        _print(options, graph, description, result)
    if options.plot:
        from vobench.analysis import figures, plot_ordering

        figures.save_as(partial(plot_ordering, graph, result.ordering, problem), options.plot)
    if interrupted:
        raise KeyboardInterrupt


def _parser() -> ArgumentParser:
    parser = ArgumentParser("vobench solve", description=__doc__)
    parser.add_argument("file", metavar="FILE")
    algorithm.add_arguments(parser, "exact")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for the searches, and your own solver")
    parser.add_argument("--threads", type=int, default=1, help="default: 1")
    reading.add_arguments(parser)
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print the result as one JSON object")
    output.add_argument(
        "--output", type=Path, metavar="FILE", help="write the ordering, a vertex a line, as PACE takes it"
    )
    output.add_argument("--arcs", action="store_true", help="also list the feedback arcs, with their weights")
    output.add_argument("--plot", type=Path, nargs="?", const="ordering.pdf", metavar="IMAGE", help="an arc diagram")
    return parser


def _print(options: Namespace, graph: LabelledGraph, description: str, result: Result) -> None:
    lines = {"file": reading.summary(options, graph, description), **printed_fields(result)}
    lines["algorithm"] = options.algorithm + lines["algorithm"].removeprefix(result.algorithm)
    if graph.attributes.get("counts_crossings"):
        lines["crossings"] = str(result.value)
    del lines["ordering"]  # it comes whole, and last
    lines["ordering"] = " ".join(map(quoted, result.ordering))
    if options.arcs:
        lines["arcs"] = f"\n{'':11}".join(_arc_lines(graph, result))
    if options.plot:
        lines["plot"] = str(options.plot)
    print(as_lines(lines))


def _arc_lines(graph: LabelledGraph, result: Result) -> list[str]:
    arcs = [f"{quoted(u)} -> {quoted(v)}" for u, v in result.feedback_arcs or ()]
    if (graph.weights == 1).all():
        return arcs
    return [f"{arc}, weight {weight}" for arc, weight in zip(arcs, _feedback_weights(graph, result), strict=True)]


def _feedback_weights(graph: LabelledGraph, result: Result) -> list[Number]:
    """In the order of the result's feedback arcs."""
    position = positions(graph, vertex_numbers(graph, result.ordering))
    return graph.weights[position[graph.tails] >= position[graph.heads]].tolist()
