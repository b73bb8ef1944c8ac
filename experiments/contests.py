"""Prove the optima of the files on which the PACE 2024 winner and the best cutwidth solver were measured.

    python experiments/contests.py

It reads `pace2024/` and `harwell_boeing/` in the folder VOBENCH_FIELD, where the files may be gzipped.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import vobench
from vobench.instances.benchmarks.sets import SETS

PACE_SECONDS = 10
CUTWIDTH_SECONDS = 2


def at_hand(set_name: str) -> Iterator[tuple[Path, int]]:
    """Each file with a published value, and that value."""
    folder = Path(os.environ["VOBENCH_FIELD"], set_name)
    for file in SETS[set_name].files:
        for path in (folder / file.name, folder / f"{file.name}.gz"):
            if path.exists() and file.best_known is not None:
                yield path, file.best_known


def report(path: Path, published: int, value: int, proved: bool, seconds: float) -> None:
    if proved and value != published:
        sys.exit(f"{path.name}: we prove {value}, but {published} is published.")
    print(f"| {path.name.partition('.')[0]} | {value} | {'yes' if proved else 'no'} | {seconds:.3g} |", flush=True)


def pace() -> None:
    """The seconds are those of the whole process, with reading."""
    for path, published in at_hand("pace2024"):
        command = [sys.executable, "-m", "vobench", "solve", str(path), "--time-limit", str(PACE_SECONDS), "--json"]
        start = time.perf_counter()
        result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        seconds = time.perf_counter() - start
        report(path, published, result["value"], result["optimal"] and seconds <= PACE_SECONDS, seconds)


def cutwidth() -> None:
    """The best of three runs."""
    for path, published in at_hand("harwell_boeing"):
        graph = vobench.read_graph(path)
        runs = [vobench.solve(graph, "cutwidth", time_limit=CUTWIDTH_SECONDS) for _ in range(3)]
        best = min(runs, key=lambda run: run.seconds)
        report(path, published, best.value, best.optimal, best.seconds)


if __name__ == "__main__":
    if not os.environ.get("VOBENCH_FIELD"):
        sys.exit("VOBENCH_FIELD is not set.")
    print("| file | value | proved in time | seconds |\n| --- | --: | --- | --: |")
    pace()
    cutwidth()
