"""Score an ordering from anywhere."""

import json
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

from vobench.cli import reading
from vobench.core.judge import evaluate
from vobench.core.problems import PROBLEMS
from vobench.instances.reading import orderings
from vobench.runtime.plugins import load_problem


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench check", description=__doc__)
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("ordering", type=Path, metavar="ORDERING", help="a file with the vertices in order, or JSON")
    parser.add_argument("--problem", default="fas", help=f"{', '.join(PROBLEMS)} (default: fas)")
    parser.add_argument("--k", type=int, help="the size of the left side for min_cut")
    parser.add_argument("--first", type=int, metavar="N", help="it numbers the vertices from N, as a program's does")
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    reading.add_arguments(parser)
    options = parser.parse_args(arguments)
    problem = load_problem(options.problem)
    graph, description = reading.read(options, problem)
    ordering = orderings.read(options.ordering, graph.labels, options.first)
    value = evaluate(graph, ordering, problem, k=options.k)
    reverse_value = evaluate(graph, ordering[::-1], problem, k=options.k)
    if options.json:
        facts = {"problem": options.problem, "n": graph.n, "m": graph.m, "read_as": description}
        print(json.dumps({"value": value, "reverse_value": reverse_value, **facts}, default=float))
    else:
        print(f"{'file':11}{reading.summary(options, graph, description)}\n{options.problem:10} {value}")
    if reverse_value < value:
        advice = "Some programs, such as Sage, list the vertices from last to first."
        note = f"The reverse ordering scores better: {reverse_value}. {advice}"
        print(f"{'note':11}{note}", file=sys.stderr if options.json else sys.stdout)
