import pandas as pd
import pytest

from vobench import analysis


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
