from itertools import product

import numpy as np
import pytest
from scipy.stats import binom, rankdata

from vobench import analysis
from vobench.analysis import signed_rank as module
from vobench.analysis.signed_rank import signed_rank


def test_eleven_wins_and_three_losses_of_equal_size_are_not_significant(frame):
    values = [(1, 2)] * 11 + [(2, 1)] * 3
    rows = [
        {"algorithm": name, "seed": seed, "value": pair[name == "b"]}
        for seed, pair in enumerate(values)
        for name in "ab"
    ]
    table = analysis.compare(frame(rows))
    assert table["p_value"][0] == pytest.approx(940 / 2**14)
    assert "signed-rank test (exact)" in analysis.to_markdown(table)


@pytest.mark.parametrize("seed", range(30))
def test_it_counts_the_sign_patterns(seed):
    differences = np.random.default_rng(seed).integers(-3, 5, 11).astype(float)
    nonzero = differences[differences != 0]
    ranks = rankdata(abs(nonzero))
    sums = np.array(list(product((0, 1), repeat=len(ranks)))) @ ranks
    distances = abs(sums - ranks.sum() / 2)
    observed = abs(ranks[nonzero > 0].sum() - ranks.sum() / 2)
    sign = np.sign(ranks[nonzero > 0].sum() - ranks[nonzero < 0].sum())
    assert signed_rank(differences) == (pytest.approx((distances >= observed).mean()), "exact", sign)


def test_many_equal_differences_give_the_sign_test():
    differences = np.repeat([1.0, -1.0], [2570, 2430])
    assert signed_rank(differences) == (pytest.approx(2 * binom.cdf(2430, 5000, 0.5)), "exact", 1)


def test_past_its_reach_it_names_the_approximation(monkeypatch):
    differences = np.random.default_rng(0).normal(0.1, 1, 300).round(1)
    exact = signed_rank(differences).p_value
    monkeypatch.setattr(module, "_MOST_STEPS", 0)
    assert signed_rank(differences) == (pytest.approx(exact, rel=0.02), "normal approximation", 1)
