"""Several threads under a time limit. The limits are so long that only a proof or an error can end a test."""

import threading

import numpy as np
import pytest
from internals import encode
from waiting import wait_for

from vobench import generate, solve
from vobench.algorithms.exact import pipeline
from vobench.algorithms.exact.pipeline import Stage
from vobench.algorithms.exact.searches.tree import Tree
from vobench.algorithms.exact.tuning import Effort
from vobench.algorithms.min_cut import branch
from vobench.core.problems import OLA
from vobench.kernels.threads import parallel_map

HOUR = 3600


def run(*stages, threads=2, time_limit=HOUR):
    graph = encode(generate("gnp", 100, p=0.1), "ola").graph
    return pipeline.run_stages(graph, OLA, threads, stages, 0, time_limit)


def wait_for_the_deadline(subproblem):
    wait_for(lambda: subproblem.deadline.passed)


def close(subproblem):
    subproblem.prove(subproblem.upper)


@pytest.mark.parametrize("aside", [False, True])
def test_a_proof_in_one_lane_ends_the_other(aside):
    assert run(Stage(close, aside=aside), Stage(wait_for_the_deadline, aside=not aside)).finished


@pytest.mark.parametrize("aside", [False, True])
@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_an_error_in_one_lane_ends_the_other(aside, error):
    both_began = threading.Barrier(2, timeout=60)

    def fail(subproblem):
        both_began.wait()
        raise error

    def wait(subproblem):
        both_began.wait()
        wait_for_the_deadline(subproblem)

    threads = set(threading.enumerate())
    with pytest.raises(error):
        run(Stage(fail, aside=aside), Stage(wait, aside=not aside))
    assert set(threading.enumerate()) <= threads


def test_the_lanes_share_the_threads_until_the_escort_hands_its_back():
    seen = {}
    main_has_looked = threading.Event()

    def escort(subproblem):
        seen["escort"] = subproblem.threads
        assert main_has_looked.wait(60)

    def main(subproblem):
        seen["main"] = subproblem.threads
        main_has_looked.set()
        wait_for(lambda: subproblem.threads == 5)
        close(subproblem)

    run(Stage(escort, aside=True), Stage(main), threads=5)
    assert seen == {"escort": 2, "main": 3}


def test_without_a_time_limit_the_stages_keep_their_order_and_nothing_races():
    seen = []

    def look(subproblem):
        seen.append((threading.current_thread(), subproblem.threads, subproblem.racing_threads))

    run(Stage(look, aside=True), Stage(close), time_limit=None)
    assert seen == [(threading.current_thread(), 2, 1)]


@pytest.mark.parametrize(
    ("problem", "family", "n", "size"),
    [
        ("fas", "digraph", 90, {"degree": 4}),
        ("fas", "tournament", 26, {}),
        ("cutwidth", "grid", 90, {"rows": 5}),
        ("cutwidth", "gnp", 44, {"p": 0.4}),
        ("pathwidth", "grid", 90, {"rows": 5}),
        ("pathwidth", "gnp", 45, {"p": 0.15}),
    ],
)
def test_a_proof_beside_the_escort_is_that_of_one_thread(problem, family, n, size, monkeypatch):
    monkeypatch.setattr(pipeline, "EFFORT", Effort(head_start=0))
    monkeypatch.setattr(pipeline._Run, "needs_escort", True)
    graph = generate(family, n, **size)
    result = solve(graph, problem, time_limit=HOUR, threads=2)
    assert (result.value, result.optimal) == (solve(graph, problem).value, True)


def test_a_node_that_another_thread_has_taken_still_holds_the_bound_down():
    tree = Tree(variables=3, upper=9)
    root = tree.take()
    low, high = tree.child(root, root.fixed), tree.child(root, root.fixed)
    low.scaled_bound, high.scaled_bound = 4 << 20, 7 << 20
    assert tree.replace(root, [low, high], dive=True) is high
    assert tree.take() is low
    assert (tree.waiting, tree.bound) == (0, 4)
    tree.replace(low, [], dive=True)
    assert tree.bound == 7


@pytest.mark.parametrize(("family", "n"), [("gnp", 30), ("gnp", 31), ("digraph", 30)])
def test_threads_list_the_same_halves_and_say_when_some_are_missing(family, n):
    search = branch.Search(encode(generate(family, n, p=0.3), "cutwidth").graph, 1)
    search.solve_dolls([n // 2])
    weight = search.cut(n // 2)[0] + 6
    alone, _ = search.halves_below(weight, 10**5)
    shared, is_complete = search.halves_below(weight, 10**5, threads=2)
    assert is_complete
    assert len(alone) > 10
    assert sorted(shared.tolist()) == sorted(alone.tolist())
    for most in range(2, len(alone) + 3, 1 + len(alone) // 20):
        halves, is_complete = search.halves_below(weight, most, threads=2)
        assert len(np.unique(halves, axis=0)) == len(alone) or not is_complete


def test_no_call_outlives_the_error_of_another():
    both_began = threading.Barrier(2, timeout=60)
    ended = []

    def work(fails):
        both_began.wait()
        if fails:
            raise TimeoutError
        threading.Event().wait(0.05)
        ended.append(True)

    with pytest.raises(TimeoutError):
        parallel_map(work, [True, False], 2)
    assert ended
