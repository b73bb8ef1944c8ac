"""How much a search may do: a number of steps, a span of time, or whichever ends first."""

import math

from vobench.runtime import clock

SLICE = 10**7  # steps between looks at the clock


class Budget:
    """Kernels weigh their steps to take very roughly a nanosecond each. Only a deadline depends on the machine."""

    def __init__(
        self, steps: float = math.inf, deadline: clock.Deadline = clock.NEVER, whole: "Budget | None" = None
    ) -> None:
        self.steps = steps
        self.seconds = deadline.remaining
        self._deadline = deadline
        self._whole = whole
        self.spent = 0

    @property
    def progress(self) -> float:
        """From 0 to 1."""
        if self.steps <= 0 or self.seconds <= 0 or self._deadline.passed or (self._whole and self._whole.over):
            return 1.0
        elapsed = 1 - self._deadline.remaining / self.seconds if self.seconds < math.inf else 0
        return min(1.0, max(self.spent / self.steps, elapsed))

    @property
    def over(self) -> bool:
        return self.progress >= 1

    @property
    def expected(self) -> float:
        """About how many steps there are in all."""
        return min(self.steps, 1e9 * self.seconds)

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self._whole:
            self._whole.spend(steps)

    def part(self, share: float) -> "Budget":
        """This share of what is left."""
        return Budget(share * (self.steps - self.spent), self._deadline.part(share), self)

    def abandon(self) -> None:
        self.steps = 0
