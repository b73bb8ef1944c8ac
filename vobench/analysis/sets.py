"""The table with a benchmark set a row."""

import pandas as pd

from vobench.analysis import instances
from vobench.analysis.filters import CLOCKS, applicable, split, time_column
from vobench.analysis.references import named_sets, with_best_known
from vobench.analysis.summary import over_instances
from vobench.core.measures import find_measure

_DEFAULT_MEASURES = ("deviation", "best", "lower_bound", "seconds")
_COUNTED = {"best": "bests", "lower_bound": "proved"}  # these two say more as counts than as means


def set_table(results: pd.DataFrame, measures: tuple[str, ...] = ()) -> pd.DataFrame:
    """Empty for fewer than two sets. A set is a named benchmark set, a folder of files, or a generated family."""
    results = applicable(with_best_known(results))
    folders = results["family"].str.partition("/")[0] if len(results) else results["family"]
    sets = results["family"].where(instances.is_generated(results), folders)
    if sets.nunique() < 2:
        return pd.DataFrame()
    measures = measures or _DEFAULT_MEASURES
    rows = []
    for key, group in split(results.assign(set=sets), ["problem", "set"]):
        table = instances.instance_table_with(group, measures)
        leading = {("", name): value for name, value in {**key, "instances": len(table)}.items()}
        rows.append(leading | _side_by_side(table, measures))
    frame = pd.DataFrame(rows, dtype=object).infer_objects()
    frame = frame.drop(columns=_needless(frame))
    for name in frame:
        if name[1] in _COUNTED.values():
            frame[name] = frame[name].astype("Int64")
    frame.attrs = {"note": _note(results, {name for _, name in frame}, measures), "side_by_side": True}
    return frame


def _side_by_side(table: pd.DataFrame, measures: tuple[str, ...]) -> dict[tuple[str, str], object]:
    bests = instances.bests(table)
    row: dict[tuple[str, str], object] = {}
    for setting in instances.settings_of(table):
        own = table[table[f"{setting}: best"].notna()]
        counts = {"bests": int(bests[setting].sum()), "proved": int(own[f"{setting}: proved"].sum())}
        if len(bests.columns) == 1:
            counts.pop("bests")
        for measure in measures:
            if measure in _COUNTED:
                row[setting, _COUNTED[measure]] = counts.get(_COUNTED[measure])
            else:
                row[setting, measure] = over_instances(own[f"{setting}: {measure}"], measure)
        row[setting, "solved"] = f"{len(own)} of {len(table)}"
    return row


def _needless(frame: pd.DataFrame) -> list:
    """Empty columns, the problem if there is one only, and the count of a setting that gave a value everywhere."""
    everything = frame["", "instances"].map("{0} of {0}".format)
    needless = [name for name in frame if frame[name].isna().all()]
    for name in frame:
        if name[1] == "solved" and (frame[name].fillna(everything) == everything).all():
            needless.append(name)
    if frame["", "problem"].nunique() == 1:
        needless.append(("", "problem"))
    return needless


def _note(results: pd.DataFrame, shown: set[str], measures: tuple[str, ...]) -> str:
    parts = []
    for measure in map(find_measure, measures):
        if measure.name in shown and measure.meaning:
            parts.append(f"{measure.heading}: {measure.meaning}.")
    if "seconds" in shown:
        parts.append(f"Seconds are {CLOCKS[time_column(results)]} time.")
    if "bests" in shown:
        parts.append("Bests: instances on which no other algorithm's best trial did better.")
    if "proved" in shown:
        parts.append("Proved: instances proved optimal.")
    parts.append("Means are over all the instances of a set, or over those with a value where a column counts them.")
    parts += [benchmark.shortfall for benchmark in named_sets(results) if benchmark.shortfall]
    return " ".join(parts)
