"""Each claim of a report's opening and summary, against a plain recount of random rows."""

import math
import random
import re
from fractions import Fraction
from pathlib import Path
from statistics import mean

import pytest
from scipy.stats import rankdata

import vobench
from vobench import analysis
from vobench.analysis.answer import answers
from vobench.analysis.choosing import select
from vobench.analysis.formatting import cells
from vobench.analysis.report import summary_table
from vobench.core.selection import Selection

REFERENCE = Path(__file__).parents[2] / "results" / "reference"


class Sweep:
    """Random rows with skips, time-outs, trials, ties and missing optima, and what they come to in fractions."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.names = [f"alg{letter}" for letter in "ABCDE"[: rng.randint(1, 5)]]
        self.size = rng.randint(1, 14)
        spread = rng.choice([0, 1, 3, 9])
        habits = {
            name: (rng.choice([1, 1, 3]), rng.choice([0, 0, 0.2, 0.7]), rng.randint(0, spread)) for name in self.names
        }
        self.rows = []
        self.values = {name: {} for name in self.names}
        self.optimum = {}
        self.reference = {}
        self.known = {}
        for case in range(self.size):
            floor = rng.randint(5, 40)
            facts = rng.choice([{"optimum": floor}, {"optimum": None}, {"optimum": None, "best_known": floor + 2}])
            found = []
            for name, (trials, failing, excess) in habits.items():
                own = [floor + rng.randint(0, excess) for _ in range(trials) if rng.random() >= failing / trials]
                failure = rng.choice([{"status": "timeout", "value": 1}, {"status": "skipped", "cause": "memory"}])
                runs = [{"value": value} for value in own] + [failure] * (trials - len(own))
                self.rows += [{"algorithm": name, "seed": case, "trial": t} | facts | run for t, run in enumerate(runs)]
                found += own
                if len(own) == trials:
                    self.values[name][case] = Fraction(sum(own), trials)
            if facts["optimum"]:
                self.optimum[case] = floor
            if reference := facts.get("best_known", facts["optimum"]):
                self.reference[case] = reference
            if reference or (found and len(self.names) > 1):
                self.known[case] = reference or min(found)

    def deviations(self, name, cases):
        return [self.values[name][case] / self.known[case] - 1 for case in cases]

    def common(self, names):
        return [case for case in range(self.size) if all(case in self.values[name] for name in names)]

    def signs(self, name):
        gaps = [
            self.values[name][case] - self.reference[case] for case in self.common([name]) if case in self.reference
        ]
        return [sum(gap < 0 for gap in gaps), gaps.count(0), sum(gap > 0 for gap in gaps)]


def opening(results):
    rows = select(results, Selection())
    return answers(rows, analysis.compare(rows, "deviation", failures="apart"))


def by_heading(table):
    return [dict(zip(table.flat_headings, row, strict=True)) for row in table.rows]


def is_percent(text, exact):
    return float(text.split()[0].rstrip("+")) == pytest.approx(100 * float(exact), abs=0.00501)


@pytest.mark.parametrize("seed", range(60))
def test_the_opening_says_what_the_rows_show(frame, seed):
    sweep = Sweep(seed)
    found = opening(frame(sweep.rows))
    if not any(sweep.values.values()):
        assert not found
        return
    [answer] = found
    text = " ".join([answer.headline, *answer.sentences])
    table = {row["algorithm"]: row for row in by_heading(answer.ranking)}
    check_counts(sweep, text, table)
    ranked = [name for name, row in table.items() if row.get("mean dev. %", "–") != "–"]
    assert ("lowest mean deviation" in answer.headline) == (len(ranked) > 1)
    if len(ranked) > 1:
        check_contest(sweep, answer.headline, text, table, ranked)


def check_counts(sweep, text, table):
    assert set(table) == set(sweep.names)
    for name, row in table.items():
        assert row["with a value"] == f"{len(sweep.values[name])} of {sweep.size}"
        shown = [int(row.get(f"against the reference: {word}", 0)) for word in ("better", "equal", "worse")]
        assert shown == sweep.signs(name)
        worst = max(sweep.deviations(name, sweep.values[name].keys() & sweep.known.keys()), default=0)
        if worst > 0:
            assert is_percent(row["worst: dev. %"], worst)
            assert sweep.deviations(name, [int(row["worst: instance"].rpartition("=")[2])]) == [worst]
    is_complete = all(len(own) == sweep.size for own in sweep.values.values())
    assert ("Every run gave a value" in text) == is_complete
    for name, count in re.findall(r"(alg\w) on (\d+)", text):
        assert len(sweep.values[name]) == int(count) < sweep.size
    pattern = r"of (?:all )?(\d+)(?: of \d+)? instances, (\w+) is better on (\d+), equal on (\d+) and worse on (\d+)"
    for total, name, *counts in re.findall(pattern, text):
        assert [*map(int, counts), int(total)] == [*sweep.signs(name), sum(sweep.signs(name))]
    assert ("need not be a record" in text) == (sweep.reference.keys() != sweep.optimum.keys())


def check_contest(sweep, headline, text, table, ranked):
    common = sweep.common(ranked)
    means = {name: mean(sweep.deviations(name, common)) for name in ranked}
    assert list(means.values()) == sorted(means.values())
    assert all(is_percent(table[name]["mean dev. %"], means[name]) for name in ranked)
    leaders = {name for name in ranked if means[name] == min(means.values())}
    named, shown, where = re.match(
        r"(.*) (?:has|tie for) the lowest mean deviation, (\S+)%, over (.*)", headline
    ).groups()
    assert set(re.findall(r"alg\w", named)) == leaders
    assert is_percent(shown, min(means.values()))
    assert int((re.findall(r"\d+", where) or [1])[0]) == len(common)
    if len(leaders) == len(ranked):
        assert "favours" not in text
        return

    pattern = r"(\w+) is better than the next, (\w+), on (\d+), equal on (\d+) and worse on (\d+) of the (\d+)"
    first, rival, *counts = re.search(pattern, text).groups()
    assert (first in leaders, rival) == (True, ranked[len(leaders)])
    both = sweep.common([first, rival])
    leads = [b - a for a, b in zip(sweep.deviations(first, both), sweep.deviations(rival, both), strict=True)]
    signs = [sum(lead > 0 for lead in leads), leads.count(0), sum(lead < 0 for lead in leads)]
    assert list(map(int, counts)) == [*signs, len(both)]
    there = re.search(r"there are (\S+)% and (\S+)%", text).groups()
    assert all(
        is_percent(own, mean(sweep.deviations(name, both))) for own, name in zip(there, (first, rival), strict=True)
    )
    leads = [lead for lead in leads if lead]
    ranks = rankdata([float(abs(lead)) for lead in leads])
    balance = sum(math.copysign(rank, lead) for rank, lead in zip(ranks, leads, strict=True))
    favoured = first if balance > 0 else rival if balance < 0 else "neither"
    assert re.search(r"deviations favours (\w+)", text)[1] == favoured
    is_significant = float(re.search(r"p = ([\d.e-]+)", text)[1]) < 0.05
    assert (", significantly" in text) == is_significant
    assert ("but the test favours" in headline) == (is_significant and favoured == rival)


@pytest.mark.parametrize("seed", range(40))
def test_the_summary_says_what_the_rows_show(frame, seed):
    sweep = Sweep(seed)
    table = cells(summary_table(select(frame(sweep.rows), Selection()), Selection()))
    shared = sweep.common([name for name in sweep.names if sweep.values[name]])
    assert all(set(column) - {"–", "∞", ""} for column in zip(*table.rows, strict=True))
    for row in by_heading(table):
        name = row["algorithm"]
        own = sweep.values[name]
        over = shared if own else []
        assert row["over"] == f"{len(over)} of {sweep.size}"
        assert row.get("with a value", row["over"]) == f"{len(own)} of {sweep.size}"
        ratios = [own[case] / sweep.optimum[case] for case in over if case in sweep.optimum]
        check_mean(row.get("mean ratio", "–"), ratios, len(over), 1)
        if "dev. %" in row or len(ratios) < len(over):
            deviations = sweep.deviations(name, [case for case in over if case in sweep.known])
            check_mean(row.get("dev. %", "–"), deviations, len(over), 100)
        if "own dev. %" in row and own:
            assert is_percent(row["own dev. %"], mean(sweep.deviations(name, own)))


def check_mean(text, terms, over, scale):
    if not terms:
        assert text == "–"
        return
    assert float(text.split()[0].rstrip("+")) == pytest.approx(scale * float(mean(terms)), abs=0.00051 * scale**0.5)
    assert text.endswith(f"({len(terms)} of {over})") == (len(terms) < over)


def test_a_skipped_run_is_no_win():
    rows = vobench.load_results(REFERENCE / "table1")
    pair = rows[rows["algorithm"].isin(["held_karp", "local_search"]) & (rows["problem"] == "fas")]
    [answer] = opening(pair)
    assert answer.headline.startswith("held_karp has the lowest mean deviation, 0.00%, over the 48 of 96 instances")
    [apart], [lose] = (analysis.compare(pair, failures=rule).itertuples() for rule in ("apart", "lose"))
    assert (apart.losses, apart.favours, apart.forfeit_wins) == (0, "held_karp", 0)
    assert (lose.losses, lose.favours) == (apart.forfeit_losses, "local_search")


def test_the_headline_says_so_when_the_test_favours_the_other(frame):
    values = {"steady": [101] * 12, "erratic": [100] * 11 + [200]}
    rows = [
        {"algorithm": name, "seed": seed, "value": value, "optimum": 100}
        for name, own in values.items()
        for seed, value in enumerate(own)
    ]
    [answer] = opening(frame(rows))
    assert answer.headline.startswith("steady has the lowest mean deviation, 1.00%")
    assert answer.headline.endswith("but the test favours erratic.")


def test_a_miss_of_zero_ranks_last(frame):
    values = {"a": [1, 10], "b": [0, 30], "c": [0, 20]}
    rows = [
        {"algorithm": name, "seed": seed, "value": value, "optimum": None}
        for name, own in values.items()
        for seed, value in enumerate(own)
    ]
    [answer] = opening(frame(rows))
    assert [row[:2] for row in answer.ranking.rows] == [["c", "50.00"], ["b", "100.00"], ["a", "∞"]]
    assert "an infinite deviation" in answer.sentences[-1]


@pytest.mark.filterwarnings("ignore:Below the reference")
def test_one_algorithm_is_measured_against_references_and_not_itself(tmp_path, blank_figures):
    page = analysis.write_report(vobench.load_results(REFERENCE / "records"), tmp_path).read_text()
    assert "Against the reference values of all 11 instances, anytime(time_limit=10) is better on" in page
    assert not re.search('NEW BEST|class="warning"|bests| solved ', page)
    [answer] = opening(vobench.load_results(REFERENCE / "records_cutwidth"))
    assert "dev" not in " ".join([answer.headline, *answer.sentences, *answer.ranking.headings])


def test_the_papers_algorithms_open_with_table1_and_one_algorithms_settings_do_not(tmp_path, blank_figures):
    rows = vobench.load_results(REFERENCE / "quickstart")
    for algorithms, is_first in ((None, True), ("boosted", False)):
        choice = {"algorithms": algorithms, "query": "n == 12"}
        page = analysis.write_report(rows, tmp_path, report=choice).read_text()
        assert (page.index("O*(1.957<sup>n</sup>)") < page.index("lowest mean deviation")) == is_first
