"""A user's function, which returns an ordering or yields ever better ones."""

import inspect
import math
import time
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any

from vobench.algorithms.external import claims
from vobench.core.adapters import forget_optima, to_networkx
from vobench.core.errors import InvalidOrdering
from vobench.core.instance import Instance
from vobench.core.judge import vertex_numbers
from vobench.core.parameters import at_least
from vobench.core.results import Answer, Result
from vobench.core.solutions import UncheckedResult
from vobench.runtime import clock
from vobench.runtime.tracking import Tracker

Function = Callable[..., Any]

GRACE_SECONDS = 0.2  # for a function that watches the time itself, and yields just after the limit
# A function that yields more than FLOOD orderings may spend nearly all its time off the clock, having them checked.
# It is stopped at FLOOD_OVERRUN times its limit, in real time.
FLOOD = 1000
FLOOD_OVERRUN = 3


def run(function: Function, instance: Instance, params: dict[str, Any], tracker: Tracker) -> UncheckedResult:
    """The function gets a copy of the graph, which it may change, and which does not give a known optimum away."""
    with clock.paused():
        copy = forget_optima(to_networkx(instance.graph))
        arguments = arguments_for(function, params)
    name = getattr(function, "__name__", "function")
    tracker.start()
    answer = function(copy, instance.problem.name, **arguments)
    if isinstance(answer, Iterator):
        first = list(islice(answer, 1))
        if first and _is_ordering(first[0], instance):
            limit = at_least(None, 0).check("time_limit", params.get("time_limit"))
            stopped = _follow(chain(first, answer), instance, tracker, math.inf if limit is None else limit)
            return UncheckedResult(tracker.order(), tracker.times, name, params, stopped=stopped)
        answer = [*first, *islice(answer, instance.graph.n)]  # the vertices, one at a time
    listed = _listed(answer, tracker)
    times = tracker.times
    with clock.paused():
        return UncheckedResult(vertex_numbers(instance.graph, listed), times, name, params)


def _is_ordering(item: Any, instance: Instance) -> bool:
    if isinstance(item, Answer | Result):
        return True
    with suppress(TypeError):  # a list cannot be looked up
        if item in instance.graph.index:
            return False
    return isinstance(item, Iterable) and not isinstance(item, str)


def arguments_for(function: Function, params: dict[str, Any]) -> dict[str, Any]:
    """A function that yields need not know its time limit."""
    if inspect.isgeneratorfunction(inspect.unwrap(function)) and "time_limit" in params:
        own = inspect.signature(function).parameters.values()
        if not any(one.name == "time_limit" or one.kind is one.VAR_KEYWORD for one in own):
            return {name: value for name, value in params.items() if name != "time_limit"}
    return params


def _follow(orderings: Iterator[Any], instance: Instance, tracker: Tracker, limit: float) -> bool:
    """Returns whether the limit cut it short."""
    began = time.perf_counter()
    for count, ordering in enumerate(orderings):
        seconds = tracker.seconds
        listed = _listed(ordering, tracker)
        with clock.paused():
            if seconds <= limit + GRACE_SECONDS or not tracker.trace:
                order = vertex_numbers(instance.graph, listed)
                tracker.found(instance.value(instance.cost(order)), order.copy, seconds)
        if seconds >= limit or (count > FLOOD and time.perf_counter() - began > FLOOD_OVERRUN * limit):
            return True
    return False


def _listed(answer: Any, tracker: Tracker) -> list[Hashable]:
    """The ordering. What else the answer says goes to the tracker."""
    if isinstance(answer, Answer | Result):
        _note(answer, tracker)
        answer = answer.ordering
    if not isinstance(answer, Iterable) or isinstance(answer, set | frozenset | dict):
        raise InvalidOrdering(f"The function must return the vertices in order, not {type(answer).__name__}.")
    return list(answer)


def _note(answer: Answer | Result, tracker: Tracker) -> None:
    claims.note_details(tracker, answer.details)
    if isinstance(answer, Answer):
        claims.note_work(tracker, answer.work)
        claims.note_bound(tracker, answer.lower_bound)
        return
    if tracker.nested_work is None:  # or the call that made this result has been counted
        claims.note_work(tracker, answer.work)
    claims.note_bound(tracker, answer.lower_bound or None)
    claims.note_bound(tracker, answer.claimed_bound)
