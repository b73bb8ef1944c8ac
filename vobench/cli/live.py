"""Show a long run's best value and bound as they move: one line on a terminal, and plain lines elsewhere."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from vobench.runtime.tracking import Tracker

_QUIET_SECONDS = 1  # a run that is over by then shows nothing


@contextmanager
def showing() -> Iterator[Tracker]:
    tracker = Tracker()
    over = threading.Event()
    terminal = sys.stderr.isatty()

    def show() -> None:
        shown = None
        while not over.wait(0.2 if terminal else 1):
            if tracker.trace and tracker.seconds >= _QUIET_SECONDS:
                state = f"best {tracker.trace[-1][1]}, lower bound {tracker.lower_bound}"
                if terminal:
                    print(
                        f"\r\x1b[K{tracker.seconds:.0f} s: {state}. Ctrl-C prints it.",
                        end="",
                        file=sys.stderr,
                        flush=True,
                    )
                elif state != shown:
                    print(f"{tracker.seconds:.0f} s: {state}", file=sys.stderr, flush=True)
                shown = state
        if terminal and shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield tracker
    finally:
        over.set()
        thread.join(1)
