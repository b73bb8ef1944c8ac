import csv
import io
from pathlib import Path

import pandas as pd
import pytest

from vobench import analysis

REFERENCE = Path(__file__).parents[2] / "results" / "reference"
NAMES = ["<script>alert(1)</script>", "a_b 50% $x^{$ & #~\\", "=SUM(A1)", "[é|ε] 中"]


def test_a_report_keeps_names_as_text(frame, tmp_path):
    rows = [{"algorithm": name, "n": n, "family": NAMES[1]} for name in NAMES for n in (5, 6)]
    results = frame([*rows, {"n": 7, "family": NAMES[1], "status": "error", "message": NAMES[0]}])
    page = analysis.write_report(results, tmp_path).read_text()
    assert "<script>alert" not in page
    assert "&lt;script&gt;alert(1)" in page
    assert all(f"figures/{name}.pdf" in page for name in ("answer", "ratio", "time", "solved"))


@pytest.mark.parametrize("rows", [[], [{"status": "skipped"}], [{"status": "timeout"}]])
def test_a_report_needs_no_finished_run(frame, tmp_path, rows):
    assert (
        f"{sum(row['status'] != 'skipped' for row in rows)} runs"
        in analysis.write_report(frame(rows), tmp_path).read_text()
    )


def test_csv_and_markdown_keep_names_as_text():
    table = pd.DataFrame({"name": NAMES})
    assert [row[0] for row in csv.reader(io.StringIO(analysis.to_csv(table)))][2:4] == [NAMES[1], "'=SUM(A1)"]
    assert r"\[é\|ε]" in analysis.to_markdown(table)


def test_latex_aligns_digits_and_heads_a_pivot_by_its_values():
    rows = pd.DataFrame({"name": list("aabb"), "p": [0.1, 0.5] * 2, "seconds": [1.25, 3.0, 10.5, 4.0]})
    latex = analysis.to_latex(rows.pivot_table("seconds", index="name", columns="p"))
    assert "name & p=0.1 & p=0.5" in latex
    assert r"b & 10\rlap{.5}\phantom{.25} & 4" in latex


def test_the_instance_table(frame):
    values = {("a", 0): (10, 14), ("a", 1): (30, 30), ("b", 0): (11, 11), ("b", 1): (20, 22)}
    known = [{"optimum": 10, "best_known": 10}, {"optimum": None, "best_known": 25}]
    results = frame(
        {"algorithm": name, "seed": seed, "trial": trial, "value": value, **known[seed]}
        for (name, seed), own in values.items()
        for trial, value in enumerate(own)
    )
    table = analysis.instance_table(results)
    assert table[["best_known", "proven", "a: best", "a: mean"]].to_numpy().tolist() == [
        [10, True, 10, 12],
        [25, False, 30, 30],
    ]
    assert list(table["b: deviation"]) == pytest.approx([0.1, -0.16])
    _, _, first, second, deviations, bests, met, *_ = (
        line.split(" | ") for line in analysis.to_markdown(table).splitlines()
    )
    assert (first[3:5], second[3], second[8]) == ([r"10\*", "**10**"], "25", "**20**")
    assert (deviations[6], deviations[10], bests[4], bests[8]) == ("20.00", "-3.00", "1", "1")
    assert (met[4], met[8]) == ("1", "1")
    alone = analysis.to_markdown(analysis.instance_table(results[results["algorithm"] == "a"]))
    assert alone.splitlines()[5].split(" | ")[:5] == ["| best known met", "", "", "", "1"]
    assert "bests" not in alone


def density_sweep(frame):
    return frame(
        {"algorithm": "boosted", "setting": f"boosted(level={level})", "params": {"level": level}, "guarantee": 2.0}
        | {"family": f"g(p={p})", "instance_params": {"p": p}, "graph": str(p), "value": 1 + p / level / 10}
        for p in (0.1, 0.4)
        for level in range(2, 11)
    )


def test_the_x_axis_is_what_varies_and_each_setting_keeps_its_own_look(frame):
    results = density_sweep(frame)

    def looks(ax):
        legend = ax.get_legend()
        return {
            text.get_text(): (line.get_color(), line.get_marker())
            for text, line in zip(legend.texts, legend.get_lines(), strict=True)
        }

    ax = analysis.plot_ratio(results)
    assert (ax.get_xlabel(), list(ax.lines[0].get_xdata())) == ("p", [0.1, 0.4])
    assert ax.get_ylim()[1] < 1.1  # the guarantee of 2 would squash the data
    assert len({colour for colour, _ in looks(ax).values()}) == 9
    assert looks(analysis.plot_ratio(results[results.level > 7])).items() < looks(ax).items()
    assert list(analysis.plot_time(results[results.p == 0.1], x="level").lines[0].get_xdata()) == list(range(2, 11))


def test_no_line_joins_two_files(frame):
    results = frame({"instance": f"{n}.txt", "family": "files", "n": n} for n in (5, 9))
    assert {line.get_linestyle() for line in analysis.plot_ratio(results).lines} == {"None"}


def test_an_anytime_curve_is_the_mean_over_instances(frame):
    traces = [[(0.1, 30), (1.0, 10)], [(0.2, 20)], [(0.2, 20)]]
    rows = [
        {"seed": min(i, 1), "trial": i // 2, "trace": trace, "value": trace[-1][1], "best_known": 10}
        for i, trace in enumerate(traces)
    ]
    seconds, heights = analysis.plot_anytime(frame(rows)).lines[0].get_data()
    assert (seconds[0], heights[0], heights[-1]) == pytest.approx((0.2, 2.5, 1.5))


@pytest.mark.parametrize(
    ("run", "drawn"),
    [({"seconds": 2.0}, True), ({"seconds": 0.002, "params": {"time_limit": 5}}, True), ({"seconds": 0.002}, False)],
)
def test_a_search_gets_a_curve_if_it_is_long_or_has_a_time_limit(frame, tmp_path, run, drawn):
    analysis.write_report(frame([{"trace": [(0.001, 30), (0.002, 10)], "value": 10} | run]), tmp_path)
    assert (tmp_path / "figures" / "anytime.png").exists() == drawn
