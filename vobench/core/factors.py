"""From an algorithm's parameters to the settings that run, and the factor that is proved for those."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from vobench.core.errors import NotApplicable
from vobench.core.problems import Problem

Settings = dict[str, Any]

CUT_METHODS = ("auto", "branch", "tropical", "matmul", "strassen", "rounded")
DEFAULT_ALPHA = 0.418  # of balanced_cut for ola


def ola_factor(alpha: float, directed: bool = True, cut_epsilon: float | None = None) -> float:
    """Compute the factor of `balanced_cut` for linear arrangement (Propositions 3, 4, 8 and 9).

    Parameters
    ----------
    alpha : float
        From 0 to 1. A smaller α gives a better factor, and larger tables.
    directed : bool
        Whether the graph is directed.
    cut_epsilon : float, optional
        The ε of a rounded cut. The paper's choice of α/2 keeps the factor of an exact cut.

    Returns
    -------
    float

    Examples
    --------
    >>> from vobench import theory
    >>> theory.ola_factor(0.5, directed=False)
    2.0
    """
    stretch = max(1 / (1 - alpha), (1 + (cut_epsilon or 0)) / (1 - alpha / 2))
    return 1 + stretch / (1 if directed else 2)


def level_for(epsilon: float, cut_epsilon: float | None) -> int:
    """The lowest level k with 1 + (1 + cut_epsilon)/k ≤ 1 + epsilon, forgiving the rounding in a float like 1/3."""
    return max(1, math.ceil((1 + Fraction(cut_epsilon or 0)) / Fraction(epsilon) * (1 - Fraction(1, 10**15))))


def has_users_cut(settings: Mapping[str, Any]) -> bool:
    return settings.get("cut", "auto") not in CUT_METHODS


def _stated_factor(settings: Settings) -> Settings:
    if has_users_cut(settings):
        return {"cut_factor": settings["cut_factor"]}
    if settings["cut_factor"] is not None:
        raise ValueError(f"cut_factor is for a cut of your own. That of cut={settings['cut']} is known.")
    return {}


def _cut_factor(settings: Settings) -> float | None:
    return settings["cut_factor"] if has_users_cut(settings) else 1 + (settings["cut_epsilon"] or 0)


def _cut_epsilon(settings: Settings, default: float) -> float | None:
    return (settings["cut_epsilon"] or default) if settings["cut"] == "rounded" else None


def derive_balanced_cut(problem: Problem, directed: bool, settings: Settings) -> Settings:
    alpha = settings["alpha"]
    epsilon = settings["epsilon"]
    if not problem.sums_cuts:
        if epsilon is not None or alpha != DEFAULT_ALPHA:
            raise NotApplicable(f"balanced_cut takes alpha and epsilon for ola only. For {problem} it bisects.")
        return {"cut": settings["cut"], "cut_epsilon": _cut_epsilon(settings, 1.0), **_stated_factor(settings)}
    if epsilon is not None:
        if has_users_cut(settings) and settings["cut_factor"] != 1:
            raise ValueError("balanced_cut: epsilon needs an exact cut. Give alpha, or state cut_factor=1.")
        excess = epsilon if directed else 2 * epsilon
        alpha = min(excess / (1 + excess), 1 - 1e-15)
    return {"cut": settings["cut"], "cut_epsilon": _cut_epsilon(settings, alpha / 2), "alpha": alpha} | _stated_factor(
        settings
    )


def balanced_cut_factor(problem: Problem, directed: bool, settings: Settings) -> float | None:
    factor = _cut_factor(settings)
    if factor is None:
        return None
    if not problem.sums_cuts:
        return 1 + factor if has_users_cut(settings) else 2.0 + (settings["cut_epsilon"] or 0)
    if has_users_cut(settings):  # only the crossing arcs' part grows with the cut
        return 1 + factor * (ola_factor(settings["alpha"], directed) - 1)
    return ola_factor(settings["alpha"], directed, settings["cut_epsilon"])


def derive_boosted(problem: Problem, directed: bool, settings: Settings) -> Settings:
    derived = {"prefix": settings["prefix"], "cut": settings["cut"], "cut_epsilon": _cut_epsilon(settings, 1.0)}
    derived |= _stated_factor(settings)
    if not settings["epsilon"]:
        return {"level": settings["level"], **derived}
    if (factor := _cut_factor(derived)) is None:
        raise ValueError("boosted: epsilon needs the factor of your cut. Give level, or state cut_factor.")
    return {"level": level_for(settings["epsilon"], derived["cut_epsilon"] or factor - 1), **derived}


def boosted_factor(problem: Problem, directed: bool, settings: Settings) -> float | None:
    factor = _cut_factor(settings)
    return None if factor is None else 1 + factor / settings["level"]


def constant(factor: float) -> Callable[[Problem, bool, Settings], float]:
    return lambda problem, directed, settings: factor


def one_plus_epsilon(problem: Problem, directed: bool, settings: Settings) -> float:
    epsilon = settings["epsilon"]
    return max(1 + epsilon, math.nextafter(1, 2)) if epsilon else 1.0  # a tiny epsilon must not round to "optimal"


def derive_set_aside(problem: Problem, directed: bool, settings: Settings) -> Settings:
    if problem.sums_cuts and directed:
        raise NotApplicable(
            "set_aside does not apply to directed ola. Its count of light cuts needs undirected edges, "
            "and no scheme is known for the directed problem. Use balanced_cut or certified."
        )
    if problem.counts_boundary:
        return settings
    if settings["depth"]:
        raise NotApplicable(f"set_aside takes depth for pathwidth only, not for {problem}.")
    return {"epsilon": settings["epsilon"]}
