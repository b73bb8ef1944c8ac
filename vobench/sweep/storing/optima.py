"""Pool what all rows know of each graph into its optimum and best lower bound, and judge the rows by those."""

import math
from collections import defaultdict
from fractions import Fraction

from vobench.problems import FLOAT_TOLERANCE, Number, ratio
from vobench.sweep.storing.store import Record

_FACTOR_SLACK = 1 + Fraction(1, 10**14)  # a float holds a factor like 4/3 a little low


def judge(records: list[Record]) -> list[str]:
    """Fill in `optimum`, `ratio` and `ratio_bound`, and mark rows `invalid`. Returns the contradictions found."""
    published = {(fact["case"], fact["source"]): fact.get("value") for fact in records if fact["kind"] == "known"}
    groups: dict[tuple, list[Record]] = defaultdict(list)
    for record in records:
        if "graph" in record:
            groups[record["graph"], record["problem"], record.get("k")].append(record)
    alarms = []
    for group in groups.values():
        claims = [(row["formula"], "formula") for row in group if "formula" in row]
        claims += [(published.get((row["case"], row["source"])), "known") for row in group]
        alarms += _judge_graph(group, [claim for claim in dict.fromkeys(claims) if claim[0] is not None])
    return alarms


def _judge_graph(group: list[Record], claims: list[tuple[Number, str]]) -> list[str]:
    answers = [row for row in group if row["status"] == "ok"]
    best = min((row["value"] for row in answers), default=math.inf)
    alarms = []
    for row in answers:
        if _exceeds(row["lower_bound"], best):
            _reject(row, f"It proved a lower bound of {row['lower_bound']}, but an ordering of value {best} exists.")
            alarms.append(f"CONTRADICTION for {_name(row)}: {row['algorithm']}: {row['message']} This is a bug.")
    bound = max((row["lower_bound"] for row in answers if row["status"] == "ok"), default=0)
    optimum, origin = (best, "proved") if not _exceeds(best, bound) else (None, None)
    for claimed, source in claims:
        if _exceeds(claimed, best) or _exceeds(bound, claimed):
            proof = f"is {best}" if origin == "proved" else f"lies from {bound} to {best}"
            alarms.append(f"CONTRADICTION for {_name(group[0])}: the {source} optimum is {claimed}, but it {proof}.")
            for row in group:
                row.setdefault("message", alarms[-1])
        elif optimum is None:
            optimum, origin = claimed, source
    if optimum is not None:
        best = bound = optimum
    for row in group:
        row.update(optimum=optimum, optimum_source=origin)
    for row in answers:
        if row.get("guarantee") and _exceeds(row["value"], best, row["guarantee"]):
            _reject(row, f"The value {row['value']} is more than {row['guarantee']:g} times {best}, its guarantee.")
        row["ratio"] = None if optimum is None else ratio(row["value"], optimum)
        row["ratio_bound"] = ratio(row["value"], bound)
    return alarms


def _exceeds(larger: Number, smaller: Number, factor: float = 1) -> bool:
    if isinstance(larger, float) or isinstance(smaller, float):
        return smaller != math.inf and larger > factor * smaller * (1 + 2 * FLOAT_TOLERANCE)
    return larger > smaller and (factor == 1 or larger > Fraction(factor) * _FACTOR_SLACK * smaller)


def _reject(row: Record, message: str) -> None:
    row.update(status="invalid", message=message, optimal=False)


def _name(row: Record) -> str:
    return f"{row['problem']} on {row['instance']} (n={row['n']}, seed={row['seed']})"
