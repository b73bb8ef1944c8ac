"""What can be measured of a run. Tables, figures and the page ask these records, and keep no lists of their own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from vobench.core import digits

Statistic = Literal["mean", "min", "max", "std", "all", "any"]


@dataclass(frozen=True)
class Measure:
    """One number for a setting on an instance.

    It comes from the rows' column `source`, or else that of its own name, through `convert`. The statistic `trials`
    combines an instance's trials, and `instances` then combines the instances.
    """

    name: str
    heading: str
    meaning: str = ""  # for the note under a table
    source: str | None = None
    convert: Callable[[Any], float | None] | None = None
    trials: Statistic = "mean"
    instances: Statistic = "mean"
    better: Literal["lower", "higher"] | None = "lower"
    digits: Callable[[float], str] = digits.unknown_kind
    is_quality: bool = False  # a table sets the best in bold, for the first such measure that it shows
    clock: Literal["wall", "report"] | None = None  # of a time: always wall time, or whichever the report uses


def _last_improvement(trace: Any) -> float | None:
    if isinstance(trace, list) and trace:
        return trace[-1][0]
    return None


_SHOWN = [
    Measure(
        "best",
        "best",
        "the best of the trials",
        source="value",
        trials="min",
        digits=digits.objective,
        is_quality=True,
    ),
    Measure("mean", "mean", "the mean of the trials", source="value", digits=digits.mean_objective, is_quality=True),
    Measure(
        "sd",
        "sd",
        "the sample standard deviation of the trials",
        source="value",
        trials="std",
        digits=digits.mean_objective,
    ),
    Measure("deviation", "dev. %", "of the mean, from the best known value", digits=digits.percent, is_quality=True),
    Measure(
        "lower_bound",
        "bound",
        "the highest lower bound of the trials",
        trials="max",
        better="higher",
        digits=digits.objective,
        is_quality=True,
    ),
    Measure("seconds", "s", "the mean time of the trials", digits=digits.three_figures, clock="report"),
    Measure(
        "time_to_best",
        "s to best",
        "the mean wall time at which a trial found its final value",
        source="trace",
        convert=_last_improvement,
        digits=digits.three_figures,
        clock="wall",
    ),
]
_OTHERS = [
    Measure("value", "value", digits=digits.objective),
    Measure("ratio", "ratio", digits=digits.three_decimals),
    Measure("ratio_bound", "ratio bound", digits=digits.three_decimals),
    Measure("worst", "worst ratio", source="ratio", trials="max", instances="max", digits=digits.worst_ratio),
    Measure(
        "worst_bound", "worst bound", source="ratio_bound", trials="max", instances="max", digits=digits.worst_ratio
    ),
    Measure("hit", "optimal", better="higher", digits=digits.share),
    Measure("cpu_seconds", "cpu seconds", digits=digits.three_figures),
    Measure("system_seconds", "system seconds", digits=digits.three_figures),
    Measure("work", "work"),
    Measure("claimed_bound", "claimed bound", trials="max", better="higher", digits=digits.objective),
    Measure("peak_bytes", "peak bytes", trials="max", instances="max"),
    Measure("guarantee", "guarantee", trials="max", instances="max", digits=digits.three_figures),
    Measure("optimal", "optimal", trials="all", better="higher"),
    Measure("stopped", "stopped", trials="any"),
]
MEASURES = {measure.name: measure for measure in (*_SHOWN, *_OTHERS)}
INSTANCE_MEASURES = tuple(measure.name for measure in _SHOWN)  # every table of instances holds these


def find_measure(name: str) -> Measure:
    """Any other column, such as a detail that an algorithm reports, is averaged."""
    return MEASURES.get(name) or Measure(name, name.replace("_", " "), better=None)
