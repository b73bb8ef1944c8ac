"""The graph of a planned run."""

from collections.abc import Callable
from typing import Any

import networkx as nx

from vobench.core.problems import for_problem, weighted_edges, without_optima
from vobench.instances.generating.generate import generate, reweigh
from vobench.instances.reading.read import how_read, read_graph
from vobench.runtime import plugins
from vobench.runtime.digests import digest
from vobench.sweep.storing.store import Record


def build(run: Record, load: Callable[[str], Callable[..., Any]] = plugins.load) -> nx.Graph:
    params = run["instance_params"]
    weights = run["weights"]
    seed = run["seed"]
    if "path" in run:
        graph = read_graph(run["path"], **params)
    elif run["generator"]:
        made = load(run["generator"])(run["n"], seed, **params)
        if not isinstance(made, nx.Graph):
            raise ValueError(f"{run['generator']} must return a networkx graph, not {type(made).__name__}.")
        graph = without_optima(made)  # it may be an edited graph from `generate`
    else:
        return generate(run["instance"], run["n"], seed, weights=weights, **params, **run["weight_params"])
    return reweigh(graph, seed, weights, run["weight_params"])


def fingerprint(graph: nx.Graph) -> str:
    """Equal only for equal graphs, so that rows share an optimum only if they may."""
    index = {vertex: i for i, vertex in enumerate(graph)}
    edges = [(index[u], index[v], weight) for u, v, weight in weighted_edges(graph)]
    return digest([graph.is_directed(), len(graph), edges])


def describe(graph: nx.Graph, problem: str, k: int | None) -> Record:
    posed = for_problem(graph, problem) if graph.graph.get("symmetric_matrix") else graph
    return {
        "n": len(posed),
        "m": posed.number_of_edges(),
        "k": len(posed) // 2 if problem == "min_cut" and k is None else k,
        "directed": posed.is_directed(),
        "graph": fingerprint(posed),
        "read_as": graph.graph.get("description") and how_read(graph, posed),
        "formula": graph.graph.get(f"optimum_{problem}"),
    }
