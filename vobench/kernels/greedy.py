"""The loop of `heuristics/greedy.py`: take the vertex with the least key, and lower the keys around it.

Among equal keys the latest change wins, which keeps the ordering local.
"""

import numpy as np

from vobench.core.graph import Adjacency
from vobench.kernels.jit import helper, kernel

FAS, CUT, BOUNDARY = range(3)
KEY, AGE, VERTEX = range(3)  # the columns of the heap


@helper(forceinline=True)
def _sift(heap: np.ndarray, slots: np.ndarray, size: int, slot: int, key: int, age: int, v: int) -> None:
    """Put v with this key into the heap, starting from a slot that is free."""
    while slot:
        parent = (slot - 1) >> 1
        if heap[parent, KEY] < key or (heap[parent, KEY] == key and heap[parent, AGE] < age):
            break
        for column in range(3):
            heap[slot, column] = heap[parent, column]
        slots[heap[slot, VERTEX]] = slot
        slot = parent
    while 2 * slot + 1 < size:
        child = 2 * slot + 1
        if child + 1 < size and (heap[child + 1, KEY], heap[child + 1, AGE]) < (heap[child, KEY], heap[child, AGE]):
            child += 1
        if key < heap[child, KEY] or (key == heap[child, KEY] and age < heap[child, AGE]):
            break
        for column in range(3):
            heap[slot, column] = heap[child, column]
        slots[heap[slot, VERTEX]] = slot
        slot = child
    heap[slot, KEY] = key
    heap[slot, AGE] = age
    heap[slot, VERTEX] = v
    slots[v] = slot


@kernel
def take_least(out: Adjacency, into: Adjacency, keys: np.ndarray, rule: int) -> np.ndarray:
    n = len(keys)
    heap = np.empty((n, 3), keys.dtype)
    slots = np.empty(n, np.int64)  # each vertex's slot in the heap, or -1 once it is placed
    degrees = np.empty((n, 2), np.int64)  # the arcs that are left: in and out
    loose = np.empty(2 * n, np.int64)  # a stack of sinks and sources
    loose_count = 0
    for v in range(n):
        _sift(heap, slots, v + 1, v, keys[v], v, v)
        degrees[v, 0] = into.start[v + 1] - into.start[v]
        degrees[v, 1] = out.start[v + 1] - out.start[v]
        if rule == FAS and not (degrees[v, 0] and degrees[v, 1]):
            loose[loose_count] = v
            loose_count += 1
    covered = np.zeros(n, np.bool_)
    order = np.empty(n, np.int64)
    first = 0
    last = n - 1
    age = 0
    while first <= last:
        v = heap[0, VERTEX]
        if loose_count:
            loose_count -= 1
            v = loose[loose_count]
            if slots[v] < 0:
                continue
        size = last - first
        if slots[v] < size:
            _sift(heap, slots, size, slots[v], heap[size, KEY], heap[size, AGE], heap[size, VERTEX])
        slots[v] = -1
        if rule == CUT or (rule == FAS and degrees[v, 1]):
            order[first] = v
            first += 1
        else:
            order[last] = v
            last -= 1

        if rule == BOUNDARY:
            for arc in range(out.start[v] - 1, out.start[v + 1]):  # v itself, and then its out-neighbours
                x = out.ends[arc] if arc >= out.start[v] else v
                if covered[x]:
                    continue
                covered[x] = True
                for back in range(into.start[x] - 1, into.start[x + 1]):
                    u = into.ends[back] if back >= into.start[x] else x
                    if slots[u] >= 0:
                        age -= 1
                        _sift(heap, slots, size, slots[u], heap[slots[u], KEY] - 1, age, u)
            continue
        for side in range(2):
            arcs = into if side else out
            for arc in range(arcs.start[v], arcs.start[v + 1]):
                u = arcs.ends[arc]
                if slots[u] >= 0:
                    change = arcs.weights[arc] if rule == FAS and side else -arcs.weights[arc]
                    age -= 1
                    _sift(heap, slots, size, slots[u], heap[slots[u], KEY] + change, age, u)
                    degrees[u, side] -= 1
                    if rule == FAS and not degrees[u, side]:
                        loose[loose_count] = u
                        loose_count += 1
    return order
