"""Decide what is left to run: what the store already holds, what to retry, and which optima need proving."""

import math
import os
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Protocol

from vobench.instances.reading.read import DIRECTION_NOTE
from vobench.sweep.planning.options import Options
from vobench.sweep.records import Row, Task
from vobench.sweep.running.failures import is_machine_failure
from vobench.sweep.storing import store


class Schedule(Protocol):
    """The runs of a sweep: a grid from a config, or the stored runs of another sweep."""

    options: Options

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[tuple[Task, list[Task]]]: ...

    def cases(self) -> Iterator[Task]: ...

    def reference(self, case: Task, n: int) -> Task | None: ...


@dataclass
class _OpenCase:
    task: Task
    unfinished: int
    answered: Row | None = None


class Scheduler:
    """`tally` counts the runs that were `stored` already, have `changed` since, or are `retried`."""

    def __init__(self, plan: Schedule) -> None:
        self._plan = plan
        self._options = plan.options
        self.tally: Counter[str] = Counter()
        self.keys: set[str] = set()
        self._stored: dict[str, Row] = {}
        self._open: dict[str, _OpenCase] = {}
        self._references: deque[Task] = deque()
        self._series: dict[str, tuple[str, str, str]] = {}  # of each run under way, by its key
        self._timed_out: dict[tuple[str, str, str], int] = {}  # the least n in each series
        for _, rows in store.read(self._options.output):
            for row in rows:
                if row.key not in self._stored or row.age >= self._stored[row.key].age:
                    row.ordering = row.trace = None  # they take most of the memory, and are not needed here
                    self._stored[row.key] = row
        self._proved = {row.question for row in self._stored.values() if row.optimal}
        self._graphs: dict[str, dict[str | None, Row]] = defaultdict(dict)  # a row that saw it, by case and source
        for row in self._stored.values():
            self.note_graph(row)
        self._runs = self._walk()

    def graphs_in_doubt(self) -> Iterator[Task]:
        """Tasks that only build a graph, where its file or code has changed. Its rows stand if it is still the same."""
        for case in self._plan.cases() if self._graphs else ():
            if case.case in self._graphs and case.source not in self._graphs[case.case]:
                key = f"graph-{case.case}"
                task = replace(case, key=key, kind="graph", attempt=self._next_attempt(key), threads=1)
                yield replace(task, timeout=self._options.timeout, memory_limit=self._options.memory)

    def note_graph(self, row: Row) -> None:
        if row.graph:
            self._graphs[row.case][row.source] = row

    def next(self) -> Task | Row | None:
        """The next task to start, or a row to store as it is. None while there is neither."""
        if self._references:
            return self._references.popleft()
        return next(self._runs, None) or (self._references.popleft() if self._references else None)

    def finish(self, row: Row) -> None:
        """Note a run's outcome. After the last run of its case, the optimum may still need proving."""
        if row.optimal:
            self._proved.add(row.question)
        if row.kind != "run":
            return
        series = self._series.pop(row.key)
        if row.status == "timeout" and not row.file and row.n is not None:
            self._timed_out[series] = min(row.n, self._timed_out.get(series, row.n))
        case = self._open[row.case]
        case.unfinished -= 1
        if row.status == "ok":
            case.answered = row
        if not case.unfinished:
            del self._open[row.case]
            self._prove(case)

    def _walk(self) -> Iterator[Task | Row]:
        for case, tasks in self._plan:
            self._open[case.case] = _OpenCase(case, len(tasks))
            yield from self._known(case)
            for task in tasks:
                self.keys.add(task.key)
                self._series[task.key] = task.setting_key, task.family, task.problem
                past = self._stored.get(task.key)
                stopped_at = self._stopped_at(task)
                reason = self._reason_to_run(task, past)
                if past and past.cause == "smaller" and reason != "changed":
                    reason = None if stopped_at is not None else "retried"
                self.tally[reason or "stored"] += 1
                task.attempt = self._next_attempt(task.key)
                if past and not reason:
                    self.finish(past)
                elif stopped_at is not None:
                    message = f"This setting timed out at n = {stopped_at}."
                    yield task.row(status="skipped", cause="smaller", message=message)
                else:
                    yield task

    def _known(self, case: Task) -> Iterator[Row]:
        """A published value is a record of its own, so that it can be added or corrected without a rerun."""
        key = f"known-{case.case}"
        fact = Row(key=key, kind="known", status="ok", case=case.case, problem=case.problem, source=case.source)
        if case.known and case.known.proven:
            fact.value = case.known.value
        elif case.known:
            fact.best_known = case.known.value
        past = self._stored.get(key) or Row(source=case.source)
        if (past.value, past.best_known, past.source) != (fact.value, fact.best_known, fact.source):
            fact.attempt = self._next_attempt(key)
            yield fact

    def _prove(self, case: _OpenCase) -> None:
        answered = case.answered
        if answered is None or self._options.reference_timeout == 0 or answered.formula is not None:
            return
        if (reference := self._plan.reference(case.task, answered.n or 0)) is None:
            return
        past = self._stored.get(reference.key)
        if past and past.status == "ok" and not past.optimal:
            past = replace(past, status="timeout")
        reason = self._reason_to_run(reference, past)
        if reason == "changed" or (reason and answered.question not in self._proved):
            reference.attempt = self._next_attempt(reference.key)
            self._references.append(reference)

    def _reason_to_run(self, task: Task, past: Row | None) -> str | None:
        if past is None:
            return "new"
        if past.code != task.code or (past.source != task.source and not self._same_graph(task, past)):
            return "changed"
        if not task.is_built_in and not past.stopped and past.guarantee != task.guarantee:
            return "changed"
        if (task.kind == "run" and task.algorithm in self._options.rerun) or is_machine_failure(past):
            return "retried"
        old_timeout = past.timeout or math.inf
        stopped_by_timeout = past.stopped and old_timeout < (task.given.get("time_limit") or math.inf)
        more_time = (past.status == "timeout" or stopped_by_timeout) and (task.timeout or math.inf) > old_timeout
        if past.status == "ok":
            return "retried" if (task.repeats or 1) > (past.repeats or 1) or more_time else None
        more_memory = past.cause == "memory" and (task.memory_limit or 0) > (past.memory_limit or 0)
        failed = past.status != "skipped" or past.cause
        return "retried" if more_time or more_memory or (self._options.retry and failed) else None

    def _same_graph(self, task: Task, past: Row) -> bool:
        now = self._graphs.get(task.case, {}).get(task.source)
        if now is None or now.graph != past.graph:
            return False
        if past.labels:
            return now.labels == past.labels
        # Older rows lack the digest of the labels, and any doubt about the direction.
        if task.path:
            return os.path.getmtime(task.path) < past.finished and DIRECTION_NOTE not in (now.read_as or "")
        return not task.generator

    def _stopped_at(self, task: Task) -> int | None:
        smallest = self._timed_out.get(self._series[task.key]) if self._options.stop_after_timeout else None
        return smallest if smallest is not None and smallest < (task.n or 0) else None

    def _next_attempt(self, key: str) -> int:
        return self._stored[key].attempt + 1 if key in self._stored else 1
