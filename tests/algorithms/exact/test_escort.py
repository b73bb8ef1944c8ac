import threading

import pytest
from internals import encode

from vobench import generate, solve
from vobench.algorithms.exact import escort, pipeline
from vobench.algorithms.exact.pipeline import Stage
from vobench.algorithms.exact.tuning import EscortTuning
from vobench.core.problems import OLA


def test_the_ordering_improves_during_a_stage_and_stops_with_an_error():
    """Otherwise this would take an hour."""

    def wait_for_a_gain(subproblem):
        gained = threading.Event()
        subproblem.best.on_gain = lambda gain: gained.set()
        assert gained.wait(600)
        raise KeyboardInterrupt

    graph = encode(generate("gnp", 100, p=0.1), "ola").graph
    threads = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        pipeline.run_stages(graph, OLA, 2, [Stage(wait_for_a_gain)], 0, 3600, with_escort=True)
    assert set(threading.enumerate()) <= threads


@pytest.mark.parametrize(
    ("problem", "family", "size"),
    [("fas", "digraph", {"degree": 4}), ("cutwidth", "grid", {"rows": 5}), ("pathwidth", "grid", {"rows": 5})],
)
def test_a_proof_beside_the_escort_is_that_of_one_thread(problem, family, size, monkeypatch):
    monkeypatch.setattr(escort, "ESCORT", EscortTuning(head_start=0))
    graph = generate(family, 90, **size)
    result = solve(graph, problem, time_limit=3600, threads=2)
    assert (result.value, result.optimal) == (solve(graph, problem).value, True)
