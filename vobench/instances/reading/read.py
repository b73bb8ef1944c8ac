"""`read_graph`: decode a file, tell its format, parse it, and settle direction and weights the same way for all."""

import os
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import networkx as nx

from vobench.core.errors import unknown
from vobench.instances.reading.detection import detect
from vobench.instances.reading.formats import FORMATS
from vobench.instances.reading.parsed import BadFile, ParsedGraph, check_counts
from vobench.instances.reading.source import Source


def read_graph(
    path: str | os.PathLike,
    format: str | None = None,
    directed: bool | None = None,
    weighted: bool = True,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Sequence[str | int] | str | None = None,
) -> nx.Graph:
    """Read a graph file. `graph.graph["description"]` says what the file was taken for.

    `format`, `directed`, `encoding` and `decimal` ("." or ",") override what the file's name and content suggest.
    `columns` picks a table's source, target and weight, by name or by number from 1.
    With `weighted=False` the numbers on the arcs are ignored. Repeated arcs add up either way.
    """
    if format is not None and str(format).lower() not in FORMATS:
        raise unknown("format", format, FORMATS)
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}.")
    picked = (
        None
        if columns is None
        else [str(name).strip() for name in (columns.split(",") if isinstance(columns, str) else columns)]
    )
    if picked is not None and not (2 <= len(picked) <= 4 and all(picked)):
        raise ValueError(
            f"columns must be SOURCE,TARGET[,WEIGHT], or for matches NAME,NAME,SCORE,SCORE, not {columns!r}."
        )
    try:
        source = Source.open(Path(path), encoding, weighted=weighted, decimal=decimal, columns=picked)
        name = format.lower() if format else detect(source.on_trial())
        if bool(source.binary) != (name == "numpy"):
            raise BadFile(f"this is {'a' if source.binary else 'no'} file of numpy's, so it cannot be read as {name}.")
        if picked and name not in ("edgelist", "matches")[len(picked) == 4 :]:
            raise BadFile(f"--columns {','.join(picked)} does not apply to the format {name}.")
        parsed = FORMATS[name](source)
        graph = _build(parsed, directed, weighted, source.notes)
    except BadFile as error:
        raise error.at(path) from None
    kind = [
        name,
        "directed" if graph.is_directed() else "undirected",
        "weighted" if any(weight != 1 for _, _, weight in graph.edges(data="weight")) else "unweighted",
    ]
    graph.graph.update(format=name, description=", ".join(kind + source.notes))
    return graph


def _build(parsed: ParsedGraph, directed: bool | None, weighted: bool, notes: list[str]) -> nx.Graph:
    arcs = parsed.arcs
    if parsed.matrix:
        if any(arc.tail == arc.head and arc.weight for arc in arcs):
            notes.append("diagonal ignored")
        arcs = [arc for arc in arcs if arc.tail != arc.head and arc.weight]
    if negative := next((arc for arc in arcs if arc.weight < 0), None):
        signed = {(arc.tail, arc.head): arc.weight for arc in arcs}
        if parsed.matrix and all(signed.get((v, u)) == -weight for (u, v), weight in signed.items()):
            arcs = [arc for arc in arcs if arc.weight > 0]
            notes.append("net wins, whose negative entries only mirror the arcs")
        elif weighted:
            raise BadFile(
                f"the weight {negative.weight} is negative, and weights cannot be. "
                "To ignore the numbers, use --unweighted (weighted=False).",
                negative.line,
            )
    pairs = {arc[:2] if parsed.directed else frozenset(arc[:2]) for arc in arcs}
    if len(pairs) < len(arcs):
        notes.append(f"{len(arcs) - len(pairs):,} repeated edge(s) added up")

    weights: dict[tuple, int | float] = defaultdict(int)
    for tail, head, weight, _ in arcs:
        weights[tail, head] += weight if weighted else 1
        if not parsed.directed and tail != head:
            weights[head, tail] += weight if weighted else 1
    symmetric = all(weights.get((v, u)) == weight for (u, v), weight in weights.items())
    symmetric_matrix = parsed.matrix and symmetric and directed is None
    if directed is None:
        directed = parsed.directed and not symmetric_matrix

    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(parsed.vertices)
    for (u, v), weight in weights.items():
        # An edge listed from both ends is one edge, but only if they all are.
        graph.add_edge(u, v, weight=weight if directed or symmetric or u == v else weight + weights.get((v, u), 0))
    check_counts(len(graph), len(arcs))
    if symmetric_matrix:
        graph.graph["symmetric_matrix"] = True
    return graph


def how_read(graph: nx.Graph, posed: nx.Graph) -> str:
    """What a file was taken for, once a problem has been posed on its graph."""
    return graph.graph["description"] + ", taken as two-way arcs" * (posed is not graph)
