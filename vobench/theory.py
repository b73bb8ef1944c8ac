"""What is proven: approximation factors, and the bases b of O*(b^n) running times.

The paper's bases assume matrix multiplication in exponent ω. This implementation's use the products that it really
runs: ω = log2(7) for the `strassen` cut and 3 for the others. A worst-case base says nothing of typical inputs, where
branch and bound does far better; the experiments measure those.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from vobench.catalogue import find, ola_factor
from vobench.parameters import Parameter, integer

__all__ = [
    "OMEGA",
    "Claim",
    "alpha_schedule",
    "boost_alpha",
    "claim",
    "entropy",
    "ola_alpha",
    "ola_factor",
    "pathwidth_alpha",
]

OMEGA = 2.373
KITSUNAI_BASE = 1.89  # the exact pathwidth algorithm under Theorem 2, which is not implemented here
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
    settings = entry.settings(problem, directed, params)
    factor = entry.factor(problem, directed, settings)
    cut = settings.get("cut", algorithm)
    own_omega = math.log2(7) if cut == "strassen" else 3
    if algorithm in ("balanced_cut", "boosted"):
        level, alpha = settings.get("level", 1), settings.get("alpha")
        sides = 2 ** (1 - alpha / (4 if cut == "rounded" else 2)) if alpha else math.sqrt(2)
        paper = max(sides, alpha_schedule(min(level, _LAST_LEVEL), omega)[-1][1])
        # With a constant prefix, or one sized for a faster product than we have, boosting saves no exponential factor.
        return Claim(factor, paper, max(sides, 2 ** (own_omega / 3)) if level == 1 else _boosted_base(settings))
    if algorithm == "prefix_split":
        alpha = settings["alpha"]
        prefixes = 2 ** entropy(min(alpha, 0.5))
        return Claim(factor, max(prefixes, KITSUNAI_BASE ** (1 - alpha)), max(prefixes, 2 ** (1 - alpha)))
    if algorithm in ("matmul", "strassen", "rounded"):
        return Claim(factor, 2 ** (omega / 3), 2 ** (own_omega / 3))
    return Claim(factor, 2.0 if algorithm == "held_karp" else None, entry.base)


def _boosted_base(settings: dict[str, Any]) -> float:
    """Level k+1 costs C(n, αn) runs of level k on (1-α)n vertices, and one exact run of that size."""
    if settings["prefix"]:
        return 2.0
    base = 2 ** (math.log2(7) / 3) if settings["cut"] == "strassen" else 2.0
    for alpha, _ in alpha_schedule(min(settings["level"], _LAST_LEVEL))[1:]:
        base = max(2 ** (1 - alpha), 2 ** entropy(alpha) * base ** (1 - alpha))
    return base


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
    """The paper's prefix, as a share of the vertices."""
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
