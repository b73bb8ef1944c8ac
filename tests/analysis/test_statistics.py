import numpy as np
import pandas as pd
import pytest

from vobench import analysis
from vobench.analysis.comparison import holm
from vobench.analysis.growth import fitted_bases
from vobench.analysis.summary import bootstrap


def test_algorithms_are_compared_on_the_instances_they_share(frame):
    results = frame(
        [
            *({"algorithm": "a", "seed": seed, "value": value} for seed, value in enumerate((1, 3, 100))),
            {"algorithm": "b", "seed": 0, "value": 2},
            {"algorithm": "b", "seed": 1, "value": 2},
            {"algorithm": "b", "seed": 2, "status": "timeout"},
            *({"algorithm": name, "seed": 3, "optimum": None} for name in "ab"),
        ]
    )
    a, b = analysis.summarise(results).itertuples()
    assert (a.ratio_mean, a.ratio_max, a.optimal_share, a.shared, a.no_optimum) == (2, 3, 0.5, 3, 1)
    assert (a.ratio_low, a.ratio_high) == (1, 3)
    assert (b.ok, b.timeout) == (3, 1)


def test_the_fit_leaves_out_fixed_costs_and_censored_sizes(frame):
    rows = [{"n": n, "seconds": 1e-3 + 1e-7 * 1.7**n, "work": 2**n} for n in range(4, 41, 2)]
    results = frame([*rows, {"n": 42, "seconds": 0.1}, {"n": 42, "seed": 1, "status": "timeout"}])
    [seconds], [work] = (analysis.fit_growth(results, measure).itertuples() for measure in ("seconds", "work"))
    assert seconds.base == pytest.approx(1.7, abs=0.002)
    assert seconds.base_low < seconds.base < seconds.base_high
    assert (seconds.n_to, seconds.censored_sizes, work.base) == (40, 1, pytest.approx(2))


def test_a_time_that_is_mostly_fixed_cost_gets_no_base(frame):
    results = frame({"n": n, "seconds": 0.01 + 1e-9 * 2**n} for n in range(8, 24, 2))
    assert pd.isna(analysis.fit_growth(results).base[0])


def test_a_time_that_lags_its_work_is_shown_beside_it(frame):
    times = {"lagging": 1.25, "settled": 2}
    results = frame(
        {"algorithm": name, "n": n, "seconds": base**n, "work": 2**n} for name, base in times.items() for n in range(9)
    )
    assert list(analysis.fit_growth(results).work_base) == pytest.approx([2, 2])
    labels = [text.get_text() for text in analysis.plot_time(results).get_legend().get_texts()]
    assert labels[:2] == ["lagging: 1.25ⁿ (work: 2.00ⁿ)", "settled: 2.00ⁿ"]


def test_work_that_falls_gets_no_base(frame):
    results = frame({"n": n, "work": work} for n, work in ((20, 2**20), (22, 2**22), (24, 900)))
    assert pd.isna(analysis.fit_growth(results, "work").base[0])


def test_crossover_is_where_the_lead_is_kept(frame):
    times = {"held_karp": (1, 2, 4, 8), "late": (0.5, 3, 3, 2), "never": (9, 9, 9, 9)}
    results = frame({"algorithm": name, "n": n, "seconds": t} for name in times for n, t in enumerate(times[name]))
    late, never = analysis.crossover(results).itertuples()
    assert (late.overtakes_at, late.speedup) == (2, pytest.approx(4))
    assert pd.isna(never.overtakes_at)


def test_the_speedup_shown_is_at_the_largest_size_even_if_it_has_fallen(frame):
    times = {"held_karp": (8, 8, 8), "a": (1, 2, 4)}
    results = frame({"algorithm": name, "n": n, "seconds": t} for name in times for n, t in enumerate(times[name]))
    [row] = analysis.crossover(results, by="problem").itertuples()
    assert (row.n_compared, row.speedup, row.overtakes_at, row.n_smallest) == (2, pytest.approx(2), 0, 0)


@pytest.mark.parametrize("sawtooth", [0, 0.35])
def test_the_interval_covers_a_known_base(frame, sawtooth):
    """Each size strays from the line by itself, and its seeds agree closely, as with real algorithms."""
    rng = np.random.default_rng(0)
    rows = [
        {
            "algorithm": f"a{run}",
            "n": n,
            "seed": seed,
            "work": 1.7**n * np.exp(stray + sawtooth * (n % 2) + rng.normal(0, 0.02)),
        }
        for run in range(100)
        for n, stray in zip(range(20, 32), rng.normal(0, 0.15, 12), strict=True)
        for seed in range(3)
    ]
    fits = analysis.fit_growth(frame(rows), "work")
    assert ((fits.base_low < 1.7) & (fits.base_high > 1.7)).mean() >= 0.9
    assert (fits.base_high - fits.base_low).median() < 0.7


def test_the_interval_is_students_over_the_sizes(frame):
    logs = [0, 1.2, 1.9, 3.1, 3.8]  # a slope of 0.95, with a standard error of 0.0526 on 3 degrees of freedom
    [fit] = analysis.fit_growth(frame({"n": n, "work": np.exp(y)} for n, y in enumerate(logs)), "work").itertuples()
    assert np.log([fit.base_low, fit.base, fit.base_high]) == pytest.approx([0.7826, 0.95, 1.1174], abs=0.01)
    assert (fit.n_from, fit.n_to, fit.points, np.log(fit.scale)) == (0, 4, 5, pytest.approx(0.1))


def test_few_sizes_give_no_interval_and_a_polynomial_algorithm_no_base(frame):
    results = frame({"algorithm": name, "n": n, "work": 2**n} for name in ("greedy", "mine") for n in range(4))
    greedy, mine = analysis.fit_growth(results, "work").itertuples()
    assert (pd.isna(greedy.base), mine.base, pd.isna(mine.base_low)) == (True, pytest.approx(2), True)


@pytest.mark.parametrize(
    ("threads", "user", "expected"), [(1, 4.0, (2, "user")), (2, 4.0, (3, "wall")), (1, None, (3, "wall"))]
)
def test_speedups_use_user_time_where_they_may(frame, threads, user, expected):
    rows = [{"algorithm": "held_karp", "seconds": 6.0, "cpu_seconds": user}, {"seconds": 2.0, "cpu_seconds": 2.0}]
    [row] = analysis.crossover(frame({**row, "threads": threads} for row in rows)).itertuples()
    assert (pytest.approx(row.speedup), row.clock) == expected


@pytest.mark.parametrize(("threads", "base", "clock"), [(1, 2, "user"), (2, 3, "wall")])
def test_fits_use_user_time_where_they_may(frame, threads, base, clock):
    rows = [{"n": n, "seconds": 3.0**n, "cpu_seconds": 2.0**n, "work": 5**n, "threads": threads} for n in range(3)]
    time, work = fitted_bases(frame([*rows, {"algorithm": "greedy"}])).itertuples()
    assert (time.setting, time.measure, time.clock, work.measure) == ("a", "seconds", clock, "work")
    assert (time.base, time.work_base, work.base) == pytest.approx((base, 5, 5))
    assert pd.isna(work.work_base)


def test_a_size_with_failures_on_both_sides_decides_no_crossover(frame):
    rows = [{"algorithm": name, "n": n, "seconds": t} for name, t in (("a", 1.0), ("held_karp", 2.0)) for n in (1, 2)]
    rows += [{"algorithm": name, "n": 2, "seed": 1, "status": "timeout"} for name in ("a", "held_karp")]
    [row] = analysis.crossover(frame(rows)).itertuples()
    assert (row.overtakes_at, row.n_measured, row.n_compared) == (1, 1, 1)


def test_a_speedup_is_a_geometric_mean_with_its_range(frame):
    rows = [{"algorithm": "held_karp", "seed": seed, "seconds": t} for seed, t in enumerate((2.0, 8.0, 5.0))]
    [row] = analysis.speedups(frame([*rows, {"seed": 0}, {"seed": 1}, {"seed": 2, "status": "timeout"}])).itertuples()
    assert (row.speedup, row.speedup_min, row.speedup_max, row.shared, row.unfinished) == pytest.approx((4, 2, 8, 2, 1))


def test_an_instance_is_the_unit_however_many_trials_or_copies(frame):
    once = frame({"seed": seed, "value": value} for seed, value in enumerate((2, 4, 9)))
    trials = frame(
        {"seed": seed, "trial": t, "value": value + 2 * (t % 2) - 1}
        for seed, value in enumerate((2, 4, 9))
        for t in range(20)
    )
    names = ["shared", "ratio_mean", "ratio_low", "ratio_high"]
    for results in (trials, pd.concat([once, once])):
        assert analysis.summarise(results)[names].equals(analysis.summarise(once)[names])
    assert analysis.summarise(trials)[["ratio_max", "optimal_share"]].iloc[0].tolist() == pytest.approx([10, 1 / 6])


def test_one_failed_trial_fails_its_instance(frame):
    results = frame([{"trial": 0}, {"trial": 1, "status": "timeout"}, {"seed": 1, "value": 3}])
    assert analysis.summarise(results)[["shared", "ratio_mean"]].iloc[0].tolist() == [1, 3]


def scored(frame, table):
    return frame(
        {"algorithm": name, "seed": seed, "value": value}
        for name, values in table.items()
        for seed, value in enumerate(values)
    )


def test_wilcoxon_on_darwins_maize(frame):
    """The differences in height that Wilcoxon (1945) took from Fisher: T = 24, for which the exact p is 0.0413."""
    gaps = [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75]
    results = scored(frame, {"a": [200 - gap for gap in gaps], "b": [200 + gap for gap in gaps]})
    [row] = analysis.compare(results).itertuples()
    assert (row.setting, row.wins, row.ties, row.losses, row.p_value) == (
        "a",
        13,
        0,
        2,
        pytest.approx(0.04126, abs=1e-5),
    )


def test_friedman_and_holm(frame):
    """Rank sums of 5, 8 and 11 over four instances give a chi-squared of 4.5 on two degrees of freedom."""
    table = analysis.compare(scored(frame, {"a": [1, 1, 1, 2], "b": [2, 2, 3, 1], "c": [3, 3, 2, 3]}))
    assert table[["mean_rank", "other_mean_rank"]].to_numpy().tolist() == [[1.25, 2], [1.25, 2.75], [2, 2.75]]
    assert table.friedman_p[0] == pytest.approx(np.exp(-4.5 / 2))
    assert (table.p_uncorrected[1], table.p_value[1]) == (0.125, 0.375)
    assert holm([0.01, 0.04, 0.03, 0.005, 0.9]) == pytest.approx([0.04, 0.09, 0.09, 0.025, 0.9])


def test_a_failure_loses_and_huge_values_are_compared_exactly(frame):
    rows = [{"value": 10**30}, {"seed": 1}, {"seed": 2}, {"algorithm": "b", "value": 10**30 + 1}]
    [row] = analysis.compare(
        frame([*rows, {"algorithm": "b", "seed": 1, "status": "timeout"}, {"algorithm": "b", "seed": 2}])
    ).itertuples()
    assert (row.wins, row.ties, row.losses) == (2, 1, 0)


def test_failures_lose_on_either_side_and_all_ties_prove_nothing(frame):
    failures = [{"status": "timeout"}, {"algorithm": "b"}, {"seed": 1}, {"algorithm": "b", "seed": 1}]
    assert analysis.compare(frame(failures))[["wins", "ties", "losses"]].to_numpy().tolist() == [[0, 1, 1]]
    level = analysis.compare(scored(frame, dict.fromkeys("abc", (1, 2, 3))))
    assert set(level.p_value) == set(level.p_uncorrected) == set(level.friedman_p) == {1}


def test_values_are_ranked_by_relative_gaps_and_ratios_by_plain_ones(frame):
    """The one loss is the least relative gap, so T = 1, and the largest plain one, so T = 5; of 32 sign patterns."""
    results = scored(frame, {"a": [1, 1, 1, 1, 1010], "b": [2, 3, 4, 5, 1000]})
    assert analysis.compare(results).p_value[0] == pytest.approx(2 * 2 / 32)
    for measure in ("ratio", "ratio_bound", "deviation"):
        table = analysis.compare(results.assign(**{measure: results.value.astype(float)}), measure)
        assert table.p_value[0] == pytest.approx(2 * 10 / 32)


def test_times_are_compared_in_user_time(frame):
    rows = [{"seconds": 9.0, "cpu_seconds": 1.0}, {"algorithm": "b", "seconds": 3.0, "cpu_seconds": 2.0}]
    assert analysis.compare(frame(rows), "seconds").wins[0] == 1


@pytest.mark.parametrize(
    ("failing", "overtakes_at", "measured"), [({"base"}, 1, 2), ({"a"}, None, 2), ({"a", "base"}, 1, 1)]
)
def test_where_runs_fail_the_one_with_fewer_failures_leads(frame, failing, overtakes_at, measured):
    times = {"base": (1.0, 4.0, 9.0), "a": (1.0, 2.0, 3.0)}
    results = frame(
        {"algorithm": name, "setting": f"{name}(x=1)", "n": n, "seconds": seconds}
        | {"status": "timeout" if n == 2 and name in failing else "ok"}
        for name in times
        for n, seconds in enumerate(times[name])
    )
    for baseline in ("base", "base(x=1)"):
        [row] = analysis.crossover(results, baseline).replace({pd.NA: None}).itertuples()
        assert (row.overtakes_at, row.n_measured, row.n_compared) == (overtakes_at, measured, 1)
        assert (row.setting, row.speedup) == ("a(x=1)", pytest.approx(2))


def test_a_summary_counts_every_run_and_claims_only_what_all_guarantee(frame):
    rows = [{"seed": seed, "value": 1 + seed, "seconds": 2.0**seed, "guarantee": 3.0} for seed in range(3)]
    [row] = analysis.summarise(frame([*rows, {"seed": 3, "status": "skipped"}])).itertuples()
    assert (row.setting, row.runs, row.skipped, row.timeout, row.guarantee) == ("a", 4, 1, 0, 3)
    assert (row.ratio_bound_mean, row.ratio_bound_max, row.seconds_median) == (2, 3, 2)
    assert pd.isna(analysis.summarise(frame([*rows, {"seed": 3}])).guarantee[0])


def test_the_bootstrap_is_repeatable_and_near_the_normal_interval():
    sample = np.random.default_rng(1).normal(size=400)
    margin = 1.96 * sample.std() / 20
    assert bootstrap(sample) == bootstrap(sample)
    assert bootstrap(sample) == pytest.approx((sample.mean() - margin, sample.mean() + margin), abs=0.1 * margin)
    assert np.isnan([*bootstrap(np.ones(1)), *bootstrap(np.array([1, np.inf]))]).all()
