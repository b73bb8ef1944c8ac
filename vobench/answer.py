"""What an algorithm returns, in the vertices and integer weights of `Graph`."""

from dataclasses import dataclass

from vobench.graph import Order


@dataclass(frozen=True)
class Answer:
    """`lower_bound` is proven. `finished` is false if a time limit came first, which voids the guarantee."""

    order: Order
    lower_bound: int = 0
    work: int = 0
    finished: bool = True
