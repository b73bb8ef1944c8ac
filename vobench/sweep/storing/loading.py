"""Read stored sweeps into a DataFrame."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from vobench.sweep.storing import store
from vobench.sweep.storing.frame import to_frame
from vobench.sweep.storing.optima import judge
from vobench.sweep.storing.store import Record

Folders = str | os.PathLike | Iterable[str | os.PathLike]


def load_results(*folders: Folders, history: bool = False) -> pd.DataFrame:
    """One row a run, from sweeps that are finished or still running. See docs/results.md for the columns.

    With `history`, attempts that a later one replaced are included, as stale rows.
    """
    frame, alarms = read_results(_outputs(folders), history)
    for alarm in alarms:
        warnings.warn(alarm, stacklevel=2)
    return frame


def load_provenance(*folders: Folders) -> pd.DataFrame:
    """The config, versions, commit and machine behind the rows. Join it to them on `writer`."""
    return pd.DataFrame([header for output in _outputs(folders) for header, _ in store.read(output)])


def read_results(outputs: list[Path], history: bool = False) -> tuple[pd.DataFrame, list[str]]:
    """The rows, and what the user must be warned of."""
    records = [record for output in outputs for record in _records(output, history)]
    alarms = _mark_stale(records) + judge(records)
    runs = [record for record in records if record["kind"] == "run"]
    several = len({run["threads"] for run in runs}) > 1
    for run in runs:  # tables group by setting, and must not pool what differs in these
        run["setting"] += f", threads={run['threads']}" * several + " (stale)" * run.get("stale", False)
    frame = to_frame(runs)
    frame.attrs["warnings"] = alarms
    return frame, alarms


def _outputs(folders: Iterable[Folders]) -> list[Path]:
    """The folders that hold a store, at or below the ones given."""
    outputs: dict[Path, Path] = {}
    for entry in folders:
        for folder in map(Path, [entry] if isinstance(entry, str | os.PathLike) else entry):
            folder = folder.expanduser()
            below = sorted({path.parents[1] for path in folder.glob("**/runs/*.jsonl*")})
            found = [folder] if (folder / "runs").is_dir() else below
            if not found:
                raise ValueError(f"{folder} holds no sweep results. Give the `output` folder of a sweep.")
            outputs |= {output.resolve(): output for output in found}
    if not outputs:
        raise ValueError("Give the `output` folder of at least one sweep.")
    return list(outputs.values())


def _records(output: Path, history: bool) -> list[Record]:
    latest: dict[str, Record] = {}
    replaced = []
    for header, records in store.read(output):
        origin = {"writer": header["writer"], "host": header["host"], "output": str(output)}
        for record in records:
            record |= origin
            if earlier := latest.get(record["key"]):
                earlier, record = sorted((earlier, record), key=store.age)
                if history and earlier["kind"] == "run":
                    replaced.append(earlier | {"stale": True})
            latest[record["key"]] = record
    return [*latest.values(), *replaced]


def _mark_stale(records: list[Record]) -> list[str]:
    """Flag the rows whose algorithm or graph has changed since."""
    runs = sorted((record for record in records if record["kind"] == "run"), key=lambda run: run["finished"])
    current = [run for run in runs if "stale" not in run]
    code = {run["algorithm"]: (run["code"], run.get("function")) for run in current}
    graph = {run["case"]: run["graph"] for run in current if "graph" in run}
    source = {run["case"]: run["source"] for run in current}
    outdated = []
    for run in current:
        other_graph = run["graph"] != graph[run["case"]] if "graph" in run else run["source"] != source[run["case"]]
        if (run["code"], run.get("function")) != code[run["algorithm"]] or other_graph:
            run["stale"] = True
            outdated.append(run["algorithm"])
    if not outdated:
        return []
    return [
        f"{len(outdated):,} row(s) of {', '.join(sorted(set(outdated)))} are stale: the algorithm's source or the "
        "instance changed after they ran. They have stale=True and stand apart in tables. Run their grid again."
    ]
