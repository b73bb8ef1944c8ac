"""List what a sweep would do. Graphs are built to see what applies to them, but no algorithm runs."""

from collections import Counter

import networkx as nx

from vobench.api import preflight
from vobench.core.errors import NotApplicable
from vobench.core.problems import for_problem
from vobench.runtime import memory
from vobench.sweep.planning import case_graph
from vobench.sweep.planning.grid import Plan
from vobench.sweep.planning.scheduler import Scheduler
from vobench.sweep.running.one_run import arguments, is_built_in
from vobench.sweep.running.progress import describe
from vobench.sweep.storing.store import Record

_VERDICTS = {"planned": "run", "skipped": "skip", "error": "fail"}


def dry_run(plan: Plan) -> list[Record]:
    scheduler = Scheduler(plan)
    built: dict[str, nx.Graph] = {}
    records = []
    while run := scheduler.next():
        if run["kind"] == "run":
            record = run if "status" in run else {**run, **_forecast(run, built)}
            reason = f": {record['message']}" if "message" in record else ""
            print(f"{_VERDICTS[record['status']]:4}  {describe(record)}{reason}")
            scheduler.finish(record)
            records.append(record)
    counts = Counter(record["status"] for record in records)
    summary = ", ".join(f"{counts[status]:,} would {verdict}" for status, verdict in _VERDICTS.items())
    print(f"Dry run of {len(plan):,} runs: {summary}, {scheduler.tally['stored']:,} are stored. Nothing was written.")
    return records


def _forecast(run: Record, built: dict[str, nx.Graph]) -> Record:
    memory.limit = run["memory_limit"]
    try:
        if run["case"] not in built:
            built.clear()
            built[run["case"]] = case_graph.build(run)
        graph = for_problem(built[run["case"]], run["problem"])
        if is_built_in(run):
            preflight(graph, run["problem"], run["algorithm"], arguments(run))
    except Exception as error:
        return {"status": "skipped" if isinstance(error, NotApplicable) else "error", "message": str(error)}
    finally:
        memory.limit = None
    return {"status": "planned", "n": len(graph), "m": graph.number_of_edges()}
