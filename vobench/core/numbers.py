"""Weights and objective values: integers of any size, fractions or floats."""

import math
from fractions import Fraction

import numpy as np

Number = int | float | Fraction

# With float weights, "optimal" and every bound hold to within this relative error.
FLOAT_TOLERANCE = 1e-9
_FACTOR_SLACK = 1 + Fraction(1, 10**14)  # a float holds a factor like 4/3 a little low


def weight_array(weights: list) -> np.ndarray:
    """Python numbers in the narrowest array that changes neither a value nor a type."""
    kinds = set(map(type, weights))
    if kinds <= {int} and max(map(abs, weights), default=0) < 2**63:
        return np.array(weights, np.int64)
    return np.array(weights, np.float64 if kinds == {float} else object)


def ratio(value: Number, optimum: Number) -> float:
    """value / optimum, where 0/0 is 1."""
    if not optimum:
        return math.inf if value else 1.0
    try:
        return float(value / optimum)
    except OverflowError:
        return math.inf


def exceeds(larger: Number, smaller: Number, factor: float = 1) -> bool:
    """Whether the first is above `factor` times the second. Only floats get a tolerance."""
    if isinstance(larger, float) or isinstance(smaller, float):
        return smaller != math.inf and larger > factor * smaller * (1 + 2 * FLOAT_TOLERANCE)
    return larger > smaller and (factor == 1 or larger > Fraction(factor) * _FACTOR_SLACK * smaller)
