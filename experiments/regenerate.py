"""Run the experiments afresh, and replace results/reference/ with their output. It takes about 45 minutes.

    python experiments/regenerate.py [NAME ...]

`known_optima` needs VOBENCH_INSTANCES, a folder of graphs with a known.csv, and is left as it is without one.
"""

import gzip
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import chdir
from functools import partial
from pathlib import Path

import pandas as pd

import vobench
from vobench import analysis
from vobench.analysis.growth import fitted_bases

REFERENCE = Path(__file__).resolve().parents[1] / "results" / "reference"
INSTANCES = os.environ.get("VOBENCH_INSTANCES") and Path(os.environ["VOBENCH_INSTANCES"]).resolve()
SWEEPS = (
    *("quickstart", "table1", "boosting", "weighted", "ola_alpha"),
    *("cut_methods", "scaling", "baselines", "beyond_exact"),
)
# These compare times with held_karp's. A virtual machine can take as long to supply a large table's memory as the
# algorithm takes to fill it, which would flatter the others. A repeated run often gets the same pages back.
REPEATS = {"table1": 3, "scaling": 3}
WORST_CASES = (  # the rows of Table 1
    ("Feedback arc set", "fas", "balanced_cut"),
    ("Feedback arc set", "fas", "boosted level=2"),
    ("Directed cutwidth", "cutwidth", "balanced_cut"),
    ("Linear arrangement", "ola", "balanced_cut --undirected"),
    ("Directed linear arrangement", "ola", "balanced_cut"),
    ("Directed pathwidth", "pathwidth", "prefix_split"),
)
WORST_CASE_SIZES = (6, 8, 10, 12)


def sweep(name: str, target: Path) -> None:
    """Keeps the store, from which `vobench report` can rebuild all else, and the main tables and figures."""
    results = vobench.run([f"experiment={name}", f"repeats={REPEATS.get(name, 1)}"])
    output = Path("results") / name
    for path in [output / "config.yaml", *output.glob("*.md"), *output.glob("table1.*"), *output.glob("figures/*.png")]:
        shutil.copy(path, target)
    tables = {"growth": fitted_bases(results), "crossover": analysis.crossover(results)}
    for title, table in tables.items():
        if len(table):
            (target / f"{title}.md").write_text(analysis.to_markdown(table), encoding="utf-8")
    (target / "runs").mkdir()
    for path in output.glob("runs/*.jsonl"):
        header, _, records = path.read_text().partition("\n")
        anonymous = json.dumps({**json.loads(header), "host": "reference"})
        (target / "runs" / f"{path.name}.gz").write_bytes(gzip.compress(f"{anonymous}\n{records}".encode(), mtime=0))


def known_optima(target: Path) -> None:
    """Keeps tables alone, as the store would hold this machine's paths."""
    results = vobench.run(["experiment=known_optima", f"instance.files.path='{INSTANCES}'"])
    columns = ["instance", "problem", "n", "m", "status", "value", "lower_bound", "optimum", "optimal", "seconds"]
    vobench.export_results(results[columns], target / "results.csv")
    contradicted = results["message"].fillna("").str.contains("CONTRADICTION")
    counts = results.assign(files=1, proved=results["optimal"], contradicted=contradicted)
    table = counts.groupby("problem")[["files", "proved", "contradicted"]].sum()
    table.loc["all"] = table.sum()
    (target / "summary.md").write_text(analysis.to_markdown(table), encoding="utf-8")


def worst_case(target: Path) -> None:
    table = []
    for row, problem, arguments in WORST_CASES:
        command = [sys.executable, "-m", "vobench", "worst-case", "--json", "--problem", problem, "--algorithm"]
        finds: list[dict] = []
        for n in WORST_CASE_SIZES:
            finds.append(json.loads(subprocess.check_output([*command, *arguments.split(), "--n", str(n)])))
            if finds[-1]["ratio"] >= finds[-1]["guarantee"]:
                break
        worst = max(finds, key=lambda found: found["ratio"])
        algorithm = arguments.removesuffix(" --undirected")
        name = f"{row} {algorithm.split()[0]}.graphml".lower().replace(" ", "_")
        shutil.copy(worst["path"], target / name)
        measured = {"guarantee": worst["guarantee"], "ratio_max": worst["ratio"], "n": worst["n"]}
        table.append({"row": row, "setting": algorithm, **measured, "graph": name})
    (target / "summary.md").write_text(analysis.to_markdown(pd.DataFrame(table)), encoding="utf-8")


JOBS = {name: partial(sweep, name) for name in SWEEPS} | {"worst_case": worst_case}
JOBS |= {"known_optima": known_optima} if INSTANCES else {}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - JOBS.keys():
        sys.exit(f"Cannot regenerate {', '.join(unknown)}. Valid choices: {', '.join(JOBS)}.")
    for name in sys.argv[1:] or JOBS:
        start = time.monotonic()
        with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
            Path("new").mkdir()
            JOBS[name](Path("new"))
            shutil.rmtree(REFERENCE / name, ignore_errors=True)  # only now, so that a failure loses nothing
            shutil.copytree("new", REFERENCE / name)
        print(f"Regenerated {name} in {time.monotonic() - start:.0f} s.", flush=True)
