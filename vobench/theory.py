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

from vobench.algorithms.catalogue import find
from vobench.core.factors import has_users_cut, ola_factor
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
    """What is proved for an algorithm. A base b stands for O*(b^n) time, and 1 for polynomial time.

    Attributes
    ----------
    factor : float or None
        The approximation factor. None for a heuristic.
    paper_base : float or None
        The paper's base, with fast matrix multiplication. None if the paper has no such algorithm.
    base : float or None
        The base of the code that runs. None if no bound is claimed.

    Examples
    --------
    >>> from vobench import theory
    >>> theory.claim("held_karp")
    Claim(factor=1.0, paper_base=2.0, base=2.0)
    """

    factor: float | None
    paper_base: float | None
    base: float | None


def claim(algorithm: str, problem: str = "fas", *, directed: bool = True, omega: float = OMEGA, **params: Any) -> Claim:
    """Compute the factor and the bases that are proved for an algorithm.

    Parameters
    ----------
    algorithm, problem : str
        As for `vobench.solve`.
    directed : bool
        Whether the graph is directed.
    omega : float
        The exponent of matrix multiplication, from 2 to 3.
    **params
        The algorithm's parameters.

    Returns
    -------
    Claim

    Raises
    ------
    ValueError
        If an argument is unknown or out of range.

    Examples
    --------
    >>> from vobench import theory
    >>> boosted = theory.claim("boosted", "fas", level=2)
    >>> boosted.factor, round(boosted.paper_base, 3)
    (1.5, 1.957)
    >>> round(theory.claim("set_aside", "fas", epsilon=0.5).base, 3)
    1.919
    """
    _OMEGA.check("omega", omega)
    entry = find(algorithm)
    record = find_problem(problem)
    settings = entry.settings(record, directed, params)
    factor = entry.factor(record, directed, settings)
    if has_users_cut(settings):
        return Claim(factor, None, None)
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
    if algorithm == "nested_cuts":
        is_held_karp = settings["level"] == 0 and settings["leaves"] == "table"
        return Claim(factor, None, 2.0 if is_held_karp else 2 ** nested_schedule(settings["level"])[1])
    if algorithm == "commitment_search":
        return Claim(factor, None, commitment_base(settings["depth"]))
    if algorithm in ("matmul", "strassen", "rounded"):
        return Claim(factor, 2 ** (omega / 3), 2 ** (own_omega(cut) / 3))
    return Claim(factor, 2.0 if algorithm == "held_karp" else None, entry.base)


@cache
def nested_schedule(level: int) -> tuple[float, float]:
    """The share α of the left side at this level of `nested_cuts`, and the t of its time 2^(tn).

    Halving has t = 2. Above it, the cut takes 2^(H(α) n) steps, and α makes the larger side take as many.
    """
    if level <= 1:
        return (0.5, 1.0) if level else (0.0, 2.0)
    _, below = nested_schedule(level - 1)
    alpha = _root(lambda alpha: entropy(alpha) - (1 - alpha) * below, 0, 0.5)
    return alpha, entropy(alpha)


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


def own_omega(cut: object) -> float:
    """The exponent of the matrix product that this cut method runs. At 3 it saves nothing in the worst case."""
    return math.log2(7) if cut == "strassen" else 3


def commitment_base(depth: int = 0) -> float:
    """Compute the base of `commitment_search`, which stands behind a polynomial of degree 2 × depth + O(1).

    A state with a boundary of sn vertices is known by the smaller of its two sides, or by the boundary and a choice
    among the components of more than depth + 1 vertices. The worst s makes the two counts equal.

    Parameters
    ----------
    depth : int
        How far the search looks ahead for a commitment.

    Returns
    -------
    float

    Raises
    ------
    ValueError
        If an argument is unknown or out of range.

    Examples
    --------
    >>> from vobench import theory
    >>> round(theory.commitment_base(3000), 3)
    1.89
    """
    size = integer(0).check("depth", depth) + 2
    share = _root(lambda s: entropy(s) + (1 - s) / size - entropy((1 - s) / 2), 0, 1 / 3)
    return 2 ** entropy((1 - share) / 2)


def sharp_factor(algorithm: str, problem: str, n: int, *, directed: bool = True, **params: Any) -> float | None:
    """Compute an algorithm's factor at n vertices.

    It is below the paper's only for `balanced_cut` on ola over an exact cut. The undirected bound is ours and has not
    been refereed. The manual's page on the algorithms has the proof. It tends to 1 + 1/(2 - α).

    Parameters
    ----------
    algorithm, problem : str
        As for `vobench.solve`.
    n : int
        The number of vertices.
    directed : bool
        Whether the graph is directed.
    **params
        The algorithm's parameters.

    Returns
    -------
    float or None
        None for a heuristic.

    Raises
    ------
    ValueError
        If an argument is unknown or out of range.

    Examples
    --------
    >>> from vobench import theory
    >>> round(theory.sharp_factor("balanced_cut", "ola", 24, directed=False), 3)
    1.579
    """
    entry = find(algorithm)
    n = integer(0).check("n", n)
    record = find_problem(problem)
    settings = entry.settings(record, directed, params)
    factor = entry.factor(record, directed, settings)
    if factor is None or algorithm != "balanced_cut" or not record.sums_cuts or settings["cut"] == "rounded":
        return factor
    if has_users_cut(settings):
        return factor
    if n < 2:
        return 1.0
    smallest = smallest_side(n, settings["alpha"])
    return min(factor, 1 + ((n - 1) / (n - 2 * smallest + 1) if directed else (n / 2 - 1) / (n - smallest)))


def smallest_side(n: int, alpha: float, rounded: bool = False) -> int:
    """The paper's k0 for ola. Rounding up would leave too few positions for the pigeonhole step."""
    return max(1, math.floor(alpha * n / (4 if rounded else 2)))


def entropy(p: float) -> float:
    """Compute the binary entropy H(p), in bits.

    Parameters
    ----------
    p : float
        A share from 0 to 1.

    Returns
    -------
    float

    Examples
    --------
    >>> from vobench import theory
    >>> theory.entropy(0.5)
    1.0
    """
    return -(p * math.log2(p) + (1 - p) * math.log1p(-p) / math.log(2)) if 0 < p < 1 else 0.0


_LAST_LEVEL = 100  # α is below 1e-150 by then


def alpha_schedule(levels: int, omega: float = OMEGA) -> list[tuple[float, float]]:
    """Compute the prefix share α and the base of each boosting level.

    Level 1 has no prefix. The α of the next level solves H(α)/(1-α) = 1 - log2(base), and its base is 2^(1-α).

    Parameters
    ----------
    levels : int
        How many levels, from 1.
    omega : float
        The exponent of matrix multiplication, from 2 to 3.

    Returns
    -------
    list of (float, float)

    Raises
    ------
    ValueError
        If an argument is unknown or out of range.

    Examples
    --------
    >>> from vobench import theory
    >>> [round(base, 3) for _, base in theory.alpha_schedule(2)]
    [1.73, 1.957]
    """
    saving = 1 - _OMEGA.check("omega", omega) / 3
    schedule = [(0.0, 2 ** (1 - saving))]
    for _ in range(integer(1, 1).check("levels", levels) - 1):
        saving = _root(lambda alpha, goal=saving: entropy(alpha) / (1 - alpha) - goal, 0, saving)  # type: ignore[misc]
        schedule.append((saving, 2 ** (1 - saving)))
    return schedule


@cache
def boost_alpha(level: int, omega: float = OMEGA) -> float:
    """Compute the prefix of one boosting level, as a share of the vertices.

    Parameters
    ----------
    level : int
        From 1.
    omega : float
        The exponent of matrix multiplication, from 2 to 3.

    Returns
    -------
    float

    Raises
    ------
    ValueError
        If an argument is unknown or out of range.

    Examples
    --------
    >>> from vobench import theory
    >>> round(theory.boost_alpha(2), 2)
    0.03
    """
    return alpha_schedule(min(level, _LAST_LEVEL), omega)[-1][0]


def ola_alpha(omega: float = OMEGA) -> float:
    """Compute the α at which ordering the sides costs as much as the cut. It gives the best factor in that time.

    Parameters
    ----------
    omega : float
        The exponent of matrix multiplication, from 2 to 3.

    Returns
    -------
    float

    Raises
    ------
    ValueError
        If an argument is unknown or out of range.

    Examples
    --------
    >>> from vobench import theory
    >>> round(theory.ola_alpha(), 3)
    0.418
    """
    return 2 * (1 - _OMEGA.check("omega", omega) / 3)


def pathwidth_alpha(exact_base: float = KITSUNAI_BASE) -> tuple[float, float]:
    """Compute the α at which the prefixes of Theorem 2 cost as much as solving the rest, and the base there.

    Parameters
    ----------
    exact_base : float
        The base of the exact algorithm for the rest.

    Returns
    -------
    (float, float)

    Examples
    --------
    >>> from vobench import theory
    >>> [round(number, 3) for number in theory.pathwidth_alpha()]
    [0.204, 1.659]
    """
    alpha = _root(lambda alpha: entropy(alpha) - (1 - alpha) * math.log2(exact_base), 0, 0.5)
    return alpha, exact_base ** (1 - alpha)


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    """By bisection: importing scipy's root finder would cost more than most runs."""
    for _ in range(80):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return (low + high) / 2
