"""What each field of a stored row may hold. A line with anything else is damaged."""

import math
from dataclasses import fields
from fractions import Fraction
from typing import Any, get_args, get_origin

from vobench.sweep.records import Row

_NUMBERS = {int, float, Fraction}
_OBJECTIVES = ("value", "lower_bound", "claimed_bound", "best_known", "formula")


def has_right_types(entry: dict[str, Any]) -> bool:
    """A field that this release does not know may hold anything."""
    for name, value in entry.items():
        if name in _TYPES and type(value) not in _TYPES[name]:
            return False
    for name in _OBJECTIVES:
        if type(value := entry.get(name)) is float and not math.isfinite(value):
            return False
    return all(map(_is_step, entry.get("trace") or ()))


def _is_step(step: Any) -> bool:
    return type(step) is list and len(step) == 2 and type(step[0]) in _NUMBERS and type(step[1]) in _NUMBERS


def _allowed(annotation: Any) -> set[type]:
    if get_origin(annotation) is dict:
        return {dict}
    if annotation is Any:
        return {*_NUMBERS, type(None)}
    named = set(get_args(annotation) or [annotation])
    return named | _NUMBERS if float in named else named


_TYPES = {one.name: _allowed(one.type) for one in fields(Row)} | {"kind": {str}}
