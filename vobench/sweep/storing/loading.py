"""Read stored sweeps into a DataFrame."""

import os
import shutil
import warnings
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from vobench.instances.generating.families import FAMILIES
from vobench.runtime.digests import digest
from vobench.sweep.storing import store
from vobench.sweep.storing.frame import to_frame
from vobench.sweep.storing.labels import spell_out
from vobench.sweep.storing.optima import judge
from vobench.sweep.storing.store import Record

MERGED = "merged"  # where a report on other folders keeps copies of their stores
ORIGIN = "origin.txt"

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
    headers = {header["writer"]: header for output in _outputs(folders) for header, _ in store.read(output)}
    return pd.DataFrame(list(headers.values()))


def copy_stores(folders: Folders, target: Path) -> None:
    """So that the target loads as these folders do together."""
    outputs = _outputs([folders])
    is_sweep = (target / "runs").is_dir()
    for output in outputs:
        inside = output.resolve().is_relative_to((target / MERGED if is_sweep else target).resolve())
        files = sorted(output.glob("runs/*.jsonl*"))
        if inside or output.resolve() == target.resolve() or not files:
            continue
        copy = target / MERGED / digest(str(output.resolve()))
        (copy / "runs").mkdir(parents=True, exist_ok=True)
        for file in files:
            shutil.copyfile(file, copy / "runs" / file.name)
        (copy / ORIGIN).write_text(os.path.relpath(origin_of(output).resolve(), copy.resolve()), encoding="utf-8")


def origin_of(output: Path) -> Path:
    """The folder that a store's paths start from."""
    return output / (output / ORIGIN).read_text(encoding="utf-8") if (output / ORIGIN).is_file() else output


def read_runs(folders: Folders) -> list[Record]:
    """The latest record of each run, with all that it stores."""
    return [record for output in _outputs([folders]) for record in _records(output, False) if record["kind"] == "run"]


def read_results(outputs: list[Path], history: bool = False) -> tuple[pd.DataFrame, list[str]]:
    """The rows, and what the user must be warned of."""
    records = [record for output in outputs for record in _records(output, history)]
    records, repeated = _once(records) if len(outputs) > 1 else (records, [])
    runs = [record for record in records if record["kind"] == "run"]
    spell_out(runs)
    alarms = repeated + _mark_stale(records) + judge(records)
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
            merged = [path for path in below if path.is_relative_to(folder / MERGED)]
            found = [folder, *merged] if (folder / "runs").is_dir() else below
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


def _once(records: list[Record]) -> tuple[list[Record], list[str]]:
    """Of one run in several folders, the best finished and then latest copy counts. Other code makes it another run."""
    copies: dict[tuple, list[Record]] = defaultdict(list)
    kept = []
    for record in records:
        if record["kind"] == "run" and not record.get("stale"):
            # A file's key and name depend on where its folder is, so it goes by its graph.
            is_file = "graph" in record and _is_file(record)
            what = [record.get(name) for name in ("graph", "problem", "k", "seed", "setting", "threads")]
            copies[
                *(what if is_file else [record["key"], record.get("graph")]), record.get("trial", 0), record["code"]
            ].append(record)
        else:
            kept.append(record)
    for group in copies.values():
        chosen = max(group, key=lambda run: (run["status"] == "ok", run["finished"]))["output"]
        kept += [run for run in group if run["output"] == chosen]
    dropped = len(records) - len(kept)
    return kept, [f"{dropped:,} row(s) repeat a run that another folder holds, and count once."] * bool(dropped)


def _mark_stale(records: list[Record]) -> list[str]:
    """Flag the rows whose algorithm or graph has changed since."""
    runs = sorted((record for record in records if record["kind"] == "run"), key=lambda run: run["finished"])
    current = [run for run in runs if "stale" not in run]
    code = {run["algorithm"]: _solver(run) for run in current}
    inputs = {run["setting"]: run["code"] for run in current}
    graph = {run["case"]: run["graph"] for run in current if "graph" in run}
    source = {run["case"]: run["source"] for run in current}
    outdated = []
    for run in current:
        other_graph = run["graph"] != graph[run["case"]] if "graph" in run else run["source"] != source[run["case"]]
        if _solver(run) != code[run["algorithm"]] or run["code"] != inputs[run["setting"]] or other_graph:
            run["stale"] = True
            outdated.append(run["algorithm"])
    if not outdated:
        return []
    return [
        f"{len(outdated):,} row(s) of {', '.join(sorted(set(outdated)))} are stale: the algorithm or the "
        "instance changed after they ran. They have stale=True and stand apart in tables. Run their grid again."
    ]


def _solver(run: Record) -> tuple[str, str | None]:
    return run["code"].partition("-")[0], run.get("function") or run.get("command")


def _is_file(run: Record) -> bool:
    return "generator" not in run and run["instance"] not in FAMILIES
