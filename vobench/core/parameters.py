"""Declared parameters: one place for the default, the valid range and the error."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from vobench.core.errors import unknown


@dataclass(frozen=True)
class Parameter:
    """A parameter whose default is None also accepts None."""

    default: Any
    expected: str
    accepts: Callable[[Any], bool]
    convert: Callable[[Any], Any] = lambda value: value
    help: str = ""

    def meaning(self, text: str) -> "Parameter":
        return replace(self, help=text)

    def check(self, name: str, value: Any) -> Any:
        if value is None and self.default is None:
            return None
        if not self.accepts(value):
            raise ValueError(f"{name} must be {self.expected}, not {value!r}.")
        return self.convert(value)


def _is_real(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and -math.inf < float(value) < math.inf


def integer(default: int | None, least: int = 0) -> Parameter:
    def accepts(value: Any) -> bool:
        whole = isinstance(value, Integral) or (_is_real(value) and value == int(value))
        return whole and not isinstance(value, bool) and value >= least

    # Through its decimal text, 1e30 is 10**30 and not the nearest float.
    return Parameter(default, f"an integer of at least {least}", accepts, lambda value: int(Fraction(str(value))))


def positive(default: float | None) -> Parameter:
    return Parameter(default, "a number above 0", lambda x: _is_real(x) and x > 0, float)


def at_least(default: float | None, least: float) -> Parameter:
    return Parameter(default, f"a number of at least {least}", lambda x: _is_real(x) and x >= least, float)


def probability(default: float | None) -> Parameter:
    return Parameter(default, "a number from 0 to 1", lambda x: _is_real(x) and 0 <= x <= 1, float)


def proper_fraction(default: float | None) -> Parameter:
    return Parameter(default, "a number strictly between 0 and 1", lambda x: _is_real(x) and 0 < x < 1, float)


def choice(default: str | None, *choices: str) -> Parameter:
    return Parameter(default, f"one of {', '.join(choices)}", lambda x: isinstance(x, str) and x in choices)


def flag(default: bool | None) -> Parameter:
    return Parameter(default, "true or false", lambda x: isinstance(x, bool))


def resolve(owner: str, declared: Mapping[str, Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every declared parameter, with its checked value or its default."""
    for name in given:
        if name not in declared:
            raise unknown(f"{owner} parameter", name, declared)
    return {name: spec.check(f"{owner}: {name}", given.get(name, spec.default)) for name, spec in declared.items()}
