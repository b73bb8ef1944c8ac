"""Tables are compiled as a user would, in an article."""

import re
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest

import vobench
from vobench import analysis
from vobench.analysis.sets import set_table

pytestmark = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
REFERENCE = Path(__file__).parents[2] / "results" / "reference"
NAMES = ["<script>alert(1)</script>", "a_b 50% $x^{$ & #~\\", "=SUM(A1)", "[é|ε] 中"]


def compile_cleanly(tables, folder):
    """A tabular goes into a float with a caption, and a longtable into the text."""
    parts = [
        text if "longtable" in text else rf"\begin{{table}}\centering {text}\caption{{Results}}\end{{table}}\clearpage"
        for text in tables
    ]
    body = "\n\n".join(parts)
    (folder / "t.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs,longtable}}\begin{{document}}{body}\end{{document}}"
    )
    for _ in range(2):  # a longtable learns its widths in the first pass
        log = subprocess.check_output(["pdflatex", "-halt-on-error", "t.tex"], cwd=folder, stdin=subprocess.DEVNULL)
    assert b"Overfull" not in log
    assert b"Float too large" not in log


def on_files(frame, count):
    return frame(
        {
            "algorithm": name,
            "instance": f"set{file % 2}/circuit_{file}.edges",
            "family": f"set{file % 2}",
            "n": 90 + file,
        }
        | {"value": 997 * (file + 1) + len(name), "optimum": None, "seconds": 1.7 * file, "read_as": "edgelist"}
        | ({"status": "skipped", "cause": "memory"} if name == "balanced_cut" and file > 4 else {})
        | ({"status": "timeout"} if name == "mine" and file == 2 else {})
        for name in ("greedy", "local_search", "balanced_cut", "mine")
        for file in range(count)
    )


def test_four_algorithms_on_twelve_files_make_one_table_in_one_float(frame, tmp_path):
    results = on_files(frame, 12)
    text = analysis.to_latex(analysis.instance_table(results))
    assert (text.count(r"\toprule"), "longtable" in text, "$-$$-$" in text) == (1, False, False)
    assert all(part in text for part in ("t.o.: timed out", "skip: skipped", "5 of 12", r"\textbf{1001}"))
    compile_cleanly([text, analysis.to_latex(set_table(results))], tmp_path)


def test_a_table_becomes_a_longtable_before_it_outgrows_a_float(frame, tmp_path):
    tables = [analysis.to_latex(analysis.instance_table(on_files(frame, count))) for count in range(24, 60, 3)]
    assert ("longtable" in tables[0], r"\endhead" in tables[-1]) == (False, True)
    compile_cleanly(tables, tmp_path)


def test_letters_beyond_ascii_are_set_and_not_coded(tmp_path):
    letters = "δ Erdős Łącki Čech ğ ī ș Ωλς ε≤2 Đ ị"
    text = analysis.to_latex(pd.DataFrame({"name": [*letters.split(), "".join(map(chr, range(0x3B1, 0x3CA)))]}))
    assert "U+" not in text
    assert all(part in text for part in (r"$\delta$", r"Erd\H{o}s", r"\={\i}"))
    compile_cleanly([text], tmp_path)


@pytest.mark.parametrize("name", ["table1", "quickstart"])
def test_table1_is_one_table_of_eight_columns(name, tmp_path):
    text = analysis.to_latex(analysis.table1(vobench.load_results(REFERENCE / name)))
    assert (text.count(r"\toprule"), "longtable" in text) == (1, False)
    assert re.search(r"\\begin\{tabular\}\{[lr]{8}\}", text)
    assert "$O^*(1.730^n)$" in text
    compile_cleanly([text], tmp_path)


def test_no_default_table_is_split_into_panels(tmp_path, blank_figures):
    rows = vobench.load_results(REFERENCE / "table1")
    analysis.write_report(rows[(rows.seed < 2) & rows.n.isin([20, 28, 30, 42])], tmp_path)
    tables = [path.read_text() for path in tmp_path.glob("tables/*.tex")]
    assert [text.count(r"\toprule") for text in tables] == [1] * 8
    compile_cleanly(tables, tmp_path)


def test_six_settings_on_sixteen_instances_fit_one_float(frame, tmp_path):
    names = ["balanced_cut", "boosted(level=2)", "boosted(level=3)", "kwiksort", "local_search", "mine"]
    results = frame(
        {"algorithm": name, "problem": problem, "family": "digraph", "instance": "digraph", "seed": seed}
        | {"value": 20 + len(name), "optimum": 20}
        for name in names
        for problem in ("fas", "cutwidth")
        for seed in range(8)
    )
    text = analysis.to_latex(analysis.instance_table(results))
    assert (text.count(r"\toprule"), "longtable" in text) == (1, False)
    compile_cleanly([text], tmp_path)


def test_latex_fits_an_article(frame, tmp_path):
    names = [*NAMES, "boosted(level=3, prefix=2, cut=rounded, cut_epsilon=0.25)", "W" * 70]
    results = frame(
        {
            "algorithm": name,
            "seed": seed,
            "trial": trial,
            "value": 10**seed + trial + len(name),
            "instance": "dir/" + "long_" * seed,
        }
        for name in names
        for seed in range(12)
        for trial in range(2)
    )
    tables = [
        analysis.instance_table(results),
        analysis.compare(results),
        analysis.summarise(results, ["problem", "family", "seed"]),
    ]
    rows = vobench.load_results(REFERENCE / "weighted")
    tables += [make(rows) for make in (analysis.summarise, analysis.table1, analysis.crossover, analysis.fit_growth)]
    tables += [
        analysis.instance_table(rows[rows.seed == 0]),
        results.pivot_table("ratio", index="setting", columns=["trial", "seed"]),
    ]
    compile_cleanly(map(analysis.to_latex, tables), tmp_path)
