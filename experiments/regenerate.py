"""Run the experiments, and replace results/reference/ with their output. On one core it takes about 100 minutes.

    python experiments/regenerate.py [NAME ...]
    python experiments/regenerate.py --tables    # only rewrites the tables and figures, from the stored rows

The sweeps run in results/fresh/, and resume there. Those on public graphs need VOBENCH_INSTANCES, a folder with a
known.csv, or VOBENCH_FIELD, one with a records.csv. Without it they are left as they are.
"""

import gzip
import json
import os
import shutil
import sys
import tempfile
import time
from contextlib import chdir
from functools import partial
from pathlib import Path

import pandas as pd
import yaml

import vobench
from vobench import analysis
from vobench.analysis.growth import fitted_bases
from vobench.analysis.report import write_overview
from vobench.core.selection import Selection

RESULTS = Path(__file__).resolve().parents[1] / "results"
INSTANCES, FIELD = (
    os.environ.get(name) and Path(os.environ[name]).resolve() for name in ("VOBENCH_INSTANCES", "VOBENCH_FIELD")
)
SWEEPS = (
    *("quickstart", "tightness", "boosting", "weighted", "ola_alpha", "depth", "baselines"),
    *("table1", "scaling", "cut_methods", "beyond_exact", "equal_guarantee", "schemes", "nested"),
)
PRIVATE = (
    "config",
    "file",
    "working_folder",
    "labels",
    "ordering",
    "trace",
)  # the paths of one machine, and what is large on large graphs


def sweep(name: str, target: Path) -> None:
    """Keeps the store, from which `vobench report` can rebuild all else, and the main tables and figures."""
    vobench.run([f"experiment={name}", f"output={name}"])
    shutil.copy(Path(name, "config.yaml"), target)
    keep_store(Path(name), target)
    write_tables(name, target)


def write_tables(name: str, target: Path) -> None:
    rows = vobench.load_results(target)
    if name not in SWEEPS:
        tables = {"instances": analysis.instance_table(rows), "summary": by_set(rows)}
    else:
        tables = {"growth": fitted_bases(rows), "crossover": analysis.crossover(rows)}
        report = yaml.safe_load((target / "config.yaml").read_text()).get("report")
        with tempfile.TemporaryDirectory() as scratch:
            output = Path(scratch)
            write_overview(rows, output, Selection.parse(report))
            sheets = [path for path in output.glob("figures/*.png") if "-" not in path.name]
            table1 = output.glob("table1.*") if name == "table1" else ()
            for path in [output / "summary.md", *sheets, *table1]:
                shutil.copy(path, target)
    for title, table in tables.items():
        if len(table):
            (target / f"{title}.md").write_text(analysis.to_markdown(table), encoding="utf-8")


def keep_store(output: Path, target: Path, dropped: tuple[str, ...] = ()) -> None:
    (target / "runs").mkdir()
    for path in output.glob("runs/*.jsonl"):
        header, *records = map(json.loads, path.read_text().splitlines())
        entries = [{**header, "host": "reference"}, *records]
        kept = [{key: value for key, value in entry.items() if key not in dropped} for entry in entries]
        text = "".join(json.dumps(entry, separators=(",", ":")) + "\n" for entry in kept)
        (target / "runs" / f"{path.name}.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


def on_files(name: str, patterns: list[str], overrides: list[str], target: Path) -> None:
    paths = ",".join(f"'{pattern}'" for pattern in patterns)
    vobench.run([*overrides, f"instance.files.path=[{paths}]", f"output={name}"])
    keep_store(Path(name), target, PRIVATE)
    write_tables(name, target)


def by_set(rows: pd.DataFrame) -> pd.DataFrame:
    """Where no value is published, the bound is measured against our own."""
    reference = rows["best_known"].astype(float).fillna(rows["value"].astype(float))
    measures = rows.assign(
        set=rows["family"].str.partition("/")[0],
        files=1,
        proved=rows["optimal"],
        contradicted=rows["message"].fillna("").str.contains("CONTRADICTION"),
        mean=rows["value"].astype(float),
        bound_share=(rows["lower_bound"].astype(float) / reference).fillna(1),
    )
    how = dict.fromkeys(("files", "proved", "contradicted"), "sum") | dict.fromkeys(
        ("mean", "deviation", "bound_share"), "mean"
    )
    return (
        measures.groupby(["set", "problem"]).agg({**how, "seconds": "max"}).rename(columns={"seconds": "most_seconds"})
    )


def field_jobs(folder: Path) -> dict:
    def job(name: str, patterns: list[str], *overrides: str) -> tuple[str, partial]:
        return name, partial(
            on_files, name, [str(folder / pattern) for pattern in patterns], ["experiment=records", *overrides]
        )

    def exact(seconds: int) -> tuple[str, str]:
        return "algorithm=exact", f"algorithm.exact.time_limit={seconds}"

    listed = f"instance.files.known='{folder / 'records.csv'}'"
    unlisted = "instance.files.known=null", "instance.files.only_known=false"
    sizes = {f"harwell_boeing/{path.name}": len(vobench.read_graph(path)) for path in folder.glob("harwell_boeing/*")}
    return dict(
        [
            job("records", ["petit", "xlolib", "rand_a1", "ibm", "iscas", "snap", "separation"], listed),
            job("records_cutwidth", ["harwell_boeing"], *unlisted, "problem=cutwidth"),
            job("bounds", ["petit", "separation", "ibm", "pathwidth"], listed, *exact(10)),
            job(
                "bounds_cutwidth",
                [name for name in sizes if sizes[name] > 300],
                *unlisted,
                "problem=cutwidth",
                *exact(10),
            ),
            job("proofs", ["rand_a2", "rand_b", "mb"], listed, *exact(60)),
            job("proofs_ola", [name for name in sizes if sizes[name] < 60], *unlisted, "problem=ola", *exact(60)),
        ]
    )


if __name__ == "__main__":
    if sys.argv[1:] == ["--tables"]:
        for store in sorted(RESULTS.glob("reference/*/runs")):
            write_tables(store.parent.name, store.parent)
        sys.exit()
    jobs = {name: partial(sweep, name) for name in SWEEPS} | (field_jobs(FIELD) if FIELD else {})
    if INSTANCES:
        known = ["experiment=known_optima", f"instance.files.known='{INSTANCES / 'known.csv'}'"]
        jobs["known_optima"] = partial(on_files, "known_optima", [str(INSTANCES)], known)
    if unknown := set(sys.argv[1:]) - jobs.keys():
        sys.exit(f"Cannot regenerate {', '.join(unknown)}. Valid choices: {', '.join(jobs)}.")
    for name in sys.argv[1:] or jobs:
        start = time.monotonic()
        new = RESULTS / "fresh" / f"{name}.new"
        shutil.rmtree(new, ignore_errors=True)
        new.mkdir(parents=True)
        with chdir(new.parent):
            jobs[name](new)
        shutil.rmtree(RESULTS / "reference" / name, ignore_errors=True)  # only now, so that a failure loses nothing
        new.rename(RESULTS / "reference" / name)
        print(f"Regenerated {name} in {time.monotonic() - start:.0f} s.", flush=True)
