"""Decide what is left to run: what the store already holds, what to retry, and which optima need proving."""

import math
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass

from vobench.sweep.planning import case_graph
from vobench.sweep.planning.grid import Plan
from vobench.sweep.storing import store
from vobench.sweep.storing.store import Record

_REMEMBERED = (
    *("status", "cause", "code", "source", "timeout", "memory_limit", "repeats", "attempt", "finished"),
    *("graph", "problem", "k", "optimal", "formula", "value", "best_known", "stopped"),
)


@dataclass
class _Case:
    planned: Record
    unfinished: int
    answered: Record | None = None


class Scheduler:
    """`tally` counts runs that were `stored` already, are `changed` since, or are `retried`."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._options = plan.options
        self.tally: Counter[str] = Counter()
        self.keys: set[str] = set()
        self._stored: dict[str, Record] = {}
        self._open: dict[str, _Case] = {}
        self._references: deque[Record] = deque()
        self._timed_out: dict[tuple[str, str, str], int] = {}
        for _, records in store.read(self._options.output):
            for record in records:
                earlier = self._stored.get(record["key"])
                if earlier is None or store.age(record) >= store.age(earlier):
                    self._stored[record["key"]] = {name: record[name] for name in _REMEMBERED if name in record}
        self._proved = {_proof(past) for past in self._stored.values() if past.get("optimal")}
        self._built = "", ""  # the last case whose graph was built, and its fingerprint
        self._runs = self._walk()

    def next(self) -> Record | None:
        """The next run to start, or a record with a status, to store as it is. None while there is neither."""
        if self._references:
            return self._references.popleft()
        return next(self._runs, None) or (self._references.popleft() if self._references else None)

    def finish(self, record: Record) -> None:
        """Note a run's outcome. After the last of its case, the optimum may still need proving."""
        if record.get("optimal"):
            self._proved.add(_proof(record))
        if record["kind"] != "run":
            return
        if record["status"] == "timeout" and "path" not in record:
            n: int = record["n"]
            self._timed_out[_series(record)] = min(n, self._timed_out.get(_series(record), n))
        case = self._open[record["case"]]
        case.unfinished -= 1
        if record["status"] == "ok":
            case.answered = record
        if not case.unfinished:
            del self._open[record["case"]]
            self._prove(case)

    def _walk(self) -> Iterator[Record]:
        for case, runs in self._plan:
            self._open[case["case"]] = _Case(case, len(runs))
            yield from self._known(case)
            for run in runs:
                self.keys.add(run["key"])
                past = self._stored.get(run["key"])
                stopped_at = self._stopped_at(run)
                reason = self._reason_to_run(run, past)
                if past and past.get("cause") == "smaller" and reason != "changed":
                    reason = None if stopped_at is not None else "retried"
                self.tally[reason or "stored"] += 1
                if past and not reason:
                    self.finish({**run, **past})
                elif stopped_at is not None:
                    message = f"This setting timed out at n = {stopped_at}."
                    yield self._attempt(run) | {"status": "skipped", "cause": "smaller", "message": message}
                else:
                    yield self._attempt(run)

    def _known(self, case: Record) -> Iterator[Record]:
        """A published value is a record of its own, so that it can be added or corrected without a rerun."""
        key = f"known-{case['case']}"
        past = self._stored.get(key, {})
        value, proven = case.get("known") or (None, False)
        values = {"value": value if proven else None, "best_known": None if proven else value}
        if any(past.get(name) != values[name] for name in values) or (past and past["source"] != case["source"]):
            fact = {"key": key, "kind": "known", "status": "ok", **values}
            yield self._attempt({**fact, "case": case["case"], "problem": case["problem"], "source": case["source"]})

    def _prove(self, case: _Case) -> None:
        answered = case.answered
        if answered is None or self._options.reference_timeout == 0 or answered.get("formula") is not None:
            return
        reference = self._plan.reference(case.planned)
        past = self._stored.get(reference["key"])
        if past and past["status"] == "ok" and not past.get("optimal"):
            past = {**past, "status": "timeout"}
        reason = self._reason_to_run(reference, past)
        if reason == "changed" or (reason and _proof(answered) not in self._proved):
            self._references.append(self._attempt(reference))

    def _reason_to_run(self, run: Record, past: Record | None) -> str | None:
        if past is None:
            return "new"
        if past["code"] != run["code"] or (past["source"] != run["source"] and not self._same_graph(run, past)):
            return "changed"
        if run["kind"] == "run" and run["algorithm"] in self._options.rerun:
            return "retried"
        met_timeout = past["status"] == "timeout" or (
            past.get("stopped") and past.get("timeout", math.inf) < (run["given"].get("time_limit") or math.inf)
        )
        more_time = met_timeout and (run["timeout"] or math.inf) > past.get("timeout", math.inf)
        if past["status"] == "ok":
            return "retried" if run["repeats"] > past["repeats"] or more_time else None
        more_memory = past.get("cause") == "memory" and run["memory_limit"] > past["memory_limit"]
        failed = past["status"] != "skipped" or "cause" in past
        return "retried" if more_time or more_memory or (self._options.retry and failed) else None

    def _same_graph(self, run: Record, past: Record) -> bool:
        """A new release changes the source of the built-in families, but not their graphs."""
        if "path" in run or run["generator"] or "graph" not in past:
            return False
        if self._built[0] != run["case"]:
            self._built = run["case"], case_graph.fingerprint(case_graph.build(run))
        return self._built[1] == past["graph"]

    def _stopped_at(self, run: Record) -> int | None:
        smallest = self._timed_out.get(_series(run)) if self._options.stop_after_timeout else None
        return smallest if smallest is not None and smallest < run.get("n", 0) else None

    def _attempt(self, run: Record) -> Record:
        return {**run, "attempt": self._stored.get(run["key"], {}).get("attempt", 0) + 1}


def _proof(record: Record) -> tuple[str, str, int | None]:
    return record.get("graph", ""), record["problem"], record.get("k")


def _series(run: Record) -> tuple[str, str, str]:
    return run["variant"], run["family"], run["problem"]
