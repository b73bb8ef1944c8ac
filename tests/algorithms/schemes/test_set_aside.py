"""The schemes' lemmas by brute force, each table against a plain statement of it, and the whole against the optimum."""

import math
import random
from fractions import Fraction
from itertools import combinations, permutations

import brute
import networkx as nx
import pytest
from internals import encode

import vobench
from vobench import generate, solve, theory
from vobench.algorithms import held_karp
from vobench.algorithms.schemes import choosing, cutwidth, fas, light_cuts, ola, set_aside, tables
from vobench.algorithms.schemes.attempt import Attempt
from vobench.core.problems import CUTWIDTH, FAS, OLA

WEIGHTS = [
    {},
    {"weights": "uniform", "max_weight": 9},
    {"weights": "log_uniform"},
    {"weights": "log_uniform", "max_weight": 10**15},
]
HUGE = {"weights": "log_uniform", "max_weight": 10**30}
KINDS = [(FAS, "digraph"), (CUTWIDTH, "digraph"), (CUTWIDTH, "gnp"), (OLA, "gnp")]


def graphs(family, count, sizes, weights=WEIGHTS):
    for seed in range(count):
        given = generate(family, sizes[seed % len(sizes)], seed, p=0.2 + seed % 7 / 9, **weights[seed % len(weights)])
        yield encode(given, "ola").graph


def splits(family, count, sizes, weights=WEIGHTS):
    for seed, graph in enumerate(graphs(family, count, sizes, weights)):
        aside = random.Random(seed).sample(range(graph.n), 1 + seed % (graph.n // 2))
        yield graph, graph.others(aside), aside


def cut(w, inside):
    return sum(w[u][v] for u in range(len(w)) for v in inside if u not in inside)


def subsets(n):
    return [set(members) for size in range(n + 1) for members in combinations(range(n), size)]


def optimum(graph, problem):
    return held_karp.order(graph, problem).lower_bound


def fas_table_as_stated(w, rest, aside, charge):
    """Over all sets, where charge(a(S), b(S), a(S + v), b(S + v)) is paid for each z that switches."""
    best = {frozenset(): 0}
    for size in range(1, len(rest) + 1):
        for after in map(frozenset, combinations(rest, size)):
            costs = []
            for v in after:
                cost = best[after - {v}] + sum(w[v][u] for u in after)
                for z in aside:
                    a1 = sum(w[u][z] for u in rest if u not in after)
                    b1 = sum(w[z][u] for u in after)
                    a0, b0 = a1 + w[v][z], b1 - w[z][v]
                    cost += charge(a0, b0, a1, b1) if a0 > b0 and a1 <= b1 else 0
                costs.append(cost)
            best[after] = min(costs)
    return best[frozenset(rest)]


def without_inner_arcs(graph, aside):
    arcs = {(u, v): weight for u, v, weight in graph.arcs() if not (u in aside and v in aside)}
    return type(graph).from_arcs(graph.n, arcs, graph.directed)


@pytest.mark.parametrize("family", ["digraph", "gnp"])
def test_lemma_1_light_cuts_shatter_no_heavy_set(family):
    for graph in graphs(family, 12, [7, 8]):
        w = graph.matrix.tolist()
        for size in (2, 3, 4):
            members, weight = choosing.lightest(graph, size)
            inner = [sum(w[u][v] for u in some for v in some) for some in combinations(range(graph.n), size)]
            assert (len(members), weight * (1 if graph.directed else 2)) == (size, min(inner))
            light = sum(cut(w, inside) < Fraction(weight, 4 if graph.directed else 2) for inside in subsets(graph.n))
            assert light <= sum(math.comb(graph.n, i) for i in range(size))


def test_lemma_2_counts_the_light_cuts_of_a_graph_with_few_low_degrees():
    checked = 0
    for graph in graphs("gnp", 14, [10]):
        w = graph.matrix.tolist()
        cuts = [cut(w, inside) for inside in subsets(graph.n)]
        for k in (0, 2):
            degree = sorted(map(sum, w))[k]
            for picks in range(1, (graph.n - k) // 4 + 1) if degree else ():
                choices = 2 ** ((graph.n + k) // 2) * sum(math.comb((graph.n - k) // 2, i) for i in range(picks + 1))
                assert sum(2 * weight <= picks * degree for weight in cuts) <= (picks + 1) * choices
                checked += 1
    assert checked > 20


def test_the_lower_table_is_as_stated_and_below_the_optimum(monkeypatch):
    monkeypatch.setattr(held_karp, "CHUNK_BITS", 14)
    for graph, rest, aside in splits("digraph", 32, [4, 8, 11, 12, 13]):
        value, order = fas.lower_value(tables.split(graph.matrix.astype(int), rest, aside), graph.total + 1, 2)
        assert value == fas_table_as_stated(graph.matrix.tolist(), rest, aside, lambda a0, b0, a1, b1: min(a0, b1))
        assert value <= optimum(without_inner_arcs(graph, aside), FAS) <= 2 * value
        placed = fas._at_best_places(graph, [rest[v] for v in order], aside)
        assert without_inner_arcs(graph, aside).cost(FAS, placed) <= 2 * value


def test_the_lower_table_over_several_chunks_is_held_karp_when_nothing_is_aside():
    graph = encode(generate("digraph", 22, 1), "fas").graph
    split = tables.split(graph.matrix, list(range(22)), [])
    assert fas.lower_value(split, graph.total, 2)[0] == optimum(graph, FAS)


def test_the_upper_table_is_as_stated_and_its_ordering_costs_no_more(monkeypatch):
    monkeypatch.setattr(tables, "CHUNK_BITS", 3)
    for graph, rest, aside in splits("digraph", 30, [4, 7, 8, 9], [*WEIGHTS, HUGE]):
        w = graph.matrix.tolist()
        value, order = fas.upper_value(tables.split(graph.matrix, rest, aside), 2)
        assert value == fas_table_as_stated(w, rest, aside, lambda a0, b0, a1, b1: min(a0 + b0, a1 + b1))
        assert (
            without_inner_arcs(graph, aside).cost(FAS, fas._at_best_places(graph, [rest[v] for v in order], aside))
            <= value
        )
        best = held_karp.order(graph, FAS)
        crossing = sum(w[v][u] for u, v in combinations(best.order, 2) if (u in aside) != (v in aside))
        assert value <= best.lower_bound + crossing


def test_dealing_leaves_a_share_of_the_weight_inside_the_parts():
    for graph in graphs("digraph", 20, [9, 12]):
        for count in (2, 4, 30):
            parts = fas.dealt(graph.matrix, list(range(graph.n)), count)
            assert sorted(v for part in parts for v in part) == list(range(graph.n))
            assert count * sum(graph.induced(part).total for part in parts) <= graph.total


@pytest.mark.parametrize("family", ["digraph", "gnp"])
def test_the_cutwidth_table_is_exact_without_the_arcs_inside_the_set(family, monkeypatch):
    monkeypatch.setattr(tables, "CHUNK_BITS", 3)
    for graph, rest, aside in splits(family, 60, [4, 7, 9, 10], [*WEIGHTS, HUGE]):
        split = tables.split(graph.matrix, rest, aside)
        plain = without_inner_arcs(graph, aside)
        exact = optimum(plain, CUTWIDTH)
        value, order = cutwidth.table_value(split, graph.total + 1, 200, 2)
        assert value == exact == plain.cost(CUTWIDTH, [(rest + aside)[v] for v in order])
        assert not exact or cutwidth.table_value(split, exact, 200, 1) == (exact, None)
        thinned, order = cutwidth.table_value(split, graph.total + 1, 3, 1)
        assert (
            thinned
            <= exact
            <= plain.cost(CUTWIDTH, [(rest + aside)[v] for v in order])
            <= thinned * Fraction(5, 4) ** len(aside)
        )


@pytest.mark.parametrize(("problem", "family"), KINDS, ids=str)
def test_the_search_visits_just_the_sets_with_a_cheap_chain(problem, family, monkeypatch):
    monkeypatch.setattr(light_cuts, "BATCH", 4)
    for graph in graphs(family, 10, [5, 6], [*WEIGHTS, HUGE]):
        w = graph.matrix.tolist()
        best = optimum(graph, problem)
        chains = {}
        for order in permutations(range(graph.n)):
            steps = [0]
            for i, v in enumerate(order, 1):
                steps.append(sum(w[u][v] for u in order[i:]) if problem is FAS else cut(w, order[:i]))
                chains[frozenset(order[:i])] = min(problem.combine(steps), chains.get(frozenset(order[:i]), math.inf))
        for bound in filter(None, (best, best + 1, 2 * best)):
            order, visited = light_cuts.search(graph, problem, bound, 2)
            assert visited == 1 + sum(cost < bound for cost in chains.values())
            assert order is None if bound == best else graph.cost(problem, order) == best


@pytest.mark.parametrize(("problem", "family"), KINDS, ids=str)
@pytest.mark.parametrize("epsilon", [Fraction(1), Fraction(1, 4)], ids=str)
def test_the_theorems_steps_alone_keep_the_factor(problem, family, epsilon, monkeypatch):
    monkeypatch.setattr(ola, "theorem_size", lambda graph, epsilon: 2)  # the factor holds for any size
    steps = set()
    sparse = (encode(generate(family, 14, seed, p=0.15), "ola").graph for seed in range(8))
    for graph in (*graphs(family, 16, [9, 12, 14]), *sparse, *nearly_acyclic(family)):
        attempt = Attempt(graph, problem, epsilon, 1)
        set_aside.SCHEMES[problem].theorem_steps(attempt)
        solution = attempt.solution()
        best = optimum(graph, problem)
        assert solution.lower_bound <= best <= graph.cost(problem, solution.order) <= (1 + epsilon) * best
        steps.add(solution.details["step"])
    assert "tables" in steps
    assert "search" in steps or (problem, family) == (CUTWIDTH, "gnp") or (problem is CUTWIDTH and epsilon < 1)


def nearly_acyclic(family):
    for seed in range(6 if family == "digraph" else 0):
        yield encode(generate("planted", 16, seed, p=1, cycles=1), "ola").graph


def test_a_run_reaches_the_theorems_steps_where_its_tables_prove_nothing():
    steps = set()
    for seed in range(6):
        graph = generate("planted", 16, seed, p=1, cycles=2)
        result = solve(graph, "cutwidth", "set_aside", epsilon=0.2)
        assert result.value <= Fraction(6, 5) * solve(graph, "cutwidth").value
        steps.add(result.details["step"])
    assert steps >= {"growing", "tables"}


@pytest.mark.parametrize(("problem", "family"), [*KINDS, ("pathwidth", "digraph"), ("pathwidth", "gnp")], ids=str)
@pytest.mark.parametrize("epsilon", [0.05, 0.5, 3])
def test_the_factor_and_the_bound_hold(problem, family, epsilon):
    for seed in range(10):
        graph = generate(family, 12 + seed % 7, seed, p=0.15 + seed / 14, **[*WEIGHTS, HUGE][seed % 5])
        result = solve(graph, problem, "set_aside", epsilon=epsilon)
        assert result.lower_bound <= solve(graph, problem, "held_karp").value <= result.value
        assert brute.at_most(result.value, result.lower_bound, 1 + epsilon)
        assert (result.guarantee, list(result.details)) == (1 + epsilon, ["cells", "set_aside", "step"])
        assert result.ordering == solve(graph, problem, "set_aside", epsilon=epsilon, threads=2).ordering


def test_it_calls_no_stronger_algorithm():
    from vobench.runtime.digests import module_files

    stronger = [name for name in module_files(set_aside.__name__) if "heuristics" in name or "exact.exact" in name]
    assert not stronger


@pytest.mark.parametrize("epsilon", [0, -1, math.nan, math.inf, "1", None, True])
def test_epsilon_must_be_positive(epsilon):
    with pytest.raises(ValueError, match="epsilon must be a number above 0"):
        solve(nx.path_graph(3), "ola", "set_aside", epsilon=epsilon)


def test_what_does_not_apply_or_fit_says_why():
    with pytest.raises(vobench.NotApplicable, match="directed ola"):
        solve(generate("digraph", 5), "ola", "set_aside")
    with pytest.raises(vobench.TooLarge):
        solve(generate("tournament", 90), "fas", "set_aside")


@pytest.mark.parametrize(
    ("problem", "params", "bases"),
    [
        ("fas", {}, [1.888, 1.919, 1.947, 1.974]),
        ("cutwidth", {}, [1.813, 1.855, 1.888, 1.923]),
        ("cutwidth", {"directed": False}, [1.765, 1.813, 1.855, 1.898]),
        ("ola", {"directed": False}, [1.9986, 1.9993, 1.9997, 1.9999]),
        ("pathwidth", {}, [1.835, 1.904, 1.942, 1.967]),
        ("pathwidth", {"depth": 10**6}, [1.612, 1.726, 1.800, 1.851]),
    ],
)
def test_the_proven_bases(problem, params, bases):
    claims = [theory.claim("set_aside", problem, epsilon=epsilon, **params) for epsilon in (1, 0.5, 0.25, 0.1)]
    assert [claim.base for claim in claims] == pytest.approx(bases, abs=5e-4)
    assert [claim.factor for claim in claims] == [2, 1.5, 1.25, 1.1]
