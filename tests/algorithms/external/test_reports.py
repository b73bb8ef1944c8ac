"""What a user's algorithm reports, and a user's cut."""

import networkx as nx
import numpy as np
import pytest

import vobench
from vobench import Answer, Program, generate, min_cut, solve

GRAPH = nx.relabel_nodes(generate("tournament", 9, weights="uniform"), "v{}".format)
OPTIMUM = solve(GRAPH).value


def test_nested_work_adds_up_once():
    inner = solve(GRAPH, "fas", "held_karp").work + min_cut(GRAPH).work

    def as_result(graph, problem):
        min_cut(graph)
        return solve(graph, problem, "held_karp")

    def as_answer(graph, problem):
        return Answer(solve(graph, problem, as_result).ordering, work=np.int64(5), details={"rounds": np.int32(3)})

    assert solve(GRAPH, "fas", as_result).work == inner
    result = solve(GRAPH, "fas", as_answer)
    assert (result.work, result.details, type(result.details["rounds"])) == (inner + 5, {"rounds": 3}, int)
    assert solve(GRAPH, "fas", lambda graph, problem: list(graph)).work is None


def test_a_bound_is_only_a_claim():
    result = solve(GRAPH, "fas", lambda graph, problem: solve(graph, problem))
    assert (result.claimed_bound, result.lower_bound, result.optimal, result.guarantee) == (OPTIMUM, 0, False, None)
    with pytest.raises(ValueError, match="claims a lower bound"):
        solve(GRAPH, "fas", lambda graph, problem: Answer(list(graph), lower_bound=10**9))


@pytest.mark.parametrize("given", [{"work": -1}, {"lower_bound": "7"}, {"details": {"a": [1]}}, {"details": 3}])
def test_a_report_of_the_wrong_form_is_refused(given):
    with pytest.raises(ValueError, match=r"reports|detail"):
        solve(GRAPH, "fas", lambda graph, problem: Answer(list(graph), **given))


def test_a_function_may_yield_answers_and_a_program_may_print_them():
    def improving(graph, problem):
        yield Answer(list(graph), work=1, lower_bound=2)
        yield Answer(list(graph), work=7, lower_bound=1, details={"phase": "late"})

    lines = "c vobench work 1\\nc vobench lower_bound 2\\n0 1 2 3 4 5 6 7 8\\nc vobench phase late\\nc vobench work 7"
    for algorithm in (improving, Program(f"printf '{lines}'")):
        result = solve(GRAPH, "fas", algorithm)
        assert (result.work, result.claimed_bound, result.details) == (7, 2, {"phase": "late"})


@pytest.mark.parametrize(
    ("algorithm", "problem", "factor"),
    [("balanced_cut", "fas", 2), ("balanced_cut", "ola", 2.718), ("boosted", "fas", 1.5)],
)
def test_a_users_cut_takes_the_place_of_ours(algorithm, problem, factor):
    def exact_cut(graph, k):
        assert all(GRAPH.edges[arc] == graph.edges[arc] for arc in graph.edges)
        return min_cut(graph, k).left

    ours = solve(GRAPH, problem, algorithm)
    theirs = solve(GRAPH, problem, algorithm, cut=exact_cut)
    assert (theirs.value, theirs.guarantee) == (ours.value, None)
    stated = solve(GRAPH, problem, algorithm, cut=exact_cut, cut_factor=1)
    assert (stated.guarantee, stated.lower_bound) == (pytest.approx(factor, abs=1e-3), theirs.lower_bound)
    assert solve(GRAPH, problem, algorithm, cut=exact_cut, cut_factor=3).guarantee == pytest.approx(
        3 * factor - 2, abs=1e-2
    )


def test_no_bound_rests_on_a_users_cut():
    acyclic = nx.DiGraph(nx.complete_graph(8).edges)
    result = solve(acyclic, "fas", "balanced_cut", cut=lambda graph, k: list(graph)[-k:], cut_factor=1)
    assert (result.value, result.lower_bound, result.optimal) == (16, 0, False)


@pytest.mark.parametrize("cut", [lambda graph, k: list(graph), lambda graph, k: ["x"] * k, lambda graph, k: None])
def test_a_cut_that_is_none_is_refused(cut):
    with pytest.raises(ValueError, match="The cut"):
        solve(GRAPH, "fas", "balanced_cut", cut=cut)


def test_a_witness_is_shrunk_while_its_ratio_holds():
    worst = vobench.find_worst_case("balanced_cut", "fas", n=6, steps=1500)
    graph = worst.graph
    assert worst.ratio == solve(graph, "fas", "balanced_cut").value / solve(graph).value > 1.9
    assert vobench.evaluate(graph, worst.optimal_ordering) == worst.optimum
    assert len(graph) <= 4
    assert max(weight for _, _, weight in graph.edges(data="weight")) <= 3
    titles = [ax.get_title().splitlines()[0] for ax in worst.plot().axes]
    assert titles == [f"balanced_cut: fas = {worst.result.value}", f"optimal: fas = {worst.optimum}"]
