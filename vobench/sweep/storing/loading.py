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
from vobench.sweep.records import Row
from vobench.sweep.storing import store
from vobench.sweep.storing.doubts import doubts
from vobench.sweep.storing.frame import to_frame
from vobench.sweep.storing.labels import spell_out
from vobench.sweep.storing.optima import below_reference, judge

MERGED = "merged"  # where a report on other folders keeps copies of their stores
ORIGIN = "origin.txt"

Folders = str | os.PathLike | Iterable[str | os.PathLike]


def load_results(*folders: Folders, history: bool = False) -> pd.DataFrame:
    """Load the rows of sweeps that are finished or still running.

    Parameters
    ----------
    *folders : path, or list of paths
        The ``output`` folders of sweeps, or folders above them. A run that several hold counts once. The package's
        folder ``example`` holds a small sweep to try things on.
    history : bool
        Whether to include the attempts that a later one replaced, as stale rows.

    Returns
    -------
    pandas.DataFrame
        One row for each run. The manual's page on results describes the columns.

    Raises
    ------
    ValueError
        If a folder holds no results, or holds those of a later format.

    Warns
    -----
    UserWarning
        If a file is damaged, a row is stale, or a published value is beaten or contradicted.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> rows = vobench.load_results(files("vobench") / "example")
    >>> sorted(rows["algorithm"].unique())
    ['balanced_cut', 'boosted', 'held_karp']
    """
    frame, alarms = read_results(find_outputs(folders), history)
    for alarm in alarms:
        warnings.warn(alarm, stacklevel=2)
    return frame


def load_provenance(*folders: Folders) -> pd.DataFrame:
    """Load the config, versions, commit and machine behind the rows.

    Parameters
    ----------
    *folders : path, or list of paths
        As for `load_results`.

    Returns
    -------
    pandas.DataFrame
        One row for each process that wrote results. Join it to the results on the column ``writer``.

    Raises
    ------
    ValueError
        If a folder holds no results.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> vobench.load_provenance(files("vobench") / "example")["config"][0]["seeds"]
    5
    """
    headers = {header["writer"]: header for output in find_outputs(folders) for header, _ in store.read(output)}
    return pd.DataFrame(list(headers.values()))


def copy_stores(folders: Folders, target: Path) -> None:
    """So that the target loads as these folders do together."""
    outputs = find_outputs([folders])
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


def read_results(outputs: list[Path], history: bool = False) -> tuple[pd.DataFrame, list[str]]:
    """The rows, and what the user must be warned of."""
    records = [record for output in outputs for record in latest_records(output, history)]
    records, repeated = _once(records) if len(outputs) > 1 else (records, [])
    runs = [record for record in records if record.kind == "run"]
    spell_out(runs)
    alarms = repeated + mark_stale(records) + judge(records) + doubts(records)
    several = len({run.threads for run in runs}) > 1
    for run in runs:  # tables group by setting, and must not pool what differs in these
        if several:
            run.setting += f", threads={run.threads}"
        if run.stale:
            run.setting += " (stale)"
    frame = to_frame(runs)
    frame.attrs["warnings"] = alarms
    return frame, alarms + below_reference(runs)  # a report says the last in its opening


def find_outputs(folders: Iterable[Folders]) -> list[Path]:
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


def latest_records(output: Path, history: bool = False, headers: dict[str, store.Header] | None = None) -> list[Row]:
    """The writers' headers go into `headers`."""
    latest: dict[str, Row] = {}
    replaced = []
    folder = str(output)
    for header, records in store.read(output):
        if headers is not None:
            headers[header["writer"]] = header
        for record in records:
            record.writer = header["writer"]
            record.host = header.get("host")
            record.output = folder
            if earlier := latest.get(record.key):
                earlier, record = sorted((earlier, record), key=lambda row: row.age)
                if history and earlier.kind == "run":
                    earlier.stale = True
                    replaced.append(earlier)
            latest[record.key] = record
    return [*latest.values(), *replaced]


def _once(records: list[Row]) -> tuple[list[Row], list[str]]:
    """Of one run in several folders, the best finished and then latest copy counts. Other code makes it another run."""
    copies: dict[tuple, list[Row]] = defaultdict(list)
    kept = []
    for record in records:
        if record.kind == "run" and not record.stale:
            copies[_identity(record)].append(record)
        else:
            kept.append(record)
    for group in copies.values():
        chosen = max(group, key=lambda run: (run.status == "ok", run.finished)).output
        kept += [run for run in group if run.output == chosen]
    dropped = len(records) - len(kept)
    return kept, [f"{dropped:,} row(s) repeat a run that another folder holds, and count once."] if dropped else []


def _identity(run: Row) -> tuple:
    """A file's key and name depend on where its folder is, so it goes by its graph."""
    is_file = run.graph and not run.generator and run.instance not in FAMILIES
    what = (run.problem, run.k, run.seed, run.setting, run.threads) if is_file else run.key
    return what, run.graph, run.trial or 0, run.code


def mark_stale(records: list[Row]) -> list[str]:
    """Flag the rows whose algorithm or graph has changed since."""
    runs = sorted((record for record in records if record.kind == "run"), key=lambda run: run.finished)
    current = [run for run in runs if not run.stale]
    code = {run.algorithm: _solver(run) for run in current}
    inputs = {(run.setting, run.problem): run.code for run in current}
    graph = {run.case: run.graph for run in current if run.graph}
    labels = {run.case: run.labels for run in current if run.labels}
    source = {run.case: run.source for run in current}
    outdated = []
    for run in current:
        other_graph = run.graph != graph[run.case] if run.graph else run.source != source[run.case]
        other_graph |= bool(run.labels) and run.labels != labels[run.case]
        if _solver(run) != code[run.algorithm] or run.code != inputs[run.setting, run.problem] or other_graph:
            run.stale = True
            outdated.append(run.algorithm)
    if not outdated:
        return []
    return [
        f"{len(outdated):,} row(s) of {', '.join(sorted(set(outdated)))} are stale: the algorithm or the "
        "instance changed after they ran. They have stale=True and stand apart in tables. Run their grid again."
    ]


def _solver(run: Row) -> tuple[str, str | None]:
    return run.code.partition("-")[0], run.function or run.command
