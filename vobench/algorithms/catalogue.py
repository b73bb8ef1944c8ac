"""What each algorithm solves, promises and needs. Reading it loads no algorithm."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from importlib.util import find_spec
from typing import Any

from vobench.core.errors import NotApplicable, unknown
from vobench.core.parameters import Parameter, at_least, choice, integer, positive, proper_fraction, resolve
from vobench.core.problems import ORDERING_PROBLEMS, check_problem

Settings = dict[str, Any]

CUT_METHODS = ("auto", "branch", "tropical", "matmul", "strassen", "rounded")


@dataclass(frozen=True)
class Algorithm:
    """`derive` turns the parameters given into those that run, and `factor` is what is proven for them."""

    name: str
    summary: str
    problems: tuple[str, ...]
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    factor: Callable[[str, bool, Settings], float | None] = lambda problem, directed, settings: None
    derive: Callable[[str, bool, Settings], Settings] = lambda problem, directed, settings: settings
    epsilon_sets: str | None = None  # the parameter that `epsilon` stands in for
    base: float | None = None  # of the worst-case time, where no setting changes it
    needs: str | None = None  # an optional library

    def resolve(self, given: Mapping[str, Any]) -> Settings:
        """The parameters, checked and with their defaults."""
        if self.needs and not find_spec(self.needs):
            raise ValueError(f"{self.name} is not installed. In vobench's folder, run: pip install '.[peers]'")
        resolved = resolve(self.name, self.parameters, given)
        if self.epsilon_sets and resolved["epsilon"] is not None and self.epsilon_sets in given:
            raise ValueError(f"{self.name}: epsilon chooses {self.epsilon_sets}, so give only one of the two.")
        return resolved

    def settings(self, problem: str, directed: bool, given: Mapping[str, Any]) -> Settings:
        """What the algorithm runs with on this problem."""
        resolved = self.resolve(given)
        check_problem(problem, directed)
        if problem not in self.problems:
            others = ", ".join(name for name, entry in ALGORITHMS.items() if problem in entry.problems)
            raise NotApplicable(
                f"{self.name} solves {', '.join(self.problems)}, not {problem}. For that use: {others}."
            )
        return self.derive(problem, directed, resolved)


def ola_factor(alpha: float, directed: bool = True, cut_epsilon: float | None = None) -> float:
    """Propositions 3, 4, 8 and 9. A rounded cut with the paper's ε = α/2 keeps the same factor."""
    stretch = max(1 / (1 - alpha), (1 + (cut_epsilon or 0)) / (1 - alpha / 2))
    return 1 + stretch / (1 if directed else 2)


def level_for(epsilon: float, cut_epsilon: float | None) -> int:
    """The lowest level k with 1 + (1 + cut_epsilon)/k ≤ 1 + epsilon, forgiving the rounding in a float like 1/3."""
    return max(1, math.ceil((1 + Fraction(cut_epsilon or 0)) / Fraction(epsilon) * (1 - Fraction(1, 10**15))))


def _cut_epsilon(settings: Settings, default: float) -> float | None:
    return (settings["cut_epsilon"] or default) if settings["cut"] == "rounded" else None


def _derive_balanced_cut(problem: str, directed: bool, settings: Settings) -> Settings:
    alpha = settings["alpha"]
    epsilon = settings["epsilon"]
    if problem != "ola":
        if epsilon is not None or alpha != _ALPHA.default:
            raise NotApplicable(f"balanced_cut takes alpha and epsilon for ola only. For {problem} it bisects.")
        return {"cut": settings["cut"], "cut_epsilon": _cut_epsilon(settings, 1.0)}
    if epsilon is not None:
        excess = epsilon if directed else 2 * epsilon
        alpha = min(excess / (1 + excess), 1 - 1e-15)
    return {"cut": settings["cut"], "cut_epsilon": _cut_epsilon(settings, alpha / 2), "alpha": alpha}


def _balanced_cut_factor(problem: str, directed: bool, settings: Settings) -> float:
    if problem == "ola":
        return ola_factor(settings["alpha"], directed, settings["cut_epsilon"])
    return 2.0 + (settings["cut_epsilon"] or 0)


def _derive_boosted(problem: str, directed: bool, settings: Settings) -> Settings:
    cut_epsilon = _cut_epsilon(settings, 1.0)
    level = level_for(settings["epsilon"], cut_epsilon) if settings["epsilon"] else settings["level"]
    return {"level": level, "prefix": settings["prefix"], "cut": settings["cut"], "cut_epsilon": cut_epsilon}


def _constant(factor: float) -> Callable[[str, bool, Settings], float]:
    return lambda problem, directed, settings: factor


def _one_plus_epsilon(problem: str, directed: bool, settings: Settings) -> float:
    return 1 + settings["epsilon"]


def _cut_method(name: str, summary: str, base: float | None = None, **entry: Any) -> Algorithm:
    entry.setdefault("factor", _EXACT)
    return Algorithm(name, summary, ("min_cut",), base=base, **entry)


_EXACT = _constant(1.0)
_ALL = ORDERING_PROBLEMS
_ALPHA = proper_fraction(0.418)
_CUT = {"cut": choice("auto", *CUT_METHODS), "cut_epsilon": positive(None)}
_TIME = {"time_limit": at_least(None, 0)}
_DEPTH = {"depth": integer(0)}
_SEED = {"seed": integer(0)}

ALGORITHMS = {
    entry.name: entry
    for entry in (
        Algorithm("exact", "reductions, then the best exact method for each component", _ALL, _TIME, _EXACT),
        Algorithm("held_karp", "dynamic programming over all vertex subsets", _ALL, {}, _EXACT, base=2.0),
        Algorithm("ilp", "branch and cut on HiGHS", ("fas",), _TIME, _EXACT),
        Algorithm("commitment_search", "search over suffixes", ("pathwidth",), _DEPTH, _EXACT),
        Algorithm(
            "balanced_cut",
            "a minimum cut, then both sides optimally",
            ("fas", "cutwidth", "ola"),
            {**_CUT, "alpha": _ALPHA, "epsilon": positive(None)},
            _balanced_cut_factor,
            _derive_balanced_cut,
            epsilon_sets="alpha",
        ),
        Algorithm(
            "boosted",
            "the (1 + 1/level) scheme",
            ("fas",),
            {"level": integer(2, 1), "epsilon": positive(None), "prefix": integer(None, 1), **_CUT},
            lambda problem, directed, settings: 1 + (1 + (settings["cut_epsilon"] or 0)) / settings["level"],
            _derive_boosted,
            epsilon_sets="level",
        ),
        Algorithm(
            "prefix_split",
            "a narrowest prefix, then the rest optimally",
            ("pathwidth",),
            {"alpha": proper_fraction(0.204), **_DEPTH},
            _constant(2.0),
        ),
        Algorithm(
            "certified",
            "heuristics and lower bounds, until proved within 1 + epsilon",
            _ALL,
            {"epsilon": at_least(0.1, 0), **_TIME},
            _one_plus_epsilon,
        ),
        Algorithm("random", "a random ordering", _ALL, _SEED, base=1.0),
        Algorithm("greedy", "Eades-Lin-Smyth, or least boundary growth", _ALL, base=1.0),
        Algorithm("kwiksort", "quicksort by the heavier arc", ("fas",), _SEED, base=1.0),
        Algorithm("spectral", "sort by a Laplacian embedding", _ALL, base=1.0),
        Algorithm(
            "local_search",
            "insertion moves, with restarts",
            _ALL,
            {"restarts": integer(20), **_SEED, **_TIME},
            base=1.0,
        ),
        Algorithm(
            "anytime", "a population, annealing or multilevel search, by the graph", _ALL, {**_TIME, **_SEED}, base=1.0
        ),
        Algorithm(
            "igraph",
            "igraph's integer program or Eades-Lin-Smyth; needs the extra `peers`",
            ("fas",),
            {"method": choice("ip", "ip", "eades")},
            lambda problem, directed, settings: 1.0 if settings["method"] == "ip" else None,
            needs="igraph",
        ),
        Algorithm(
            "sage", "Sage's exact solvers; needs the extra `peers`", ("cutwidth", "pathwidth"), {}, _EXACT, needs="sage"
        ),
        _cut_method("auto", "the fastest exact cut method, which is branch", 2.0),
        _cut_method("branch", "branch and bound", 2.0),
        _cut_method("tropical", "the lightest triangle by a min-plus product", 2.0),
        _cut_method("matmul", "the lightest triangle by guessed weights and BLAS products"),
        _cut_method("strassen", "the same over Strassen's product"),
        _cut_method(
            "rounded", "the same on rounded weights", parameters={"epsilon": positive(0.1)}, factor=_one_plus_epsilon
        ),
    )
}


def find(name: str) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise unknown("algorithm", name, ALGORITHMS)
    return ALGORITHMS[name]
