"""From the arcs as a file lists them to a graph: settle direction, weights and repeats the same way for all formats."""

from dataclasses import replace

import numpy as np

from vobench.core.labelled import LabelledGraph, is_symmetric
from vobench.core.numbers import weight_array
from vobench.core.sorting import run_starts, stable_order
from vobench.instances.reading.parsed import BadFile, ParsedGraph, check_counts


def assemble(parsed: ParsedGraph, directed: bool | None, weighted: bool, notes: list[str]) -> LabelledGraph:
    """`directed` overrides what the file says."""
    check_counts(len(parsed.labels), parsed.m)
    parsed = _without_non_arcs(parsed, weighted, notes)
    weights = parsed.weights if weighted else np.ones(parsed.m, np.int64)
    graph = LabelledGraph(parsed.labels, parsed.tails, parsed.heads, weights, parsed.directed)
    if parsed.counts_crossings and directed is not False:
        return replace(graph, attributes={"counts_crossings": True})
    graph = _without_repeats(graph)
    if graph.m < parsed.m:
        notes.append(f"{parsed.m - graph.m:,} repeated edge(s) added up")
    if not parsed.directed:
        return graph.two_way() if directed else graph
    if directed:
        return graph
    if directed is None and not parsed.states_direction:
        graph = replace(graph, attributes={"direction_unstated": True})
    if directed is None and not parsed.matrix:
        return graph
    if is_symmetric(graph.n, graph.tails, graph.heads, graph.weights):  # each edge is listed from both its ends
        attributes = {"symmetric_matrix": True} if directed is None else {}
        return _without_repeats(replace(graph, directed=False, attributes=attributes), add=False)
    if directed is None:
        return graph
    edges = _without_repeats(replace(graph, directed=False))
    if edges.m < graph.m:
        notes.append(f"{graph.m - edges.m:,} pair(s) of opposite arcs added up")
    return edges


def _without_non_arcs(parsed: ParsedGraph, weighted: bool, notes: list[str]) -> ParsedGraph:
    if parsed.matrix:
        loops = parsed.tails == parsed.heads
        if (parsed.weights[loops] != 0).any():
            notes.append("diagonal ignored")
        parsed = parsed.only(~loops & (parsed.weights != 0))
    negative = parsed.weights < 0
    if not negative.any():
        return parsed
    rising = np.where(parsed.tails < parsed.heads, parsed.weights, -parsed.weights)
    if parsed.matrix and is_symmetric(len(parsed.labels), parsed.tails, parsed.heads, rising):
        notes.append("net wins, whose negative entries only mirror the arcs")
        return parsed.only(~negative)
    if weighted:
        arc = int(negative.argmax())
        cause = f"the weight {parsed.weights[arc]} is negative, and weights cannot be."
        raise BadFile(cause, parsed.line_of(arc), [{"weighted": False}])
    return parsed


def _without_repeats(graph: LabelledGraph, add: bool = True) -> LabelledGraph:
    """Each arc or edge once, where it first came. With `add`, it has the weight of all its listings."""
    low = graph.tails if graph.directed else np.minimum(graph.tails, graph.heads)
    high = graph.heads if graph.directed else np.maximum(graph.tails, graph.heads)
    pairs = low * graph.n + high
    starts = run_starts(np.sort(pairs))
    if len(starts) == graph.m:
        return graph
    order = stable_order(pairs)
    firsts = order[starts]
    totals = _totals(graph.weights[order], starts) if add else graph.weights[firsts]
    weights = np.empty(graph.m, totals.dtype)
    weights[firsts] = totals
    kept = np.zeros(graph.m, bool)
    kept[firsts] = True
    return replace(graph, tails=graph.tails[kept], heads=graph.heads[kept], weights=weights[kept])


def _totals(weights: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Of each run. They are added from the left as Python would, so that floats round as they always have."""
    may_overflow = weights.dtype == np.int64 and int(weights.max()) * len(weights) >= 2**63
    if weights.dtype == np.int64 and not may_overflow:
        return np.add.reduceat(weights, starts)
    return weight_array(np.add.reduceat(weights.astype(object), starts).tolist())
