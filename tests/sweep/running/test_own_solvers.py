from pathlib import Path

import pytest

import vobench

GRID = "algorithm=[] n=6 seeds=2"
MINE = f"{GRID} +algorithm.mine.function=unruly."


@pytest.fixture
def solver(here):
    def solver(code):
        (here / "solver").write_text(f"#!/bin/sh\necho >> calls\n{code}\n")
        (here / "solver").chmod(0o755)

    return solver


def calls():
    return len(Path("calls").read_text())


def test_a_program_gets_the_columns_of_a_function_and_its_own_seeds(sweep, solver):
    solver("echo $1 >> seeds; echo 0 1 2 3 4 5")
    rows = sweep("""algorithm=[greedy,random] n=6 seeds=2 trials=3 "+algorithm.mine.command='./solver {seed}'" """)
    assert rows.value_counts("algorithm").to_dict() == {"mine": 6, "random": 6, "greedy": 2}
    mine = rows[rows.algorithm == "mine"]
    assert list(mine.trial) == [0, 1, 2] * 2
    assert sorted(map(int, Path("seeds").read_text().split())) == sorted(set(mine.algorithm_seed))
    assert mine[["ratio", "cpu_seconds", "system_seconds", "trace", "peak_bytes"]].notna().all(axis=None)


def test_more_trials_run_only_the_new_ones(sweep):
    first = sweep(f"{MINE}drawn")
    rows = sweep(f"{MINE}drawn trials=3")
    assert list(rows[rows.trial == 0].seconds) == list(first.seconds)
    assert rows.ordering.map(tuple).nunique() == 6


def test_rows_go_stale_with_all_that_a_program_rests_on(sweep, solver, here):
    grid = f"""{GRID} "+algorithm.mine.command='./solver --data=table'" +algorithm.mine.depends=[lib] """
    solver("echo 0 1 2 3 4 5")
    (here / "lib").mkdir()
    for name in ("table", "lib/part"):
        (here / name).write_text("1")
    sweep(grid)
    sweep(grid)
    assert calls() == 2
    for count, name in enumerate(("solver", "table", "lib/part"), 2):
        (here / name).write_text((here / name).read_text() + "\n")
        assert not sweep(grid).stale.any()
        assert calls() == 2 * count
    sweep(f"{grid} rerun=mine")
    assert calls() == 10


def test_each_fault_of_a_program_costs_one_row(sweep, solver):
    solver(
        "case $1 in crash) echo why >&2; exit 3;; flood) yes 0;; "
        "mute) sleep 99;; slow) echo 0 1 2 3 4 5; sleep 99;; esac"
    )
    faults = "+algorithm.mine.fault=[crash,flood,mute,slow,none]"
    rows = sweep(f"""{GRID} seeds=1 timeout=0.5 "+algorithm.mine.command='./solver {{fault}}'" {faults}""").set_index(
        "fault"
    )
    assert rows.status.to_dict() == {
        "crash": "error",
        "flood": "invalid",
        "mute": "timeout",
        "slow": "ok",
        "none": "invalid",
    }
    assert "why" in rows.message["crash"]
    assert rows.stopped["slow"]


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        ("+algorithm.mine.command=./missing", "no such program"),
        ("+algorithm.mine.command=cat +algorithm.mine.depth=3", "no effect"),
        ("+algorithm.mine.command=cat +algorithm.mine.input=xml", "dimacs"),
        ("+algorithm.mine.command=cat +algorithm.mine.depends=[nothing]", "nothing matches"),
        ("rerun=gredy", "rerun"),
    ],
)
def test_a_mistake_stops_the_sweep_before_any_run(sweep, here, mistake, advice):
    with pytest.raises(ValueError, match=advice):
        sweep(mistake)
    assert not (here / "out").exists()


@pytest.mark.parametrize(
    ("function", "limit"), [("yields_then_hangs", "+algorithm.mine.time_limit=0.5"), ("floods", "timeout=0.5")]
)
def test_a_function_that_is_stopped_keeps_its_best_ordering(sweep, limit, function):
    [row] = sweep(f"{MINE}{function} seeds=1 {limit}").itertuples()
    graph = vobench.generate("tournament", 6)
    assert (row.status, row.stopped, len(row.trace)) == ("ok", True, 2)
    assert row.ordering == sorted(graph, key=graph.in_degree)
    assert row.value == vobench.evaluate(graph, row.ordering) == row.trace[-1][1]


def test_our_searches_keep_their_best_but_only_a_heuristic_is_ok(sweep):
    rows = sweep("algorithm=[anytime,exact] algorithm.anytime.time_limit=99 n=90 seeds=1 timeout=1 reference_timeout=0")
    assert list(rows.status) == ["ok", "timeout"]
    for row in rows.itertuples():
        assert row.value == vobench.evaluate(vobench.generate("tournament", 90), row.ordering)


def test_a_function_spoils_neither_its_own_next_run_nor_anothers(sweep):
    together = sweep(f"{MINE}spoiler algorithm=greedy seeds=3")
    assert set(together.status) == {"ok"}
    alone = sweep(f"{MINE}spoiler seeds=[2] output=alone")
    assert alone.ordering[0] == together.ordering.iloc[-1]
