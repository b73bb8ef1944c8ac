"""Switch each stage of `exact` and `anytime` off in turn, and see what is lost.

    python experiments/ablation.py [PROBLEM ...]

It reads public graphs from the folder VOBENCH_FIELD. A graph is run again only without the stages that took
time or gained something on it. Each figure compares single runs, so a change of a percent or two may be chance.
"""

import os
import statistics
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from unittest import mock

from brackets import two_permutations
from structured_graphs import DEVELOPMENT, shuffled

import vobench
from vobench.algorithms.exact import pipeline
from vobench.algorithms.exact.pipeline import Stage
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.runtime import clock

SECONDS = 1
NOTICEABLE = 0.002  # seconds
PUBLIC = {
    "fas": "xlolib/t65f11xx_150 rand_a2/t2d100.06 mb/r150b1 rand_b/p40-07 ibm/ibm01 iscas/s9234 iscas/s38417 "
    "iscas/dsip iscas/parker1986 snap/p2p-Gnutella08 pace2024/19. pace2024/43.",
    "cutwidth": "harwell_boeing/bcsstk01 harwell_boeing/ash85 harwell_boeing/impcol_b harwell_boeing/dwt__234 "
    "harwell_boeing/fs_680_1 harwell_boeing/494_bus harwell_boeing/nos5 petit/randomA1",
    "pathwidth": "pathwidth/anna pathwidth/miles500 pathwidth/dwt__361 pathwidth/WorldMap separation/685_bus "
    "separation/nos5",
    "ola": "harwell_boeing/ibm32 harwell_boeing/bcspwr01 petit/gd95c petit/c1y petit/mesh33x33 petit/randomA1",
}
STRUCTURED = ("triangular torus, 44 × 40", "intervals, Pareto lengths")


def graphs(problem: str) -> Iterator[Any]:
    for name in PUBLIC[problem].split():
        yield vobench.read_graph(min(Path(os.environ["VOBENCH_FIELD"]).glob(f"{name}*")))
    if problem == "fas":
        yield two_permutations(300)
    else:
        yield from (shuffled(DEVELOPMENT[name]()) for name in STRUCTURED)


def solve(graph: Any, problem: str, algorithm: str, edit: Callable[[int, Stage], Stage]) -> vobench.Result:
    """`edit` is given each stage with its place in the schedule."""
    run_stages = pipeline.run_stages

    def edited(graph: Any, problem: Any, threads: int, stages: list[Stage], *rest: Any, **options: Any) -> Any:
        stages = [*(edit(place, stage) for place, stage in enumerate(stages[:-1])), stages[-1]]
        return run_stages(graph, problem, threads, stages, *rest, **options)

    with mock.patch.object(pipeline, "run_stages", edited):
        return vobench.solve(graph, problem, algorithm, time_limit=SECONDS)


def active_stages(graph: Any, problem: str, algorithm: str) -> tuple[vobench.Result, dict[int, str]]:
    active = {}

    def watched(place: int, stage: Stage) -> Stage:
        def tighten(subproblem: Subproblem) -> None:
            began = clock.now()
            bracket = subproblem.lower, subproblem.upper
            try:
                stage.tighten(subproblem)
            finally:
                if clock.now() - began > NOTICEABLE or bracket != (subproblem.lower, subproblem.upper):
                    active[place] = stage.tighten.__name__

        return stage._replace(tighten=tighten)

    return solve(graph, problem, algorithm, watched), active


def without(off: int) -> Callable[[int, Stage], Stage]:
    return lambda place, stage: stage._replace(suits=lambda subproblem: False) if place == off else stage


def row(pairs: list[tuple[vobench.Result, vobench.Result]]) -> str:
    lost = sum(on.optimal - off.optimal for on, off in pairs)
    value = max(off.value / on.value - 1 for on, off in pairs)
    bound = min((off.lower_bound + 1) / (on.lower_bound + 1) - 1 for on, off in pairs)
    times = [off.seconds / on.seconds for on, off in pairs if on.optimal and off.optimal]
    slower = f"{statistics.geometric_mean(times):.2f}" if times else ""
    return f"{len(pairs)} | {lost} | {value:+.1%} | {bound:+.1%} | {slower}"


if __name__ == "__main__":
    print("| problem | algorithm | without | graphs | proofs lost | worst value | worst bound | time of proofs |")
    print("| --- | --- | --- | --: | --: | --: | --: | --: |")
    for problem in sys.argv[1:] or PUBLIC:
        given = list(graphs(problem))
        for algorithm in ("exact", "anytime"):
            pairs: dict[tuple[int, str], list] = {}
            for graph in given:
                on, active = active_stages(graph, problem, algorithm)
                for place, name in active.items():
                    pairs.setdefault((place, name), []).append((on, solve(graph, problem, algorithm, without(place))))
            for (place, name), runs in sorted(pairs.items()):
                print(f"| `{problem}` | `{algorithm}` | {place}: `{name}` | {row(runs)} |", flush=True)
