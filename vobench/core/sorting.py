"""Sorting and grouping arcs."""

import numpy as np

_PACK_FROM = 500  # keys; with fewer, packing them costs more than it saves


def stable_order(keys: np.ndarray) -> np.ndarray:
    """`np.argsort(keys, kind="stable")` for non-negative integers, several times as fast.

    numpy sorts values with vector instructions, but not indices. So each index goes into the low bits of its key.
    """
    bits = len(keys).bit_length()
    if len(keys) < _PACK_FROM or (keys[:-1] <= keys[1:]).all():
        return keys.argsort(kind="stable")
    room = 63 - bits
    if int(keys.max()) >> room:  # too long for one pass, so sort by the low bits and then by the high ones
        by_low_bits = stable_order(keys & ((1 << room) - 1))
        return by_low_bits[stable_order(keys[by_low_bits] >> room)]
    packed = keys.astype(np.int64)
    packed <<= bits
    packed |= np.arange(len(keys))
    packed.sort()
    packed &= (1 << bits) - 1
    return packed


def run_starts(keys: np.ndarray) -> np.ndarray:
    """Where each run of equal keys begins."""
    is_start = np.ones(len(keys), bool)
    is_start[1:] = keys[1:] != keys[:-1]
    return np.flatnonzero(is_start)


def summed(keys: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct keys in rising order, and the sum of the weights of each."""
    by_key = stable_order(keys)
    keys = keys[by_key]
    starts = run_starts(keys)
    return keys[starts], np.add.reduceat(weights[by_key], starts)


def interleaved(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """first[0], second[0], first[1], second[1], ..."""
    return np.column_stack((first, second)).ravel()
