"""A sweep's graphs and best orderings as plain files, for a colleague."""

import io
import warnings
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pandas as pd

from vobench.algorithms.external import inputs
from vobench.analysis.export import file_stem, write_text
from vobench.analysis.tables import to_csv
from vobench.core.instance import Instance
from vobench.core.problems import for_problem, weighted_edges
from vobench.instances.reading import orderings
from vobench.sweep.planning import case_graph
from vobench.sweep.storing import loading
from vobench.sweep.storing.store import Record, dumps, portable


def export(folders: Sequence[Path], target: Path, format: str) -> int:
    """Returns the number of orderings. Each graph is built again, and left out with a warning if it has changed."""
    rows = loading.load_results(folders)
    records = {(record["key"], record["writer"]): record for record in loading.read_runs(folders)}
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
            stem = file_stem(row.instance if "file" in record else f"{row.family}-n{row.n}-seed{row.seed}")
            files[row.graph] = f"graphs/{stem}-{row.graph[:6]}.{format}"
            write_text(target / files[row.graph], _text(graph, names, format))
        task = row.problem + (str(row.k) if row.problem == "min_cut" else "")
        ordering = f"orderings/{Path(files[row.graph]).stem}.{task}.txt"
        stored = dict(zip(map(_stored, graph), names, strict=True))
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


def _rebuilt(record: Record) -> nx.Graph:
    run = {"instance_params": {}, "weight_params": {}, "generator": None, **record}
    if "file" in record:
        run["path"] = loading.origin_of(Path(record["output"])).resolve() / record["file"]
    graph = for_problem(case_graph.build(run), record["problem"])
    if case_graph.fingerprint(graph) != record["graph"]:
        raise ValueError("its graph has changed since the sweep.")
    return graph


def _stored(label: object) -> str:
    return dumps(portable(label))


def _names(graph: nx.Graph, format: str) -> list[str]:
    """The labels as text, if the format has labels and those are distinct."""
    labels = list(map(str, graph))
    usable = format == "graphml" and len(set(labels)) == len(labels) and all(label.isprintable() for label in labels)
    return labels if usable else [str(number) for number in range(1, len(graph) + 1)]


def _text(graph: nx.Graph, names: list[str], format: str) -> str:
    if format == "dimacs":
        return inputs.text(Instance(graph, "ola"), format, loops=True)
    name = dict(zip(graph, names, strict=True))
    plain = nx.MultiDiGraph() if graph.is_directed() else nx.MultiGraph()
    plain.add_nodes_from(names)
    for number, (u, v, weight) in enumerate(weighted_edges(graph)):
        plain.add_edge(name[u], name[v], f"e{number}", weight=float(weight) if isinstance(weight, Fraction) else weight)
    nx.write_graphml_xml(plain, file := io.BytesIO())
    return file.getvalue().decode()
