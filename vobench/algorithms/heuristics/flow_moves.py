"""A move of many vertices at once for feedback arc set: trade some backward arcs for a lighter cut of the forward ones.

Choose some backward arcs, and send a maximum flow along the forward arcs, from their heads to their tails. Then put the
vertices beyond a minimum cut in front of the others. The cut's arcs turn backward, and each chosen arc turns forward
unless it is in the cut itself. So the move never costs more, and it finds the narrow place in a circuit that single
vertices could reach only through far worse orderings.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from vobench.algorithms.heuristics.tuning import SPARSE_FAS
from vobench.core.graph import Graph

STEPS_PER_ARC = 300
STEPS_PER_MOVE = 5 * 10**5
CAPACITY_BITS = 30  # of the backward weight, as scipy's flows are 32-bit


def move(graph: Graph, order: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    position = np.argsort(order)
    source = graph.n
    sink = graph.n + 1
    tails = position[graph.tails]
    heads = position[graph.heads]
    forward = tails < heads
    if rng.random() < SPARSE_FAS.across_chance:
        cut = rng.integers(graph.n)
        chosen = (heads <= cut) & (tails > cut)
    else:
        chosen = ~forward & (rng.random(len(tails)) < rng.random())
    if not (count := int(chosen.sum())):
        return order
    most = int(graph.weights[chosen].sum()) + 1
    capacity = (np.minimum(graph.weights, most) >> max(0, most.bit_length() - CAPACITY_BITS)).astype(np.int32)
    starts = np.concatenate((tails[forward], np.full(count, source), tails[chosen]))
    ends = np.concatenate((heads[forward], heads[chosen], np.full(count, sink)))
    capacities = np.concatenate((capacity[forward], capacity[chosen], capacity[chosen]))
    network = sparse.csr_array((capacities, (starts, ends)), (sink + 1, sink + 1))
    spare = network - maximum_flow(network, source, sink).flow
    spare.eliminate_zeros()
    # Of the minimum cuts, that nearest to either end, so that the search drifts between equal ones.
    from_source = rng.random() < 0.5
    near = np.zeros(sink + 1, bool)
    near[breadth_first_order(spare if from_source else spare.T, source if from_source else sink)[0]] = True
    return order[np.argsort(near[:source] == from_source, kind="stable")]
