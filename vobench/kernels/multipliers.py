"""The method of multipliers for min w·x, A x ≥ b, 0 ≤ x ≤ 1, with one row's multiplier y adjusted at a time.

With a centre that follows x, push = centre - softness × (w - Aᵀy), and x is the push clipped to 0..1.
"""

import numpy as np

from vobench.kernels.jit import kernel

SWEEPS = 2  # over the rows, between moves of the centre


@kernel
def ascend(
    ends: np.ndarray,
    columns: np.ndarray,
    entries: np.ndarray,
    sides: np.ndarray,
    y: np.ndarray,
    weights: np.ndarray,
    softness: np.ndarray,
    centre: np.ndarray,
    rounds: int,
) -> None:
    push = centre - softness * weights
    stiffness = np.empty(len(y))
    lever = np.empty(len(entries))
    for row in range(len(y)):
        total = 1e-300
        for i in range(ends[row], ends[row + 1]):
            lever[i] = softness[columns[i]] * entries[i]
            push[columns[i]] += lever[i] * y[row]
            total += lever[i] * entries[i]
        stiffness[row] = 1 / total
    for _ in range(rounds):
        for _ in range(SWEEPS):
            for row in range(len(y)):
                lack = sides[row]
                for i in range(ends[row], ends[row + 1]):
                    lack -= entries[i] * min(1.0, max(0.0, push[columns[i]]))
                change = max(lack * stiffness[row], -y[row])
                if change:
                    y[row] += change
                    for i in range(ends[row], ends[row + 1]):
                        push[columns[i]] += lever[i] * change
        for column in range(len(push)):
            x = min(1.0, max(0.0, push[column]))
            push[column] += x - centre[column]
            centre[column] = x
