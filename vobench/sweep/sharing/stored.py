"""A sweep as its folder holds it: the records, and the way back to their graphs and settings."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any

from vobench.algorithms.catalogue import ALGORITHMS, find
from vobench.algorithms.external.program import Program
from vobench.core import judge
from vobench.core.labelled import LabelledGraph
from vobench.core.numbers import Number
from vobench.core.problems import Problem
from vobench.instances.benchmarks.fetching import is_cached
from vobench.instances.benchmarks.sets import BenchmarkFile, find_set
from vobench.instances.generating.families import FAMILIES
from vobench.sweep.planning import case_graph, in_memory
from vobench.sweep.planning.benchmark_files import PLACE_PREFIX
from vobench.sweep.planning.settings import Setting
from vobench.sweep.records import Row, Run, Task
from vobench.sweep.running.progress import describe
from vobench.sweep.storing import loading, saved_graphs, store
from vobench.sweep.storing.store import dumps, portable


class Unavailable(ValueError):
    """A graph cannot be had here. That is no fault of its rows."""


class StoredSweep:
    """`records` are the latest of every kind, just as they were stored. `stale` are the runs that are outdated."""

    def __init__(self, folders: loading.Folders) -> None:
        self.outputs = loading.find_outputs([folders])
        self.headers: dict[str, store.Header] = {}
        self.records: list[Row] = []
        for output in self.outputs:
            self.records += loading.latest_records(output, headers=self.headers)
        loading.mark_stale(self.records)
        self.runs = [record for record in self.records if record.kind == "run"]

    def config(self, record: Row) -> dict[str, Any]:
        config = self.headers[record.writer or ""].get("config")
        return config if isinstance(config, dict) else {}

    @property
    def working_folder(self) -> Path:
        """Where the sweep ran, and so where its modules and relative paths start. If that is not known, here."""
        for record in sorted(self.runs, key=lambda run: -run.finished):
            noted = self.headers[record.writer or ""].get("working_folder")
            if isinstance(noted, str) and (folder := origin(record) / noted).is_dir():
                return folder.resolve()
        return Path.cwd()

    def setting(self, run: Row) -> Setting:
        """With the values that were in force, so that a default that has changed since plays no part."""
        if run.is_built_in:
            entry = find(run.algorithm)
            given = {name: value for name, value in run.params.items() if name in entry.parameters}
            if entry.epsilon_sets in given:
                given.pop("epsilon", None)
            return Setting(run.algorithm, given, run.params)
        own = (self.config(run).get("algorithm") or {}).get(run.algorithm) or {}
        listed = own.get("depends") or []
        depends = [str(Path(path).expanduser()) for path in (listed if isinstance(listed, list) else [listed])]
        program = Program(run.command, run.input or "edgelist") if run.command else None
        guarantee = run.guarantee or own.get("guarantee")
        return Setting(run.algorithm, run.params, run.params, run.function, guarantee, program, depends)

    def by_graph(self) -> Iterator[list[Row]]:
        """The runs and proofs that saw a graph, in groups that share it."""
        groups = defaultdict(list)
        for record in self.records:
            if record.graph and record.kind in ("run", "reference"):
                groups[record.output, record.case, record.graph, record.labels].append(record)
        return iter(groups.values())


def origin(record: Row) -> Path:
    """The folder that its paths start from."""
    return loading.origin_of(Path(record.output or "")).resolve()


def name_of(record: Row) -> str:
    trial = f", trial {record.trial}" if record.trial else ""
    role = "the proof by " if record.kind == "reference" else ""
    return f"{role}{describe(record)}{trial} (key {record.key})"


def benchmark_file(record: Run) -> BenchmarkFile | None:
    if not (record.file or "").startswith(PLACE_PREFIX):
        return None
    set_name, _, name = (record.file or "").removeprefix(PLACE_PREFIX).partition("/")
    for file in find_set(set_name).files:
        if file.name == name:
            return file
    raise ValueError(f"The set {set_name} has no file {name}.")


def as_task(record: Row) -> Task:
    task = Task(**{one.name: getattr(record, one.name) for one in fields(Run)})
    if file := benchmark_file(record):
        task.path = str(file.cached_path)
    elif in_memory.holds(record.file):
        task.path = str(in_memory.path(origin(record), record.source or ""))
    elif record.file:
        task.path = str((origin(record) / record.file).resolve())
    elif not record.generator and record.instance not in FAMILIES:
        raise Unavailable("the rows do not say which file their graph is from.")
    return task


def rebuild(record: Row, may_run_code: bool) -> LabelledGraph:
    """The graph as the row took it. Raises ValueError if that is not the graph that it has now."""
    saved = saved_graphs.path(origin(record), record.graph, record.labels)
    if record.is_users_graph and saved.is_file():
        graph = saved_graphs.load(saved)
    elif record.is_users_graph and not may_run_code:
        raise Unavailable("the graph comes from the user's code, and was not saved. `vobench archive` saves it.")
    else:
        graph = _built(record)
    if record.directed and not graph.directed and graph.attributes.get("symmetric_matrix"):
        graph = graph.two_way()
    graph = graph.in_networkx_order()
    if case_graph.fingerprint(graph) != record.graph:
        raise ValueError("its graph has changed since the sweep: the fingerprints differ.")
    return graph


def vertex_order(graph: LabelledGraph, record: Row) -> list[int]:
    """Its stored ordering as vertex numbers. Labels are matched as the store writes them."""
    numbers = {dumps(portable(label)): number for number, label in enumerate(graph.labels)}
    order = []
    for label in record.ordering or ():
        if (stored := dumps(portable(label))) not in numbers:
            raise ValueError(f"its ordering lists {label!r}, which is not a vertex of the graph.")
        order.append(numbers[stored])
    if len(order) != graph.n or len(set(order)) != graph.n:
        raise ValueError(f"its ordering does not list each of the {graph.n} vertices once.")
    return order


def check_value(graph: LabelledGraph, record: Row, problem: Problem) -> Number:
    """Raises ValueError unless the judge gives its ordering its value."""
    value = judge.score(graph, vertex_order(graph, record), problem, problem.left_size(graph.n, record.k))
    if value != record.value:
        raise ValueError(f"its value is {record.value}, but its ordering scores {value}.")
    return value


def is_known_algorithm(record: Row) -> bool:
    return record.is_built_in and record.algorithm in ALGORITHMS


def _built(record: Row) -> LabelledGraph:
    file = benchmark_file(record)
    if file and not is_cached(file):
        raise Unavailable(f"the set {file.set_name} is not on this machine. `vobench fetch {file.set_name}` gets it.")
    task = as_task(record)
    if task.path and not Path(task.path).is_file():
        raise ValueError(f"its file {record.file} is missing.")
    return case_graph.build(task)
