"""A sweep's graphs and best orderings as plain files, for a colleague."""

import io
import warnings
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pandas as pd

from vobench.algorithms.external import inputs
from vobench.analysis.tables import to_csv
from vobench.core.labelled import LabelledGraph
from vobench.instances.reading import orderings
from vobench.runtime import plugins
from vobench.runtime.files import file_stem, write_text
from vobench.sweep.planning import in_memory
from vobench.sweep.records import Row
from vobench.sweep.sharing import stored
from vobench.sweep.storing import loading, optima
from vobench.sweep.storing.labels import spell_out


def export(folders: Sequence[Path], target: Path, format: str) -> int:
    """Returns the number of orderings. Each graph is built again, and left out with a warning if it has changed.

    Each ordering is scored again. If one does not have its stored value, nothing is written.
    """
    loading.load_results(folders)  # for its warnings
    with warnings.catch_warnings(action="ignore"):
        records = stored.StoredSweep(folders).records
    spell_out([record for record in records if record.kind == "run"])
    optima.judge(records)
    files: dict[str | None, str] = {}
    texts: dict[str, str] = {}
    index = []
    for row in _best_orderings(records):
        try:
            graph = stored.rebuild(row, may_run_code=True)
        except (ValueError, OSError) as error:
            warnings.warn(f"{row.instance} is left out: {error}", stacklevel=2)
            continue
        order = _checked_order(graph, row)
        names = _names(graph, format)
        if row.graph not in files:
            stem = file_stem(row.instance if row.file else f"{row.family}-n{row.n}-seed{row.seed}")
            files[row.graph] = f"graphs/{stem}-{str(row.graph)[:6]}.{format}"
            texts[files[row.graph]] = _text(graph, names, format)
        task = row.problem + ("" if row.k is None else str(row.k))
        ordering = f"orderings/{Path(files[row.graph]).stem}.{task}.txt"
        texts[ordering] = orderings.to_text(names[v] for v in order)
        proven = row.value == row.optimum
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
    for name, text in texts.items():
        write_text(target / name, text)
    write_text(target / "index.csv", to_csv(pd.DataFrame(index, dtype=object)))
    return len(index)


def _best_orderings(records: list[Row]) -> list[Row]:
    """One for each graph and problem. It may be from the run that proved the optimum, which no table shows."""
    answers = [row for row in records if row.status == "ok" and row.kind in ("run", "reference")]
    best: dict[tuple, Row] = {}
    for row in sorted(answers, key=lambda row: (row.value, row.kind != "run", row.setting)):
        best.setdefault(row.question, row)
    return sorted(best.values(), key=lambda row: (row.problem, row.family, row.instance, row.n or 0, row.seed))


def _checked_order(graph: LabelledGraph, record: Row) -> list[int]:
    try:
        if not in_memory.holds_problem(record.problem):
            stored.check_value(graph, record, plugins.load_problem(record.problem))
        return stored.vertex_order(graph, record)
    except ValueError as error:
        raise ValueError(f"Nothing was exported. {stored.name_of(record)}: {error} See `vobench verify`.") from None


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
