"""What `exact` returns when it has no proof: its ordering against that of `anytime`, and what a second thread gains.

    python experiments/brackets.py [orderings | threads] [SECONDS]

Single runs differ by several percent, so each figure is the mean over a few shuffles of the labels. `threads` needs two
idle cores. Nothing was tuned on these graphs: whoever does so must say so.
"""

import statistics
import sys
from collections.abc import Iterator

import networkx as nx
import numpy as np
from structured_graphs import HELD_OUT, shuffled

import vobench
from vobench import generate

LONGER = 1.6  # two threads are compared with one that has so many times the time
SHUFFLES = 3


def permutations(n: int, count: int = 2, seed: int = 0) -> nx.DiGraph:
    """Each vertex has an arc to its image under each of some random permutations."""
    rng = np.random.default_rng(seed)
    return nx.DiGraph((u, int(v)) for _ in range(count) for u, v in enumerate(rng.permutation(n)) if u != v)


def cases() -> Iterator[tuple[str, str, nx.Graph]]:
    yield "two permutations of 400", "fas", permutations(400, seed=5)
    yield "digraph, 2,000, degree 3", "fas", generate("digraph", 2000, 5, degree=3)
    yield "digraph, 120, degree 6, weighted", "fas", generate("digraph", 120, 5, degree=6, weights="uniform")
    yield "directed G(55, 0.4)", "fas", generate("digraph", 55, 5, p=0.4)
    yield "tournament, 50", "fas", generate("tournament", 50, 5)
    yield "tournament, 200, weighted", "fas", generate("tournament", 200, 5, weights="uniform")
    for problem in ("cutwidth", "pathwidth", "ola"):
        yield "G(80, 0.15)", problem, generate("gnp", 80, 5, p=0.15)
        yield "G(700, 0.007)", problem, generate("gnp", 700, 5, p=0.007)
        yield "digraph, 300, degree 4", problem, generate("digraph", 300, 5, degree=4)
        for name in ("Klein bottle, 42 × 42", "cube-connected cycles", "points in a strip"):
            yield name, problem, HELD_OUT[name]()


def mean_bracket(graph: nx.Graph, problem: str, algorithm: str, seconds: float, threads: int) -> tuple[float, ...]:
    """(the value, the bound, the cores that were busy)."""
    runs = [
        vobench.solve(shuffled(graph, seed), problem, algorithm, time_limit=seconds, threads=threads)
        for seed in range(SHUFFLES)
    ]
    columns = zip(*((run.value, run.lower_bound, run.cpu_seconds / run.seconds) for run in runs), strict=True)
    return tuple(map(statistics.mean, columns))


def orderings(seconds: float) -> None:
    print("| graph | problem | bound | `exact` | `anytime` | excess |\n| --- | --- | --: | --: | --: | --: |")
    for name, problem, graph in cases():
        value, bound, _ = mean_bracket(graph, problem, "exact", seconds, 1)
        rival, _, _ = mean_bracket(graph, problem, "anytime", seconds, 1)
        cells = f"{bound:.1f} | {value:.1f} | {rival:.1f} | {value / rival - 1:+.1%}"
        print(f"| {name} | `{problem}` | {cells} |", flush=True)


def threads(seconds: float) -> None:
    print(f"| graph | problem | gap: one thread, {LONGER} × the time | two threads | cores busy |")
    print("| --- | --- | --: | --: | --: |")
    for name, problem, graph in cases():
        one_value, one_bound, _ = mean_bracket(graph, problem, "exact", LONGER * seconds, 1)
        two_value, two_bound, cores = mean_bracket(graph, problem, "exact", seconds, 2)
        cells = f"{one_value - one_bound:.1f} | {two_value - two_bound:.1f} | {cores:.1f}"
        print(f"| {name} | `{problem}` | {cells} |", flush=True)


if __name__ == "__main__":
    tables = {"orderings": orderings, "threads": threads}
    for table in sys.argv[1:2] or tables:
        tables[table](float(sys.argv[2]) if len(sys.argv) > 2 else 2)
