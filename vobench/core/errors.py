"""The errors that a user can mend. All are ValueErrors."""

from collections.abc import Iterable
from difflib import get_close_matches


class NotApplicable(ValueError):
    """The algorithm or family does not apply to this problem, graph or size. A sweep skips the run."""


class TooLarge(NotApplicable, MemoryError):
    """A table would not fit in memory, and was not allocated."""


class InvalidOrdering(ValueError):
    """Something that should list every vertex once does not."""


class ProgramTimedOut(ValueError):
    """A user's program was stopped before it had printed an ordering."""


def unknown(kind: str, name: object, choices: Iterable[str]) -> ValueError:
    """The error for a name that is not among the choices."""
    choices = list(choices)
    close = get_close_matches(str(name), choices, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    valid = f"Valid choices: {', '.join(choices)}." if choices else "It takes none."
    return ValueError(f"Unknown {kind} {name!r}.{hint} {valid}")
