"""What a sweep costs beside its algorithms: one more run against one more Hydra job, and growth with the grid's size.

python experiments/sweep_overhead.py [RUNS ...]
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EMPTY_APP = 'import hydra\n\n\n@hydra.main(None, version_base="1.3")\ndef job(config):\n    pass\n\n\njob()\n'
LOAD = "import vobench, sys; assert len(vobench.load_results(sys.argv[1])) == int(sys.argv[2])"


def measure(*arguments: str) -> tuple[float, float]:
    """The seconds that a Python command takes, and the MiB of its largest process."""
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen([sys.executable, *arguments], stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            log.seek(0)
            sys.exit(log.read())
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def sweep(runs: int) -> tuple[float, float]:
    """Each run has a graph of its own, which is the dearest case."""
    return measure("-m", "vobench", "run", "algorithm=held_karp", "n=6", f"seeds={runs}", f"output=out{runs}")


def main(sizes: list[int]) -> None:
    Path("empty.py").write_text(EMPTY_APP)
    few, many = (measure("empty.py", "-m", f"+job=range({jobs})")[0] for jobs in (1, 101))
    job = (many - few) / 100
    sweep(1)  # compiles
    fixed = sweep(2)[0]
    print(f"One more empty Hydra job: {1e3 * job:.0f} ms.\n")
    print("| runs | one more run | run | resume | load |\n| --: | --- | --- | --- | --- |")
    for runs in sizes:
        costs = [sweep(runs), sweep(runs), measure("-c", LOAD, f"out{runs}", str(runs))]
        each = (costs[0][0] - fixed) / (runs - 2)
        cells = [f"{seconds:.1f} s, {size:.0f} MiB" for seconds, size in costs]
        print(f"| {runs:,} | {1e3 * each:.2f} ms, 1/{job / each:.0f} of a job | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main([int(runs) for runs in sys.argv[1:]] or [10_000, 100_000])
