"""A few workers that share the machine's memory."""

import time
from collections.abc import Iterator
from multiprocessing.connection import wait

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.core.problems import PROBLEMS
from vobench.sweep.planning.options import Options
from vobench.sweep.records import Row, Task
from vobench.sweep.running.watcher import Watcher

_TICK_SECONDS = 0.01
_MOST_IDLE = 12  # workers kept for owners whose turn it is not


class Pool:
    """Workers start when they are first needed, and a killed one is replaced the same way."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._watchers: list[Watcher] = []
        self._next_tick = 0.0

    @property
    def busy(self) -> list[Watcher]:
        return [watcher for watcher in self._watchers if watcher.task]

    @property
    def is_proving(self) -> bool:
        return any(watcher.task and watcher.task.kind == "reference" for watcher in self._watchers)

    def has_room(self) -> bool:
        """Whether a run may start. None does while another waits for memory, lest that one wait for ever."""
        return len(self.busy) < self._options.workers and not any(watcher.wanted for watcher in self._watchers)

    def start(self, task: Task) -> None:
        self._watchers = [watcher for watcher in self._watchers if watcher.alive]
        unused = [watcher for watcher in self._watchers if not watcher.task]
        idle = next((watcher for watcher in unused if watcher.owner == _owner(task)), None)
        if idle is None:
            if len(unused) >= _MOST_IDLE:
                unused[-1].close()
            self._watchers.append(idle := Watcher(self._options.threads[-1], _owner(task)))
        idle.start(task)

    def poll(self) -> list[Row]:
        """The records that finish within one tick."""
        ready = wait([watcher.connection for watcher in self.busy], _TICK_SECONDS)
        finished = [watcher.listen() for watcher in self.busy if watcher.connection in ready]
        if time.monotonic() >= self._next_tick:
            self._next_tick = time.monotonic() + _TICK_SECONDS
            finished += [watcher.enforce() for watcher in self.busy]
        self._share_memory()
        return [record for record in finished if record]

    def each(self, tasks: Iterator[Task]) -> Iterator[Row]:
        """Carry out all these."""
        while True:
            while self.has_room() and (task := next(tasks, None)):
                self.start(task)
            if not self.busy:
                return
            yield from self.poll()

    def close(self) -> None:
        for watcher in self._watchers:
            if watcher.alive:
                watcher.close()

    def _share_memory(self) -> None:
        for watcher in sorted((watcher for watcher in self.busy if watcher.wanted), key=lambda one: -one.held):
            others = [other for other in self.busy if other is not watcher and other.held]
            fits = watcher.wanted + sum(other.held for other in others) <= self._options.memory
            if fits or all(other.wanted for other in others):  # if all who hold memory wait too, one must go on
                watcher.grant()


def _owner(task: Task) -> tuple[str | None, ...]:
    """Whose foreign code the run loads. A worker serves one owner, as such code may change anything in its process."""
    is_foreign = task.kind != "graph" and (not task.is_built_in or ALGORITHMS[task.algorithm].needs)
    algorithm = task.algorithm if is_foreign else task.cut_function
    problem = None if task.problem in PROBLEMS else task.problem
    return algorithm, task.generator or task.instance_params.get("reader"), problem
