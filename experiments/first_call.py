"""Measure the CPU seconds of a first `solve`, with its imports and an empty kernel cache.

python experiments/first_call.py
"""

import os
import subprocess
import sys
import tempfile

SIZES = (12, 30, 100)
CALL = """
import sys, time, vobench
graph = vobench.generate("digraph" if sys.argv[1] == "fas" else "gnp", int(sys.argv[2]), degree=6)
vobench.solve(graph, sys.argv[1], time_limit=1)
print(time.process_time())
"""


def first_call(problem: str, n: int) -> float:
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "-c", CALL, problem, str(n)]
        environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
        return float(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)


if __name__ == "__main__":
    print("| problem |", *(f"n = {n} |" for n in SIZES))
    print("| --- |", *("--: |" for _ in SIZES))
    for problem in ("fas", "cutwidth", "ola", "pathwidth"):
        print(f"| `{problem}` |", *(f"{first_call(problem, n):.1f} |" for n in SIZES), flush=True)
