"""Pool what all rows know of each graph into its optimum and best lower bound, and judge the rows by those."""

import math
from collections import defaultdict

from vobench.core.numbers import Number, exceeds, ratio
from vobench.sweep.records import Row


def judge(records: list[Row]) -> list[str]:
    """Fill in the optima and ratios, and mark rows `invalid`. Returns what to warn of."""
    published = {(fact.case, fact.source): fact for fact in records if fact.kind == "known"}
    groups: dict[tuple, list[Row]] = defaultdict(list)
    for record in records:
        if record.graph:
            groups[record.question].append(record)
    alarms = []
    for group in groups.values():
        claims = [(row.formula, "formula") for row in group if row.formula is not None]
        facts = [fact for row in group if (fact := published.get((row.case, row.source)))]
        claims += [(fact.value, "known") for fact in facts]
        alarms += _judge_graph(group, [claim for claim in dict.fromkeys(claims) if claim[0] is not None])
        published_values = [fact.best_known for fact in facts if fact.best_known is not None]
        if published_values and any(fact.value == group[0].optimum for fact in facts if fact.value is not None):
            published_values.append(group[0].optimum)  # another file with this graph has a published optimum
        alarms += _measure_against(group, published_values)
    return alarms


def _measure_against(group: list[Row], published: list[Number]) -> list[str]:
    """Fill in `best_known` and `deviation`. Rows are measured by a published value even once it is beaten."""
    answers = [row for row in group if row.status == "ok"]
    known = min(published, default=group[0].optimum)
    if known is None:
        return []
    if published and exceeds(bound := max((row.lower_bound for row in answers), default=0), known):
        return [f"CONTRADICTION for {_name(group[0])}: the best known value is {known}, but none is below {bound}."]
    for row in group:
        row.best_known = known
    for row in answers:
        differs = exceeds(row.value, known) or exceeds(known, row.value)
        row.deviation = ratio(row.value, known) - 1 if differs else 0.0
    return []


def below_reference(runs: list[Row]) -> list[str]:
    """One sentence on all the values that are below a published one."""
    below = [run for run in runs if run.status == "ok" and (run.deviation or 0) < 0]
    if not below:
        return []
    best = min(below, key=lambda run: run.deviation or 0)
    count = len({run.question for run in below})
    return [
        f"Below the reference value on {count:,} instance(s), most of all for {_name(best)}: {best.setting} found "
        f"{best.value}, against {best.best_known}. Better values may have been published, so that need not be a "
        "record. The orderings are in their rows, and a sweep puts them into its folder `beaten`."
    ]


def _judge_graph(group: list[Row], claims: list[tuple[Number, str]]) -> list[str]:
    answers = [row for row in group if row.status == "ok"]
    best = min((row.value for row in answers), default=math.inf)
    alarms = []
    for row in answers:
        if exceeds(row.lower_bound, best):
            _reject(row, f"It proved a lower bound of {row.lower_bound}, but an ordering of value {best} exists.")
            alarms.append(f"CONTRADICTION for {_name(row)}: {row.algorithm}: {row.message} This is a bug or an edit.")
    bound = max((row.lower_bound for row in answers if row.status == "ok"), default=0)
    optimum, origin = (best, "proved") if not exceeds(best, bound) else (None, None)
    for claimed, source in claims:
        if exceeds(claimed, best) or exceeds(bound, claimed):
            proof = f"is {best}" if origin == "proved" else f"lies from {bound} to {best}"
            alarms.append(f"CONTRADICTION for {_name(group[0])}: the {source} optimum is {claimed}, but it {proof}.")
            for row in group:
                row.message = row.message or alarms[-1]
        elif optimum is None:
            optimum = claimed
            origin = source
    if optimum is not None:
        best = bound = optimum
    for row in group:
        row.optimum = optimum
        row.optimum_source = origin
    least = min([best, *(row.value for row in group if row.value is not None)])  # a run that timed out has one too
    for row in answers:
        if row.claimed_bound is not None and exceeds(row.claimed_bound, least):
            _reject(row, f"It claims a lower bound of {row.claimed_bound}, but an ordering of value {least} exists.")
        if row.guarantee and exceeds(row.value, best, row.guarantee):
            _reject(row, f"The value {row.value} is more than {row.guarantee:g} times {best}, its guarantee.")
        row.ratio = None if optimum is None else ratio(row.value, optimum)
        row.ratio_bound = ratio(row.value, bound)
    return alarms


def _reject(row: Row, message: str) -> None:
    row.status = "invalid"
    row.message = message
    row.optimal = False


def _name(row: Row) -> str:
    return f"{row.problem} on {row.instance} (n={row.n}, seed={row.seed})"
