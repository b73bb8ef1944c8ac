"""Wilcoxon's signed-rank test, exact with ties.

Ties are the usual case with integer objectives, and there the normal approximation can fall on the wrong side of 0.05.
"""

import math
from typing import NamedTuple

import numpy as np

_MOST_STEPS = 5 * 10**8  # of the exact count: under a second, and always enough for 1,000 differences


class SignedRank(NamedTuple):
    p_value: float
    method: str
    sign: int  # of the differences with the greater rank sum, or 0


def signed_rank(differences: np.ndarray) -> SignedRank:
    """Two-sided. Zeros are dropped, equal sizes share their mean rank, and each sign is then a fair coin."""
    differences = differences[differences != 0]
    if not len(differences):
        return SignedRank(1.0, "exact", 0)
    _, size_class, counts = np.unique(np.abs(differences), return_inverse=True, return_counts=True)
    doubled_ranks = (2 * np.cumsum(counts) - counts + 1)[size_class]
    ranks = doubled_ranks // np.gcd.reduce(doubled_ranks)
    positive = int(ranks[differences > 0].sum())
    negative = int(ranks[differences < 0].sum())
    statistic = min(positive, negative)
    sign = int(np.sign(positive - negative))
    if len(ranks) * statistic <= _MOST_STEPS:
        return SignedRank(min(1.0, 2 * _lower_tail(ranks, statistic)), "exact", sign)
    deviation = math.sqrt(np.square(ranks, dtype=float).sum()) / 2
    distance = max(0.0, ranks.sum() / 2 - statistic - 0.5)  # with a continuity correction
    return SignedRank(math.erfc(distance / deviation / math.sqrt(2)), "normal approximation", sign)


def _lower_tail(ranks: np.ndarray, statistic: int) -> float:
    """The chance that a random subset of the ranks sums to at most the statistic."""
    chances = np.zeros(statistic + 1)
    chances[0] = 1
    reach = 0
    for rank in sorted(ranks.tolist()):
        reach = min(statistic, reach + rank)
        if rank <= reach:
            chances[rank : reach + 1] += chances[: reach + 1 - rank]  # numpy buffers the overlap
        chances[: reach + 1] /= 2
    return float(chances.sum())
