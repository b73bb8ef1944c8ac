"""The errors that a user can mend. All are ValueErrors."""

from collections.abc import Iterable
from difflib import get_close_matches


class NotApplicable(ValueError):
    """The algorithm or family does not apply to this problem, graph or size. A sweep skips such a run.

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> try:
    ...     vobench.solve(nx.path_graph(3), "ola", "boosted")
    ... except vobench.NotApplicable as error:
    ...     print(error)
    boosted solves fas, not ola. For that use: exact, held_karp, ...
    """


class TooLarge(NotApplicable, MemoryError):
    """A table would not fit in memory, and was not allocated.

    Examples
    --------
    >>> import vobench
    >>> try:
    ...     vobench.solve(vobench.generate("tournament", 50), "fas", "held_karp")
    ... except vobench.TooLarge as error:
    ...     print(error)
    The Held-Karp table of 2^50 subsets needs ...
    """


class InvalidOrdering(ValueError):
    """Something that should list every vertex once does not."""


class FalseClaim(ValueError):
    """A user's algorithm claims a lower bound that its own ordering contradicts."""


class ProgramTimedOut(ValueError):
    """A user's program was stopped before it had printed an ordering."""


def unknown(kind: str, name: object, choices: Iterable[str]) -> ValueError:
    """The error for a name that is not among the choices."""
    choices = list(choices)
    hint = suggestion(name, choices)
    valid = f"Valid choices: {', '.join(choices)}." if choices else "It takes none."
    return ValueError(f"Unknown {kind} {name!r}.{hint} {valid}")


def suggestion(name: object, choices: Iterable[str]) -> str:
    """A sentence that names the nearest choice, with a space before it. Empty if none is near."""
    choices = list(choices)
    typed = str(name).lower()
    close = get_close_matches(typed, choices, n=1)
    close += [choice for choice in choices if len(typed) > 2 and (choice.startswith(typed) or choice.endswith(typed))]
    return f" Did you mean {close[0]!r}?" if close else ""
