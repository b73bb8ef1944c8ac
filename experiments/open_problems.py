"""The speed of a problem from `define_problem`, the speed and memory of `nested_cuts`, and its bad cases.

python experiments/open_problems.py
"""

import tempfile
import warnings
from contextlib import redirect_stdout
from functools import partial
from io import StringIO

import networkx as nx

import vobench

PROBLEMS = ("fas", "cutwidth", "pathwidth")


def eliminated_degree(graph, placed, v):
    reached = todo = 1 << v
    while todo:
        u = (todo & -todo).bit_length() - 1
        new = graph.neighbours[u] & ~reached
        reached |= new
        todo = (todo ^ 1 << u) | (new & placed)
    return (reached & ~placed).bit_count() - 1


def treewidth() -> None:
    compiled = vobench.define_problem("treewidth", eliminated_degree)
    graphs = {f"G(26, 0.2), seed {seed}": vobench.generate("gnp", 26, seed, p=0.2) for seed in range(5)}
    for name, graph in {"5 x 5 grid": nx.grid_2d_graph(5, 5), **graphs}.items():
        result = vobench.solve(graph, compiled)
        print(f"treewidth of the {name}: {result.value}, proved in {result.seconds:.2f} s, {result.work:,} sets")
    uncompiled = vobench.define_problem("treewidth", partial(eliminated_degree))  # numba takes only plain functions
    graph = vobench.generate("gnp", 16, p=0.3)
    for algorithm in ("held_karp", "exact"):
        with warnings.catch_warnings(action="ignore"):
            fast, slow = (vobench.solve(graph, problem, algorithm).seconds for problem in (compiled, uncompiled))
        print(f"{algorithm} on G(16, 0.3): the compiled step is {slow / fast:.0f} times as fast as the same in Python")


def nested_cuts() -> None:
    with tempfile.TemporaryDirectory() as output, redirect_stdout(StringIO()):
        grid = f"instance=digraph n=40 algorithm=nested_cuts problem=[{','.join(PROBLEMS)}] reference_timeout=0"
        rows = vobench.run(f"{grid} output={output}")
    for problem, own in rows.groupby("problem"):
        seconds = own["seconds"].max()
        megabytes = own["peak_bytes"].max() / 1e6
        print(f"nested_cuts, {problem}, five directed G(40, 0.3): at most {seconds:.2f} s and {megabytes:.1f} MB")


def bad_cases() -> None:
    for level, n in ((1, 6), (2, 6), (2, 9), (3, 7)):
        for problem in PROBLEMS:
            worst = vobench.find_worst_case("nested_cuts", problem, n, steps=20_000, level=level)
            print(f"nested_cuts, {problem}, level {level} (factor {level + 1}), n = {n}: {worst}", flush=True)


if __name__ == "__main__":
    treewidth()
    nested_cuts()
    bad_cases()
