import json
from pathlib import Path

import pandas as pd
import pytest

import vobench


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
