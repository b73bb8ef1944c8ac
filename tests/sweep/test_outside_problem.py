"""Bandwidth, added from outside the package."""

import networkx as nx
import pytest

import vobench
from vobench.runtime.plugins import load_problem

BANDWIDTH = """
from vobench.core.problems import Problem


def longest_arc(placement):
    return int(abs(placement.tails - placement.heads).max(initial=0))


BANDWIDTH = Problem("bandwidth", "the greatest length of an arc", longest_arc, weighted=False)


def by_label(graph, problem):
    return sorted(graph)
"""


@pytest.fixture
def bandwidth(here):
    (here / "band.py").write_text(BANDWIDTH)
    return load_problem("band.BANDWIDTH")


def test_the_judge_and_the_algorithms_that_need_only_a_score_take_it(bandwidth):
    path = nx.path_graph(6)
    assert vobench.evaluate(path, [0, 2, 3, 4, 5, 1], bandwidth) == 5
    assert vobench.solve(path, bandwidth, "spectral").value == 1
    assert vobench.solve(nx.complete_bipartite_graph(3, 3), bandwidth).value == 4
    assert vobench.solve(vobench.generate("cycle", 10), bandwidth, "local_search").value <= 3
    with pytest.raises(vobench.NotApplicable, match="at most 9"):
        vobench.solve(nx.path_graph(10), bandwidth)
    for algorithm in ("held_karp", "balanced_cut", "greedy", "anytime"):
        with pytest.raises(vobench.NotApplicable, match="bandwidth"):
            vobench.solve(path, bandwidth, algorithm)


def test_a_sweep_and_its_report_take_it(bandwidth, sweep, command, here):
    own = "+algorithm.mine.function=band.by_label"
    rows = sweep(f"problem=band.BANDWIDTH instance=gnp n=6 seeds=2 algorithm=[random,spectral,greedy] {own}")
    statuses = rows.groupby("algorithm")["status"].agg(set).to_dict()
    assert statuses == {"random": {"ok"}, "spectral": {"ok"}, "mine": {"ok"}, "greedy": {"skipped"}}
    assert rows["optimum"].notna().all()
    assert command("report out")[0] == 0
    assert "band.BANDWIDTH: " in (here / "out" / "report.html").read_text()
