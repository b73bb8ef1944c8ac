"""What goes on the x-axis, and whether its points may be joined."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from vobench.analysis.filters import columns
from vobench.analysis.instances import is_generated
from vobench.analysis.plots import style

_LOG_FROM = 20  # the ratio of the largest value to the least


@dataclass
class XAxis:
    """`name` is a column: n, a swept parameter, or `setting` when nothing else varies."""

    name: str
    results: pd.DataFrame

    def __post_init__(self) -> None:
        columns(self.results, self.name)
        values = self.results[self.name].dropna()
        self.is_numeric = pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values)
        self.is_numeric |= len(values) > 0 and all(type(value) is int for value in values.unique())
        self.categories = [] if self.is_numeric else list(dict.fromkeys(values))

    @property
    def label(self) -> str:
        return {"n": "vertices n", "setting": ""}.get(self.name, self.name)

    @property
    def joined(self) -> bool:
        """A line between two files would suggest graphs in between."""
        return self.is_numeric and (self.name not in ("n", "m") or bool(is_generated(self.results).all()))

    def places(self, rows: pd.DataFrame) -> pd.Series:
        values = rows[self.name]
        return (
            values.astype(float)
            if self.is_numeric
            else values.map({x: i for i, x in enumerate(self.categories)}).astype(float)
        )

    def look(self, series: style.Series) -> dict:
        return series.style if self.joined else {**series.style, "linestyle": ""}

    def finish(self, ax: Axes) -> None:
        places = self.places(self.results).dropna()
        if not self.is_numeric:
            names = [style.literal(str(value), 30) for value in self.categories]
            ax.set_xticks(range(len(names)), [] if self.name == "setting" else names)
            ax.set_xlim(-0.6, len(names) - 0.4)
        elif len(places) and places.min() > 0 and places.max() > _LOG_FROM * places.min():
            ax.set_xscale("log")
        elif 0 < places.nunique() <= 6 and self.joined:
            ax.set_xticks(np.unique(places))


def choose(results: pd.DataFrame) -> str:
    """n if it varies; else the swept parameter with the most values; else the settings, side by side."""
    return "n" if results["n"].nunique() > 1 else next(iter(swept(results)), "setting")


def swept(results: pd.DataFrame) -> list[str]:
    """The columns of the parameters that labels show and that vary for one algorithm, those of the graphs first."""
    found = []
    for label, prefixes in (("family", ("instance_", "weights_", "")), ("setting", ("algorithm_", ""))):
        names = sorted({name for text in results[label].unique() for name in re.findall(r"(\w+)=", text)})
        present = [next((prefix + name for prefix in prefixes if prefix + name in results), "") for name in names]
        shown = {
            name: results[results[label].str.contains(rf"\b{short}=")]
            for short, name in zip(names, present, strict=True)
            if name
        }
        counts = {
            name: rows[name].astype(str).groupby(rows["algorithm"]).nunique().max() for name, rows in shown.items()
        }
        found += sorted((name for name in counts if counts[name] > 1), key=lambda name: -counts[name])
    return found
