"""A user's function reads any layout."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from vobench import read_graph, run, solve

PAIRS = Path(__file__).with_name("files") / "pairs_in_a_row.txt"
MODULE = """
import networkx as nx

def read(path):
    print("reading")
    n, *ends = map(int, path.read_text().split())
    return nx.Graph(zip(ends[::2], ends[1::2]))
"""


def test_on_the_command_line(here, command):
    (here / "pairs.py").write_text(MODULE)
    result = json.loads(command(f"solve '{PAIRS}' --problem ola --reader pairs.read --json")[1])
    assert (result["value"], result["read_as"]) == (18, "reader pairs.read, undirected, unweighted")
    assert "6 vertices, 10 edges" in command(f"inspect '{PAIRS}' --reader pairs.read")[1]


def test_in_a_sweep_that_sees_an_edit_to_it(here, blank_figures):
    overrides = ["instance=files", f"instance.files.path='{PAIRS}'", "instance.files.reader=pairs.read"]
    overrides += ["problem=ola", "algorithm=held_karp"]
    (here / "pairs.py").write_text(MODULE)
    assert list(run(overrides).value) == [18]
    (here / "pairs.py").write_text(MODULE.replace("zip(ends[::2], ends[1::2])", "[ends[:2]]"))
    assert list(run(overrides).value) == [1]


@pytest.mark.parametrize("kind", [np.array, list])
def test_it_may_return_a_matrix(kind):
    graph = read_graph(PAIRS, reader=lambda path: kind([[9, 2], [2, 0]]))
    assert not graph.is_directed()
    assert solve(graph, "fas").value == 2


def test_the_flags_apply_to_its_graph():
    def read(path):
        return nx.MultiDiGraph([("a", "b", {"weight": 3}), ("a", "b", {"weight": 4})])

    assert list(read_graph(PAIRS, reader=read, reverse=True).edges(data="weight")) == [("b", "a", 7)]
    graph = read_graph(PAIRS, reader=read, weighted=False, directed=False)
    assert (graph.is_directed(), graph["b"]["a"]["weight"]) == (False, 2)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ({"reader": lambda path: {}["n"]}, "pairs_in_a_row.txt: the reader <lambda> failed with KeyError: 'n'"),
        ({"reader": lambda path: None}, "must return .* not NoneType"),
        ({"reader": lambda path: np.ones((2, 3))}, "returned no valid graph.*square"),
        ({"reader": "nowhere.read"}, "Cannot import nowhere"),
        ({"reader": nx.read_edgelist, "format": "edgelist"}, "format does not apply with a reader"),
    ],
)
def test_its_mistakes_are_named(flags, cause):
    with pytest.raises(ValueError, match=cause):
        read_graph(PAIRS, **flags)
