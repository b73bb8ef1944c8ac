"""A table as people read it: rounded, with intervals beside their values, and without counts that are all 0."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Number
from typing import Any

import pandas as pd

from vobench.analysis import instances
from vobench.analysis.filters import CLOCKS, FAILURES

_HEADINGS = {
    "setting": "algorithm",
    "ratio_mean": "mean ratio",
    "ratio_max": "worst ratio",
    "optimal_share": "optimal",
    "ratio_bound_mean": "mean bound",
    "ratio_bound_max": "worst bound",
    "seconds_median": "median s",
    "speedup": "speed-up",
    "n_compared": "at n",
    "n_rated": "ratios to n",
    "n_smallest": "measured from n",
    "n_measured": "measured to n",
    "p_value": "p (Holm)",
}
_INTERVALS = {
    "ratio_mean": ("ratio_low", "ratio_high"),
    "base": ("base_low", "base_high"),
    "speedup": ("speedup_min", "speedup_max"),
}
_ONLY_IF_ANY = (*FAILURES, "skipped", "no_optimum", "unfinished", "baseline_unfinished", "censored_sizes")
_ROUGH = ("seconds", "seconds_median", "guarantee")
_WHOLE = ("best", "mean", "best_known", "value", "optimum", "lower_bound")  # objective values lose no digit


@dataclass
class FormattedTable:
    """`groups` has for each column the heading that it shares with its neighbours. `closing` rows end the table."""

    headings: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    groups: list[str]
    bold: set[tuple[int, int]] = field(default_factory=set)
    closing: int = 0
    note: str = ""

    @property
    def flat_headings(self) -> list[str]:
        return [
            f"{group}: {heading}" if group else heading
            for group, heading in zip(self.groups, self.headings, strict=True)
        ]


def cells(table: pd.DataFrame | pd.Series) -> FormattedTable:
    table = flat(table)
    if instances.settings_of(table):
        return _instance_cells(table)
    text = {name: [_format(_last(name), value) for value in table[name].tolist()] for name in table}
    for name, (low, high) in _INTERVALS.items():
        if {name, low, high} <= text.keys():
            ends = zip(text[name], text.pop(low), text.pop(high), strict=True)
            text[name] = [value if a == b else f"{value} [{a}, {b}]" for value, a, b in ends]
    hidden = [name for name in _ONLY_IF_ANY if name in text and not table[name].any()]
    if "no_optimum" in hidden:
        hidden += ["ratio_bound_mean", "ratio_bound_max"]  # the same as the ratios
    if "ok" in text:
        hidden += ["runs"]
    names = [name for name in text if name not in hidden]
    groups = [", ".join(map(str, name[:-1])).strip(", ") if isinstance(name, tuple) else "" for name in names]
    headings = [_heading(_last(name), table.attrs.get("spelled", False)) for name in names]
    rows = [list(row) for row in zip(*(text[name] for name in names), strict=True)]
    return FormattedTable(headings, rows, [_is_numeric(table[name]) for name in names], groups)


def flat(table: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """With the index as columns, if it holds more than row numbers. A pivot's column labels stay as typed."""
    table = table.to_frame() if isinstance(table, pd.Series) else table
    spelled = any(table.columns.names)
    if any(table.index.names) or (len(table) and not pd.api.types.is_integer_dtype(table.index)):
        table = table.reset_index(col_level=-1, allow_duplicates=True)
    if isinstance(table.columns, pd.MultiIndex) or spelled:
        levels = table.columns.names
        table = table.set_axis(pd.Index([_labelled(name, levels) for name in table], tupleize_cols=False), axis=1)
    table = table.loc[:, ~table.columns.duplicated()]
    table.attrs = {**table.attrs, "spelled": spelled}
    return table


def _labelled(name: Any, levels: list) -> Any:
    """A number that heads a column is shown with what it is a value of."""
    parts = zip(levels, name if isinstance(name, tuple) else (name,), strict=True)
    shown = tuple(f"{level}={part}" if level and isinstance(part, Number) else part for level, part in parts)
    return shown if isinstance(name, tuple) else shown[0]


def _instance_cells(table: pd.DataFrame) -> FormattedTable:
    settings = instances.settings_of(table)
    bests = instances.bests(table)
    same = [f"{setting}: mean" for setting in settings if _has_one_trial(table, setting)]
    names = [name for name in table if name not in ("proven", *same)]
    groups, measures = zip(*(str(name).rpartition(": ")[::2] for name in names), strict=True)
    text = [
        [_format(measure, value) for value in table[name].tolist()]
        for name, measure in zip(names, measures, strict=True)
    ]
    if "proven" in table:
        known = names.index("best_known")
        text[known] = [value + "*" * proven for value, proven in zip(text[known], table["proven"], strict=True)]
    bold = {
        (row, names.index(f"{setting}: best")) for setting in settings for row, won in enumerate(bests[setting]) if won
    }

    closing = {
        "mean deviation": {
            f"{setting}: deviation": _format("deviation", mean)
            for setting, mean in instances.mean_deviations(table).items()
        },
        "bests": {f"{setting}: best": str(count) for setting, count in bests.sum().items()},
        "best known met": {f"{setting}: best": str(instances.known_met(table, setting)) for setting in settings},
    }
    rows = [list(row) for row in zip(*text, strict=True)]
    rows += [[title if name == "instance" else own.get(name, "") for name in names] for title, own in closing.items()]
    headings = [{"deviation": "dev. %", "seconds": "s"}.get(measure, measure.replace("_", " ")) for measure in measures]
    clock = f" Seconds are {CLOCKS[table.attrs['clock']]} time." if "clock" in table.attrs else ""
    note = "* proven optimal. Bold: no other setting did better. "
    note += f"The mean deviation is over the instances that all solved.{clock}"
    return FormattedTable(
        headings, rows, [name not in ("problem", "instance") for name in names], list(groups), bold, len(closing), note
    )


def _has_one_trial(table: pd.DataFrame, setting: str) -> bool:
    mean, best = (table.get(f"{setting}: {name}") for name in ("mean", "best"))
    return (
        mean is not None
        and best is not None
        and bool((mean.astype(object).dropna() == best.astype(object).dropna()).all())
    )


def _last(name: Any) -> str:
    return str(name[-1] if isinstance(name, tuple) else name)


def _heading(name: str, spelled: bool) -> str:
    return name if spelled else _HEADINGS.get(name, name.replace("_", " "))


def _is_numeric(column: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(column) or (
        len(column) > 0 and all(isinstance(value, Number) for value in column.dropna()) and column.notna().any()
    )


def _format(name: str, value: Any) -> str:
    if value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if isinstance(value, Fraction):
        return str(round(value)) if abs(value) > 2**53 else _format(name, float(value))
    if not isinstance(value, float):
        return " ".join(str(value).split())
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if name in _WHOLE:
        return (
            f"{value:.1f}"
            if name == "mean" and abs(value) >= 10
            else f"{value:.12g}"
            if name != "mean"
            else f"{value:.4g}"
        )
    if name == "deviation":
        return f"{100 * value:.2f}" if not 0 < value < 5e-5 else "0.00+"
    if name.endswith("share"):
        return f"{min(value, 0.99) if value < 1 else 1:.0%}" if not 0 < value < 0.005 else "<1%"
    if name.endswith("_max") and "ratio" in name and 1 < value < 1.0005:
        return "1.000+"
    if "ratio" in name or "base" in name or (1 < value < 1.1 and name not in _ROUGH and "speedup" not in name):
        return f"{value:.3f}"
    return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.3g}"
