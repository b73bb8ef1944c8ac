"""The nodes of branch and cut that may still hold a better ordering. Threads may share them."""

import heapq
import threading
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from vobench.algorithms.exact.bounds.relaxation import PRECISION

FREE = -1

Branch = tuple[int, int, float]  # an arc, its value, and how far x had to move


@dataclass(order=True)
class Node:
    scaled_bound: int
    number: int
    fixed: np.ndarray = field(compare=False)  # 0, 1 or FREE for each arc
    branch: Branch | None = field(default=None, compare=False)

    @property
    def bound(self) -> int:
        return -(-self.scaled_bound >> PRECISION)


class Tree:
    """A node is waiting or taken. A taken one counts for the bound until its children replace it."""

    def __init__(self, variables: int, upper: int) -> None:
        self.visits = count(1)
        self._numbers = count(1)
        self._waiting = [Node(0, 0, np.full(variables, FREE, np.int8))]
        self._taken: dict[int, Node] = {}
        self._given_up = upper  # the least bound among the orderings ruled out
        self._lock = threading.Lock()

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def bound(self) -> int:
        """On every ordering that has not been offered."""
        with self._lock:
            return min([self._given_up, *(node.bound for node in (*self._taken.values(), *self._waiting[:1]))])

    def child(self, parent: Node, fixed: np.ndarray, branch: Branch | None = None) -> Node:
        return Node(parent.scaled_bound, next(self._numbers), fixed, branch)

    def take(self) -> Node | None:
        """The waiting node with the least bound."""
        with self._lock:
            if not self._waiting:
                return None
            node = heapq.heappop(self._waiting)
            self._taken[node.number] = node
            return node

    def replace(self, node: Node, children: list[Node], dive: bool) -> Node | None:
        """In a dive, the last child is taken at once, and returned."""
        with self._lock:
            del self._taken[node.number]
            taken = children.pop() if dive and children else None
            if taken:
                self._taken[taken.number] = taken
            for child in children:
                heapq.heappush(self._waiting, child)
            return taken

    def give_up(self, bound: int) -> None:
        with self._lock:
            self._given_up = min(self._given_up, bound)
