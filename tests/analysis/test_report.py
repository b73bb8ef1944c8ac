"""What a report says, and the user's choice of it."""

import re
from itertools import combinations
from pathlib import Path

import pandas as pd
import pytest

import vobench
from vobench import analysis
from vobench.analysis.choosing import select
from vobench.analysis.plots.style import colour_distance, looks
from vobench.analysis.report import summary_table
from vobench.analysis.sets import set_table
from vobench.cli import main
from vobench.core.selection import Selection
from vobench.instances.benchmarks.sets import SETS
from vobench.sweep.records import Row
from vobench.sweep.storing.doubts import doubts

REFERENCE = Path(__file__).parents[2] / "results" / "reference"


@pytest.fixture
def gaps(frame):
    """balanced_cut skips 7 of 12 files. Only on those do greedy and local_search differ."""

    def run(name, file):
        row = {"algorithm": name, "instance": f"{file}.txt", "family": "small" if file < 5 else "large", "n": 10 + file}
        row |= {"optimum": 100, "value": 106, "seconds": 2.0 + file, "cpu_seconds": 1.0 + file, "read_as": "edgelist"}
        if file >= 5 and name == "balanced_cut":
            return {key: row[key] for key in ("algorithm", "instance", "family", "n", "read_as")} | {
                "status": "skipped",
                "cause": "memory",
            }
        return row | {"value": 150} if file >= 5 and name == "greedy" else row

    rows = [run(name, file) for name in ("greedy", "local_search", "balanced_cut") for file in range(12)]
    return frame(rows)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_the_gaps_of_one_algorithm_hide_nothing(gaps):
    lines = analysis.to_markdown(analysis.instance_table(gaps)).splitlines()
    closing = {cells[0]: cells[1:] for line in lines if (cells := [c.strip() for c in line.split("|") if c.strip()])}
    assert closing["mean dev. %"] == ["6.00 (5)", "31.67", "6.00"]
    assert closing["with a value"] == ["5 of 12", "12 of 12", "12 of 12"]
    assert closing["dev. % on 5 of 12"] == ["6.00"] * 3
    summary = analysis.summarise(gaps, "problem")
    assert summary["own_ratio_mean"].tolist() == pytest.approx([1.06, 1.3167, 1.06], abs=1e-4)
    assert "5 of 12" in analysis.to_markdown(summary)
    ax = analysis.plot_ratio(gaps.assign(family="files"))
    assert legend(ax) == ["balanced_cut (5 of 12)", "greedy", "local_search"]
    assert max(max(line.get_ydata()) for line in ax.lines) == 1.5


def test_a_set_has_a_row(gaps):
    table = set_table(gaps).set_index(("", "set"))
    assert table["greedy", "deviation"].to_dict() == pytest.approx({"large": 0.5, "small": 0.06})
    assert table["greedy", "bests"].to_dict() == {"large": 0, "small": 5}
    assert table["balanced_cut", "solved"].to_dict() == {"large": "0 of 7", "small": "5 of 5"}


def test_the_table_by_set_names_a_partial_set(frame):
    rows = [
        {"instance": f"{name}/{SETS[name].files[0].name}", "family": name, "read_as": "x"} for name in ("petit", "mb")
    ]
    assert set_table(frame(rows)).attrs["note"].endswith("petit has 21 of the 22 published files.")


def test_starved_runs_are_warned_of_in_the_summary_and_the_page(frame, tmp_path, blank_figures):
    runs = [
        Row(algorithm=name, status="ok", seconds=5.0, cpu_seconds=cpu, params={"time_limit": limit})
        for name, cpu, limit in (("starved", 1.0, 5), ("fed", 4.9, 5), ("unlimited", 1.0, None))
    ]
    [warning] = doubts(runs)
    assert warning.startswith("1 time-limited run(s) of starved were starved")
    assert "only 20%" in warning
    results = frame([{}])
    results.attrs["warnings"] = [warning]
    assert "only 20%" in analysis.write_report(results, tmp_path).read_text()
    assert "only 20%" in (tmp_path / "tables" / "summary.md").read_text()


def test_a_report_has_one_clock(frame):
    rows = [{"algorithm": name, "seconds": 8.0, "cpu_seconds": 2.0} for name in ("held_karp", "a")]
    for more, expected in (([], (2, "user")), ([{"algorithm": "b", "threads": 2, "seconds": 8.0}], (8, "wall"))):
        chosen = select(frame(rows + more), Selection())
        summary = summary_table(chosen, Selection())
        assert (summary["seconds_median"][0], summary["clock"][0]) == expected
        assert set(analysis.speedups(chosen)["clock"]) == {expected[1]}
        assert analysis.plot_solved(chosen).get_xlabel() == f"{expected[1]} seconds"


def test_the_mean_of_huge_trials_is_exact(frame):
    values = {"a": (2**60, 2**60 + 2), "b": (2**60 + 2, 2**60 + 2)}
    rows = [{"algorithm": name, "trial": trial, "value": values[name][trial]} for name in values for trial in (0, 1)]
    assert analysis.compare(frame(rows))["wins"][0] == 1


def test_the_choice_applies_to_every_format_and_the_page_opens_with_the_answer(gaps, tmp_path):
    choice = {
        "algorithms": "local_search,greedy",
        "names": "greedy=Eades",
        "columns": "best,seconds",
        "query": "n > 11",
    }
    page = analysis.write_report(gaps, tmp_path, report=choice).read_text()
    page = re.sub('base64,[^"]*', "", page)
    for text in (page, *((tmp_path / "tables" / f"instances.{kind}").read_text() for kind in ("md", "tex", "csv"))):
        assert text.index("search") < text.index("Eades")
        assert "greedy" not in text
        assert "balanced" not in text
    assert "Eades: deviation" not in (tmp_path / "tables" / "instances.csv").read_text()
    assert "local_search has the lowest mean deviation, 6.00%, over all 10 instances" in page
    assert "20 of 36 runs" in page
    assert "favours local_search, significantly at the 5% level (p = 0.0156" in page
    assert "balanced_cut" in (tmp_path / "results.csv").read_text()
    assert all(b"/Type3" not in path.read_bytes() for path in tmp_path.glob("figures/*.pdf"))


def test_hiding_the_best_algorithm_does_not_flatter_the_others(frame):
    results = frame({"algorithm": name, "value": value, "optimum": None} for name, value in (("a", 10), ("b", 15)))
    assert analysis.instance_table(select(results, Selection(("b",))))["b: deviation"][0] == 0.5


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"algorithms": "gredy"}, "greedy"),
        ({"names": "greedy=local_search"}, "both be called"),
        ({"columns": "secnds"}, "seconds"),
        ({"columns": "status"}, "does not hold numbers"),
        ({"query": "secnds < 3"}, "no column.*seconds"),
        ({"query": "n +"}, "Cannot apply"),
        ({"query": "n"}, "no condition"),
        ({"query": "n > 99"}, "No row"),
    ],
)
def test_a_bad_choice_is_explained_before_anything_is_written(gaps, tmp_path, choice, message):
    with pytest.raises(ValueError, match=message):
        analysis.write_report(gaps, tmp_path / "out", report=choice)
    assert not (tmp_path / "out").exists()


def test_a_scatter_plot_puts_failures_on_the_border(gaps):
    ax = analysis.plot_scatter(gaps, "greedy", "balanced_cut", measure="value")
    points = [tuple(point) for line in ax.lines if line.get_linestyle() == "None" for point in line.get_xydata()]
    assert points.count((106, 106)) == 5
    assert sum(x == 150 and 150 < y < ax.get_ylim()[1] for x, y in points) == 7


def test_a_run_that_met_its_time_limit_is_not_solved(frame):
    runs = [(0.5, True), (2.0, True), (5.0, False)]
    results = frame(
        {"seed": seed, "seconds": seconds, "optimal": proved, "params": {"time_limit": 5}}
        for seed, (seconds, proved) in enumerate(runs)
    )
    ax = analysis.plot_solved(results)
    assert ax.lines[0].get_xydata()[1:-1].tolist() == [[0.5, 1], [2, 2]]
    assert legend(ax) == ["a (2 of 3)"]


@pytest.mark.parametrize(
    ("condition", "kept"),
    [("level != 3", "ac"), ("level == 3", "b"), ("level < 3", "a"), ("not level > 2", "ac"), ("fast != True", "bc")],
)
def test_a_query_takes_a_missing_parameter_for_unequal(frame, condition, kept):
    params = {"a": {"level": 2, "fast": True}, "b": {"level": 3, "fast": False}, "c": {}}
    results = frame({"algorithm": name, "params": own} for name, own in params.items())
    assert "".join(select(results, Selection(query=condition))["algorithm"]) == kept


def test_the_measures_of_trials(frame, tmp_path, blank_figures):
    runs = [(10, 0.5, 3, 1), (14, 1.5, 7, 4), (12, 1.0, 5, 7)]
    rows = [
        {"trial": trial, "value": value, "trace": [(0.1, 99), (found, value)], "lower_bound": bound}
        | {"details": {"iterations": iterations}}
        for trial, (value, found, bound, iterations) in enumerate(runs)
    ]
    columns = "mean,sd,time_to_best,lower_bound,iterations"
    analysis.write_report(frame([*rows, {"algorithm": "b", "value": 11}]), tmp_path, report={"columns": columns})
    row = (tmp_path / "tables" / "instances.md").read_text().splitlines()[2]
    assert row.strip("| ").split(" | ")[4:11] == ["12.0", "2", "1.00", "7", "4", "**11.0**", "–"]
    summary = pd.read_csv(tmp_path / "tables" / "summary.csv")
    assert summary.loc[0, columns.split(",")].tolist() == [12, 2, 1, 7, 4]


def test_a_proved_optimum_of_float_weights_has_no_deviation(frame):
    values = {"a": [0.1] * 3, "b": [0.1 + 1e-16] * 3}
    results = frame(
        {"algorithm": name, "trial": trial, "value": value, "optimum": 0.1}
        for name in values
        for trial, value in enumerate(values[name])
    )
    for table in (analysis.instance_table(results), analysis.summarise(results)):
        assert "0+" not in analysis.to_markdown(table)


def test_closing_rows_pool_no_problems(frame):
    rows = [{"problem": "fas", "algorithm": name, "seed": seed, "value": 2} for name in "ab" for seed in range(2)]
    rows += [{"problem": "ola", "algorithm": "a", "seed": seed, "value": 5} for seed in range(3)]
    rows[1]["status"] = "timeout"
    lines = analysis.to_markdown(analysis.instance_table(frame(rows))).splitlines()
    closing = [[cell.strip() for cell in line.split("|") if cell.strip()] for line in lines]
    assert ["fas", "dev. % on 1 of 2", "100.00", "100.00"] in closing
    assert ["ola", "mean dev. %", "400.00"] in closing
    assert ["ola", "with a value", "3 of 3"] in closing


def test_the_settings_of_one_algorithm_differ_in_colour(frame):
    names = [f"boosted(level={level})" for level in range(1, 6)]
    results = frame([{"algorithm": "held_karp"}, *({"algorithm": "boosted", "setting": name} for name in names)])
    colours = [look["color"] for look in looks(results).values()]
    assert min(colour_distance(*pair) for pair in combinations(colours, 2)) > 35


def test_no_two_settings_share_a_marker(frame):
    results = frame({"algorithm": "boosted", "setting": f"boosted(level={level})"} for level in range(10))
    assert len({line.get_marker() for line in analysis.plot_solved(results).lines}) == 10


@pytest.mark.parametrize("folder", sorted(path.parent.name for path in REFERENCE.glob("*/summary.md")))
@pytest.mark.filterwarnings("ignore:Below the reference")
@pytest.mark.filterwarnings("error:.*damaged")
def test_every_shipped_folder_loads(folder):
    assert (vobench.load_results(REFERENCE / folder)["status"] == "ok").any()


def test_the_command_draws_the_figures_that_the_experiment_declares(tmp_path):
    main(
        [
            "report",
            str(REFERENCE / "baselines"),
            "--output",
            str(tmp_path),
            "--query",
            "seed < 2",
            "--algorithms",
            "greedy",
        ]
    )
    drawn = {path.stem for path in tmp_path.glob("figures/ratio-*.pdf")}
    assert drawn == {f"ratio-{problem}" for problem in ("fas", "cutwidth", "ola", "pathwidth")}
