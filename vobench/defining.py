"""A problem of the user's own, from one function."""

import inspect
from collections.abc import Callable
from typing import Any

from vobench.core.parameters import choice, flag
from vobench.core.problems import PROBLEMS, Problem
from vobench.runtime import plugins


def define_problem(
    name: str, step: Callable[[Any, int, int], int], combine: str = "max", weighted: bool = False
) -> Problem:
    """Define an ordering problem by the cost of placing one more vertex.

    Pass the result to `solve`, `evaluate` or `find_worst_case` as the problem. It gets ``held_karp``, ``exact``,
    ``greedy`` and ``local_search``, on graphs of up to 63 vertices. A sweep takes it as ``problem=MODULE.VARIABLE``, or
    in the process that defined it as ``problem=NAME``.

    Parameters
    ----------
    name : str
        A word that no built-in problem has.
    step : function
        ``step(graph, placed, v)`` is the cost of placing v next, a whole number of at least 0. The vertices are 0 to
        n - 1, and ``placed`` is a bit mask without v. ``graph`` has ``n``, ``weights[u, v]`` for the arc u → v, and
        ``neighbours[v]``, a bit mask of v's neighbours in either direction. numba compiles it if it can, with the
        functions that it calls. Otherwise it runs as Python, with a warning that says why.
    combine : {"max", "sum"}
        How the costs of the steps make the value of an ordering.
    weighted : bool
        Whether ``weights`` holds the graph's weights. Otherwise every arc has weight 1.

    Returns
    -------
    Problem

    Raises
    ------
    ValueError
        If the name is taken, or an argument is of the wrong kind.

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> def later_neighbours(graph, placed, v):
    ...     return (graph.neighbours[v] & ~placed).bit_count()
    >>> degeneracy = vobench.define_problem("degeneracy", later_neighbours, combine="max")
    >>> vobench.solve(nx.petersen_graph(), degeneracy).value
    3
    """
    if not isinstance(name, str) or not name.replace("-", "_").isidentifier():
        raise ValueError(f"A problem's name must be one word of letters, digits, - and _, not {name!r}.")
    if name in PROBLEMS or name == "own":
        raise ValueError(f"{name} is the name of a built-in problem. Give yours another.")
    step = getattr(step, "py_func", step)  # the judge needs it uncompiled
    try:
        inspect.signature(step).bind("graph", "placed", "v")
    except TypeError as error:
        raise ValueError(f"step must be a function step(graph, placed, v), but: {error}.") from None
    is_sum = choice("max", "max", "sum").check("combine", combine) == "sum"
    summary = f"the {'sum' if is_sum else 'greatest'} of its steps' costs"
    problem = Problem(name, summary, None, flag(False).check("weighted", weighted), additive=is_sum, step=step)
    plugins.in_memory[name] = problem
    return problem
