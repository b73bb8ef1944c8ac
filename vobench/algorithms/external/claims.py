"""What a user's algorithm says of its own run. It is checked for its form alone, and proves nothing."""

import math
from collections.abc import Mapping
from fractions import Fraction
from numbers import Integral
from typing import Any

from vobench.core.parameters import integer
from vobench.runtime.tracking import Tracker

_MOST_DETAILS = 100


def note(tracker: Tracker, name: str, value: Any) -> None:
    """A program's report. `work` and `lower_bound` mean what they mean in an `Answer`."""
    if name == "work":
        note_work(tracker, value)
    elif name == "lower_bound":
        note_bound(tracker, value)
    else:
        note_details(tracker, {name: value})


def note_work(tracker: Tracker, work: Any) -> None:
    """It is the total so far, so the last report counts."""
    if work is not None:
        tracker.own_work = integer(0).check("The work that it reports", _plain(work))


def note_bound(tracker: Tracker, bound: Any) -> None:
    if bound is None:
        return
    bound = _plain(bound)
    if type(bound) not in (int, float, Fraction) or not -math.inf < bound < math.inf:
        raise ValueError(f"The lower bound that it reports must be a finite number, not {bound!r}.")
    if tracker.claimed_bound is None or bound > tracker.claimed_bound:
        tracker.claimed_bound = bound


def note_details(tracker: Tracker, details: Any) -> None:
    if not isinstance(details, Mapping | None):
        raise ValueError(f"details must be a dict, not {type(details).__name__}.")
    for name, given in (details or {}).items():
        value = _plain(given)
        if not isinstance(name, str) or not isinstance(value, int | float | Fraction | str | None):
            raise ValueError(
                f"A detail has a name, and a number or text as its value. This one is {name!r}: {given!r}."
            )
        tracker.details[name] = value
    if len(tracker.details) > _MOST_DETAILS:
        raise ValueError(f"It reports more than {_MOST_DETAILS} details, and each would be a column.")


def _plain(value: Any) -> Any:
    """numpy's scalars as Python's."""
    if getattr(value, "shape", None) == ():
        return value.item()
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    return value
