"""Reasons to doubt stored rows: a file or its known value that may have been misunderstood, or a busy machine."""

from collections import defaultdict

from vobench.instances.reading.read import DIRECTION_NOTE
from vobench.sweep.records import Row

_MOST_NAMED = 5  # files in one warning
_STARVED_BELOW = 0.75  # of one core
_LONG_ENOUGH = 0.2  # seconds; in a shorter run, starting a process may take much of the time


def doubts(records: list[Row]) -> list[str]:
    """The sentences to warn with."""
    runs = [row for row in records if row.kind == "run" and row.status == "ok" and not row.stale]
    facts = [row for row in records if row.kind == "known"]
    return _unstated_directions(runs) + _likely_maxima(runs, facts) + _starved(runs)


def _unstated_directions(runs: list[Row]) -> list[str]:
    files: dict[str, set[str]] = defaultdict(set)
    for run in runs:
        if DIRECTION_NOTE in (run.read_as or ""):
            files[run.problem].add(run.instance)
    return [
        f"The direction is not stated in {_listed(names)}. Each edge was taken as an arc, and as undirected the "
        f"{problem} may differ. Set instance.files.directed=false or instance.files.directed=true."
        for problem, names in sorted(files.items())
    ]


def _likely_maxima(runs: list[Row], facts: list[Row]) -> list[str]:
    """An ordering or its reverse has at most half of the weight backward, so no published minimum is above that."""
    published = {fact.case: fact.best_known if fact.value is None else fact.value for fact in facts}
    names = set()
    for run in runs:
        known = published.get(run.case)
        if known is None or run.total_weight is None:
            continue
        if run.value < known <= run.total_weight < 2 * known:
            names.add(run.instance)
    if not names:
        return []
    return [
        f"The known value of {_listed(names)} looks like a maximum: it is more than half of the total weight, so "
        "beating it is no record. LOLIB's tables give the forward weight. Put such values in a column `maximum`."
    ]


def _starved(runs: list[Row]) -> list[str]:
    """A run that the clock cuts short does worse on a busy machine, and nothing in its value shows that."""
    shares: dict[str, list[float]] = defaultdict(list)
    for run in runs:
        is_limited = (run.params.get("time_limit") or run.stopped) and not run.optimal
        if is_limited and run.cpu_seconds is not None and run.seconds and run.seconds >= _LONG_ENOUGH:
            share = (run.cpu_seconds + (run.system_seconds or 0)) / run.seconds
            if share < _STARVED_BELOW:
                shares[run.algorithm].append(share)
    if not shares:
        return []
    everything = [share for own in shares.values() for share in own]
    return [
        f"{len(everything):,} time-limited run(s) of {', '.join(sorted(shares))} were starved or waiting: "
        f"they got under {_STARVED_BELOW:.0%} of a core, and one only {min(everything):.0%}. "
        f"Their values may be too high. Repeat them on an idle machine with 'rerun=[{','.join(sorted(shares))}]'."
    ]


def _listed(names: set[str]) -> str:
    shown = ", ".join(sorted(names)[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        return f"{shown} and {len(names) - _MOST_NAMED:,} more"
    return shown
