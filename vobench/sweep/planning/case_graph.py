"""The graph of a planned run."""

import hashlib
import json
import math
from collections.abc import Callable
from typing import Any

from vobench.core.adapters import forget_optima, from_networkx
from vobench.core.labelled import LabelledGraph
from vobench.core.numbers import Number
from vobench.core.problems import Problem
from vobench.instances.generating.generate import draw_weights, generate_labelled, reweigh
from vobench.instances.reading.read import how_read, read, read_line
from vobench.runtime import plugins
from vobench.sweep.planning import in_memory
from vobench.sweep.records import Task
from vobench.sweep.storing.saved_graphs import digest_labels

_CHUNK = 2**16  # arcs that are turned into text at a time


def build(task: Task, load: Callable[[str], Callable[..., Any]] = plugins.load) -> LabelledGraph:
    model = task.weights or "unit"
    if task.path:
        return reweigh(_given(task, task.path), task.seed, model, task.weight_params)
    assert task.n is not None
    if not task.generator:
        return generate_labelled(task.instance, task.n, task.seed, model, task.instance_params | task.weight_params)
    import networkx as nx

    made = load(task.generator)(task.n if task.size is None else task.size, task.seed, **task.instance_params)
    if not isinstance(made, nx.Graph):
        raise ValueError(f"{task.generator} must return a networkx graph, not {type(made).__name__}.")
    graph = forget_optima(made.copy())  # it may be an edited graph from `generate`
    weights = draw_weights(len(graph), graph.number_of_edges(), task.seed, model, task.weight_params)
    for (_, _, attributes), weight in zip(graph.edges(data=True), weights, strict=False):
        attributes["weight"] = weight
    return from_networkx(graph)


def _given(task: Task, path: str) -> LabelledGraph:
    if task.file and in_memory.holds(task.file):
        return in_memory.graph(task.file, path)
    if "graph6" in task.instance_params:
        return read_line(task.instance_params["graph6"], task.instance_params["line"], task.instance_params)
    return read(path, task.instance_params).graph


def fingerprint(graph: LabelledGraph) -> str:
    """Equal only for equal graphs, so that rows share an optimum only if they may. It must never change.

    It is the digest of the JSON text [directed, n, [[tail, head, weight], ...]].
    """
    graph = graph.in_networkx_order()
    digest = hashlib.sha256(f"[{json.dumps(graph.directed)}, {graph.n}, [".encode())
    for start in range(0, graph.m, _CHUNK):
        text = json.dumps(graph.arcs(slice(start, start + _CHUNK)), default=repr)[1:-1]
        digest.update(f", {text}".encode() if start else text.encode())
    digest.update(b"]]")
    return digest.hexdigest()[:16]


def total_weight(graph: LabelledGraph) -> Number:
    """Each arc runs forward or backward, so this less the greatest forward weight is the least `fas`."""
    weights = graph.weights.tolist()
    return math.fsum(weights) if float in graph.weight_types else sum(weights)


def describe(graph: LabelledGraph, problem: Problem, k: int | None) -> dict[str, Any]:
    """The fields of a row that its graph gives."""
    taken = graph.for_problem(problem) if graph.attributes.get("symmetric_matrix") else graph
    return {
        "n": taken.n,
        "m": taken.m,
        "k": taken.n // 2 if problem.takes_k and k is None else k,
        "directed": taken.directed,
        "graph": fingerprint(taken),
        "labels": digest_labels(graph),
        "read_as": graph.attributes.get("description") and how_read(graph, problem),
        "total_weight": total_weight(taken) if problem.counts_arcs and "description" in graph.attributes else None,
        "formula": graph.attributes.get(f"optimum_{problem.name}"),
    }
