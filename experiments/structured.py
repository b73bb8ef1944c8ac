"""Does `anytime` lose to an ordering that a person writes in one line? It gets each graph with shuffled labels.

python experiments/structured.py [development | held_out] [SEED]
"""

import sys

from structured_graphs import DEVELOPMENT, HELD_OUT, shuffled

import vobench

SECONDS = 3
HALVES = {"development": DEVELOPMENT, "held_out": HELD_OUT}

if __name__ == "__main__":
    seed = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    for half in sys.argv[1:2] or HALVES:
        print(f"| {half} | vertices | `cutwidth`: natural | `anytime` | `pathwidth`: natural | `anytime` |")
        print("| --- | --: | --: | --: | --: | --: |")
        for name, build in HALVES[half].items():
            graph = build()
            cells = [name, len(graph)]
            for problem in ("cutwidth", "pathwidth"):
                cells.append(vobench.evaluate(graph, list(graph), problem))
                cells.append(vobench.solve(shuffled(graph, seed), problem, "anytime", time_limit=SECONDS).value)
            print("|", " | ".join(map(str, cells)), "|", flush=True)
