"""From a declared figure to its panels, and the figures of a sweep that declares none."""

from functools import partial

import numpy as np
import pandas as pd

from vobench.analysis.choosing import query, settings_named
from vobench.analysis.figures import Panel
from vobench.analysis.filters import GENERATED, GROUP, applicable, columns, has_curves, split, unfinished
from vobench.analysis.instances import is_generated
from vobench.analysis.plots import axis, style
from vobench.analysis.plots.anytime import plot_anytime
from vobench.analysis.plots.head_to_head import plot_scatter, plot_solved
from vobench.analysis.plots.quality import plot_ratio, plot_ratio_distribution
from vobench.analysis.plots.speed import plot_profile, plot_time, plot_tradeoff
from vobench.analysis.references import with_deviations
from vobench.core.selection import FigureSpec, Selection

_MOST_GROUPS = 8  # beyond which the default figures pool each problem's families, as they always do with files


def defaults(results: pd.DataFrame) -> tuple[FigureSpec, ...]:
    """Quality and time, and the course of the searches if there are any. Every row is in some panel."""
    results = applicable(results)
    if not len(results):
        return ()
    x = axis.choose(results)
    is_few = len(style.merged(results, x).drop_duplicates(list(GROUP))) <= _MOST_GROUPS
    by = GROUP if is_few and is_generated(results).all() else ("problem",)
    plots = {"ratio": "distribution", "time": "profile"} if x == "setting" else {"ratio": "ratio", "time": "time"}
    if plots["time"] == "profile" and results["setting"].nunique() == 1:
        plots["time"] = "solved"
    if has_curves(results):
        plots["anytime"] = "anytime"
    return tuple(FigureSpec(name, plot, by) for name, plot in plots.items())


def panels(results: pd.DataFrame, figure: FigureSpec, selection: Selection) -> list[tuple[str, Panel]]:
    """With their titles. Families that `by` does not part are pooled."""
    rows = applicable(results)
    is_narrowed = bool(selection.query or selection.algorithms)
    algorithms = tuple(_shown_name(rows, name, selection) for name in figure.algorithms)
    if is_narrowed:  # the figure was declared for the whole sweep, and the user may have left its rows out
        present = tuple(name for name in algorithms if name in {*rows["algorithm"], *rows["setting"]})
        if len(present) < (2 if figure.plot == "scatter" else min(1, len(algorithms))):
            return []
        algorithms = present
    if algorithms:
        rows = rows[rows["setting"].isin(settings_named(rows, algorithms))]
    if figure.query:
        rows = query(rows, figure.query)
    if not len(rows):
        return []
    x = figure.x or axis.choose(rows)
    found = []
    for key, labels in split(style.merged(rows, x), columns(rows, figure.by)):
        own = rows.loc[labels.index]
        if (families := labels["family"].nunique()) > 1:
            own = _pooled(own, f"{families} {'families' if is_generated(own).all() else 'sets'}")
        if _has_a_yardstick(own, figure) and (
            (own["status"] == "ok").any() or (unfinished(own) & own["n"].notna()).any()
        ):
            found.append((" on ".join(map(str, key.values())), _panel(own, figure, x, algorithms)))
    return found


def _has_a_yardstick(rows: pd.DataFrame, figure: FigureSpec) -> bool:
    """No figure compares an algorithm with itself."""
    if figure.plot in ("scatter", "profile"):
        return rows["setting"].nunique() > 1
    if figure.measure == "deviation":
        return bool(with_deviations(rows)["deviation"].notna().any())
    return True


def _shown_name(rows: pd.DataFrame, name: str, selection: Selection) -> str:
    return name if (rows["algorithm"] == name).any() else selection.names.get(name, name)


def _pooled(rows: pd.DataFrame, family: str) -> pd.DataFrame:
    """Under one family name. Each instance keeps its old family in its own name, and so stays apart."""
    generated = bool(is_generated(rows).all())
    return rows.assign(**{GENERATED: generated}, instance=rows["family"] + "/" + rows["instance"], family=family)


def _panel(rows: pd.DataFrame, figure: FigureSpec, x: str, algorithms: tuple[str, ...]) -> Panel:
    quality = figure.measure or _best_measure(rows)
    cost = figure.measure or "seconds"
    if quality == "deviation" and figure.plot in ("ratio", "distribution", "tradeoff"):
        rows = with_deviations(rows)
    if figure.plot == "scatter":
        return partial(plot_scatter, rows, algorithms[0], algorithms[1], cost)
    plots: dict[str, Panel] = {
        "ratio": partial(plot_ratio, rows, measure=quality, x=x),
        "time": partial(plot_time, rows, measure=cost, x=x),
        "distribution": partial(plot_ratio_distribution, rows, measure=quality),
        "tradeoff": partial(plot_tradeoff, rows, measure=quality),
        "profile": partial(plot_profile, rows, measure=cost),
        "anytime": partial(plot_anytime, rows),
        "solved": partial(plot_solved, rows, goal=figure.measure or "finished"),
    }
    return plots[figure.plot]


def _best_measure(rows: pd.DataFrame) -> str:
    """The ratio needs every optimum. The ratio to a lower bound needs bounds above 0."""
    answers = rows[rows["status"] == "ok"]
    for name in ("ratio", "deviation"):
        if answers[name].notna().all():
            return name
    if np.isinf(answers["ratio_bound"]).any() and with_deviations(answers)["deviation"].notna().any():
        return "deviation"
    return "ratio_bound"
