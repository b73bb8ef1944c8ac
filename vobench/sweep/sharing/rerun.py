"""Run a sweep's stored runs again, and set the new rows beside the old.

The plan is made from the rows and not from a config, so it holds just the runs that were made, with the settings that
were in force.
"""

import os
import shutil
from collections import defaultdict
from collections.abc import Iterator
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from vobench.analysis.filters import is_above
from vobench.core.problems import PROBLEMS
from vobench.instances.benchmarks.fetching import fetch
from vobench.runtime import plugins
from vobench.runtime.digests import digest
from vobench.sweep import main_loop
from vobench.sweep.planning import config, in_memory
from vobench.sweep.planning.code import CodeDigests
from vobench.sweep.planning.options import Options
from vobench.sweep.records import Published, Row, Task
from vobench.sweep.running.progress import describe
from vobench.sweep.sharing import stored
from vobench.sweep.sharing.stored import StoredSweep
from vobench.sweep.storing import loading

_SIDES = ("status", "value", "seconds")


class StoredPlan:
    """A `Schedule` of stored runs. They keep their keys."""

    def __init__(self, sweep: StoredSweep, runs: list[Row], options: Options) -> None:
        self.options = options
        self._sweep = sweep
        self._digests = CodeDigests()
        self._facts = {record.case: record for record in sweep.records if record.kind == "known"}
        self._proofs = {record.case: record for record in sweep.records if record.kind == "reference"}
        self._tasks: dict[str, list[Task]] = defaultdict(list)
        for run in sorted(runs, key=lambda run: run.n or 0):
            self._tasks[run.case].append(self._task(run))
        self.downloads = list(dict.fromkeys(filter(None, map(stored.benchmark_file, runs))))

    def __len__(self) -> int:
        return sum(map(len, self._tasks.values()))

    def __iter__(self) -> Iterator[tuple[Task, list[Task]]]:
        return ((tasks[0], tasks) for tasks in self._tasks.values())

    def cases(self) -> Iterator[Task]:
        return (case for case, _ in self)

    def reference(self, case: Task, n: int) -> Task | None:
        return self._task(self._proofs[case.case]) if case.case in self._proofs else None

    def _task(self, record: Row) -> Task:
        options = self.options
        task = stored.as_task(record)
        setting = self._sweep.setting(record)
        if task.path and task.file and not task.file.startswith((in_memory.PREFIX, stored.PLACE_PREFIX)):
            task.file = os.path.relpath(task.path, options.output)
        if not (in_memory.holds(record.function) or in_memory.holds_problem(record.problem)):
            task.code = self._digests.of(setting, record.problem)
        if fact := self._facts.get(record.case):
            value = fact.best_known if fact.value is None else fact.value
            task.known = None if value is None else Published(value, fact.value is not None)
        problem = PROBLEMS.get(record.problem)
        return replace(
            task,
            given=setting.given,
            guarantee=setting.guarantee,
            setting_key=digest([record.setting, record.threads]),
            k=record.k if problem is None or problem.takes_k else None,
            trial=record.trial or 0,
            threads=min(record.threads or 1, options.threads[-1]),
            memory_limit=min(record.memory_limit or options.memory, options.memory),
            output=str(options.output),
        )


def chosen_runs(sweep: StoredSweep, case: str | None) -> list[Row]:
    runs = list({run.key: run for run in sweep.runs if not run.stale}.values())
    if case is not None:
        runs = [run for run in runs if run.case == case]
        if not runs:
            raise ValueError(f"No row has the case {case!r}. The column `case` of results.csv has them.")
    if not runs:
        raise ValueError("There is no run to repeat.")
    return runs


def users_code(runs: list[Row]) -> list[str]:
    """All that a rerun would run apart from vobench."""
    names = [
        (run.command, run.function, run.cut_function, run.generator, run.instance_params.get("reader")) for run in runs
    ]
    problems = [run.problem for run in runs if run.problem not in PROBLEMS]
    pickles = ["pickled graphs" for run in runs if in_memory.holds(run.file)]
    return list(dict.fromkeys([*(name for own in names for name in own if name), *problems, *pickles]))


def rerun(sweep: StoredSweep, runs: list[Row], output: Path) -> pd.DataFrame:
    """Returns a row for each run, with its old and its new outcome."""
    output = output.expanduser().resolve()
    if output in [own.resolve() for own in sweep.outputs]:
        raise ValueError("--output must be another folder than the sweep's own, which holds these runs already.")
    original = sweep.config(max(runs, key=lambda run: run.finished))
    threads = max(run.threads or 1 for run in runs)
    kept = {key: original[key] for key in ("workers", "stop_after_timeout") if key in original}
    settings = config.load([f"threads={threads}"]) | kept | {"output": str(output)}
    for folder in {stored.origin(run) / in_memory.FOLDER for run in runs}:
        if folder.is_dir():
            shutil.copytree(folder, output / in_memory.FOLDER, dirs_exist_ok=True)
    with chdir(sweep.working_folder):
        _check_solvers(sweep, runs)
        try:
            plan = StoredPlan(sweep, runs, Options.parse(settings))
        except stored.Unavailable as error:
            raise ValueError(f"These runs cannot be repeated: {error}") from None
        fetch(plan.downloads)
        main_loop.carry_out(plan, {**original, "output": str(output), "report": _report(original, runs, sweep)})
    new = {record.key: record for record in loading.latest_records(output)}
    return pd.DataFrame([_beside(run, new[run.key]) for run in runs], dtype=object)


def _report(original: dict, runs: list[Row], sweep: StoredSweep) -> object:
    """The choice of what to show may name rows that one case lacks."""
    return original.get("report") if len(runs) == len(sweep.runs) else None


def _check_solvers(sweep: StoredSweep, runs: list[Row]) -> None:
    """A solver that is missing stops the rerun before any run, as it would a sweep."""
    for run in {run.setting: run for run in runs}.values():
        setting = sweep.setting(run)
        if setting.program:
            setting.program.check({name: value for name, value in setting.given.items() if name != "k"})
        elif setting.function and not in_memory.holds(setting.function):
            plugins.load(setting.function)


def _beside(old: Row, new: Row) -> dict[str, object]:
    both_have_values = old.status == new.status == "ok"
    differs = old.status != new.status
    if both_have_values:
        differs = is_above(old.value, new.value) or is_above(new.value, old.value)
    has_times = both_have_values and old.seconds and new.seconds
    return {
        "run": describe(old) + (f", trial {old.trial}" if old.trial else ""),
        "problem": old.problem,
        "setting": old.setting,
        **{f"{age}_{name}": getattr(row, name) for name in _SIDES for age, row in (("old", old), ("new", new))},
        "differs": differs,
        "time_ratio": (new.seconds or 0) / (old.seconds or 1) if has_times else None,
        "time_limited": bool(
            old.params.get("time_limit") or old.stopped or new.stopped or "timeout" in (old.status, new.status)
        ),
        "same_graph": not (old.graph and new.graph) or old.graph == new.graph,
        "same_code": old.code.partition("-")[0] == new.code.partition("-")[0],
        "key": old.key,
    }


def by_setting(pairs: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (problem, setting), own in pairs.groupby(["problem", "setting"]):
        ratios = own["time_ratio"].dropna().astype(float)
        differing = int(own["differs"].sum())
        counts = {"runs": len(own), "same": len(own) - differing, "different": differing, "timed": len(ratios)}
        rows.append({"problem": problem, "setting": setting, **counts, "new / old time": np.exp(np.log(ratios).mean())})
    table = pd.DataFrame(rows)
    table.attrs["note"] = (
        "The ratio of wall times is a geometric mean over the timed runs, which gave a value both times."
    )
    return table
