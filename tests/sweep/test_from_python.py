"""`vobench.run` with what a notebook has: functions without a file, and graphs in memory."""

import pickle
import threading

import networkx as nx
import numpy as np
import pytest

import vobench
from vobench import analysis
from vobench.runtime.objects import Content, pickled

CELL = """
import functools
import vobench
SIGN = 1

@functools.cache
def factorial(n):
    return n * factorial(n - 1) if n else 1

def key(graph, v):
    return factorial(3) * SIGN * graph.nodes[v].get("rank", 0)

def ranked(graph, problem, depth=1):
    order = sorted(graph, key=lambda v: key(graph, v))
    return vobench.Answer(order, work=2 ** len(graph), details={"iterations": depth, "best": "no"})

def boastful(graph, problem):
    return vobench.Answer(list(graph)[::-1], lower_bound=2)

def endless(graph, problem):
    yield vobench.Answer(list(graph), details={"iterations": 9})
    while True:
        pass
"""


def cell(source=CELL):
    names = {"__name__": "__main__"}
    exec(source, names)
    return names


def graphs():
    ring = nx.cycle_graph(4, nx.DiGraph)
    nx.set_node_attributes(ring, {0: 3, 1: 0, 2: 1, 3: 2}, "rank")
    return {"g": ring, "matrix": np.roll(np.eye(5, dtype=int), 1, axis=1)}


def test_a_cells_functions_get_limits_claims_and_resuming(here, blank_figures, command):
    def run(names):
        own = {name: names[name] for name in ("ranked", "boastful", "endless")}
        overrides = "output=out timeout=0.5 +algorithm.ranked.depth=4"
        return vobench.run(overrides, algorithms=own, graphs=graphs()).set_index(["algorithm", "instance"])

    rows = run(cell())
    assert rows.groupby("algorithm")["status"].agg(set).to_dict() == {
        "boastful": {"invalid"},
        "endless": {"ok"},
        "ranked": {"ok"},
    }
    assert rows.loc["ranked", "g"][["ordering", "work", "iterations", "details_best"]].tolist() == [
        [1, 2, 3, 0],
        16,
        4,
        "no",
    ]
    assert rows.loc["endless", "g"][["stopped", "iterations"]].tolist() == [True, 9]
    assert rows.loc["boastful", "g"][["claimed_bound", "optimum"]].tolist() == [2, 1]

    again = run(cell("# run once more\n" + CELL.replace("SIGN = 1", "SIGN = -1")))
    assert (again["writer"] != rows["writer"]).groupby("algorithm").sum().to_dict() == {
        "boastful": 0,
        "endless": 0,
        "ranked": 2,
    }
    assert any("#   SIGN = -1" in path.read_text() for path in here.glob("out/inputs/*.py"))
    assert command("archive out --output a.zip")[0] == 0
    assert "0 of 6 runs differ" in command("rerun a.zip --output again")[1]


@pytest.mark.parametrize(
    ("old", "new", "counts"),
    [
        ("SIGN *", "-SIGN *", True),
        ("depth=1", "depth=2", True),
        ("lower_bound=2", "lower_bound=3", False),
        ("depth=1):\n", "depth=1):\n    'A docstring.'\n\n", False),
    ],
)
def test_a_functions_digest_covers_what_it_calls_and_no_more(old, new, counts):
    assert old in CELL
    assert (Content(cell()["ranked"]).digest != Content(cell(CELL.replace(old, new))["ranked"]).digest) == counts


def test_a_pickle_keeps_a_compiled_helper_and_no_folder():
    names = {"__name__": "__main__", "__file__": "/home/ada/cell.py"}
    source = "import numba\n@numba.njit(nogil=True)\ndef double(x): return 2 * x\ndef call(x): return double(x)"
    exec(compile(source, "/home/ada/cell.py", "exec"), names)
    content = pickled(names["call"])
    assert (pickle.loads(content)(4), b"/home" in content, b"site-packages" in content) == (8, False, False)


def test_own_algorithms_add_to_a_selection_and_reach_table1(here, blank_figures):
    (here / "conf" / "experiment").mkdir(parents=True)
    text = "# @package _global_\ndefaults:\n  - override /algorithm: balanced_cut\nn: [6, 7, 8]\nseeds: 2\n"
    (here / "conf" / "experiment" / "duel.yaml").write_text(text)
    rows = vobench.run("experiment=duel part=test", algorithms={"mine": cell()["ranked"]}, config_dir="conf")
    assert set(rows["seed"]) == {1}
    table = analysis.table1(rows).set_index("setting")
    assert list(table.index) == ["balanced_cut", "mine"]
    assert table.loc["mine", "work_base"] == pytest.approx(2)
    assert "| – | – | mine | 3/3 |" in analysis.to_markdown(analysis.table1(rows))


def test_a_problem_from_a_cell_gets_optima(here, blank_figures):
    step = cell("def step(graph, placed, v):\n    return (graph.neighbours[v] & ~placed).bit_count()")["step"]
    vobench.define_problem("degeneracy", step)
    rows = vobench.run("problem=degeneracy algorithm=[greedy,boosted]", graphs={"petersen": nx.petersen_graph()})
    assert rows[["status", "optimum"]].values.tolist() == [["skipped", 3], ["ok", 3]]


def test_a_cut_from_a_config(sweep, here):
    (here / "cuts.py").write_text("def first(graph, k):\n    return list(graph)[:k]\n")
    grid = "n=8 seeds=1 algorithm=balanced_cut algorithm.balanced_cut.cut=[auto,cuts.first]"
    rows = sweep(f"{grid} algorithm.balanced_cut.cut_factor=9")
    assert rows[["cut", "guarantee"]].values.tolist() == [["auto", 2], ["cuts.first", 10]]
    assert analysis.table1(rows)["paper_base"].isna().tolist() == [False, True]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"algorithms": {"greedy": sorted}}, "built-in"),
        ({"algorithms": {"mine": "greedy"}}, "must be a function"),
        ({"algorithms": {"mine": lambda graph, problem, lock=threading.Lock(): []}}, "Cannot send mine"),  # noqa: B008
        ({"graphs": {"g": [(0, 1)]}}, "graphs.'g'.: Expected"),
        ({"config_dir": "nowhere"}, "no folder"),
    ],
)
def test_a_mistake_is_named_before_any_run(here, given, message):
    with pytest.raises(ValueError, match=message):
        vobench.run(**given)
    assert not list(here.glob("results/*/runs/*"))


def test_each_line_of_a_graph6_file_is_an_instance_and_the_parts_share_them_out(sweep, here, command):
    atlas = [graph for graph in nx.graph_atlas_g() if len(graph) == 5 and nx.is_connected(graph)]
    (here / "five.txt").write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in atlas))
    grid = "instance=files instance.files.path=five.txt problem=cutwidth algorithm=balanced_cut"
    parts = [set(sweep(f"{grid} part={part}")["line"]) for part in ("train", "test")]
    assert all(parts) and sorted([*parts[0], *parts[1]]) == list(range(1, 22))
    rows = sweep(grid).sort_values("line")
    assert rows["optimum"].tolist() == [vobench.solve(graph, "cutwidth").value for graph in atlas]
    assert command("report out")[0] == command("verify out")[0] == 0
    opening = (here / "out" / "report.html").read_text().partition("<nav")[0]
    assert any(f">{name}<" in opening for name in rows.loc[rows["ratio"] == rows["ratio"].max(), "instance"])
