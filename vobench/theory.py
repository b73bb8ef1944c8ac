"""What is proven: approximation factors, and the bases b of O*(b^n) running times.

The paper's bases assume matrix multiplication in exponent ω. This implementation's use the products that it really
runs: ω = log2(7) for the `strassen` cut and 3 for the others. A worst-case base says nothing of typical inputs, where
branch and bound does far better; the experiments measure those.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from vobench.algorithms.catalogue import find, ola_factor
from vobench.core.parameters import Parameter, integer
from vobench.core.problems import Problem, find_problem

__all__ = [
    "OMEGA",
    "Claim",
    "alpha_schedule",
    "boost_alpha",
    "claim",
    "commitment_base",
    "entropy",
    "ola_alpha",
    "ola_factor",
    "pathwidth_alpha",
    "sharp_factor",
]

OMEGA = 2.373
KITSUNAI_BASE = 1.89  # of the exact pathwidth algorithm under Theorem 2
OLA_SCHEME_DIVISOR = 1000  # set_aside takes εn/1000 vertices out of a linear arrangement
_OMEGA = Parameter(OMEGA, "a number from 2 to 3", lambda x: isinstance(x, int | float) and 2 <= x <= 3)


@dataclass(frozen=True)
class Claim:
    """`factor` is None for a heuristic. A base of 1 means polynomial time; None, that no such bound is claimed."""

    factor: float | None
    paper_base: float | None
    base: float | None


def claim(algorithm: str, problem: str = "fas", *, directed: bool = True, omega: float = OMEGA, **params: Any) -> Claim:
    """The factor, the paper's base at `omega`, and this implementation's base, for the arguments of `solve`."""
    _OMEGA.check("omega", omega)
    entry = find(algorithm)
    record = find_problem(problem)
    settings = entry.settings(record, directed, params)
    factor = entry.factor(record, directed, settings)
    cut = settings.get("cut", algorithm)
    if algorithm in ("balanced_cut", "boosted"):
        level = min(settings.get("level", 1), _LAST_LEVEL)
        alpha = settings.get("alpha")
        sides = 2 ** (1 - alpha / (4 if cut == "rounded" else 2)) if alpha else math.sqrt(2)
        paper, own = (max(sides, alpha_schedule(level, exponent)[-1][1]) for exponent in (omega, own_omega(cut)))
        # A constant prefix saves no exponential factor.
        return Claim(factor, paper, 2.0 if level > 1 and settings["prefix"] else own)
    if algorithm == "prefix_split":
        alpha = settings["alpha"]
        prefixes = 2 ** entropy(min(alpha, 0.5))
        paper, own = (
            max(prefixes, rest ** (1 - alpha)) for rest in (KITSUNAI_BASE, commitment_base(settings["depth"]))
        )
        return Claim(factor, paper, own)
    if algorithm == "set_aside":
        return Claim(factor, None, _scheme_base(record, directed, settings))
    if algorithm == "commitment_search":
        return Claim(factor, None, commitment_base(settings["depth"]))
    if algorithm in ("matmul", "strassen", "rounded"):
        return Claim(factor, 2 ** (omega / 3), 2 ** (own_omega(cut) / 3))
    return Claim(factor, 2.0 if algorithm == "held_karp" else None, entry.base)


def _scheme_base(problem: Problem, directed: bool, settings: dict[str, Any]) -> float:
    epsilon = min(Fraction(str(settings["epsilon"])), Fraction(1))
    if problem.counts_arcs:
        return 2 ** entropy(fas_scheme(epsilon)[1])
    if problem.sums_cuts:
        return 2 ** (1 - float(epsilon) / OLA_SCHEME_DIVISOR)
    if problem.counts_cuts:
        return 2 ** entropy(cutwidth_scheme(epsilon, directed)[0])
    return _pathwidth_scheme_base(float(epsilon), settings["depth"])


@cache
def fas_scheme(epsilon: Fraction) -> tuple[int, float]:
    """The least t with 2/t + 4/t² ≤ ε, and the κ that solves H(κ) = 1 - κ/t."""
    parts = max(2, math.floor(2 / epsilon))
    while Fraction(2, parts) + Fraction(4, parts**2) > epsilon:
        parts += 1
    return parts, _root(lambda share: entropy(share) - 1 + share * float(Fraction(1, parts)), 0, 0.5)


@cache
def cutwidth_scheme(epsilon: Fraction, directed: bool) -> tuple[float, float]:
    """The κ and ζ that solve H(κ) = 1 - ζ, where ζ is κ√ε/2, or κ√(ε/2) in an undirected graph."""
    slope = math.sqrt(epsilon / (4 if directed else 2))
    share = _root(lambda share: entropy(share) - 1 + slope * share, 0, 0.5)
    return share, slope * share


def _pathwidth_scheme_base(epsilon: float, depth: int) -> float:
    """The width is a share s of the vertices that are left, and the worst s counts."""
    most = math.log2(commitment_base(depth))

    def exponent(share: float) -> float:
        return min(most, entropy(share) + (1 - share) / (depth + 2)) / (1 + epsilon * share)

    low = 0.0
    high = 0.5
    for _ in range(100):  # it rises and then falls
        left = (2 * low + high) / 3
        right = (low + 2 * high) / 3
        if exponent(left) < exponent(right):
            low = left
        else:
            high = right
    return 2 ** exponent(low)


def own_omega(cut: str) -> float:
    """The exponent of the matrix product that this cut method runs. At 3 it saves nothing in the worst case."""
    return math.log2(7) if cut == "strassen" else 3


def commitment_base(depth: int = 0) -> float:
    """The base of `commitment_search`, behind a polynomial of degree 2 × depth + O(1).

    A state with a boundary of sn vertices is known by the smaller of its two sides, or by the boundary and a choice
    among the components of more than depth + 1 vertices. The worst s makes the two counts equal.
    """
    size = integer(0).check("depth", depth) + 2
    share = _root(lambda s: entropy(s) + (1 - s) / size - entropy((1 - s) / 2), 0, 1 / 3)
    return 2 ** entropy((1 - share) / 2)


def sharp_factor(algorithm: str, problem: str, n: int, *, directed: bool = True, **params: Any) -> float | None:
    """The factor at n vertices. It is below the paper's only for `balanced_cut` on ola over an exact cut.

    The undirected bound is ours and has not been refereed; docs/algorithms.md has the proof. It tends to 1 + 1/(2 - α).
    """
    entry = find(algorithm)
    n = integer(0).check("n", n)
    record = find_problem(problem)
    settings = entry.settings(record, directed, params)
    factor = entry.factor(record, directed, settings)
    if factor is None or algorithm != "balanced_cut" or not record.sums_cuts or settings["cut"] == "rounded":
        return factor
    if n < 2:
        return 1.0
    smallest = smallest_side(n, settings["alpha"])
    return min(factor, 1 + ((n - 1) / (n - 2 * smallest + 1) if directed else (n / 2 - 1) / (n - smallest)))


def smallest_side(n: int, alpha: float, rounded: bool = False) -> int:
    """The paper's k0 for ola. Rounding up would leave too few positions for the pigeonhole step."""
    return max(1, math.floor(alpha * n / (4 if rounded else 2)))


def entropy(p: float) -> float:
    return -(p * math.log2(p) + (1 - p) * math.log1p(-p) / math.log(2)) if 0 < p < 1 else 0.0


_LAST_LEVEL = 100  # α is below 1e-150 by then


def alpha_schedule(levels: int, omega: float = OMEGA) -> list[tuple[float, float]]:
    """(α, base) for the boosting levels 1, 2, ...; level 1 has no prefix, and α = 0.

    α of the next level solves H(α)/(1-α) = 1 - log2(base), and its base is 2^(1-α).
    """
    saving = 1 - _OMEGA.check("omega", omega) / 3
    schedule = [(0.0, 2 ** (1 - saving))]
    for _ in range(integer(1, 1).check("levels", levels) - 1):
        saving = _root(lambda alpha, goal=saving: entropy(alpha) / (1 - alpha) - goal, 0, saving)  # type: ignore[misc]
        schedule.append((saving, 2 ** (1 - saving)))
    return schedule


@cache
def boost_alpha(level: int, omega: float = OMEGA) -> float:
    """The prefix, as a share of the vertices, over a product with this exponent."""
    return alpha_schedule(min(level, _LAST_LEVEL), omega)[-1][0]


def ola_alpha(omega: float = OMEGA) -> float:
    """The α at which ordering the sides costs as much as the cut: the best factor in time 2^(ωn/3)."""
    return 2 * (1 - _OMEGA.check("omega", omega) / 3)


def pathwidth_alpha(exact_base: float = KITSUNAI_BASE) -> tuple[float, float]:
    """(α, base) at which Theorem 2's prefixes cost as much as an exact algorithm with this base does on the rest."""
    alpha = _root(lambda alpha: entropy(alpha) - (1 - alpha) * math.log2(exact_base), 0, 0.5)
    return alpha, exact_base ** (1 - alpha)


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    """By bisection: importing scipy's root finder would cost more than most runs."""
    for _ in range(80):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return (low + high) / 2
