"""Graph families, and the optima that are known for them at any size."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import combinations, pairwise, permutations
from random import Random
from typing import Any, Protocol

from vobench.core.errors import NotApplicable
from vobench.core.parameters import Parameter, at_least, integer, probability
from vobench.instances.generating import tight

Edges = Iterable[tuple[int, int]]


class Builder(Protocol):
    """Makes the edges of one graph on 0..n-1, as (tail, head) or (tail, head, weight). All chance comes from `rng`."""

    def __call__(self, rng: Random, n: int, /, *args: Any, **params: Any) -> Edges | tight.Edges: ...


@dataclass(frozen=True)
class Family:
    """`optima` gives, by problem, what is proven for the family's own weights."""

    summary: str
    directed: bool
    build: Builder
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    optima: Callable[..., dict[str, int]] = lambda n, **params: {}
    problem: str | None = None  # that it is made for


def _density(p: float, degree: float | None, candidates: float) -> float:
    if degree is None:
        return p
    if degree > max(candidates, 0):
        raise NotApplicable(f"An average degree of {degree:g} needs more vertices: here it is at most {candidates:g}.")
    return degree / candidates if degree else 0


def _digraph(rng: Random, n: int, p: float, degree: float | None) -> Edges:
    p = _density(p, degree, n - 1)
    return (arc for arc in permutations(range(n), 2) if rng.random() < p)


def _gnp(rng: Random, n: int, p: float, degree: float | None) -> Edges:
    p = _density(p, degree, n - 1)
    return (edge for edge in combinations(range(n), 2) if rng.random() < p)


def _flipped(rng: Random, edges: Edges, chance: float) -> Edges:
    return ((v, u) if rng.random() < chance else (u, v) for u, v in edges)


def _oriented(rng: Random, n: int, p: float, degree: float | None) -> Edges:
    return _flipped(rng, _gnp(rng, n, _density(p, degree, (n - 1) / 2), None), 0.5)


def _regular(rng: Random, n: int, degree: int) -> Edges:
    import networkx as nx

    if n and (degree >= n or n * degree % 2):
        raise NotApplicable(f"No {degree}-regular graph has {n} vertices: it needs degree < n and n × degree even.")
    return nx.random_regular_graph(degree, n, seed=rng).edges if n else ()


def _planted_cycles(n: int, cycles: int | None) -> int:
    return (n if n > 6 else n // 3) if cycles is None else cycles


def _planted(rng: Random, n: int, p: float, cycles: int | None) -> Edges:
    """Arc-disjoint cycles with one backward arc each, among forward arcs.

    The hidden ordering costs one for each cycle, and no ordering can cost less. No two arcs are opposite.
    """
    wanted = _planted_cycles(n, cycles)
    planted = 0
    attempts = 0
    taken: dict[tuple[int, int], tuple[int, int]] = {}
    while planted < wanted:
        attempts += 1
        if n < 3 or 3 * wanted > math.comb(n, 2) or attempts > 2000 * wanted:
            raise NotApplicable(f"{wanted} arc-disjoint cycles do not fit in {n} vertices. Ask for fewer cycles.")
        if attempts % (50 * wanted) == 0:  # jammed
            taken = {}
            planted = 0
        stops = sorted(rng.sample(range(n), 3 if n < 12 else rng.choice((3, 3, 4))))
        arcs = {pair: pair for pair in pairwise(stops)} | {(stops[0], stops[-1]): (stops[-1], stops[0])}
        if taken.keys().isdisjoint(arcs):
            taken |= arcs
            planted += 1
    return [*taken.values(), *(pair for pair in _gnp(rng, n, p, None) if pair not in taken)]


def _grid_shape(n: int, rows: int | None) -> tuple[int, int]:
    if rows is None:
        rows = max((d for d in range(1, math.isqrt(n) + 1) if n % d == 0), default=1)
    if n % rows:
        raise NotApplicable(f"A grid with {rows} rows needs n to be a multiple of {rows}, not {n}.")
    return rows, n // rows


def _grid(rng: Random, n: int, rows: int | None) -> Edges:
    _, columns = _grid_shape(n, rows)
    return [(v, v + 1) for v in range(n) if (v + 1) % columns] + [(v, v + columns) for v in range(n - columns)]


def _grid_optima(n: int, rows: int | None) -> dict[str, int]:
    short, long = sorted(_grid_shape(n, rows))
    if short <= 1:
        return {"cutwidth": int(n > 1), "pathwidth": int(n > 1), "ola": max(0, n - 1)}
    return {"cutwidth": 2 if long == 2 else short + 1, "pathwidth": short}


def _cycle(rng: Random, n: int) -> Edges:
    if n < 3:
        raise NotApplicable(f"A cycle needs at least 3 vertices, not {n}.")
    return ((v, (v + 1) % n) for v in range(n))


def _hypercube(rng: Random, n: int) -> Edges:
    if n.bit_count() != 1:
        raise NotApplicable(f"A hypercube needs n to be a power of 2, not {n}.")
    return ((v, v | 1 << bit) for v in range(n) for bit in range(n.bit_length() - 1) if not v >> bit & 1)


def _hypercube_optima(n: int) -> dict[str, int]:
    pathwidth = sum(math.comb(d, d // 2) for d in range(n.bit_length() - 1))
    return {"cutwidth": 2 * n // 3, "ola": n * (n - 1) // 2, "pathwidth": pathwidth}


def _paley(rng: Random, n: int) -> Edges:
    if n % 4 != 3 or any(n % d == 0 for d in range(2, math.isqrt(n) + 1)):
        raise NotApplicable(
            f"A Paley tournament needs a prime n with n mod 4 = 3 (3, 7, 11, 19, 23, 31, ...), not {n}."
        )
    return ((v, (v + root * root) % n) for v in range(n) for root in range(1, (n + 1) // 2))


def _de_bruijn(rng: Random, n: int, degree: int) -> Edges:
    return {(v, (degree * v + digit) % n) for v in range(n) for digit in range(min(degree, n))}


def _by_density(p: float) -> dict[str, Parameter]:
    return {"p": probability(p), "degree": at_least(None, 0)}


FAMILIES = {
    "digraph": Family("each arc with probability p, or to an average out-degree", True, _digraph, _by_density(0.3)),
    "oriented": Family("G(n, p) with each edge directed at random", True, _oriented, _by_density(0.5)),
    "tournament": Family(
        "each pair directed at random", True, lambda rng, n: _flipped(rng, combinations(range(n), 2), 0.5)
    ),
    "noisy_tournament": Family(
        "a transitive tournament with each arc reversed with probability noise",
        True,
        lambda rng, n, noise: _flipped(rng, combinations(range(n), 2), noise),
        {"noise": probability(0.2)},
    ),
    "gnp": Family("each edge with probability p, or to an average degree", False, _gnp, _by_density(0.3)),
    "regular": Family("a random regular graph", False, _regular, {"degree": integer(4)}),
    "planted": Family(
        "arc-disjoint cycles (default: n) among forward arcs of density p; fas is their number",
        True,
        _planted,
        {"p": probability(0.3), "cycles": integer(None)},
        lambda n, p, cycles: {"fas": _planted_cycles(n, cycles)},
    ),
    "grid": Family(
        "rows × n/rows (default: nearest to square)", False, _grid, {"rows": integer(None, 1)}, _grid_optima
    ),
    "cycle": Family("one cycle", False, _cycle, optima=lambda n: {"cutwidth": 2, "pathwidth": 2, "ola": 2 * (n - 1)}),
    "hypercube": Family("n must be a power of 2", False, _hypercube, optima=_hypercube_optima),
    "complete": Family(
        "every edge",
        False,
        lambda rng, n: combinations(range(n), 2),
        optima=lambda n: {"cutwidth": n * n // 4, "pathwidth": max(0, n - 1), "ola": (n**3 - n) // 6},
    ),
    "paley": Family("u → v if v - u is a square; n must be a prime, 3 mod 4", True, _paley),
    "de_bruijn": Family("v → degree·v + d mod n, loops included", True, _de_bruijn, {"degree": integer(2, 1)}),
    "tight_fas": Family(
        "balanced_cut comes near 2", True, tight.bisection, optima=lambda n: {"fas": tight.UNIT}, problem="fas"
    ),
    "tight_boosted": Family(
        "boosted comes near 1.5", True, tight.boosted, optima=lambda n: {"fas": 2 * tight.UNIT}, problem="fas"
    ),
    "tight_cutwidth": Family(
        "balanced_cut comes near 2",
        True,
        tight.bisection,
        optima=lambda n: {"cutwidth": tight.UNIT},
        problem="cutwidth",
    ),
    "tight_ola": Family("balanced_cut comes near its sharp factor", False, tight.arrangement, problem="ola"),
    "tight_directed_ola": Family(
        "balanced_cut comes near its factor at n", True, tight.directed_arrangement, problem="ola"
    ),
    "tight_pathwidth": Family(
        "prefix_split comes near 2 as n grows",
        True,
        tight.pathwidth,
        optima=lambda n: {"pathwidth": tight.prefix_size(n)},
        problem="pathwidth",
    ),
}
