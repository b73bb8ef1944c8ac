import csv
import io
import shutil
import subprocess

import pandas as pd
import pytest

from vobench import analysis

NAMES = ["<script>alert(1)</script>", "a_b 50% $x^{$ & #~\\", "=SUM(A1)", "[é|ε] 中"]


def test_a_report_keeps_names_as_text(frame, tmp_path):
    rows = [{"algorithm": name, "n": n, "family": NAMES[1]} for name in NAMES for n in (5, 6)]
    results = frame([*rows, {"n": 7, "family": NAMES[1], "status": "error", "message": NAMES[0]}])
    page = analysis.write_report(results, tmp_path).read_text()
    assert "<script" not in page
    assert "&lt;script&gt;alert(1)" in page
    assert page.count("data:image/png") == len(list(tmp_path.glob("figures/*.pdf"))) == 5


@pytest.mark.parametrize("rows", [[], [{"status": "skipped"}], [{"status": "timeout"}]])
def test_a_report_needs_no_finished_run(frame, tmp_path, rows):
    assert f"{len(rows)} runs" in analysis.write_report(frame(rows), tmp_path).read_text()


def test_csv_and_markdown_keep_names_as_text():
    table = pd.DataFrame({"name": NAMES})
    assert [row[0] for row in csv.reader(io.StringIO(analysis.to_csv(table)))][2:4] == [NAMES[1], "'=SUM(A1)"]
    assert r"\[é\|ε]" in analysis.to_markdown(table)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(frame, tmp_path):
    table = analysis.to_latex(analysis.summarise(frame({"algorithm": name} for name in NAMES)))
    (tmp_path / "t.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{table}\end{{document}}"
    )
    subprocess.run(["pdflatex", "-halt-on-error", "t.tex"], cwd=tmp_path, check=True, stdin=subprocess.DEVNULL)
    assert (tmp_path / "t.pdf").exists()
