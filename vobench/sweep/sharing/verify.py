"""Check stored rows against their graphs. No code of the user's runs, and no solver."""

import tempfile
import warnings
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.core.labelled import LabelledGraph
from vobench.core.numbers import exceeds
from vobench.core.problems import PROBLEMS
from vobench.sweep.records import Row
from vobench.sweep.sharing import stored
from vobench.sweep.sharing.stored import StoredSweep, Unavailable
from vobench.sweep.sharing.zipped import open_sweep
from vobench.sweep.storing import optima

_RECIPE = ("instance", "n", "seed", "instance_params", "weights", "weight_params", "generator", "file", "directed")


@dataclass
class Findings:
    """`checked` counts what was checked, by kind, and `unchecked` the rows that were not, by reason."""

    mismatches: list[str] = field(default_factory=list)
    checked: Counter[str] = field(default_factory=Counter)
    unchecked: Counter[str] = field(default_factory=Counter)

    def mismatch(self, record: Row, reason: object) -> None:
        self.mismatches.append(f"{stored.name_of(record)}: {reason}")


def verify(path: Path) -> Findings:
    findings = Findings()
    with tempfile.TemporaryDirectory(prefix="vobench-") as scratch:
        with warnings.catch_warnings(record=True) as damage:
            warnings.simplefilter("always")
            sweep, manifest = open_sweep(path, Path(scratch, "archive"))
        findings.mismatches += [str(warning.message).replace(f"{scratch}/archive/", "") for warning in damage]
        if manifest and manifest.get("runs") != len(sweep.runs):
            findings.mismatches.append(f"The archive lists {manifest.get('runs')} runs, but holds {len(sweep.runs)}.")
        for records in sweep.by_graph():
            _check_graph(records, findings)
    _check_claims(sweep, findings)
    return findings


def _check_graph(records: list[Row], findings: Findings) -> None:
    graphs: dict[str, LabelledGraph | Exception] = {}
    for record in records:
        recipe = repr([getattr(record, name) for name in _RECIPE])  # the same for all, unless a row was edited
        if recipe not in graphs:
            graphs[recipe] = _rebuilt(record)
            findings.checked["graphs"] += isinstance(graphs[recipe], LabelledGraph)
        graph = graphs[recipe]
        if isinstance(graph, Unavailable):
            findings.unchecked[str(graph)] += 1
        elif isinstance(graph, Exception) and record.stale:
            findings.unchecked["they are stale, and their graph has changed since."] += 1
        elif isinstance(graph, Exception):
            findings.mismatch(record, graph)
        else:
            try:
                _check_row(graph, record, findings)
            except ValueError as error:
                findings.mismatch(record, error)


def _rebuilt(record: Row) -> LabelledGraph | Exception:
    try:
        with warnings.catch_warnings(action="ignore"):  # the row's `read_as` has the reader's doubts
            return stored.rebuild(record, may_run_code=False)
    except (ValueError, OSError) as error:
        return error


def _check_row(graph: LabelledGraph, record: Row, findings: Findings) -> None:
    if (record.n, record.m) != (graph.n, graph.m):
        raise ValueError(f"it has n={record.n} and m={record.m}, but its graph has n={graph.n} and m={graph.m}.")
    if not record.is_users_graph and record.formula != graph.attributes.get(f"optimum_{record.problem}"):
        raise ValueError(f"it has {record.formula} as the optimum by construction, and its graph does not.")
    if record.value is None:
        return
    if record.ordering is None and graph.n:
        if record.labels:  # only rows that were stripped for publication lack both
            raise ValueError("it has a value, but no ordering.")
        findings.unchecked["they were stored without their orderings."] += 1
    elif record.problem in PROBLEMS:
        stored.check_value(graph, record, PROBLEMS[record.problem])
        findings.checked["orderings"] += 1
    else:
        stored.vertex_order(graph, record)
        findings.unchecked[f"only the user's code can score {record.problem}. Their orderings are permutations."] += 1


def _check_claims(sweep: StoredSweep, findings: Findings) -> None:
    """Guarantees and bounds, against the values of all rows on the same graph."""
    answers = [record for record in sweep.records if record.status == "ok" and record.kind != "known"]
    for record in answers:
        if reason := _inconsistency(sweep, record):
            findings.mismatch(record, reason)
    proofs = {record.question for record in answers if record.optimal}
    alarms = optima.judge(sweep.records)
    findings.mismatches += [alarm for alarm in alarms if "This is a bug" not in alarm]
    for record in answers:
        if record.status == "invalid":
            findings.mismatch(record, record.message)
        findings.checked["guarantees"] += bool(record.guarantee)
        findings.checked["bounds"] += bool(record.lower_bound or record.claimed_bound)
    findings.checked["proofs"] = len(proofs)


def _inconsistency(sweep: StoredSweep, record: Row) -> str | None:
    if record.optimal and exceeds(record.value, record.lower_bound):
        return f"it is called optimal, but its lower bound {record.lower_bound} is below its value {record.value}."
    if not record.is_built_in and record.lower_bound:
        return "a user's algorithm proves nothing, but it has a lower bound."
    if record.trace and exceeds(*sorted([record.trace[-1][1], record.value], reverse=True)):
        return f"its value is {record.value}, but its trace ends at {record.trace[-1][1]}."
    if record.guarantee and (factor := _proved_factor(sweep, record)) != record.guarantee:
        return f"its guarantee is {record.guarantee:g}, but that of its settings is {factor}."
    return None


def _proved_factor(sweep: StoredSweep, record: Row) -> Any:
    """A user's algorithm has whichever factor the user states."""
    if not stored.is_known_algorithm(record) or record.problem not in PROBLEMS:
        return record.guarantee
    problem = PROBLEMS[record.problem]
    entry = ALGORITHMS["auto" if problem.takes_k and record.algorithm == "exact" else record.algorithm]
    if entry.needs:  # its library need not be here
        return record.guarantee
    try:
        settings = entry.settings(problem, bool(record.directed), sweep.setting(record).given)
    except ValueError:
        return None
    return entry.factor(problem, bool(record.directed), settings)
