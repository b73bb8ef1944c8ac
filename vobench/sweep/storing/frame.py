"""From records to a DataFrame with a column for each parameter, and a fitting type for each column."""

from fractions import Fraction
from operator import attrgetter
from typing import Any

import pandas as pd

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.core.measures import MEASURES
from vobench.sweep.records import Row

_TEXT = "str"
_NUMBER = "number"
_GRAPH = {"problem": _TEXT, "instance": _TEXT, "n": "Int64", "m": "Int64", "seed": "Int64", "weights": _TEXT}
_OUTCOME = {
    "status": _TEXT,
    "value": _NUMBER,
    "optimum": _NUMBER,
    "ratio": "float64",
    "lower_bound": _NUMBER,
    "ratio_bound": "float64",
    "best_known": _NUMBER,
    "deviation": "float64",
    "guarantee": "float64",
    "optimal": "bool",
    "seconds": "float64",
    "cpu_seconds": "float64",
    "system_seconds": "float64",
    "peak_bytes": "Int64",
    "work": _NUMBER,
    "message": _TEXT,
    "ordering": "object",
    "trace": "object",
}
_CONTEXT = {
    "family": _TEXT,
    "setting": _TEXT,
    "trial": "Int64",
    "stopped": "bool",
    "read_as": _TEXT,
    "directed": "boolean",
    "k": "Int64",
    "optimum_source": _TEXT,
    "cause": _TEXT,
    "threads": "Int64",
    "repeats": "Int64",
    "timeout": "float64",
    "memory_limit": "Int64",
    "stale": "bool",
    **dict.fromkeys(("key", "case", "graph", "code", "writer", "host", "output"), _TEXT),
    "claimed_bound": _NUMBER,
    "log": _TEXT,
}
_FIXED = {*_GRAPH, "algorithm", *_OUTCOME, *_CONTEXT}
_OF_ALGORITHMS = {name for entry in ALGORITHMS.values() for name in entry.parameters}
_OF_ANALYSIS = {*_OF_ALGORITHMS, *MEASURES, "place", "set", "name", "score", "reference", "proved"}


def to_frame(records: list[Row]) -> pd.DataFrame:
    """A parameter whose name is taken gets its group as a prefix, as in `algorithm_seed`."""
    records = sorted(records, key=_place)
    for record in records:
        record.trial = record.trial or 0
        if record.trace:
            record.trace = list(map(tuple, record.trace))
    weights = _parameters(records, "weight_params", "weights_", _FIXED)
    instance = _parameters(records, "instance_params", "instance_", {*_FIXED, *_OF_ALGORITHMS, *weights})
    algorithm = _parameters(records, "params", "algorithm_", {*_FIXED, *weights, *instance})

    def fixed(types: dict[str, str]) -> dict[str, pd.Series]:
        return {name: _column(list(map(attrgetter(name), records)), kind) for name, kind in types.items()}

    details = _parameters(records, "details", "details_", {*_FIXED, *weights, *instance, *algorithm, *_OF_ANALYSIS})
    parameters = instance | weights | fixed({"algorithm": _TEXT}) | algorithm
    frame = pd.DataFrame(fixed(_GRAPH) | parameters | fixed(_OUTCOME | _CONTEXT) | details)
    # Every selection of the rows inherits this, so that a setting looks the same in all their figures.
    frame.attrs["settings"] = tuple(sorted({(record.setting, record.algorithm) for record in records}))
    return frame


def _place(record: Row) -> tuple:
    """The same order, however the runs were spread over workers and restarts."""
    return (
        record.problem,
        record.family,
        record.instance,
        -1 if record.n is None else record.n,
        record.seed,
        record.setting,
        record.trial or 0,
    )


def _parameters(records: list[Row], group: str, prefix: str, taken: set[str]) -> dict[str, pd.Series]:
    entries = [getattr(record, group) for record in records]
    names = dict.fromkeys(name for entry in entries for name in entry)
    return {
        prefix + name if name in taken else name: _column([entry.get(name) for entry in entries], None)
        for name in names
    }


def _column(values: list[Any], kind: str | None) -> pd.Series:
    if kind in (None, _NUMBER):
        kind = _fitting([value for value in values if value is not None])
    if kind == "bool":
        values = [bool(value) for value in values]
    if kind == _TEXT and pd.api.types.pandas_dtype(_TEXT).kind == "U":  # before pandas 3, it would spell out None
        kind = "object"
    return pd.Series(values, dtype=kind)


def _fitting(values: list[Any]) -> str:
    """The narrowest type that changes no integer. Past 64 bits that is Python's own."""
    types = set(map(type, values))
    largest = max((abs(value) for value in values if type(value) is int), default=0)
    if types <= {int}:
        return "Int64" if largest < 2**63 else "object"
    if types <= {int, float, Fraction}:
        return "float64" if largest <= 2**53 else "object"
    return _TEXT if types == {str} else "boolean" if types == {bool} else "object"
