"""Which figures suit a sweep."""

from functools import partial

import pandas as pd

from vobench.analysis.figures import Panel
from vobench.analysis.filters import GROUP, applicable, split, unfinished
from vobench.analysis.instances import is_generated
from vobench.analysis.plots import axis, style
from vobench.analysis.plots.anytime import plot_anytime
from vobench.analysis.plots.quality import plot_ratio, plot_ratio_distribution
from vobench.analysis.plots.speed import plot_profile, plot_time, plot_tradeoff

_MOST_PARAMETERS = 2  # that get figures of their own
_WORTH_A_CURVE = 0.05  # seconds


def groups(results: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """Those with something to draw. With one size, the families that differ in a swept parameter make one group."""
    results = applicable(results)
    x = axis.choose(results) if len(results) else None
    labels = style.merged(results, x)
    return [
        (" on ".join(key.values()), results.loc[rows.index])
        for key, rows in split(labels, GROUP)
        if (rows["status"] == "ok").any() or (unfinished(rows) & rows["n"].notna()).any()
    ]


def across_families(results: pd.DataFrame) -> list[tuple[str, dict[str, Panel]]]:
    """Where a family's parameter is swept as well as n: figures against it, at the largest size that all reach."""
    found = []
    results = applicable(results)
    for x in axis.swept(results)[:_MOST_PARAMETERS] if results["n"].nunique() > 1 else ():
        for key, merged in split(style.merged(results, x), GROUP):
            rows = results.loc[merged.index]
            if rows["family"].nunique() > 1 and is_generated(rows).all():
                found.append((" on ".join(key.values()), _against(rows, x)))
    return found


def main_panels(rows: pd.DataFrame) -> dict[str, Panel]:
    """For quality, and for time."""
    measure = _best_measure(rows)
    if axis.choose(rows) == "setting":
        return {"ratio": partial(plot_ratio_distribution, rows, measure=measure), "time": partial(plot_profile, rows)}
    return {"ratio": partial(plot_ratio, rows, measure=measure), "time": partial(plot_time, rows)}


def panels(rows: pd.DataFrame) -> dict[str, Panel]:
    measure = _best_measure(rows)
    x = axis.choose(rows)
    measures = dict.fromkeys([*["ratio"] * bool(rows["ratio"].notna().any()), measure])
    found: dict[str, Panel] = {}
    if x != "setting":
        found |= {name: partial(plot_ratio, rows, measure=name) for name in measures} | {
            "time": partial(plot_time, rows)
        }
    for other in [name for name in axis.swept(rows) if name != x][:_MOST_PARAMETERS]:
        found |= _against(rows, other)
    found |= {
        "distribution": partial(plot_ratio_distribution, rows, measure=measure),
        "tradeoff": partial(plot_tradeoff, rows, measure=measure),
        "profile": partial(plot_profile, rows),
        "quality_profile": partial(plot_profile, rows, measure="value"),
    }
    return found | ({"anytime": partial(plot_anytime, rows)} if has_curves(rows) else {})


def has_curves(rows: pd.DataFrame) -> bool:
    """Whether a search improved on its first ordering, in a run that was long or had a time limit."""
    watched = rows["seconds"] > _WORTH_A_CURVE
    if "time_limit" in rows:
        watched |= rows["time_limit"].notna()
    return any(len(trace) > 1 for trace in rows.loc[watched, "trace"].dropna())


def _against(rows: pd.DataFrame, x: str) -> dict[str, Panel]:
    if is_generated(rows).all():
        complete = rows[~rows["n"].isin(rows.loc[unfinished(rows), "n"])]
        rows = rows[rows["n"] == complete["n"].max()] if len(complete) else rows
    return {
        f"ratio_by_{x}": partial(plot_ratio, rows, measure=_best_measure(rows), x=x),
        f"time_by_{x}": partial(plot_time, rows, x=x),
    }


def _best_measure(rows: pd.DataFrame) -> str:
    answers = rows[rows["status"] == "ok"]
    return next((name for name in ("ratio", "deviation") if answers[name].notna().all()), "ratio_bound")
