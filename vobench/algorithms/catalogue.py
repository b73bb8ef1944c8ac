"""What each algorithm solves, promises and needs, and where it lives. Reading this module loads no algorithm."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Any, Literal, Protocol, cast

from vobench.core import factors
from vobench.core.errors import NotApplicable, unknown
from vobench.core.factors import CUT_METHODS, Settings
from vobench.core.graph import Graph
from vobench.core.parameters import Parameter, at_least, choice, integer, positive, proper_fraction, resolve
from vobench.core.problems import CUTWIDTH, FAS, MIN_CUT, OLA, ORDERING_PROBLEMS, PATHWIDTH, Problem
from vobench.core.solutions import Solution
from vobench.runtime import clock

MOST_ENUMERATED = 9  # vertices on which exact tries every ordering, for a problem that has only a score
MOST_NESTED = 100  # levels of nested_cuts


class Implementation(Protocol):
    """The module of a built-in algorithm.

    It may also have `check(graph, problem, ...)`, which gets the settings that it names and refuses before any work.
    """

    def order(self, graph: Graph, problem: Problem, threads: int, **settings: Any) -> Solution: ...


@dataclass(frozen=True)
class Algorithm:
    """One entry of the catalogue. `derive` turns the parameters given into the settings that run.

    `factor` is the guarantee for those settings, and `promise` says it in words.
    """

    name: str
    summary: str
    module: str  # within this package
    problems: tuple[Problem, ...]
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    factor: Callable[[Problem, bool, Settings], float | None] = lambda problem, directed, settings: None
    derive: Callable[[Problem, bool, Settings], Settings] = lambda problem, directed, settings: settings
    promise: str = "none"
    reference: str = ""
    heuristic: bool = False  # it proves nothing, so its best ordering at a timeout is as good an answer as any
    # For problems from outside the package: what it needs of one, and its module for those if it has another.
    outside: Literal["score", "step"] | None = None
    outside_module: str | None = None
    why_not_ola: str = ""
    epsilon_sets: str | None = None  # the parameter that `epsilon` stands in for
    base: float | None = None  # of the worst-case time, where no setting changes it
    needs: str | None = None  # an optional library

    def module_name(self, problem: Problem) -> str:
        module = self.module if problem in self.problems else self.outside_module or self.module
        return f"{__package__}.{module}"

    def load(self, problem: Problem) -> Implementation:
        return cast(Implementation, clock.load(self.module_name(problem)))

    def solves(self, problem: Problem) -> bool:
        if problem in self.problems:
            return True
        if problem.takes_k or self.outside is None:
            return False
        return self.outside == "score" or problem.step is not None

    def resolve(self, given: Mapping[str, Any]) -> Settings:
        """The parameters, checked and with their defaults."""
        if self.needs and not find_spec(self.needs):
            raise ValueError(f"{self.name} is not installed. In vobench's folder, run: pip install '.[peers]'")
        resolved = resolve(self.name, self.parameters, given)
        if self.epsilon_sets and resolved["epsilon"] is not None and self.epsilon_sets in given:
            raise ValueError(f"{self.name}: epsilon chooses {self.epsilon_sets}, so give only one of the two.")
        return resolved

    def settings(self, problem: Problem, directed: bool, given: Mapping[str, Any]) -> Settings:
        """What the algorithm runs with on this problem."""
        resolved = self.resolve(given)
        problem.check_direction(directed)
        if not self.solves(problem):
            others = ", ".join(name for name, entry in ALGORITHMS.items() if entry.solves(problem))
            solved = ", ".join(own.name for own in self.problems)
            reason = f" {self.why_not_ola}" if self.why_not_ola and problem.sums_cuts else ""
            raise NotApplicable(f"{self.name} solves {solved}, not {problem}.{reason} For that use: {others}.")
        return self.derive(problem, directed, resolved)


def _is_nesting(level: Any) -> bool:
    return integer(0).accepts(level) and level <= MOST_NESTED


def _exact(name: str, summary: str, module: str, problems: tuple[Problem, ...], **entry: Any) -> Algorithm:
    return Algorithm(name, summary, module, problems, factor=factors.constant(1.0), promise="optimal", **entry)


def _exact_cut(name: str, summary: str, **entry: Any) -> Algorithm:
    return _exact(name, summary, "min_cut.single_cut", (MIN_CUT,), **entry)


def _heuristic(name: str, summary: str, module: str, problems: tuple[Problem, ...], **entry: Any) -> Algorithm:
    return Algorithm(name, summary, f"heuristics.{module}", problems, heuristic=True, base=1.0, **entry)


_PAPER = "Bentert, Fomin, Inamdar and Saurabh, ITCS 2025, doi:10.4230/LIPIcs.ITCS.2025.15"
_ALL = ORDERING_PROBLEMS
_ALPHA = proper_fraction(factors.DEFAULT_ALPHA).meaning(
    "for ola, the share of the cut sizes that is left out; less is more accurate"
)
_CUT = {
    "cut": Parameter(
        "auto",
        f"one of {', '.join(CUT_METHODS)}, or your own function",
        lambda cut: callable(cut) or (isinstance(cut, str) and (cut in CUT_METHODS or "." in cut)),
        help="the method for the minimum cut; matmul is the paper's. Yours is called as f(graph, k) for the left side",
    ),
    "cut_factor": at_least(None, 1).meaning("for your own cut, its factor; without it there is no guarantee"),
    "cut_epsilon": positive(None).meaning("for cut=rounded, its error; by default the paper's choice"),
}
_TIME = {"time_limit": at_least(None, 0).meaning("seconds, after which the best ordering so far is returned")}
_DEPTH = {"depth": integer(0).meaning("for pathwidth; a greater depth has a lower proven base, and is slower")}
_SEED = {"seed": integer(0).meaning("the seed of its random choices")}
_ERROR = "the relative error that is allowed"

_ENTRIES = [
    _exact(
        "exact",
        "reductions, then the best exact method for each component",
        "exact.exact",
        _ALL,
        parameters=_TIME,
        outside="score",
        outside_module="any_problem.exact",
    ),
    _exact(
        "held_karp",
        "dynamic programming over all vertex subsets",
        "held_karp",
        _ALL,
        base=2.0,
        outside="step",
        outside_module="any_problem.held_karp",
        reference="Held and Karp, Journal of SIAM 10, 1962",
    ),
    _exact("ilp", "branch and cut on HiGHS", "exact.ilp", (FAS,), parameters=_TIME),
    _exact(
        "commitment_search",
        "search over suffixes",
        "exact.commitment_search",
        (PATHWIDTH,),
        parameters=_DEPTH,
        reference="after Kitsunai, Kobayashi, Komuro, Tamaki and Tano, Algorithmica 75, 2016",
    ),
    Algorithm(
        "balanced_cut",
        "a minimum cut, then both sides optimally",
        "paper.balanced_cut",
        (FAS, CUTWIDTH, OLA),
        {
            **_CUT,
            "alpha": _ALPHA,
            "epsilon": positive(None).meaning(
                "for ola, chooses alpha for a factor of 2 + epsilon, or 1.5 + epsilon if undirected"
            ),
        },
        factors.balanced_cut_factor,
        factors.derive_balanced_cut,
        promise="2 for fas and cutwidth; for ola 1 + 1/(1 - alpha), or 1 + 1/(2 - 2 alpha) if undirected",
        reference=f"{_PAPER}: Lemma 1, Propositions 2 to 4 and 6 to 9",
        epsilon_sets="alpha",
    ),
    Algorithm(
        "boosted",
        "the (1 + 1/level) scheme",
        "paper.boosted",
        (FAS,),
        {
            "level": integer(2, 1).meaning("the number of rounds of boosting; level 1 is balanced_cut"),
            "epsilon": positive(None).meaning("chooses the lowest level with a factor of 1 + epsilon"),
            "prefix": integer(None, 1).meaning("the size of the prefixes that are tried; by default the paper's"),
            **_CUT,
        },
        factors.boosted_factor,
        factors.derive_boosted,
        promise="1 + 1/level",
        reference=f"{_PAPER}: Theorems 1 and 3",
        epsilon_sets="level",
    ),
    Algorithm(
        "prefix_split",
        "a narrowest prefix, then the rest optimally",
        "paper.prefix_split",
        (PATHWIDTH,),
        {"alpha": proper_fraction(0.204).meaning("the share of the vertices in the prefix"), **_DEPTH},
        factors.constant(2.0),
        promise="2",
        reference=f"{_PAPER}: Theorem 2",
    ),
    Algorithm(
        "set_aside",
        "our (1 + epsilon) schemes: a table over all but a light set of vertices",
        "schemes.set_aside",
        _ALL,
        {"epsilon": positive(0.5).meaning(_ERROR), **_DEPTH},
        factors.one_plus_epsilon,
        factors.derive_set_aside,
        promise="1 + epsilon; for ola, only on undirected graphs",
        reference="ours, and not refereed; the manual's page on the schemes has the proofs",
    ),
    Algorithm(
        "nested_cuts",
        "our approximation in polynomial space: minimum cuts inside minimum cuts",
        "schemes.nested_cuts",
        (FAS, CUTWIDTH, PATHWIDTH),
        {
            "level": Parameter(2, f"an integer from 0 to {MOST_NESTED}", _is_nesting, int).meaning(
                "how deep the cuts are nested; level 0 is exact"
            ),
            "leaves": choice("halving", "halving", "table").meaning(
                "how the smallest parts are ordered; table is held_karp, which is faster and needs exponential space"
            ),
        },
        lambda problem, directed, settings: settings["level"] + 1.0,
        promise="level + 1",
        reference="ours, and not refereed; the manual's page on the schemes has the proof",
        why_not_ola="An arc across a cut may be up to n long, so there one cut can cost n times its weight.",
    ),
    Algorithm(
        "certified",
        "heuristics and lower bounds, until proved within 1 + epsilon",
        "exact.certified",
        _ALL,
        {"epsilon": at_least(0.1, 0).meaning(_ERROR), **_TIME},
        factors.one_plus_epsilon,
        promise="1 + epsilon",
    ),
    _heuristic("random", "a random ordering", "random_order", _ALL, parameters=_SEED, outside="score"),
    _heuristic(
        "greedy",
        "Eades-Lin-Smyth, or least boundary growth",
        "greedy",
        _ALL,
        outside="step",
        outside_module="any_problem.greedy",
        reference="Eades, Lin and Smyth, Information Processing Letters 47, 1993",
    ),
    _heuristic(
        "kwiksort",
        "quicksort by the heavier arc",
        "kwiksort",
        (FAS,),
        parameters=_SEED,
        reference="Ailon, Charikar and Newman, Journal of the ACM 55, 2008",
    ),
    _heuristic(
        "spectral",
        "sort by a Laplacian embedding",
        "spectral",
        _ALL,
        outside="score",
        reference="Juvan and Mohar, Discrete Applied Mathematics 36, 1992",
    ),
    _heuristic(
        "local_search",
        "insertion moves, with restarts",
        "local_search",
        _ALL,
        parameters={
            "restarts": integer(20).meaning("how often it shakes the ordering and descends again"),
            **_SEED,
            **_TIME,
        },
        outside="score",
        outside_module="any_problem.local_search",
    ),
    _heuristic(
        "anytime",
        "a population, annealing or multilevel search; with a time limit, also brief exact searches",
        "anytime",
        _ALL,
        parameters={**_TIME, **_SEED},
        reference="after Lugo, Segura and Miranda for dense fas, and Safro, Ron and Brandt for ola",
    ),
    Algorithm(
        "igraph",
        "igraph's integer program or Eades-Lin-Smyth; needs the extra `peers`",
        "external.igraph",
        (FAS,),
        {"method": choice("ip", "ip", "eades").meaning("ip is exact, and eades is greedy")},
        lambda problem, directed, settings: 1.0 if settings["method"] == "ip" else None,
        promise="optimal for method=ip, by igraph's own proof",
        reference="igraph's Graph.feedback_arc_set",
        needs="igraph",
    ),
    _exact(
        "sage",
        "Sage's exact solvers; needs the extra `peers`",
        "external.sage",
        (CUTWIDTH, PATHWIDTH),
        reference="SageMath's sage.graphs.graph_decompositions",
        needs="sage",
    ),
    _exact_cut("auto", "the fastest exact cut method, which is branch", base=2.0),
    _exact_cut("branch", "branch and bound", base=2.0),
    _exact_cut("tropical", "the lightest triangle by a min-plus product", base=2.0),
    _exact_cut(
        "matmul", "the lightest triangle by guessed weights and BLAS products", reference=f"{_PAPER}: Proposition 1"
    ),
    _exact_cut("strassen", "the same over Strassen's product", reference=f"{_PAPER}: Proposition 1"),
    Algorithm(
        "rounded",
        "the same on rounded weights",
        "min_cut.single_cut",
        (MIN_CUT,),
        {"epsilon": positive(0.1).meaning(_ERROR)},
        factors.one_plus_epsilon,
        promise="1 + epsilon",
        reference=f"{_PAPER}: Proposition 5",
    ),
]
ALGORITHMS = {entry.name: entry for entry in _ENTRIES}


def find(name: str) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise unknown("algorithm", name, ALGORITHMS)
    return ALGORITHMS[name]
