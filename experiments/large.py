"""Time vobench on graphs of millions of arcs, and check that the work grows in proportion to them.

    python experiments/large.py

It needs the extra `peers`, 6 GiB of memory and about three minutes.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pyarrow
from pyarrow import csv

import vobench

IGRAPH = "import igraph, sys; igraph.Graph.Read_Edgelist(sys.argv[1])"


def process(*arguments: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of a whole Python process."""
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"This failed: {arguments}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def write_web_graph(path: Path, arcs: int) -> None:
    """With ten arcs for each vertex, and heads of very uneven degree."""
    rng = np.random.default_rng(0)
    n = arcs // 10
    columns = {"tail": rng.integers(n, size=arcs), "head": (n * rng.random(arcs) ** 3).astype(np.int64)}
    csv.write_csv(pyarrow.table(columns), path, csv.WriteOptions(include_header=False, delimiter=" "))


def edge_lists(folder: Path) -> None:
    for arcs in (1000, 2_400_000, 3_000_000, 24_000_000):  # the first compiles
        path = folder / "web.txt"
        process(__file__, str(path), str(arcs))  # a child inherits its parent's peak, so this one stays small
        seconds, peak = process("-m", "vobench", "solve", str(path), "--algorithm", "greedy")
        reading, _ = process("-c", IGRAPH, str(path))
        if arcs > 1000:
            result = f"{seconds / reading:.1f} × igraph's reading; {peak:,.0f} MB"
            print(f"| greedy, {arcs:,} arcs, whole process | {seconds:.1f} | {result} |")


def nearly_acyclic_matrix(n: int) -> np.ndarray:
    rng = np.random.default_rng(0)
    matrix = np.triu(rng.integers(1, 100, (n, n)), 1)
    heads = rng.choice(n - 10, 40, replace=False)
    matrix[heads + rng.integers(2, 10, 40), heads] = rng.integers(100, 200, 40)
    shuffled = rng.permutation(n)
    return matrix[np.ix_(shuffled, shuffled)]


def dense_matrix() -> None:
    vobench.solve(nearly_acyclic_matrix(100), time_limit=10)
    matrix = nearly_acyclic_matrix(3200)
    start = time.perf_counter()
    result = vobench.solve(matrix, time_limit=10)
    proof = "proved" if result.optimal else "no proof"
    print(f"| exact, matrix of 3,200 with 40 short backward arcs | {time.perf_counter() - start:.1f} | {proof} |")


def time_limit() -> None:
    rng = np.random.default_rng(0)
    for n in (2000, 100_000):  # the first compiles
        graph = nx.DiGraph()
        graph.add_weighted_edges_from(
            zip(*rng.integers(n, size=(2, 5 * n)).tolist(), rng.random(5 * n).tolist(), strict=True)
        )
        start = time.perf_counter()
        vobench.solve(graph, "fas", "anytime", time_limit=3)
    print(f"| anytime, limit 3 s, 100,000 vertices, 500,000 float weights | {time.perf_counter() - start:.1f} | |")


if __name__ == "__main__":
    if sys.argv[1:]:
        write_web_graph(Path(sys.argv[1]), int(sys.argv[2]))
        sys.exit()
    print("| work | seconds | result |\n| --- | --: | --- |")
    with tempfile.TemporaryDirectory() as temporary:
        edge_lists(Path(temporary))
    dense_matrix()
    time_limit()
