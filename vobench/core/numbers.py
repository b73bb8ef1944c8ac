"""Weights and objective values: integers of any size, fractions or floats."""

import math
from fractions import Fraction

import numpy as np

Number = int | float | Fraction

# With float weights, "optimal" and every bound hold to within this relative error.
FLOAT_TOLERANCE = 1e-9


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
