"""A sweep's graphs and best orderings as plain files, for a colleague."""

import io
import warnings
from collections.abc import Sequence
from dataclasses import fields
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pandas as pd

from vobench.algorithms.external import inputs
from vobench.analysis.export import file_stem, write_text
from vobench.analysis.tables import to_csv
from vobench.core.labelled import LabelledGraph
from vobench.instances.benchmarks.sets import cache_folder
from vobench.instances.reading import orderings
from vobench.runtime import plugins
from vobench.sweep.planning import case_graph
from vobench.sweep.planning.benchmark_files import PLACE_PREFIX
from vobench.sweep.records import Row, Run, Task
from vobench.sweep.storing import loading
from vobench.sweep.storing.store import dumps, portable


def export(folders: Sequence[Path], target: Path, format: str) -> int:
    """Returns the number of orderings. Each graph is built again, and left out with a warning if it has changed."""
    rows = loading.load_results(folders)
    records = {(record.key, record.writer): record for record in loading.read_runs(folders)}
    answers = rows[rows["status"] == "ok"].sort_values("value", kind="stable")
    files: dict[str, str] = {}
    index = []
    for row in answers.drop_duplicates(["graph", "problem", "k"]).sort_index().itertuples():
        record = records[row.key, row.writer]
        try:
            graph = _rebuilt(record)
        except (ValueError, OSError) as error:
            warnings.warn(f"{row.instance} is left out: {error}", stacklevel=2)
            continue
        names = _names(graph, format)
        if row.graph not in files:
            stem = file_stem(row.instance if record.file else f"{row.family}-n{row.n}-seed{row.seed}")
            files[row.graph] = f"graphs/{stem}-{row.graph[:6]}.{format}"
            write_text(target / files[row.graph], _text(graph, names, format))
        task = row.problem + ("" if record.k is None else str(record.k))
        ordering = f"orderings/{Path(files[row.graph]).stem}.{task}.txt"
        stored = dict(zip(map(_stored, graph.labels), names, strict=True))
        write_text(target / ordering, orderings.to_text(stored[_stored(label)] for label in row.ordering))
        proven = pd.notna(row.optimum) and row.value == row.optimum
        facts = {name: getattr(row, name) for name in ("instance", "family", "n", "m", "seed", "k", "setting")}
        index.append(
            {
                "file": files[row.graph],
                "problem": row.problem,
                "best_known": row.value,
                "proven": proven,
                "ordering": ordering,
                **facts,
            }
        )
    if not index:
        raise ValueError("There is nothing to export: no run has an ordering for a graph that can be built again.")
    write_text(target / "index.csv", to_csv(pd.DataFrame(index, dtype=object)))
    return len(index)


def _rebuilt(record: Row) -> LabelledGraph:
    task = Task(**{one.name: getattr(record, one.name) for one in fields(Run)})
    if record.file and record.file.startswith(PLACE_PREFIX):
        task.path = str(cache_folder() / record.file.removeprefix(PLACE_PREFIX))
    elif record.file:
        task.path = str(loading.origin_of(Path(record.output or "")).resolve() / record.file)
    graph = case_graph.build(task).for_problem(plugins.load_problem(record.problem))
    if case_graph.fingerprint(graph) != record.graph:
        raise ValueError("its graph has changed since the sweep.")
    return graph


def _stored(label: object) -> str:
    return dumps(portable(label))


def _names(graph: LabelledGraph, format: str) -> list[str]:
    """The labels as text, if the format has labels and those are distinct."""
    labels = list(map(str, graph.labels))
    usable = format == "graphml" and len(set(labels)) == len(labels) and all(label.isprintable() for label in labels)
    return labels if usable else [str(number) for number in range(1, graph.n + 1)]


def _text(graph: LabelledGraph, names: list[str], format: str) -> str:
    if format == "dimacs":
        return inputs.text(graph, format, loops=True)
    plain = nx.MultiDiGraph() if graph.directed else nx.MultiGraph()
    plain.add_nodes_from(names)
    for number, (u, v, weight) in enumerate(graph.arcs()):
        plain.add_edge(
            names[u], names[v], f"e{number}", weight=float(weight) if isinstance(weight, Fraction) else weight
        )
    nx.write_graphml_xml(plain, file := io.BytesIO())
    return file.getvalue().decode()
