"""Switch each stage of `exact`, `certified` and `anytime` off in turn, and see what is lost. Likewise each start.

    python experiments/ablation.py [PROBLEM ...]

It reads public graphs from the folders VOBENCH_FIELD and VOBENCH_INSTANCES. A graph is run again only without the
stages that took time or gained something on it. Each figure compares single runs, so a few percent may be chance.
"""

import os
import statistics
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any
from unittest import mock

from brackets import permutations
from structured_graphs import DEVELOPMENT, shuffled

import vobench
from vobench.algorithms.exact import pipeline
from vobench.algorithms.exact.pipeline import Stage
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.heuristics import polishing
from vobench.algorithms.heuristics.starts import Starts
from vobench.runtime import clock

SECONDS = 1.5
NOTICEABLE = 0.002  # seconds
EPSILON = 1  # of `certified`, which is tried only for the stage that it alone uses
PUBLIC = {
    "fas": "xlolib/t65f11xx_150 rand_a2/t2d100.01 mb/r150b1 rand_b/p40-07 ibm/ibm01 iscas/s9234 iscas/s38417 "
    "iscas/s38584 iscas/dsip iscas/parker1986 snap/p2p-Gnutella08 pace2024/31. pace2024/43. pace2024/94. "
    "lolib/Spec/econ58 lolib/IO/stabu70",
    "cutwidth": "harwell_boeing/bcsstk01 harwell_boeing/ash85 harwell_boeing/impcol_b harwell_boeing/dwt__234 "
    "harwell_boeing/fs_680_1 harwell_boeing/494_bus harwell_boeing/nos5 petit/randomA1",
    "pathwidth": "pathwidth/anna pathwidth/miles500 pathwidth/dwt__361 pathwidth/WorldMap separation/685_bus "
    "separation/nos5",
    "ola": "harwell_boeing/ibm32 harwell_boeing/bcspwr01 petit/gd95c petit/c1y petit/mesh33x33 petit/randomA1",
}
STARTS = {"cutwidth": ("grown", "fronts"), "pathwidth": ("grown", "fronts", "sweeps", "skeletons", "branches")}

Switch = Callable[[], AbstractContextManager]
Pairs = list[tuple[vobench.Result, vobench.Result]]  # with a part and without it


def graphs(problem: str) -> Iterator[Any]:
    folders = [Path(os.environ[name]) for name in ("VOBENCH_FIELD", "VOBENCH_INSTANCES")]
    for name in PUBLIC[problem].split():
        yield vobench.read_graph(min(path for folder in folders for path in folder.glob(f"{name}*")))
    if problem == "fas":
        yield from (permutations(300), vobench.generate("tournament", 32), vobench.generate("digraph", 50, p=0.09))
        return
    yield from (vobench.generate("gnp", n, p=0.3) for n in (28, 45, 200))
    yield vobench.generate("grid", 1600)
    families = list(DEVELOPMENT.values())
    yield from (shuffled(build()) for build in (families[::4] if problem == "ola" else families))


def solve(graph: Any, problem: str, algorithm: str) -> vobench.Result:
    parameters = {"epsilon": EPSILON} if algorithm == "certified" else {}
    return vobench.solve(graph, problem, algorithm, time_limit=SECONDS, **parameters)


def editing(edit: Callable[[int, Stage], Stage]) -> AbstractContextManager:
    """`edit` is given each stage but the last, with its place in the schedule."""
    run_stages = pipeline.run_stages

    def edited(graph: Any, problem: Any, threads: int, stages: list[Stage], *rest: Any) -> Any:
        stages = [*(edit(place, stage) for place, stage in enumerate(stages[:-1])), stages[-1]]
        return run_stages(graph, problem, threads, stages, *rest)

    return mock.patch.object(pipeline, "run_stages", edited)


def without_stage(off: int) -> Switch:
    return lambda: editing(lambda place, stage: stage._replace(suits=lambda _: False) if place == off else stage)


def without_start(kind: str) -> Switch:
    return lambda: mock.patch.object(Starts, kind, lambda starts, budget: iter(()))


def without_sifting() -> AbstractContextManager:
    return mock.patch.object(polishing, "SIFT_BELOW", 0)


def switches(graph: Any, problem: str, algorithm: str) -> tuple[vobench.Result, dict[str, Switch]]:
    """The result with everything on, and a switch for each part that may have mattered to it."""
    active = {}

    def watched(place: int, stage: Stage) -> Stage:
        def tighten(subproblem: Subproblem) -> None:
            began = clock.now()
            bracket = subproblem.lower, subproblem.upper
            try:
                stage.tighten(subproblem)
            finally:
                if clock.now() - began > NOTICEABLE or bracket != (subproblem.lower, subproblem.upper):
                    active[f"{place:2}: `{stage.tighten.__name__}`"] = without_stage(place)

        return stage._replace(tighten=tighten)

    with editing(watched), mock.patch.object(polishing, "_by_sifting", wraps=polishing._by_sifting) as sifting:
        on = solve(graph, problem, algorithm)
    if is_proved(on):  # again, as a first call and the watching both add to a short time
        on = solve(graph, problem, algorithm)
    if algorithm == "certified":
        return on, {name: switch for name, switch in active.items() if "brief_bounds" in name}
    if sifting.called:
        active["sifting"] = without_sifting
    if algorithm == "anytime" and not on.optimal:
        active |= {f"the start `{kind}`": without_start(kind) for kind in STARTS.get(problem, ())}
    return on, active


def is_proved(result: vobench.Result) -> bool:
    return result.optimal or result.guarantee is not None


def row(pairs: Pairs) -> str:
    lost = sum(is_proved(on) and not is_proved(off) for on, off in pairs)
    value = max(off.value / on.value - 1 for on, off in pairs)
    bound = min((off.lower_bound + 1) / (on.lower_bound + 1) - 1 for on, off in pairs)
    times = [off.seconds / on.seconds for on, off in pairs if is_proved(on) and is_proved(off)]
    slower = f"{statistics.geometric_mean(times):.2f} | {max(times):.2f}" if times else "|"
    return f"{len(pairs)} | {lost} | {value:+.1%} | {bound:+.1%} | {slower}"


if __name__ == "__main__":
    print("| problem | algorithm | without | graphs | proofs lost | worst value | worst bound | proof time | worst |")
    print("| --- | --- | --- | --: | --: | --: | --: | --: | --: |")
    for problem in sys.argv[1:] or PUBLIC:
        given = list(graphs(problem))
        for algorithm in ("exact", "anytime", "certified")[: 3 if problem in ("cutwidth", "ola") else 2]:
            runs: dict[str, Pairs] = defaultdict(list)
            for graph in given:
                on, active = switches(graph, problem, algorithm)
                for name, switch in active.items():
                    with switch():
                        runs[name].append((on, solve(graph, problem, algorithm)))
            for name, pairs in sorted(runs.items()):
                print(f"| `{problem}` | `{algorithm}` | {name.strip()} | {row(pairs)} |", flush=True)
