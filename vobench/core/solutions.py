"""What a solver returns. `solve` judges it, and makes the `Result` that the user gets."""

from dataclasses import dataclass, field
from typing import Any

from vobench.core.graph import Order
from vobench.core.numbers import Number
from vobench.runtime.clock import Times


@dataclass(frozen=True)
class Solution:
    """From a built-in algorithm, in the vertices and integer weights of `Graph`.

    `lower_bound` is proven. `finished` is false if a time limit came first, which voids the guarantee.
    `details` is what else the algorithm tells of its run.
    """

    order: Order
    lower_bound: int = 0
    work: int = 0
    finished: bool = True
    details: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class UncheckedResult:
    """From any solver, in the user's weights, and yet to be judged. Its tracker has its work and details."""

    order: Order
    times: Times
    name: str
    params: dict[str, Any]
    lower_bound: Number = 0
    optimal: bool = False
    guarantee: float | None = None
    stopped: bool = False
    peak_bytes: int = 0  # of a program's largest process, where the kernel reports it
