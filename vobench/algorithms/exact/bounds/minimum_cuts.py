"""Every ordering has a cut of each size, which weighs at least the minimum cut of that size."""

from contextlib import suppress

from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import SCOPE

NODES_PER_SECOND = 5e6  # a cautious guess, only to keep a time limit
UNCOMPILED_FROM = 2**57  # the total weight from which the search runs in plain Python
UNCOMPILED_COST = 500  # how much slower it is then


def lower_bounds(subproblem: Subproblem, nodes: float) -> list[int]:
    """For k = 0..n, the minimum cut if the nodes sufficed, and otherwise 0."""
    graph = subproblem.graph
    n = subproblem.graph.n
    found = [0] * (n + 1)
    if n > SCOPE.cuts_up_to:
        return found
    due = sorted({k if graph.directed else min(k, n - k) for k in range(1, n)}, key=lambda k: min(k, n - k))
    nodes = min(nodes, NODES_PER_SECOND * subproblem.deadline.remaining + 1)
    search = subproblem.cuts
    before = subproblem.cuts.nodes
    search.budget = before + int(nodes) // (UNCOMPILED_COST if graph.total > UNCOMPILED_FROM else 1)
    with suppress(TimeoutError):
        search.solve_dolls(due)
        for k in due:
            found[k] = found[k if graph.directed else n - k] = search.cut(k)[0]
    subproblem.work += search.nodes - before
    return found
