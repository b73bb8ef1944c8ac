"""From a sweep with the user's own files and code to an archive, its check and its rerun."""

import json
import os
import shutil
import sys
import zipfile
from contextlib import chdir
from pathlib import Path
from unittest import mock

import pandas as pd
import pytest

import vobench
from vobench.cli import main

REFERENCE = Path(__file__).parents[3] / "results" / "reference"
FILES = {
    "project/mine.py": """
import pathlib
import networkx as nx
from helper import key

pathlib.Path("imported").touch()

def order(graph, problem):
    return sorted(graph, key=key)

def ring(n, seed):
    return nx.relabel_nodes(nx.cycle_graph(n + 1, nx.DiGraph), lambda v: (v, "x"))
""",
    "project/helper.py": "key = str\n",
    "project/notes.txt": "tuned\n",
    "elsewhere/solver.py": """
import os, sys
print(os.getcwd(), "done", file=sys.stderr)
print(*range(int(input().split()[0])))
""",
    "elsewhere/data/g.csv": "winner,loser,wins\na,b,0.5\nb,c,2\nc,a,3\n",
}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """The folder with `paper.zip`, and with the sweep in `project/out`."""
    root = tmp_path_factory.mktemp("secret_home")
    for name, text in FILES.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    overrides = [
        *("output=out", "n=6", "seeds=1", "instance=[tournament,files]", f"instance.files.path={root}/elsewhere/data"),
        *("+instance.ring.function=mine.ring", "algorithm=[boosted,local_search]", "algorithm.boosted.epsilon=0.5"),
        *("+algorithm.mine.function=mine.order", "+algorithm.mine.depends=[notes.txt]"),
        f"+algorithm.program.command='{sys.executable} -S {root}/elsewhere/solver.py --cache={root}/cache /dev/null'",
    ]
    with chdir(root / "project"), mock.patch("vobench.analysis.figures.save"):
        rows = vobench.run(overrides)
    assert set(rows["status"]) == {"ok"}
    assert rows["log"].dropna().str.endswith("project done").tolist() == [True] * 3
    with chdir(root):
        assert main(["archive", "project/out", "--output", "paper.zip"]) == 0
    return root


def edited(made, change, algorithm="boosted"):
    """The archive, unpacked into `edited`, with one row changed."""
    shutil.unpack_archive(made / "paper.zip", "edited")
    [store] = Path("edited/results/runs").iterdir()
    header, *rows = map(json.loads, store.read_text().splitlines())
    row = next(row for row in rows if row.get("algorithm") == algorithm and row["instance"] == "tournament")
    row.update(change(row))
    store.write_text("".join(json.dumps(entry) + "\n" for entry in (header, *rows)))
    return row["key"]


def test_an_archive_is_whole_and_names_no_folder_of_this_machine(made):
    with zipfile.ZipFile(made / "paper.zip") as zipped:
        names = {Path(name).name for name in zipped.namelist()}
        everything = b"".join(map(zipped.read, zipped.namelist())).decode(errors="replace")
    assert names >= {"README.md", "config.yaml", "mine.py", "helper.py", "notes.txt", "solver.py", "g.csv"}
    assert vobench.__version__ in everything
    assert not [text for text in ("secret_home", sys.prefix, f'"{os.uname().nodename}"') if text in everything]


def test_verify_scores_every_ordering_and_runs_no_code(made, command, here, monkeypatch):
    monkeypatch.setattr("vobench.runtime.plugins._import", lambda name: pytest.fail(f"it imported {name}"))
    for path in (made / "paper.zip", made / "project" / "out"):
        status, out, _ = command(f"verify {path}")
        assert status == 0
        assert "Rebuilt 3 graph(s)" in out
        assert int(out.partition("Scored ")[2].split()[0]) >= 12
        assert "proofs of optimality on 3 instance(s)" in out


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda row: {"value": row["value"] - 1, "trace": None}, "its ordering scores"),
        (lambda row: {"ordering": row["ordering"][::-1]}, "its ordering scores"),
        (lambda row: {"ordering": row["ordering"][1:]}, "each of the 6 vertices"),
        (lambda row: {"ordering": None}, "no ordering"),
        (lambda row: {"seed": 5}, "fingerprints differ"),
        (lambda row: {"lower_bound": row["value"] + 1}, "an ordering of value"),
        (lambda row: {"guarantee": 1.25}, "that of its settings is 1.5"),
        (lambda row: {"optimal": True, "lower_bound": 0}, "called optimal"),
    ],
)
def test_verify_names_an_edited_row(made, command, change, message):
    key = edited(made, change)
    status, out, _ = command("verify edited")
    assert status == 1
    assert any(key in line and message in line for line in out.splitlines())


@pytest.mark.parametrize("field", [{"value": "x"}, {"value": None}, {"seconds": []}, {"params": 3}, {"trace": [1]}])
def test_a_field_of_the_wrong_type_is_damage(made, command, field):
    edited(made, lambda row: field)
    with pytest.warns(UserWarning, match="damaged"):
        assert len(vobench.load_results("edited/results")) == 11
    assert command("verify edited")[0] == 1


def test_export_refuses_an_edited_value(made, command, here):
    edited(made, lambda row: {"value": row["value"] - 1, "lower_bound": 0, "optimal": False}, "local_search")
    status, _, error = command("export edited/results --output shared")
    assert (status, (here / "shared").exists()) == (1, False)
    assert "its ordering scores" in error


def test_a_rerun_needs_the_archive_alone_and_shows_what_differs(made, command, here, blank_figures, monkeypatch):
    edited(made, lambda row: {"value": 99}, "mine")
    shutil.make_archive("sent", "zip", "edited")
    status, out, error = command("rerun sent.zip --output again")
    assert status == 0, error
    assert "runs the code that comes with sent.zip" in error
    assert "99 then" in out
    assert "1 of 12 runs differ" in out
    pairs = pd.read_csv("again/rerun.csv")
    assert pairs.loc[pairs["setting"] != "program", "same_code"].all()  # that one now has the path's Python
    assert pairs["time_ratio"].tolist() == pytest.approx((pairs["new_seconds"] / pairs["old_seconds"]).tolist())
    assert (here / "again" / "unpacked" / "work" / "imported").exists()
    assert command("verify again")[0] == 0


def test_the_page_gives_the_command_for_one_case(command, here, blank_figures):
    shutil.copytree(REFERENCE / "quickstart", "old sweep")
    command("report 'old sweep' --query 'n == 8'")
    page = (here / "old sweep" / "report.html").read_text()
    line = page.partition('"commands":["vobench ')[2].partition('"')[0]
    assert "0 of 4 runs differ" in command(line)[1]


@pytest.mark.parametrize("name", ["../outside.txt", "/outside.txt", "work\\..\\..\\outside.txt", None])
def test_a_bad_archive_is_refused(made, command, here, name):
    shutil.copy(made / "paper.zip", "bad.zip")
    if name:
        with zipfile.ZipFile("bad.zip", "a") as zipped:
            zipped.writestr(name, "x")
    else:
        (here / "bad.zip").write_bytes((made / "paper.zip").read_bytes()[:-200])
    for line in ("verify bad.zip", "rerun bad.zip --output again"):
        status, _, error = command(line)
        assert (status, ("leaves" if name else "damaged") in error) == (1, True)
    assert os.listdir() == ["bad.zip"]


def test_a_row_may_not_point_out_of_its_archive(made, command):
    edited(made, lambda row: {"file": "../../elsewhere.csv"})
    assert "leaves the archive's folder" in command("verify edited")[2]


def test_a_stored_config_does_not_silently_run_the_default_sweep(made, command):
    status, _, error = command(f"run --config-dir {made}/project/out --config-name config")
    assert (status, "vobench rerun" in error) == (1, True)


def test_the_rows_of_the_first_format_verify(command):
    folder = Path(__file__).parents[1] / "storing" / "format_1"
    assert "MISMATCH" not in "".join(
        line for line in command(f"verify {folder}")[1].splitlines() if "missing" not in line
    )
