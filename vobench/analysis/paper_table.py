"""The paper's Table 1, with what was measured beside what is proven."""

from typing import Any

import numpy as np
import pandas as pd

from vobench import theory
from vobench.algorithms.catalogue import ALGORITHMS
from vobench.analysis.filters import CLOCKS, by_setting, parameters, split, time_column, unfinished
from vobench.analysis.growth import crossover, fit_growth
from vobench.analysis.summary import summarise
from vobench.analysis.trials import shared

ROWS = (
    ("Feedback arc set", "fas", True, ("balanced_cut", "boosted")),
    ("Directed cutwidth", "cutwidth", True, ("balanced_cut",)),
    ("Linear arrangement", "ola", False, ("balanced_cut",)),
    ("Directed linear arrangement", "ola", True, ("balanced_cut",)),
    ("Directed pathwidth", "pathwidth", True, ("prefix_split",)),
)
_POLYNOMIAL = [name for name, entry in ALGORITHMS.items() if entry.heuristic]
_MEASURED = ("ratio_mean", "ratio_low", "ratio_high", "ratio_max", "optimal_share", "shared", "no_optimum")
COLUMNS = [
    *("row", "family", "setting", "guarantee", "paper_base", "own_base", *_MEASURED, "unfinished"),
    *("seconds_base", "work_base", "speedup", "n_compared", "best_baseline", "baseline_ratio"),
    *("sharp_factor", "n_rated", "speedup_min", "speedup_max", "clock", "instances"),
]
_TYPES = {"n_compared": "Int64", "n_rated": "Int64"} | dict.fromkeys(
    ("guarantee", "paper_base", "own_base", "sharp_factor"), "float64"
)


def table1(results: pd.DataFrame) -> pd.DataFrame:
    """Make the paper's Table 1, with what was measured beside what is proved.

    `to_latex` and `to_markdown` show it in eight columns, with the families pooled. `to_csv` has all the columns.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.

    Returns
    -------
    pandas.DataFrame
        A row for each of the paper's algorithms and of yours, on each family. Yours has the factor that you state.
        ``paper_base`` and ``own_base`` are the proved bases
        of `vobench.theory.claim`; ``seconds_base`` and ``work_base`` are fitted. ``speedup`` is over `held_karp` at
        ``n_compared`` vertices. The baseline is the heuristic with the least mean ratio on the same instances. The
        ratios reach up to ``n_rated`` vertices, and ``sharp_factor`` is the most that the theory allows at those sizes.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> analysis.table1(results)["row"].unique().tolist()
    ['Feedback arc set']
    """
    table = []
    current = results[~results["stale"]]
    for title, problem, directed, algorithms in ROWS:
        matching = current[(current["problem"] == problem) & (current["directed"] == directed).fillna(False)]
        for key, _ in split(matching, ["family"]):
            group = current[(current["problem"] == problem) & (current["family"] == key["family"])]
            group = group[(group["directed"] == directed).fillna(True)]  # with the runs that never saw their graph
            table += [{"row": title, **key, **row} for row in _rows(group, problem, directed, algorithms)]
    return pd.DataFrame(table, columns=COLUMNS).astype(_TYPES)


def _rows(group: pd.DataFrame, problem: str, directed: bool, algorithms: tuple[str, ...]) -> list[dict[str, Any]]:
    is_shown = group["algorithm"].isin(algorithms) | ~group["algorithm"].isin(ALGORITHMS)
    race = crossover(group[is_shown | (group["algorithm"] == "held_karp")]).set_index("setting")
    rows = []
    for setting, runs in by_setting(group[is_shown]):
        ok = runs[runs["status"] == "ok"]
        if len(ok):
            # Each setting meets the baselines by itself, so that another's gaps take none of its instances.
            rivals = group[(group["setting"] == setting) | group["algorithm"].isin(_POLYNOMIAL)]
            summary = summarise(rivals).set_index("setting")
            baselines = summary["ratio_mean"].drop(setting).dropna()
            rated = shared(rivals).dropna(subset="ratio")
            sizes = rated.loc[rated["setting"] == setting, "n"].unique().tolist()
            claim, sharp = _claims(ok, problem, directed, sizes)
            rows.append(
                {"setting": setting, "guarantee": claim.factor, "paper_base": claim.paper_base, "own_base": claim.base}
                | {name: summary.loc[setting, name] for name in (*_MEASURED, "instances")}
                | {f"{measure}_base": fit_growth(runs, measure)["base"].iloc[0] for measure in ("seconds", "work")}
                | {
                    name: race[name].get(setting, np.nan)
                    for name in ("speedup", "n_compared", "speedup_min", "speedup_max")
                }
                | {"sharp_factor": sharp, "n_rated": max(sizes, default=None)}
                | {"clock": race["clock"].get(setting, CLOCKS[time_column(runs)])}
                | {"unfinished": unfinished(runs).sum(), "baseline_ratio": baselines.min()}
                | {"best_baseline": baselines.idxmin() if len(baselines) else None}
            )
    return rows


def _claims(runs: pd.DataFrame, problem: str, directed: bool, sizes: list[int]) -> tuple[theory.Claim, float | None]:
    """What is proved, and the factor at these sizes. Of a user's algorithm, only the factor that the user states."""
    algorithm = runs["algorithm"].iloc[0]
    if algorithm not in ALGORITHMS:
        stated = runs["guarantee"].max(skipna=False)
        return theory.Claim(stated, None, None), stated
    params = parameters(runs.iloc[0])
    claim = theory.claim(algorithm, problem, directed=directed, **params)
    sharp = [theory.sharp_factor(algorithm, problem, n, directed=directed, **params) for n in sizes]
    return claim, max(filter(None, sharp), default=claim.factor)
