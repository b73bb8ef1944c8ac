"""Show how a file is read, without solving it."""

import json
from argparse import ArgumentParser
from collections.abc import Sequence
from typing import Any

import numpy as np

from vobench.cli import reading
from vobench.core.labelled import LabelledGraph
from vobench.core.results import as_lines
from vobench.instances.reading.orderings import quoted
from vobench.instances.reading.read import read

_ARCS_SHOWN = 5


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench inspect", description=__doc__)
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    reading.add_arguments(parser)
    options = parser.parse_args(arguments)
    graph, reason, roles, notes, _ = read(options.file, reading.flags(options))
    facts = {
        "file": options.file,
        "format": graph.attributes["format"],
        "reason": reason,
        "n": graph.n,
        "m": graph.m,
        "directed": graph.directed,
        "weighted": bool((graph.weights != 1).any()),
        "roles": roles,
        "first_arcs": [(graph.labels[u], graph.labels[v], weight) for u, v, weight in graph.arcs(slice(_ARCS_SHOWN))],
        "notes": notes,
        "loops": int((graph.tails == graph.heads).sum()),
        "components": _components(graph, "weak"),
        "strong_components": _components(graph, "strong") if graph.directed else None,
        "read_as": graph.attributes["description"],
    }
    print(json.dumps(facts) if options.json else _as_text(facts))


def _components(graph: LabelledGraph, connection: str) -> dict[str, int]:
    from scipy import sparse
    from scipy.sparse.csgraph import connected_components

    if not graph.n:
        return {"count": 0, "largest": 0}
    pattern = sparse.csr_array((np.ones(graph.m, bool), (graph.tails, graph.heads)), (graph.n, graph.n))
    count, component = connected_components(pattern, connection=connection)
    return {"count": int(count), "largest": int(np.bincount(component).max())}


def _as_text(facts: dict[str, Any]) -> str:
    edges = "arcs" if facts["directed"] else "edges"
    arrow = "->" if facts["directed"] else "--"
    components = {"connected": facts["components"], "strongly connected": facts["strong_components"]}
    lists = {
        "file": [facts["file"]],
        "format": [f"{facts['format']}, because {facts['reason']}"],
        "graph": [f"{facts['n']:,} vertices, {facts['m']:,} {edges}, {facts['loops']:,} loops"],
        "roles": [f"{name}: {role}" for name, role in facts["roles"].items()],
        f"first {edges}": [f"{quoted(u)} {arrow} {quoted(v)}, weight {weight}" for u, v, weight in facts["first_arcs"]],
        "notes": facts["notes"] or ["nothing was ignored or merged"],
        "components": [
            f"{found['count']:,} {kind}, the largest with {found['largest']:,} vertices"
            for kind, found in components.items()
            if found
        ],
    }
    return as_lines({name: f"\n{'':12}".join(lines) for name, lines in lists.items() if lines}, width=11)
