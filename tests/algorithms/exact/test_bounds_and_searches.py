"""Each bound and search by itself, with no heuristic to start it off and no table to finish for it."""

import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import product

import brute
import networkx as nx
import numpy as np
import pytest
from internals import encode

from vobench import generate, min_cut, solve
from vobench.algorithms import held_karp
from vobench.algorithms.exact import stages
from vobench.algorithms.exact.bounds import cycle_lp, degrees, minimum_cuts, minors, routing, spectral
from vobench.algorithms.exact.bounds.cycles import CycleProgram, Cycles
from vobench.algorithms.exact.searches import layers, prefixes
from vobench.algorithms.exact.searches.branch_and_cut import BranchAndCut
from vobench.algorithms.exact.searches.commitments import Commitments
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import BOUNDS
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.reductions import Reduction
from vobench.core.problems import PROBLEMS
from vobench.runtime.budget import Budget
from vobench.runtime.clock import Deadline

WEIGHTS = [{}, {"weights": "uniform", "max_weight": 3}, {"weights": "heavy_tailed"}, {"weights": "log_uniform"}]
HUGE = {"weights": "log_uniform", "max_weight": 10**30}


def components(problem, count, families=("digraph", "gnp"), weights=WEIGHTS, largest=14):
    """(a fresh subproblem, the optimum) for the strong components of some random graphs."""
    for seed, family in product(range(count), families):
        density = {} if family == "tournament" else {"p": 0.15 + seed % 7 / 9}
        given = generate(family, 3 + seed % (largest - 2), seed, **density, **weights[seed % len(weights)])
        for graph in Reduction(encode(given, problem)[0], PROBLEMS[problem]).components:
            yield Subproblem(Incumbent(graph, PROBLEMS[problem])), held_karp.order(graph, PROBLEMS[problem]).lower_bound


def holds_and_bites(method, cases, share):
    reached = []
    for subproblem, optimum in cases:
        method(subproblem)
        assert subproblem.lower <= optimum
        reached.append(Fraction(subproblem.lower, optimum))
    assert len(reached) > 10
    assert np.mean(reached) > share


def settles(method, cases):
    count = 0
    for count, (subproblem, optimum) in enumerate(cases, 1):  # noqa: B007
        method(subproblem)
        assert (subproblem.lower, subproblem.upper) == (optimum, optimum)
    assert count > 10


def racing(cases, threads):
    """A time limit allows the threads to share one search."""
    for subproblem, optimum in cases:
        yield replace(subproblem, threads=threads, last_deadline=Deadline(3600)), optimum


@pytest.mark.parametrize("problem", ["cutwidth", "ola", "pathwidth"])
def test_degrees(problem):
    holds_and_bites(lambda b: b.prove(degrees.bound(b.graph, PROBLEMS[problem])), components(problem, 40), 0.35)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("family", ["digraph", "gnp"])
@pytest.mark.parametrize(("problem", "route"), [("cutwidth", routing.cutwidth), ("ola", routing.linear_arrangement)])
def test_routing(problem, route, family, threads):
    cases = racing(components(problem, 30, [family], [*WEIGHTS, HUGE], largest=12), threads)
    holds_and_bites(lambda b: route(b, Budget(3 * 10**6)), cases, 0.45)


def test_routing_is_exact_on_a_complete_graph_and_near_on_a_grid():
    for family, n, least in (("complete", 9, 18), ("grid", 400, 17)):
        given = generate(family, n)
        subproblem = Subproblem(Incumbent(encode(given, "cutwidth")[0], PROBLEMS["cutwidth"]))
        routing.cutwidth(subproblem, Budget(2 * 10**8))
        assert least <= subproblem.lower <= given.graph["optimum_cutwidth"]


@pytest.mark.parametrize("family", ["digraph", "gnp", "tournament", "complete"])
@pytest.mark.parametrize("weights", [*WEIGHTS, HUGE], ids=str)
def test_spectral_floors_lie_under_the_minimum_cuts(family, weights):
    for seed in range(6):
        given = generate(family, 5 + seed, seed, **weights)
        graph, unit, _ = encode(given, "ola")
        if len(graph.tails):
            lower_bounds = spectral.cut_lower_bounds(graph)
            cuts = [brute.least_cut(given, k) for k in range(graph.n + 1)]
            assert all(floor * unit <= cut for floor, cut in zip(lower_bounds, cuts, strict=True))
            assert lower_bounds == cuts or weights or family not in ("complete", "tournament")


def test_an_eigenvalue_that_errs_upward_proves_nothing(monkeypatch):
    monkeypatch.setattr(spectral.linalg, "eigh", lambda *arguments, **options: [20.001])  # it is 20
    assert not any(spectral.cut_lower_bounds(encode(generate("complete", 10), "ola")[0]))


@pytest.mark.parametrize("threads", [1, 2])
def test_minors_are_no_wider_than_their_graph(threads):
    def check(subproblem):
        optimum = held_karp.order(subproblem.graph, PROBLEMS["pathwidth"]).lower_bound
        for minor in minors.contractions(subproblem, random.Random(0)):
            assert held_karp.order(minor, PROBLEMS["pathwidth"]).lower_bound <= optimum
        minors.refute(subproblem, Budget(10**6))

    cases = (
        case for case in components("pathwidth", 60, ["gnp"], largest=20) if case[0].graph.n > BOUNDS.smallest_minor
    )
    holds_and_bites(check, racing(cases, threads), 0.85)


def test_cycle_bounds():
    weights = [*WEIGHTS, HUGE]
    holds_and_bites(lambda b: Cycles(b).pack(), components("fas", 50, ["digraph"], weights), 0.7)
    holds_and_bites(
        lambda b: cycle_lp.tighten(b, CycleProgram(b, False), 10**8), components("fas", 50, ["digraph"], weights), 0.9
    )


@pytest.mark.parametrize("simplex", [True, False])
def test_branch_and_cut(simplex):
    cases = components("fas", 60, ["digraph", "tournament"], largest=19)
    settles(lambda b: BranchAndCut(b, 10**9, simplex).run(), cases)


@pytest.mark.parametrize("simplex", [True, False])
@pytest.mark.parametrize(("family", "n"), [("paley", 11), ("paley", 19), ("de_bruijn", 22)])
def test_branch_and_cut_where_the_lp_has_a_gap(family, n, simplex, monkeypatch):
    monkeypatch.setattr(Subproblem, "polish", lambda subproblem, restarts, start: subproblem.offer(start))
    [graph] = Reduction(encode(generate(family, n), "fas")[0], PROBLEMS["fas"]).components
    subproblem = Subproblem(Incumbent(graph, PROBLEMS["fas"]))
    with suppress(TimeoutError):
        BranchAndCut(subproblem, 10**5, simplex).run()
    assert subproblem.lower <= held_karp.order(graph, PROBLEMS["fas"]).lower_bound <= subproblem.upper
    assert subproblem.closed or n == 19


@pytest.mark.parametrize("simplex", [True, False])
def test_branch_and_cut_on_three_threads(simplex, monkeypatch):
    """Rounding hides its finds unless x is whole, so that the tree grows and a lost node would show."""
    round_any = Cycles.round
    monkeypatch.setattr(Subproblem, "polish", lambda subproblem, restarts, start: subproblem.offer(start))
    monkeypatch.setattr(
        Cycles, "round", lambda cycles, x, restarts: np.allclose(x, x.round()) and round_any(cycles, x, restarts)
    )
    most_workers = 0
    for n, seed in product((11, 15, 19), range(3)):
        given = generate("paley", 11) if n == 11 else generate("tournament", n, seed)
        graph = Reduction(encode(given, "fas")[0], PROBLEMS["fas"]).components[-1]
        subproblem = Subproblem(Incumbent(graph, PROBLEMS["fas"]), threads=3, last_deadline=Deadline(3600))
        search = BranchAndCut(subproblem, 10**9, simplex)
        search.run()
        assert subproblem.lower == subproblem.upper == held_karp.order(graph, PROBLEMS["fas"]).lower_bound
        most_workers = max(most_workers, len(search.workers))
    assert most_workers == 3


def test_prefixes():
    settles(lambda b: prefixes.search(b, 10**9), components("fas", 120, ["digraph", "tournament"], largest=19))


@pytest.mark.parametrize("bounded", [True, False])
def test_layers(bounded):
    def search(subproblem):
        lower_bounds = minimum_cuts.lower_bounds(subproblem, 10**9 * bounded)
        subproblem.prove(sum(lower_bounds))
        layers.search(subproblem, lower_bounds, 10**9)

    settles(search, components("ola", 100))


@pytest.mark.parametrize(
    "given", [nx.star_graph(9), nx.complete_bipartite_graph(4, 7), nx.barbell_graph(4, 3), nx.path_graph(64)]
)
def test_layers_with_twins_and_with_a_full_word(given):
    graph = encode(given, "ola")[0]
    subproblem = Subproblem(Incumbent(graph, PROBLEMS["ola"], [*range(graph.n - 2), graph.n - 1, graph.n - 2]))
    layers.search(subproblem, [0, *[1] * (graph.n - 1), 0], 10**9)
    assert subproblem.lower == subproblem.upper == (63 if graph.n == 64 else solve(given, "ola", "held_karp").value)


def test_minimum_cut_floors():
    for family in ("digraph", "gnp"):
        given = generate(family, 11, weights="uniform")
        subproblem = Subproblem(Incumbent(encode(given, "ola")[0], PROBLEMS["ola"]))
        assert minimum_cuts.lower_bounds(subproblem, 10**9) == [min_cut(given, k, "tropical").value for k in range(12)]


@pytest.mark.parametrize("depth", [1, 2, 3000])
def test_commitments(depth):
    for subproblem, optimum in components("pathwidth", 60, largest=12):
        search, n = Commitments(subproblem.graph, depth), subproblem.graph.n
        assert search.find(optimum - 1, n) is None
        assert subproblem.graph.cost(PROBLEMS["pathwidth"], search.find(optimum, n)[::-1]) == optimum


def test_refine_is_the_largest_minimiser():
    rng = random.Random(0)
    for subproblem, _ in components("pathwidth", 60, largest=9):
        search, n = Commitments(subproblem.graph, 1), subproblem.graph.n
        most = rng.getrandbits(n) | rng.getrandbits(n)
        least = most & rng.getrandbits(n) & rng.getrandbits(n)
        between = [x for x in range(2**n) if x & least == least and x | most == most]
        assert search.refine(least, most) == min(between, key=lambda x: (search.boundary(x).bit_count(), -x))


def test_push_takes_a_sink_component_just_when_it_fits():
    search = Commitments(encode(nx.complete_graph(3, nx.DiGraph), "pathwidth")[0], 1)
    for search.width, pushed in ((1, 0), (2, 0b111)):
        assert search.push(0)[0] == pushed


@pytest.mark.parametrize("problem", brute.PROBLEMS)
def test_reductions_keep_an_optimal_ordering(problem):
    for seed in range(150):
        given = generate("digraph", 4 + seed % 12, seed, degree=1.3 + seed % 3 / 2, **[*WEIGHTS, HUGE][seed % 5])
        graph = encode(given, problem)[0]
        reduction = Reduction(graph, PROBLEMS[problem])
        order = reduction.lift(
            [held_karp.order(component, PROBLEMS[problem]).order for component in reduction.components]
        )
        assert sorted(order) == list(range(graph.n))
        assert graph.cost(PROBLEMS[problem], order) == held_karp.order(graph, PROBLEMS[problem]).lower_bound


@pytest.mark.parametrize("problem", brute.PROBLEMS)
@pytest.mark.parametrize("seed", range(4))
def test_exact_with_the_table_switched_off(problem, seed, monkeypatch):
    monkeypatch.setattr(stages, "table_steps", lambda subproblem: stages.UNLIMITED)
    monkeypatch.setattr(stages, "table", lambda subproblem: None)
    graph = generate("digraph" if problem == "fas" or seed % 2 else "gnp", 22, seed, p=0.2 + seed / 5, **WEIGHTS[seed])
    result = solve(graph, problem)
    assert (result.value, result.optimal) == (solve(graph, problem, "held_karp").value, True)


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("whole", [False, True])
def test_a_few_huge_arcs_do_not_drown_the_rest(cyclic, whole):
    def posed(heavy):
        graph, rng = generate("digraph", 40, 1, p=0.12), random.Random(0)
        for _, _, arc in graph.edges(data=True):
            arc["weight"] = rng.randint(1, 999) if whole else rng.random()
        graph.add_weighted_edges_from([(0, 1, heavy), (1, 2, heavy), (2, 0 if cyclic else 3, heavy)])
        return graph

    modest, huge = solve(posed(10**6)), solve(posed(10**15 if whole else 1e15), time_limit=60)
    assert huge.optimal
    assert huge.work < 20 * modest.work
    assert huge.value == pytest.approx(modest.value + cyclic * (10**15 - 10**6), rel=1e-16 if whole else 2e-9)


@pytest.mark.parametrize("problem", brute.PROBLEMS)
def test_a_time_limit_leaves_a_bracket_that_means_something(problem):
    graph = generate("digraph" if problem == "fas" else "gnp", 200, degree=8)
    result = solve(graph, problem, time_limit=1.5)
    assert not result.optimal
    assert result.value / 6 < result.lower_bound < result.value < solve(graph, problem, "greedy").value


def test_highs_is_shared_with_the_user_in_both_orders():
    import highspy

    def theirs():
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 2)
        solver.addVar(0, 1)
        return solver.run()

    graph = generate("tournament", 18)
    assert theirs() == highspy.HighsStatus.kOk
    result = solve(graph, "fas", "ilp", time_limit=60)
    assert (result.value, result.optimal) == (solve(graph).value, True)
    assert theirs() == highspy.HighsStatus.kOk


def test_an_error_of_highs_is_not_ignored(monkeypatch):
    import highspy

    monkeypatch.setattr(highspy.Highs, "run", lambda solver: highspy.HighsStatus.kError)
    with pytest.raises(RuntimeError, match="HiGHS"):
        solve(generate("paley", 19), "fas", "ilp")
