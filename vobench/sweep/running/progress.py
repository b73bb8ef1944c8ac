"""Show how far a sweep is: a bar on a terminal or in a notebook, and plain lines elsewhere."""

import html
import re
import sys
import time
from collections import Counter
from importlib import import_module
from typing import Any

from vobench.sweep.records import Row

_LINE_SECONDS = 5
_BAR_SECONDS = 0.2
# Of how a file was read: what was left out, doubted or turned one way of two.
_WORTH_SAYING = re.compile("ignored|dropped|skipped|doubtful|similar labels|taken for|not stated|--reverse")
_MESSAGES = 10  # of failures; the rest are in the results


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


class Progress:
    def __init__(self, total: int) -> None:
        self.statuses: Counter[str] = Counter()
        self._total = total
        self._stored = 0
        self._proving = False
        self._started = self._shown = time.monotonic()
        self._failures = 0
        self._noted: set[str | None] = set()
        self._bar = None
        self._display = _notebook_display()
        if sys.stderr.isatty() and not self._display:
            from rich import progress
            from rich.console import Console

            columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn())
            self._bar = progress.Progress(*columns, "{task.description}", console=Console(stderr=True), transient=True)
            self._task = self._bar.add_task("", total=total)
            self._bar.start()

    def count(self, record: Row) -> None:
        self.statuses[record.status] += 1
        if record.status in ("error", "invalid") and self._failures < _MESSAGES:
            self._failures += 1
            say(f"{record.status}: {describe(record)}: {record.message}")
        if _WORTH_SAYING.search(record.read_as or "") and record.file not in self._noted:
            self._noted.add(record.file)
            say(f"note: {record.instance} is read as {record.read_as}.")

    def show(self, stored: int, proving: bool) -> None:
        self._stored = stored
        self._proving = proving
        if time.monotonic() > self._shown + (_BAR_SECONDS if self._bar or self._display else _LINE_SECONDS):
            self._shown = time.monotonic()
            if self._bar:
                self._bar.update(self._task, completed=self._done, description=self._counts)
            else:
                self._line()

    def close(self) -> None:
        if self._bar:
            self._bar.stop()
        self._proving = False
        self._line()

    @property
    def _done(self) -> int:
        return self._stored + self.statuses.total()

    @property
    def _counts(self) -> str:
        counts = {**self.statuses, "stored earlier": self._stored}
        text = ", ".join(f"{count:,} {status}" for status, count in counts.items() if count)
        return f"{text}; proving an optimum, which reference_timeout=0 would skip" if self._proving else text

    def _line(self) -> None:
        seconds = time.monotonic() - self._started
        text = f"{self._done:,}/{self._total:,} runs in {seconds:.0f} s: {self._counts or 'none'}"
        if self._display:
            bar = f'<progress value="{self._done}" max="{self._total}"></progress> {html.escape(text)}'
            self._display.update({"text/plain": text, "text/html": bar}, raw=True)
        else:
            say(text)


def _notebook_display() -> Any:
    """An output that can be redrawn in place, if this is a Jupyter kernel. It needs no widgets."""
    ipython = sys.modules.get("IPython")
    if not (ipython and hasattr(ipython.get_ipython(), "kernel")):
        return None
    return import_module("IPython.display").display({"text/plain": ""}, raw=True, display_id=True)


def describe(run: Row) -> str:
    graph = run.instance if run.file else f"{run.family}, n={run.n}, seed={run.seed}"
    return f"{run.setting} for {run.problem} on {graph}"
