"""Search small weighted graphs for an algorithm's highest ratio, and save the worst one found."""

import json
import shlex
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

import networkx as nx

from vobench.algorithms.external.program import Program
from vobench.cli import algorithm
from vobench.instances.reading.read import read_graph
from vobench.runtime.files import replacing
from vobench.runtime.plugins import load_problem
from vobench.worst_case import find_worst_case, measure


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench worst-case", description=__doc__)
    algorithm.add_arguments(parser, "balanced_cut")
    parser.add_argument("--undirected", action="store_true", help="search undirected graphs")
    parser.add_argument("--n", "-n", type=int, default=6, help="vertices (default: 6)")
    parser.add_argument("--max-weight", type=int, default=100, help="1 for unweighted graphs (default: 100)")
    parser.add_argument("--steps", type=int, default=20_000, help="graphs to try (default: 20000)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--output", type=Path, help="default: results/worst_case/ALGORITHM-PROBLEM.graphml")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw both orderings into this .png, .pdf or .svg")
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    options = parser.parse_intermixed_args(arguments)
    problem = load_problem(options.problem)
    function, params = algorithm.chosen(options, problem)
    path = options.output or _free_name(
        f"{'program' if isinstance(function, Program) else options.algorithm}-{options.problem}"
    )
    if path.suffix != ".graphml":
        raise ValueError(f"--output must end in .graphml, which keeps the order of the vertices, not {path}.")
    if options.plot and options.plot.suffix not in (".png", ".pdf", ".svg"):
        raise ValueError(f"--plot must end in .png, .pdf or .svg, not {options.plot}.")

    limits = {"directed": not options.undirected, "max_weight": options.max_weight, "seed": options.seed}
    found = find_worst_case(function, problem, options.n, options.steps, params=params, **limits)
    path.parent.mkdir(parents=True, exist_ok=True)
    nx.write_graphml(found.graph, path)
    saved = measure(read_graph(path), problem, function, params)  # report what `vobench solve` will see
    if options.plot:
        with replacing(options.plot) as temporary:
            saved.plot().savefig(temporary, dpi=200, bbox_inches="tight")

    value = saved.result.value
    guarantee = saved.result.guarantee
    if options.json:
        facts = {"ratio": saved.ratio, "value": value, "optimum": saved.optimum, "guarantee": guarantee}
        print(json.dumps({**facts, "n": len(saved.graph), "path": str(path)}))
        return
    solve = ["vobench", "solve", str(path), "--problem", options.problem]
    print(f"Worst ratio found: {saved.ratio:.4f} (value {value}, optimum {saved.optimum}).", end=" ")
    print(f"Proven: at most {guarantee:.4g}." if guarantee else "No factor is proven.")
    arrow = "->" if saved.graph.is_directed() else "--"
    arcs = [f"{u} {arrow} {v} ({weight})" for u, v, weight in saved.graph.edges(data="weight", default=1)]
    print(f"  graph     {', '.join(arcs)}")
    print(f"  ordering  {' '.join(map(str, saved.result.ordering))}")
    print(f"  optimal   {' '.join(map(str, saved.optimal_ordering))}")
    if saved.ratio != found.ratio:
        print(f"The same graph gave {found.ratio:.4f} in the search, so the algorithm is not deterministic.")
    solver = ["--input", options.input, "--command"] if isinstance(function, Program) else ["--algorithm"]
    print(f"To confirm:\n  {shlex.join([*solve, *solver, options.algorithm, *options.params])}")
    print(f"  {shlex.join([*solve, *(param for param in options.params if param.startswith('k='))])}")


def _free_name(stem: str) -> Path:
    """One that overwrites no earlier find."""
    path = Path("results/worst_case") / f"{stem}.graphml"
    copies = 1
    while path.exists():
        copies += 1
        path = path.with_name(f"{stem}-{copies}.graphml")
    return path
