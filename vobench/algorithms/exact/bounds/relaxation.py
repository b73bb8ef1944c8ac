"""A linear program that grows by rows: minimise w·x, with 0 ≤ x ≤ 1 and A x ≥ b. All are integers, and A holds only ±1.

Solvers work in floats, so nothing that they say is taken on trust. Any y ≥ 0 on the rows proves

    w·x ≥ y·b + Σ over the variables of the least (w - Aᵀy) x within its bounds,

and that is evaluated in integers, with the solver's dual solution rounded to fixed point as y.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from vobench.algorithms.exact.tuning import CYCLES

PRECISION = 20  # fractional bits of y
# Costs are scaled down until the largest has the first number of bits, but the median keeps the second if it can:
# tolerances are absolute, so a few huge costs must not erase the rest. No solver takes more than the third.
LARGEST_BITS = 26
MEDIAN_BITS = 12
MOST_BITS = 56


@dataclass(frozen=True)
class Constraints:
    """Rows of A, none empty, and their b. A small LP would spend longer making scipy's matrices than being solved."""

    sizes: np.ndarray
    columns: np.ndarray
    entries: np.ndarray
    sides: np.ndarray

    def __len__(self) -> int:
        return len(self.sides)

    def __getitem__(self, kept: np.ndarray) -> "Constraints":
        each = np.repeat(kept, self.sizes)
        return Constraints(self.sizes[kept], self.columns[each], self.entries[each], self.sides[kept])

    def __add__(self, other: "Constraints") -> "Constraints":
        return Constraints(*map(np.concatenate, zip(self._parts, other._parts, strict=True)))

    def __matmul__(self, x: np.ndarray) -> np.ndarray:
        return np.add.reduceat(self.entries * x[self.columns], self.starts)

    @cached_property
    def starts(self) -> np.ndarray:
        return self.sizes.cumsum() - self.sizes

    @property
    def _parts(self) -> tuple[np.ndarray, ...]:
        return self.sizes, self.columns, self.entries, self.sides


NO_CONSTRAINTS = Constraints(*np.zeros((4, 0), np.int64))


@dataclass(frozen=True)
class LPSolution:
    """`scaled_bound` and `reduced_costs` are exact, in units of 2^-PRECISION."""

    x: np.ndarray
    scaled_bound: int
    reduced_costs: np.ndarray

    @property
    def bound(self) -> int:
        return -(-self.scaled_bound >> PRECISION)


class Relaxation:
    """A subclass adds the solver. `iterations` is what its last solve took."""

    def __init__(self, weights: np.ndarray) -> None:
        self.m = len(weights)
        self.weights = weights
        self.iterations = 0
        largest, median = (int(weight).bit_length() for weight in np.sort(weights)[[-1, self.m // 2]])
        self.shift = max(0, min(largest - LARGEST_BITS, median - MEDIAN_BITS), largest - MOST_BITS)
        self.costs = self._costs(weights)
        self.lower = np.zeros(self.m)
        self.upper = np.ones(self.m)
        self.rows = NO_CONSTRAINTS
        self.idle = np.zeros(0, np.int64)
        self.duals = np.zeros(0)
        self._codes = np.random.default_rng(0).integers(2**62, size=self.m)

    def extend(self, weights: np.ndarray) -> None:
        """Add variables, from 0 to 1. Only the first-order solver takes them."""
        self.m += len(weights)
        self.weights = np.append(self.weights, weights)
        self.costs = np.append(self.costs, self._costs(weights))
        self.lower = np.append(self.lower, np.zeros(len(weights)))
        self.upper = np.append(self.upper, np.ones(len(weights)))
        self._codes = np.append(self._codes, np.random.default_rng(self.m).integers(2**62, size=len(weights)))

    def _costs(self, weights: np.ndarray) -> np.ndarray:
        return (weights / 2**self.shift if self.shift < 1000 else weights >> self.shift).astype(np.float64)

    def add(self, rows: Constraints) -> int:
        """Returns the number of these rows that are new."""
        known = set((self.rows @ self._codes).tolist())
        new = np.array([code not in known for code in (rows @ self._codes).tolist()], bool)
        if count := int(new.sum()):
            rows = rows if count == len(rows) else rows[new]
            self.rows += rows
            self.idle = np.append(self.idle, 0 * rows.sides)
            self.duals = np.append(self.duals, 0 * rows.sides)
            self._added(rows)
        return count

    def restrict(self, lower: np.ndarray, upper: np.ndarray) -> None:
        self.lower[:] = lower
        self.upper[:] = upper

    def drop_idle(self) -> None:
        kept = self.idle < CYCLES.most_idle
        if (~kept).sum() > 20 + len(kept) // 10:
            self.rows = self.rows[kept]
            self.idle = self.idle[kept]
            self.duals = self.duals[kept]
            self._dropped(np.flatnonzero(~kept))

    def certify(self, x: np.ndarray, duals: np.ndarray) -> LPSolution:
        self.duals = np.clip(np.nan_to_num(duals), 0, 4 * self.costs.sum())
        self.idle = np.where((self.rows @ x > self.rows.sides + 1e-6) & (self.duals == 0), self.idle + 1, 0)
        rows = self.rows
        early = min(self.shift, 40)
        y = np.rint(np.ldexp(self.duals, PRECISION + early))
        loads = (y * rows.sizes).sum()  # not by BLAS, which would start threads of its own
        if self.shift == early and 2 * loads + np.ldexp(self.costs.sum(), PRECISION + early) < 2**62:
            y = y.astype(np.int64)
        else:
            y = np.array([int(value) << self.shift - early for value in y], object)
        reduced = self.weights.astype(y.dtype) << PRECISION
        np.subtract.at(reduced, rows.columns, y.repeat(rows.sizes) * rows.entries)
        paid = reduced[(self.lower > 0) | ((reduced < 0) & (self.upper > 0))]
        return LPSolution(x, int((y * self.rows.sides).sum()) + int(paid.sum()), reduced)

    def _added(self, rows: Constraints) -> None:
        """For a solver that keeps rows of its own."""

    def _dropped(self, numbers: np.ndarray) -> None:
        """Likewise."""
