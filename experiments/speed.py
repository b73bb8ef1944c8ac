"""Time vobench beside the textbook loop, igraph and Sage on the same graphs, check the values, and print ratios.

    python experiments/speed.py [SECTION ...]

`peers`, `small_sets` and `large_files` need the extra `peers`; the last two also VOBENCH_INSTANCES and VOBENCH_FIELD.
`memory` needs Linux and 17 GiB.
"""

import multiprocessing
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from fnmatch import fnmatch
from functools import cache, partial
from pathlib import Path

import networkx as nx
import numpy as np
import textbook

import vobench
from vobench import generate
from vobench.sweep.planning.instance_files import read_known
from vobench.sweep.running.meter import Meter
from vobench.sweep.storing.provenance import cpu

MOST_SECONDS = 15  # a peer is stopped here, and its ratio is then a lower bound
SETS = ("flowsheets/*", "hecht/kautz/*", "hecht/delaunay-3d/*", "colouring/*", "rome/*")  # a row each, in INSTANCES
FILES = (  # a row for each file, in FIELD
    *("iscas/*", "mb/r100a2*", "rand_a2/t2d100.01*"),
    *("pathwidth/Hoffman*", "pathwidth/huck*", "pathwidth/miles1500*", "pathwidth/bcsstk04*"),
)

Rows = Iterator[tuple[str, float, str]]  # the work, its seconds, and its ratio


def fastest(*solvers: Callable[[], vobench.Result]) -> list[vobench.Result]:
    """Each one's best of five runs, or of fewer once each has had five seconds.

    They take turns, so that a slow spell of the machine does not hit one alone.
    """
    runs: list[list[vobench.Result]] = [[] for _ in solvers]
    while any(len(results) < 5 and sum(result.seconds for result in results) < 5 for results in runs):
        for solver, results in zip(solvers, runs, strict=True):
            results.append(solver())
    return [min(results, key=lambda result: result.seconds) for results in runs]


def agree(ours: float, theirs: float, what: str) -> None:
    if ours != theirs:
        sys.exit(f"The values differ on {what}: vobench has {ours}, and the other has {theirs}.")


@cache
def unit() -> float:
    graph = generate("tournament", 24)
    w = nx.to_numpy_array(graph, dtype=np.int64)
    textbook.feedback_arc_set(w[:4, :4].copy())
    times = []
    for _ in range(2):
        start = time.perf_counter()
        value = textbook.feedback_arc_set(w)
        times.append(time.perf_counter() - start)
    agree(vobench.solve(graph, "fas", "held_karp").value, value, "the textbook loop's tournament")
    return min(times)


def in_units(work: str, seconds: float) -> tuple[str, float, str]:
    if seconds < unit():
        return work, seconds, f"{unit() / seconds:.3g} times as fast as the textbook loop"
    return work, seconds, f"{seconds / unit():.2g} times as long as the textbook loop"


def held_karp() -> Rows:
    def seconds(n: int, threads: int = 1) -> float:
        [best] = fastest(partial(vobench.solve, generate("tournament", n), "fas", "held_karp", threads=threads))
        return best.seconds

    yield "the textbook loop, tournament, n = 24", unit(), ""
    yield in_units("held_karp, fas, n = 24", seconds(24))
    yield in_units("held_karp, fas, n = 30, two threads", seconds(30, threads=2))
    solve = partial(vobench.solve, generate("tournament", 28), algorithm="held_karp")
    problems = ("cutwidth", "ola", "pathwidth")
    solvers = [solve, partial(solve, threads=2), *(partial(solve, problem) for problem in problems)]
    one, two, *others = (best.seconds for best in fastest(*solvers))
    yield "held_karp, fas, n = 28, two threads", two, f"{one / two:.2f} × as fast as one"
    for problem, other in zip(problems, others, strict=True):
        yield f"held_karp, {problem}, n = 28", other, f"{other / one:.2f} × the time of fas"


def approximations() -> Rows:
    for family, sizes in (("digraph", (48, 60)), ("tournament", (56, 66))):
        for n in sizes:
            graphs = [generate(family, n, seed) for seed in range(3)]
            times = [vobench.solve(graph, "fas", "balanced_cut", threads=2).seconds for graph in graphs]
            yield in_units(f"balanced_cut, fas, {family}, n = {n}, two threads", statistics.median(times))
    for family in ("digraph", "tournament"):
        solve = partial(vobench.solve, generate(family, 30), "fas")
        exact, boosted = (best.seconds for best in fastest(partial(solve, "held_karp"), partial(solve, "boosted")))
        yield f"boosted, level 2, {family}, n = 30", boosted, f"{boosted / exact:.2f} × the time of held_karp"


def schemes() -> Rows:
    for seed in range(3):
        solve = partial(vobench.solve, generate("digraph", 31, seed, p=0.3), "fas")
        ours, boosted = (
            best.seconds for best in fastest(partial(solve, "set_aside", epsilon=0.5), partial(solve, "boosted"))
        )
        yield f"set_aside, fas, ε = 1/2, directed G(31, 0.3), seed {seed}", ours, f"{boosted / ours:,.0f} × boosted"
    for problem, epsilon in (("fas", 0.5), ("cutwidth", 0.25)):
        graphs = [generate("digraph", 40, seed, p=0.3) for seed in range(5)]
        times = [vobench.solve(graph, problem, "set_aside", epsilon=epsilon).seconds for graph in graphs]
        yield in_units(f"set_aside, {problem}, ε = {epsilon}, directed G(40, 0.3), slowest of 5", max(times))


def memory() -> Rows:
    for n in (32, 34):
        meter = Meter(lambda *message: None)
        with meter.limited("algorithm"):
            seconds = vobench.solve(generate("tournament", n), "fas", "held_karp", threads=2).seconds
        yield f"held_karp, fas, n = {n}, two threads", seconds, f"{meter.peak / 2**30:.1f} GiB"


def peers() -> Rows:
    yield race("fas", "tournaments, n = 20", [generate("tournament", 20, seed) for seed in range(5)])
    yield race("fas", "directed G(50, 0.09)", [generate("digraph", 50, seed, p=0.09) for seed in range(8)])
    for p in (0.15, 0.3, 0.5):
        yield race("cutwidth", f"G(28, {p})", [generate("gnp", 28, seed, p=p) for seed in range(8)])
    for n, p in ((50, 0.15), (50, 0.3), (60, 0.15), (60, 0.3)):
        yield race("pathwidth", f"directed G({n}, {p})", [generate("digraph", n, seed, p=p) for seed in range(4)])


def published(variable: str, table: str, pattern: str) -> Iterator[tuple[str, str, nx.Graph]]:
    """The problem, name and graph of each match, weighted as it was for its published value."""
    if not os.environ.get(variable):
        raise FileNotFoundError(f"{variable} is not set")
    folder = Path(os.environ[variable])
    for (path, problem), weightings in read_known(folder / table).items():
        name = os.path.relpath(path, folder.resolve())
        if fnmatch(name, pattern):
            yield from ((problem, name, vobench.read_graph(path, weighted=weighted)) for weighted in weightings)


def small_sets() -> Rows:
    for pattern in SETS:
        problems, _, graphs = zip(*published("VOBENCH_INSTANCES", "known.csv", pattern), strict=True)
        yield race(problems[0], pattern, list(graphs))


def large_files() -> Rows:
    for pattern in FILES:
        for problem, name, graph in published("VOBENCH_FIELD", "records.csv", pattern):
            yield race(problem, name, [graph])


def race(problem: str, title: str, graphs: list[nx.Graph]) -> tuple[str, float, str]:
    """Our mean time, and the geometric mean and the least of the ratios. A peer runs once, in a child."""
    peer = "igraph" if problem == "fas" else "sage"
    times = []
    ratios = []
    stopped = 0
    vobench.solve(nx.cycle_graph(3, nx.DiGraph if problem == "fas" else nx.Graph), problem, peer)  # imports it
    for graph in graphs:
        [ours] = fastest(partial(vobench.solve, graph, problem, "exact", time_limit=MOST_SECONDS))
        with multiprocessing.get_context("fork").Pool(1) as child:
            try:
                theirs = child.apply_async(vobench.solve, (graph, problem, peer)).get(MOST_SECONDS)
                agree(ours.value if ours.optimal else theirs.value, theirs.value, title)
                seconds = theirs.seconds
            except multiprocessing.TimeoutError:
                seconds = MOST_SECONDS
                stopped += 1
        if not ours.optimal:
            return (
                f"exact, {problem}, {title}",
                ours.seconds,
                f"no proof; {peer} {'none either' if stopped else f'took {seconds:.3g} s'}",
            )
        times.append(ours.seconds)
        ratios.append(seconds / ours.seconds)
    ratio = f"{'over ' if stopped else ''}{statistics.geometric_mean(ratios):,.2f} × {peer}"
    spread = f" (least {min(ratios):,.2f}; slower on {sum(r < 1 for r in ratios)} of {len(graphs)})"
    return f"exact, {problem}, {title}", statistics.mean(times), ratio + spread if len(graphs) > 1 else ratio


SECTIONS = {
    section.__name__: section
    for section in (held_karp, approximations, schemes, memory, peers, small_sets, large_files)
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - SECTIONS.keys():
        sys.exit(f"Unknown section {', '.join(unknown)}. Valid choices: {', '.join(SECTIONS)}.")
    print(f"{cpu()}. One thread unless stated.\n\n| work | seconds | result |\n| --- | --: | --- |")
    for section in sys.argv[1:] or SECTIONS:
        try:
            for work, seconds, ratio in SECTIONS[section]():
                print(f"| {work} | {seconds:.3g} | {ratio} |", flush=True)
        except (OSError, ValueError) as error:
            print(f"| {section} | | not measured: {error} |")
