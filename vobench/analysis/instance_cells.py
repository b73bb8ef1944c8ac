"""The table of instances as papers print it: bold bests, starred proofs, marked failures and closing rows."""

import re
from dataclasses import replace

import pandas as pd

from vobench.analysis import instances
from vobench.analysis.cells import MISSING, Column, FormattedTable, cell, heading_of, measure_cell
from vobench.analysis.filters import CLOCKS
from vobench.analysis.totals import Total, totals
from vobench.core.measures import find_measure

FEWER_MEASURES = (("best", "deviation", "seconds"), ("best", "seconds"), ("best",))  # for a page that is too narrow
FAILURE_MARKS = {
    "timeout": ("t.o.", "timed out"),
    "out_of_memory": ("m.o.", "out of memory"),
    "skipped": ("skip", "skipped as too large"),
    "error": ("err.", "ended in an error"),
    "invalid": ("inv.", "invalid answer"),
}

_ENDINGS = re.compile(r"(\.[a-z][a-z0-9]{0,7})+$")
_FOLDER = re.compile(r"^[^(]*/")


class Layout:
    """Which columns a table of instances shows: the measures that the user chose, or else these.

    `names` has the setting and the measure of each column, with no setting for those that describe the instance.
    """

    def __init__(self, table: pd.DataFrame, measures: tuple[str, ...] = instances.MAIN_MEASURES) -> None:
        self.table = table
        self.chosen = table.attrs.get("measures") or ()
        self.measures = self.chosen or measures
        self.settings = instances.settings_of(table)
        self.names = [("", name) for name in table if ": " not in str(name) and name != "proven"]
        for setting in self.settings:
            self.names += [(setting, measure) for measure in self._measures_of(setting)]
        qualities = [name for name in self.measures if find_measure(name).is_quality]
        self.ranked = qualities[0] if qualities and len(self.settings) > 1 else None
        self.totals = totals(table, self.ranked)

    def values(self, name: tuple[str, str]) -> pd.Series:
        return self.table[": ".join(filter(None, name))]

    def place(self, setting: str, total: Total) -> int:
        """The column in which a closing row has this setting's figure."""
        if (setting, total.under) in self.names:
            return self.names.index((setting, total.under))
        return [own for own, _ in self.names].index(setting)

    def _measures_of(self, setting: str) -> list[str]:
        own = [measure for measure in self.measures if f"{setting}: {measure}" in self.table]
        if not self.chosen:
            own = [measure for measure in own if self.values((setting, measure)).notna().any()]
            if "mean" in own and _has_one_value(self.table, setting):
                own.remove("mean")
        return own or ["best"]


def instance_cells(layout: Layout) -> FormattedTable:
    body = FormattedTable.of([_column(layout, name) for name in layout.names])
    bold = set()
    if layout.ranked:
        for setting, wins in instances.bests(layout.table, layout.ranked).items():
            if (setting, layout.ranked) in layout.names:
                column = layout.names.index((setting, layout.ranked))
                bold |= {(row, column) for row, won in enumerate(wins) if won}
    closing = [_closing_row(layout, total) for total in layout.totals]
    legend = {"": _note(layout, body.rows)}
    return replace(body, rows=body.rows + closing, bold=bold, closing=len(closing), legend=legend)


def compact_cells(layout: Layout) -> FormattedTable:
    """If each setting shows only its best value, its name is heading enough."""
    shown = instance_cells(layout)
    if layout.measures != ("best",):
        return shown
    headings = [group or heading for group, heading in zip(shown.groups, shown.headings, strict=True)]
    return replace(shown, headings=headings, groups=[""] * len(headings))


def _column(layout: Layout, name: tuple[str, str]) -> Column:
    setting, own = name
    table = layout.table
    if not setting:
        texts = [cell(own, value) for value in table[own].tolist()]
        if own == "instance":
            texts = short_names(texts)
        if own == "best_known" and "proven" in table:
            texts = _starred(texts, table["proven"])
        return Column(heading_of(own), texts, own not in ("problem", "instance"))
    measure = find_measure(own)
    texts = [measure_cell(measure, value) for value in layout.values(name).tolist()]
    if own == "best" and f"{setting}: proved" in table:
        texts = _starred(texts, table[f"{setting}: proved"])
    is_first = layout.names[layout.names.index(name) - 1][0] != setting
    for row, status in enumerate(table.get(f"{setting}: status", ())):
        if status in FAILURE_MARKS:
            texts[row] = FAILURE_MARKS[status][0] if is_first else ""
    return Column(measure.heading, texts, group=setting)


def short_names(names: list[str]) -> list[str]:
    """Without a folder that all share, and without the endings of file formats, as long as the names stay apart."""
    for pattern in (_ENDINGS, _FOLDER):
        shorter = [pattern.sub("", name) for name in names]
        is_shared = pattern is _ENDINGS or len({name.rpartition("/")[0] for name in names}) == 1
        if is_shared and all(shorter) and len(set(shorter)) == len(set(names)):
            names = shorter
    return names


def _starred(texts: list[str], stars: pd.Series) -> list[str]:
    return [f"{text}*" if star else text for text, star in zip(texts, stars, strict=True)]


def _closing_row(layout: Layout, total: Total) -> list[str]:
    titles = {("", "problem"): total.problem, ("", "instance"): total.full_title}
    row = [titles.get(name, "") for name in layout.names]
    for setting in total.values:
        row[layout.place(setting, total)] = total.text(setting)
    return row


def _note(layout: Layout, rows: list[list[str]]) -> str:
    texts = {text for row in rows for text in row}
    shown = dict.fromkeys(measure for setting, measure in layout.names if setting)
    has_trials = not all(_has_one_value(layout.table, setting) for setting in layout.settings)
    parts = []
    if any(text.endswith("*") for text in texts):
        parts.append("* proved optimal.")
    if layout.ranked:
        parts.append(f"Bold, and counted as bests: no other algorithm has a better {_spoken(layout.ranked)}.")
    parts += [f"{mark}: {meaning}." for mark, meaning in FAILURE_MARKS.values() if mark in texts]
    if MISSING in texts:
        parts.append(f"{MISSING}: no value, or not run.")
    for measure in map(find_measure, shown):
        if measure.meaning and (has_trials or measure.name not in instances.MAIN_MEASURES):
            parts.append(f"{measure.heading}: {measure.meaning}.")
    parts += dict.fromkeys(total.legend for total in layout.totals if total.legend)
    if "clock" in layout.table.attrs and "seconds" in shown:
        parts.append(f"Seconds (s) are {CLOCKS[layout.table.attrs['clock']]} time.")
    return " ".join(parts)


def _spoken(measure: str) -> str:
    return "value" if measure == "best" else measure.replace("_", " ")


def _has_one_value(table: pd.DataFrame, setting: str) -> bool:
    if f"{setting}: mean" not in table:
        return True
    return table[f"{setting}: mean"].dropna().tolist() == table[f"{setting}: best"].dropna().tolist()
