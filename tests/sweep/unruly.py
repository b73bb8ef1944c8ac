"""Users' algorithms and generators that go wrong in every way."""

import ctypes
import os
import random
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx


def order(graph, problem, fault="none"):
    if fault == "hang":
        ctypes.PyDLL(None).sleep(600)  # in compiled code that holds the GIL
    if fault == "segfault":
        ctypes.string_at(0)
    if fault == "exception":
        raise KeyError("no such vertex")
    if fault == "exit":
        sys.exit(3)
    if fault == "hog":
        hoard = [b"x" * 2**24 for _ in range(64)]
        time.sleep(len(hoard))
    if fault == "heavy":
        return list(graph)[: len(b"x" * 2**26)]
    if fault == "vandal":
        graph.clear_edges()
    return {"short": list(graph)[1:], "twice": [0] * len(graph), "nothing": None}.get(fault, list(graph))


def logged(graph, problem, seconds=0):
    """Leaves a line for each call."""
    with open("calls", "a") as log:
        print(os.getpid(), file=log)
    time.sleep(seconds)
    return list(graph)


def with_child(graph, problem):
    child = subprocess.Popen(["sleep", "600"])
    Path("pids").write_text(f"{os.getpid()} {child.pid}\n")
    time.sleep(600)


def until_mended(graph, problem):
    return list(graph) if Path("mended").exists() else 1 / 0


def threads(graph, problem):
    from threadpoolctl import threadpool_info

    raise RuntimeError(f"{max(pool['num_threads'] for pool in threadpool_info())} threads")


def odd_labels(n, seed):
    return nx.DiGraph(
        [("NA", "007", {"weight": 10**30 + 1}), ("007", (1, 2), {"weight": 10**31}), ((1, 2), "NA", {"weight": 10**31})]
    )


def broken_generator(n, seed):
    return nx.cycle_graph(n, nx.DiGraph) if seed else [][0]


def drawn(graph, problem, seed):
    return random.Random(seed).sample(list(graph), len(graph))


def yields_then_hangs(graph, problem):
    yield sorted(graph, key=graph.out_degree)
    yield sorted(graph, key=graph.in_degree)
    ctypes.PyDLL(None).sleep(600)


def spoiler(graph, problem):
    """Its answer shows what it found; and it leaves all that it can in disorder."""
    order = (
        random.sample(list(graph), len(graph)) if Path("unruly.py").exists() and "SPOILT" not in os.environ else None
    )
    os.chdir("/")
    os.environ["SPOILT"] = "yes"
    sys.modules["vobench.algorithms.heuristics.greedy"] = None
    return order


def floods(graph, problem):
    while True:
        yield sorted(graph, key=graph.out_degree)
        yield sorted(graph, key=graph.in_degree)
