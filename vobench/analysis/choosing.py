"""Apply the user's choice of rows and names, once, before any table or figure is made."""

import re
from typing import Any

import pandas as pd

from vobench.analysis.filters import CLOCK, LEAST, POSITION, by_setting, has_curves, places, time_column
from vobench.core.errors import suggestion, unknown
from vobench.core.selection import Selection


def select(results: pd.DataFrame, selection: Selection) -> pd.DataFrame:
    """The chosen rows under their chosen names, with the columns that keep a report's parts in agreement."""
    rows = results.reset_index(drop=True)
    rows[LEAST] = least_values(rows)
    names = {setting: setting for setting in rows["setting"].unique()} | _new_names(rows, selection)
    if selection.query:
        rows = query(rows, selection.query)
        if len(results) and not len(rows):
            raise ValueError(f"No row meets the query {selection.query!r}.")
    if selection.algorithms:
        order = settings_named(results, selection.algorithms, names)
        rows = rows[rows["setting"].isin(order)]
        rows = rows.assign(**{POSITION: rows["setting"].map(order.index)})
    rows = rows.assign(**{CLOCK: _clock(rows, selection)}, setting=rows["setting"].map(names))
    everyone = results[["setting", "algorithm"]].drop_duplicates().itertuples(index=False)
    rows.attrs = {**results.attrs, "settings": tuple((names[setting], algorithm) for setting, algorithm in everyone)}
    return rows


def query(results: pd.DataFrame, condition: str) -> pd.DataFrame:
    try:
        wanted = results.eval(condition, engine="python", local_dict={}, global_dict={})
    except NameError as error:
        name = re.findall(r"'(.*?)'", str(error))[0]
        hint = suggestion(name, results.columns) or f" If it is text, write '{name}'."
        raise ValueError(f"The query {condition!r} names {name}, which is no column.{hint}") from None
    except (SyntaxError, TypeError, ValueError, AttributeError, KeyError, NotImplementedError) as error:
        raise ValueError(f'Cannot apply the query {condition!r}: {error}. An example is "n <= 30".') from None
    if not isinstance(wanted, pd.Series) or not pd.api.types.is_bool_dtype(wanted):
        raise ValueError(f"""The query {condition!r} is no condition. Examples: "n <= 30", "problem == 'fas'".""")
    return results[wanted.fillna(False).astype(bool)]


def settings_named(results: pd.DataFrame, wanted: tuple[str, ...], names: dict[str, str] | None = None) -> list[str]:
    """A name stands for the setting of that name and for every setting of the algorithm of that name."""
    algorithms = {setting: rows["algorithm"].iloc[0] for setting, rows in by_setting(results)}
    chosen = []
    for name in wanted:
        found = [
            setting
            for setting, algorithm in algorithms.items()
            if _plain(name) in map(_plain, (setting, algorithm, (names or {}).get(setting, setting)))
        ]
        if not found:
            raise unknown("algorithm", name, dict.fromkeys([*algorithms.values(), *algorithms]))
        chosen += found
    return list(dict.fromkeys(chosen))


def least_values(results: pd.DataFrame) -> pd.Series:
    """For each row, the best value on its instance, in Python's numbers so that none is rounded."""
    instances = places(results).tolist()
    found = results[LEAST] if LEAST in results else results["value"].where(results["status"] == "ok")
    least: dict[int, Any] = {}
    for place, value in zip(instances, found.tolist(), strict=True):
        if pd.notna(value):
            least[place] = min(value, least.get(place, value))
    return pd.Series([least.get(place) for place in instances], results.index, object)


def _new_names(results: pd.DataFrame, selection: Selection) -> dict[str, str]:
    """A new name for an algorithm leaves its settings their parameters, so that they stay apart."""
    names = {setting: setting for setting in results["setting"].unique()}
    for old, new in sorted(selection.names.items(), key=lambda pair: "(" in pair[0]):
        settings = settings_named(results, (old,))
        for setting in settings:
            names[setting] = new if len(settings) == 1 else new + setting.removeprefix(old)
    shown = list(names.values())
    for name in shown:
        if shown.count(name) > 1:
            raise ValueError(f"Two settings would both be called {name}. Give each a name of its own.")
    return names


def _clock(rows: pd.DataFrame, selection: Selection) -> str:
    """Time limits and the curves of searches are in wall time, so a report that has either is too."""
    has_limits = "time_limit" in rows and rows["time_limit"].notna().any()
    draws_curves = (
        any(figure.plot == "anytime" for figure in selection.figures) if selection.figures else has_curves(rows)
    )
    return "seconds" if has_limits or draws_curves else time_column(rows)


def _plain(name: str) -> str:
    return name.replace(" ", "")
