"""What `exact` returns when it has no proof: its ordering against that of `anytime`, and what a second thread gains.

    python experiments/brackets.py [orderings | threads] [SECONDS]

`threads` needs two idle cores.
"""

import sys
from collections.abc import Iterator

import networkx as nx
import numpy as np
from structured_graphs import DEVELOPMENT, shuffled

import vobench

LONGER = 1.6  # two threads are compared with one that has so many times the time


def two_permutations(n: int) -> nx.DiGraph:
    rng = np.random.default_rng(0)
    return nx.DiGraph((u, int(v)) for _ in range(2) for u, v in enumerate(rng.permutation(n)) if u != v)


def cases() -> Iterator[tuple[str, str, nx.Graph]]:
    yield "two permutations of 300", "fas", two_permutations(300)
    yield "digraph, 1,000, degree 4", "fas", vobench.generate("digraph", 1000, degree=4)
    yield "digraph, 100, degree 6", "fas", vobench.generate("digraph", 100, degree=6, weights="uniform")
    yield "tournament, 60", "fas", vobench.generate("tournament", 60)
    for problem in ("cutwidth", "pathwidth", "ola"):
        yield "G(100, 0.08)", problem, vobench.generate("gnp", 100, p=0.08)
        yield "G(500, 0.012)", problem, vobench.generate("gnp", 500, p=0.012)
        for name in ("triangular torus, 44 × 40", "intervals, Pareto lengths"):
            yield name, problem, shuffled(DEVELOPMENT[name]())


def orderings(seconds: float) -> None:
    print("| graph | problem | bound | `exact` | `anytime` | excess |\n| --- | --- | --: | --: | --: | --: |")
    for name, problem, graph in cases():
        exact = vobench.solve(graph, problem, time_limit=seconds, threads=1)
        value = vobench.solve(graph, problem, "anytime", time_limit=seconds, threads=1).value
        excess = exact.value / value - 1
        print(f"| {name} | `{problem}` | {exact.lower_bound} | {exact.value} | {value} | {excess:.1%} |", flush=True)


def threads(seconds: float) -> None:
    print(f"| graph | problem | gap: one thread, {LONGER} × the time | two threads | cores busy |")
    print("| --- | --- | --: | --: | --: |")
    for name, problem, graph in cases():
        one = vobench.solve(graph, problem, time_limit=LONGER * seconds, threads=1)
        two = vobench.solve(graph, problem, time_limit=seconds, threads=2)
        gaps = " | ".join(str(run.value - run.lower_bound) for run in (one, two))
        print(f"| {name} | `{problem}` | {gaps} | {two.cpu_seconds / two.seconds:.1f} |", flush=True)


if __name__ == "__main__":
    tables = {"orderings": orderings, "threads": threads}
    for table in sys.argv[1:2] or tables:
        tables[table](float(sys.argv[2]) if len(sys.argv) > 2 else 2)
