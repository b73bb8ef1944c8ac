"""Apply the user's choice of rows and names, once, before any table or figure is made."""

import re
from numbers import Number
from typing import Any

import pandas as pd

from vobench.analysis.filters import CLOCK, POSITION, attempted, by_setting, check_measure, has_curves, time_column
from vobench.analysis.references import with_best_known
from vobench.core.errors import suggestion, unknown
from vobench.core.measures import find_measure
from vobench.core.selection import Selection


def select(results: pd.DataFrame, selection: Selection) -> pd.DataFrame:
    """The chosen rows under their chosen names, with the columns that keep a report's parts in agreement."""
    rows = with_best_known(results)
    for name in selection.columns:
        _check_numeric(rows, check_measure(results, name))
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
    rows.attrs["runs"] = int(attempted(results).sum())
    return rows


def query(results: pd.DataFrame, condition: str) -> pd.DataFrame:
    try:
        wanted = _evaluate(results, condition)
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


def _check_numeric(rows: pd.DataFrame, name: str) -> None:
    if name in rows and not all(isinstance(value, Number) for value in rows[name].dropna().tolist()):
        raise ValueError(f"The column {name} does not hold numbers, so it is no measure.")


def _evaluate(results: pd.DataFrame, condition: str) -> Any:
    """A missing value is unequal to everything. pandas' NA compares as NA, and would drop its row from `level != 3`."""
    comparable = results.copy()
    for name in set(re.findall(r"\w+", condition)) & set(results):
        column = results[name]
        is_compared = column.dtype != "boolean" or re.search(rf"\b{name}\s*(!=|not in)", condition)
        if getattr(column.dtype, "na_value", None) is pd.NA and column.hasnans and is_compared:
            comparable[name] = column.astype(object).where(column.notna(), float("nan"))
    return comparable.eval(condition, engine="python", local_dict={}, global_dict={})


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
    shows_wall_time = any(find_measure(name).clock == "wall" for name in selection.columns)
    return "seconds" if has_limits or draws_curves or shows_wall_time else time_column(rows)


def _plain(name: str) -> str:
    return name.replace(" ", "")
