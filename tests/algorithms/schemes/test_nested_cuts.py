from itertools import combinations

import pytest

import vobench
from vobench import generate, solve, theory
from vobench.algorithms import held_karp
from vobench.algorithms.schemes.nested_cuts import _least_cut
from vobench.core.instance import Instance

PROBLEMS = ("fas", "cutwidth", "pathwidth")


def graphs(problem, sizes):
    for seed, n in enumerate(sizes):
        family = "gnp" if seed % 3 == 2 and problem != "fas" else "digraph"
        yield generate(family, n, seed, p=0.15 + 0.2 * (seed % 4), weights="log_uniform" if seed % 2 else "unit")


@pytest.mark.parametrize("problem", PROBLEMS)
def test_each_level_keeps_its_factor_and_level_0_is_exact(problem):
    for graph in graphs(problem, [*range(2, 14)] * 2):
        optimum = solve(graph, problem, "held_karp").value
        for level in range(5):
            for leaves in ("halving", "table"):
                result = solve(graph, problem, "nested_cuts", level=level, leaves=leaves)
                assert result.guarantee == level + 1
                assert result.lower_bound <= optimum <= result.value <= (level + 1) * optimum


def test_the_cut_for_pathwidth_is_the_least_boundary():
    for graph in graphs("pathwidth", [9] * 12):
        instance = Instance(graph, "pathwidth")
        arcs = instance.indexed.arcs()

        def boundary(side, arcs=arcs):
            return len({head for tail, head, _ in arcs if head in side and tail not in side})

        for size in range(1, 5):
            left, cut, _ = _least_cut(instance.indexed, instance.problem, size, 1)
            assert len(left) == size
            assert boundary(left) == cut == min(map(boundary, combinations(range(9), size)))


def test_halving_calls_no_table(monkeypatch):
    monkeypatch.delattr(held_karp, "order")
    for problem in PROBLEMS:
        assert solve(generate("digraph", 24), problem, "nested_cuts").work > 0


def test_its_bases_solve_the_recurrence():
    bases = [round(theory.claim("nested_cuts", level=level).base, 4) for level in range(5)]
    assert bases == [4, 2, 1.7087, 1.5644, 1.4751]
    assert [round(theory.nested_schedule(level)[0], 4) for level in range(1, 5)] == [0.5, 0.2271, 0.1648, 0.1312]


def test_it_says_why_ola_is_left_out():
    with pytest.raises(vobench.NotApplicable, match="n times its weight"):
        solve(generate("gnp", 6), "ola", "nested_cuts")
