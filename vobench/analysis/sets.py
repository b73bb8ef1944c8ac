"""The table with a benchmark set a row."""

import pandas as pd

from vobench.analysis import instances
from vobench.analysis.filters import CLOCKS, applicable, split, time_column

_COLUMNS = {"deviation": "deviation", "best": "bests", "lower_bound": "proved", "seconds": "seconds"}


def set_table(results: pd.DataFrame, measures: tuple[str, ...] = ()) -> pd.DataFrame:
    """Empty for fewer than two sets. A set is a named benchmark set, a folder of files, or a generated family."""
    results = applicable(results)
    folders = results["family"].str.partition("/")[0] if len(results) else results["family"]
    sets = results["family"].where(instances.is_generated(results), folders)
    if sets.nunique() < 2:
        return pd.DataFrame()
    shown = [name for measure, name in _COLUMNS.items() if measure in measures or not measures]
    rows = []
    for key, group in split(results.assign(set=sets), ["problem", "set"]):
        table = instances.instance_table(group)
        row = {("", name): value for name, value in {**key, "instances": len(table)}.items()}
        bests = instances.bests(table)
        for setting in instances.settings_of(table):
            own = {
                "deviation": table[f"{setting}: deviation"].mean(),
                "bests": int(bests[setting].sum()),
                "proved": int(table[f"{setting}: proved"].sum()),
                "seconds": table[f"{setting}: seconds"].mean(),
                "solved": f"{table[f'{setting}: best'].count()} of {len(table)}",
            }
            row |= {(setting, name): own[name] for name in (*shown, "solved")}
        rows.append(row)
    frame = pd.DataFrame(rows, dtype=object).infer_objects()
    frame = frame.drop(columns=_needless(frame))
    for name in frame:
        if name[1] in ("bests", "proved"):
            frame[name] = frame[name].astype("Int64")
    legend = {
        "deviation": "Dev.: the mean deviation from the best known value.",
        "bests": "Bests: instances on which no other algorithm did better.",
        "proved": "Proved: instances proved optimal.",
        "seconds": f"Seconds are mean {CLOCKS[time_column(results)]} time.",
    }
    coverage = "Means are over all the instances of a set, unless a column says how many were solved."
    frame.attrs["note"] = " ".join([*(legend[name] for name in shown), coverage])
    return frame


def _needless(frame: pd.DataFrame) -> list:
    """The problem if there is one only, and the count of a setting that solved every instance."""
    everything = frame["", "instances"].map("{0} of {0}".format)
    complete = [name for name in frame if name[1] == "solved" and (frame[name].fillna(everything) == everything).all()]
    return complete if frame["", "problem"].nunique() > 1 else [("", "problem"), *complete]
