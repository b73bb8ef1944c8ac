"""List what a sweep would do. Graphs are built to see what applies to them, but no algorithm runs."""

import os
from collections import Counter
from contextlib import suppress

from vobench.api import preflight
from vobench.core.labelled import LabelledGraph
from vobench.runtime import memory, plugins
from vobench.sweep.planning import case_graph, in_memory
from vobench.sweep.planning.grid import Plan
from vobench.sweep.planning.scheduler import Scheduler
from vobench.sweep.records import Row, Task
from vobench.sweep.running.failures import failure
from vobench.sweep.running.one_run import arguments
from vobench.sweep.running.progress import describe

_VERDICTS = {"planned": "run", "skipped": "skip", "error": "fail"}


def dry_run(plan: Plan) -> list[Row]:
    scheduler = Scheduler(plan)
    for task in scheduler.graphs_in_doubt():
        with suppress(Exception):  # its runs will say what is wrong
            facts = case_graph.describe(case_graph.build(task), plugins.load_problem(task.problem), task.k)
            scheduler.note_graph(task.row(**facts))
    built: dict[str, LabelledGraph] = {}
    records = []
    while run := scheduler.next():
        if run.kind == "run":
            record = run if isinstance(run, Row) else _forecast(run, built)
            reason = f": {record.message}" if record.message else ""
            print(f"{_VERDICTS.get(record.status, 'fail'):4}  {describe(record)}{reason}")
            scheduler.finish(record)
            records.append(record)
    counts = Counter(record.status for record in records)
    summary = ", ".join(f"{counts[status]:,} would {verdict}" for status, verdict in _VERDICTS.items())
    print(f"Dry run of {len(plan):,} runs: {summary}, {scheduler.tally['stored']:,} are stored. Nothing was written.")
    return records


def _forecast(task: Task, built: dict[str, LabelledGraph]) -> Row:
    if task.path and not os.path.exists(task.path) and not in_memory.holds(task.file):
        return task.row(status="planned", message="its file would be fetched first")
    memory.limit = task.memory_limit
    try:
        if task.case not in built:
            built.clear()
            built[task.case] = case_graph.build(task)
        problem = plugins.load_problem(task.problem)
        graph = built[task.case].for_problem(problem)
        if task.is_built_in:
            preflight(graph, problem, task.algorithm, arguments(task, problem))
    except Exception as error:
        return task.row(**failure(error))
    finally:
        memory.limit = None
    return task.row(status="planned", n=graph.n, m=graph.m)
