"""What an algorithm returns."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from vobench.core.graph import Order
from vobench.core.problems import Number
from vobench.runtime.clock import Times


@dataclass(frozen=True)
class Solution:
    """From a built-in algorithm, in the vertices and integer weights of `Graph`.

    `lower_bound` is proven. `finished` is false if a time limit came first, which voids the guarantee.
    """

    order: Order
    lower_bound: int = 0
    work: int = 0
    finished: bool = True


@dataclass(frozen=True)
class UncheckedResult:
    """From any solver, in the user's labels and weights, and yet to be judged."""

    ordering: list[Hashable]
    times: Times
    name: str
    params: dict[str, Any]
    lower_bound: Number = 0
    optimal: bool = False
    guarantee: float | None = None
    work: int | None = None
    stopped: bool = False
