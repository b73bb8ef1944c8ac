"""A table of rules is a tuple of functions, tried in order. Each gives an answer, or None if it does not apply."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

Answer = TypeVar("Answer")


class Verdict(NamedTuple):
    """A format, and why. `is_nearest` says that none fits, and that this one's parser can best say what is wrong."""

    format: str
    reason: str
    is_declared: bool = False  # by the file's own first words
    is_nearest: bool = False


def first_answer(rules: Iterable[Callable[..., Answer | None]], *evidence: Any) -> Answer | None:
    for rule in rules:
        answer = rule(*evidence)
        if answer is not None:
            return answer
    return None
