"""What the annealers share: noise, and a schedule that cools as the budget is spent."""

from collections.abc import Callable

import numpy as np

from vobench.runtime.budget import SLICE, Budget

# The place with the least cost - temperature × noise is a draw from the Boltzmann distribution, with no exponentials.
NOISE = np.random.default_rng(0).gumbel(size=2**12)
STAGES = 24  # at least
STEPS_PER_CALL = 8000  # what Python adds to each

Sweeps = Callable[[float, int, int], int]  # (the share of the schedule left, the steps to make, a seed) → those made


def cool(sweeps: Sweeps, budget: Budget, rng: np.random.Generator) -> None:
    steps = int(min(SLICE, budget.expected / STAGES)) + 1
    while (progress := budget.progress) < 1:
        budget.spend(sweeps(1 - progress, steps, seed_from(rng)) + STEPS_PER_CALL)


def seed_from(rng: np.random.Generator) -> int:
    return int(rng.integers(2**62))


def log_uniform(span: tuple[float, float], rng: np.random.Generator) -> float:
    """No one temperature suits every graph, so each trial draws its own."""
    return span[0] * (span[1] / span[0]) ** rng.random()


def spread(weights: np.ndarray) -> float:
    """A power for the schedule: 1 for equal weights, and more where the light ones settle only far below the mean."""
    if not len(weights):
        return 1.0
    return 1 + min(float(np.log10(weights.mean() / max(np.quantile(weights[:: 1 + len(weights) // 999], 0.25), 1))), 6)
