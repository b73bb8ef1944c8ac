"""The worst ratio of the paper's algorithms on all tournaments and all connected graphs of up to 8 vertices.

    python experiments/small_graphs.py

It needs nauty's generators, takes about ten minutes, and resumes in results/small_graphs/.
"""

import shutil
import subprocess
import sys
from pathlib import Path

import vobench
from vobench import analysis

OUTPUT = Path("results/small_graphs")
SIZES = range(3, 9)
KINDS = {"tournaments.d6": ("gentourng", "-z"), "connected.g6": ("geng", "-c")}
SWEEPS = {
    "fas": ("tournaments.d6", "[balanced_cut,boosted]"),
    "cutwidth": ("*.?6", "balanced_cut"),
    "ola": ("*.?6", "balanced_cut"),
    "pathwidth": ("*.?6", "prefix_split"),
}


def generate(name: str, program: str, flag: str) -> None:
    found = shutil.which(program) or shutil.which(f"nauty-{program}") or sys.exit(f"This needs nauty's {program}.")
    (OUTPUT / name).write_bytes(b"".join(subprocess.check_output([found, "-q", flag, str(n)]) for n in SIZES))


if __name__ == "__main__":
    OUTPUT.mkdir(parents=True, exist_ok=True)
    for name, (program, flag) in KINDS.items():
        generate(name, program, flag)
    for problem, (files, algorithms) in SWEEPS.items():
        grid = [f"instance.files.path={OUTPUT / files}", f"problem={problem}", f"algorithm={algorithms}"]
        vobench.run(["instance=files", *grid, f"output={OUTPUT / problem}"])
    rows = vobench.load_results(OUTPUT)
    groups = rows.sort_values(["n", "m"]).groupby(["family", "problem", "setting"])
    table = groups["ratio"].agg(graphs="count", ratio_mean="mean", ratio_max="max")
    table["smallest_worst"] = rows.loc[groups["ratio"].idxmax(), "graph6"].to_numpy()
    print(analysis.to_markdown(table))
