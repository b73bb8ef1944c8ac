import gzip
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import vobench
from vobench.sweep.planning.code import CodeDigests


def test_huge_integers_and_labels_survive(sweep, here):
    sweep("instance=[] +instance.odd.function=unruly.odd_labels algorithm=held_karp n=3 seeds=1")
    rows = vobench.load_results("out")
    assert (rows.value[0], rows.optimum[0]) == (10**30 + 1, 10**30 + 1)
    assert rows.ordering[0] == ["007", (1, 2), "NA"]
    vobench.export_results(rows, "rows.parquet")
    assert int(pd.read_parquet("rows.parquet").value[0]) == 10**30 + 1
    saved = pd.read_csv("out/results.csv", dtype=str)
    assert (int(saved.value[0]), json.loads(saved.ordering[0])) == (10**30 + 1, ["007", [1, 2], "NA"])


def test_several_folders_load_as_one_with_provenance(sweep):
    sweep("algorithm=greedy n=5 seeds=2 output=all/a")
    sweep("algorithm=boosted n=5 seeds=1 output=all/b")
    rows = vobench.load_results("all/a", "all/b")
    assert len(rows) == len(vobench.load_results("all")) == 3
    assert rows.dtypes[["n", "value", "level", "ratio"]].tolist() == ["Int64", "Int64", "Int64", "float64"]
    joined = rows.merge(vobench.load_provenance("all"), on="writer")
    assert [config["seeds"] for config in joined.config] == [1, 2, 2]
    assert joined.cpu.notna().all()
    assert all("numba" in versions for versions in joined.versions)


def test_format_1_still_opens():
    """The folder was written by the first release, and must never be regenerated."""
    rows = vobench.load_results(Path(__file__).with_name("format_1"))
    assert rows.value_counts("status").to_dict() == {"ok": 6, "error": 2, "skipped": 2}
    odd = rows.query("instance == 'odd' and algorithm == 'boosted'").iloc[0]
    assert (odd.level, odd.optimum, odd.ratio, odd.ordering) == (2, 10**30 + 1, 1, ["007", (1, 2), "NA"])
    assert rows.query("instance == 'digraph'").optimum_source.eq("proved").all()


def test_a_later_format_is_refused(here):
    (here / "runs").mkdir()
    (here / "runs" / "a.jsonl").write_text('{"format": 99}\n')
    with pytest.raises(ValueError, match="upgrade"):
        vobench.load_results(here)


def test_files_with_known_optima(sweep, here):
    (here / "graphs").mkdir()
    for name in ("right", "wrong"):
        (here / "graphs" / f"{name}.edges").write_text(f"a b 3\nb {name} 4\n{name} a {len(name) + (name == 'right')}\n")
    (here / "graphs" / "cut.gr").write_text("p tw 3 3\n1 2\n")
    (here / "graphs" / "known.csv").write_text(
        "file,problem,optimum,weighted\nright.edges,fas,1,false\nwrong.edges,fas,2,true\n"
    )
    with pytest.warns(UserWarning, match="CONTRADICTION.*wrong.edges"):
        rows = sweep("instance=files instance.files.path=graphs instance.files.known=graphs/known.csv algorithm=exact")
    rows = rows.set_index("instance")
    assert rows.optimum[["right.edges", "wrong.edges"]].tolist() == [1, 3]
    assert rows.status["cut.gr"] == "error"
    assert "truncated" in rows.message["cut.gr"]


def test_format_1_opens_with_no_stale_row_and_takes_new_rows(sweep, here):
    shutil.copytree(Path(__file__).with_name("format_1"), here / "out")
    before = vobench.load_results("out")
    assert not before.stale.any()
    sweep("algorithm=kwiksort n=5 seeds=1")
    after = vobench.load_results("out")
    assert set(before.key) < set(after.key)
    assert not after.stale.any()


def test_a_new_release_of_the_families_repeats_no_run(sweep, here):
    grid = "algorithm=[] +algorithm.mine.function=unruly.logged n=6 seeds=2"
    source = CodeDigests().of_generating()
    sweep(grid)
    for store in here.glob("out/runs/*"):
        assert source in store.read_text()
        store.write_text(store.read_text().replace(source, "older"))
    sweep(grid)
    assert len((here / "calls").read_text().split()) == 2


def test_a_graph_counts_once_in_merged_folders(sweep, command, here):
    (here / "g.edges").write_text("a b\nb a\n")
    grid = "instance=[tournament,files] instance.files.path=g.edges algorithm=greedy n=6"
    sweep(f"{grid} seeds=3 output=a")
    sweep(f"{grid} seeds=4 output=deeper/b")
    with pytest.warns(UserWarning, match="4 row.*count once"):
        assert len(vobench.load_results("a", "deeper/b")) == 5
    assert command("report a deeper/b --output both")[0] == 0
    shutil.rmtree(here / "a")
    assert "5 runs" in command("report both")[1]
    assert "5 best" in command("export both --output shared")[1]


def test_merged_rows_from_other_code_stand_apart(sweep, here):
    grid = "algorithm=[] +algorithm.mine.function=unruly.order n=6 seeds=1"
    sweep(f"{grid} output=a")
    (here / "unruly.py").write_text((here / "unruly.py").read_text() + "FASTER = True\n")
    sweep(f"{grid} output=b")
    with pytest.warns(UserWarning, match="stale"):
        assert list(vobench.load_results("a", "b").setting) == ["mine", "mine (stale)"]


def test_a_best_known_value_is_never_an_optimum(sweep, command, here):
    for name in "abc":
        (here / f"{name}.edges").write_text(f"x y 3\ny z 4\nz x 5\nx {name} 1\n" + "z w 1\n" * "abc".index(name))
    (here / "records.csv").write_text(
        "file,problem,best_known,proven\na.edges,fas,3,false\nb.edges,fas,4,false\nc.edges,fas,3,true\n"
    )
    with pytest.warns(UserWarning, match=r"Below the reference value on 1 instance.*b.edges.*need not be a record"):
        rows = sweep(
            "instance=files instance.files.path=*.edges instance.files.known=records.csv "
            "algorithm=local_search reference_timeout=0"
        )
    assert (list(rows.best_known), list(rows.deviation), list(rows.optimum.isna())) == (
        [3, 4, 3],
        [0, -0.25, 0],
        [True, True, False],
    )
    assert rows.read_as.str.startswith("edgelist, directed, weighted").all()
    assert json.loads(command("check b.edges out/beaten/b.edges.fas.3.txt --json")[1])["value"] == 3


def test_a_swept_parameter_shows_at_its_default_too(sweep):
    grid = "instance=digraph algorithm=balanced_cut n=6 seeds=1"
    assert list(sweep(grid).setting) == ["balanced_cut"]
    rows = sweep(f"{grid} instance.digraph.p=[0.3,0.5] algorithm.balanced_cut.cut=[auto,tropical]")
    assert set(rows.setting) == {"balanced_cut(cut=auto)", "balanced_cut(cut=tropical)"}
    assert set(rows.family) == {"digraph(p=0.3)", "digraph(p=0.5)"}


def test_one_cell_leaves_the_sweeps_config_in_place(sweep, here):
    sweep("algorithm=greedy n=[5,6] seeds=2")
    whole = (here / "out" / "config.yaml").read_text()
    sweep("algorithm=greedy n=5 seeds=1 rerun=greedy")
    assert (here / "out" / "config.yaml").read_text() == whole
    assert len(list(here.glob("out/configs/*.yaml"))) == 1
    sweep("algorithm=greedy n=[5,6] seeds=3")
    assert "seeds: 3" in (here / "out" / "config.yaml").read_text()


@pytest.mark.parametrize("damage", ["first line", "cut-off gzip"])
def test_a_damaged_file_gives_its_whole_rows_and_is_never_rewritten(sweep, here, damage):
    grid = "instance=tournament algorithm=greedy n=6 seeds=60 reference_timeout=0"
    sweep(grid)
    [path] = (here / "out" / "runs").glob("*.jsonl")
    content = b"\0\0" + path.read_bytes()[40:]
    if damage == "cut-off gzip":
        content = gzip.compress(path.read_bytes())[:-200]
        path.unlink()
        path = path.with_suffix(".jsonl.gz")
    path.write_bytes(content)
    with pytest.warns(UserWarning, match=path.name):
        assert len(vobench.load_results("out")) >= (60 if damage == "first line" else 40)
    with pytest.warns(UserWarning, match=path.name):
        assert len(sweep(grid)) == 60
    assert path.read_bytes() == content


def test_a_failure_of_the_machine_is_run_again(sweep, here):
    (here / "own.py").write_text(
        "import os\ndef order(graph, problem):\n    if os.path.exists('full'):\n"
        "        raise OSError(28, os.strerror(28))\n    return list(graph)\n"
    )
    grid = "instance=tournament algorithm=[] +algorithm.own.function=own.order n=5 seeds=1"
    (here / "full").touch()
    assert sweep(grid)[["status", "cause"]].to_numpy().tolist() == [["error", "machine"]]
    (here / "full").unlink()
    assert sweep(grid)["status"].tolist() == ["ok"]


def test_a_published_optimum_beats_the_best_known_value_of_a_copy(sweep, here):
    for name in "ab":
        (here / f"{name}.edges").write_text("x y 2\ny x 3\n")
    (here / "known.csv").write_text("file,problem,best_known,proven\na.edges,fas,2,true\nb.edges,fas,3,false\n")
    rows = sweep("instance=files instance.files.path=*.edges instance.files.known=known.csv algorithm=held_karp")
    assert rows[["best_known", "deviation"]].values.tolist() == [[2, 0]] * 2


def test_export_has_the_optimum_that_only_the_proof_found(sweep, command, here):
    [row] = sweep("algorithm=random n=9 seeds=1").itertuples()
    command("export out --output shared")
    [_, line] = (here / "shared" / "index.csv").read_text().splitlines()
    assert row.value > row.optimum
    assert f",fas,{row.optimum},True," in line
