"""The table of instances as papers print it: bold bests, starred proofs, marked failures and closing rows."""

import re

import pandas as pd

from vobench.analysis import instances
from vobench.analysis.cells import MISSING, FormattedTable, cell, seconds_cell
from vobench.analysis.filters import CLOCKS

DEFAULT_MEASURES = ("best", "mean", "deviation", "seconds")
FEWER_MEASURES = (("best", "deviation", "seconds"), ("best", "seconds"), ("best",))  # for a page that is too narrow

_ENDINGS = re.compile(r"(\.[a-z][a-z0-9]{0,7})+$")
_FOLDER = re.compile(r"^[^(]*/")
_HEADINGS = {"deviation": "dev. %", "seconds": "s", "lower_bound": "bound", "best_known": "best known"}
_FAILURES = {
    "timeout": ("t.o.", "timed out"),
    "out_of_memory": ("m.o.", "out of memory"),
    "skipped": ("skip", "skipped as too large"),
    "error": ("err.", "ended in an error"),
    "invalid": ("inv.", "invalid answer"),
}


def instance_cells(table: pd.DataFrame, measures: tuple[str, ...] = ()) -> FormattedTable:
    """With the measures that the user chose, or else these, or else the default ones."""
    chosen = table.attrs.get("measures")
    measures = chosen or measures or DEFAULT_MEASURES
    leading = [name for name in table if ": " not in str(name) and name != "proven"]
    columns = {("", name): [cell(name, value) for value in table[name].tolist()] for name in leading}
    columns["", "instance"] = _short_names(columns["", "instance"])
    if "proven" in table:
        columns["", "best_known"] = _starred(columns["", "best_known"], table["proven"])
    bold = set()
    for setting, wins in instances.bests(table).items():
        own = [measure for measure in measures if f"{setting}: {measure}" in table] or ["best"]
        if not chosen and "mean" in own and _has_one_trial(table, setting):
            own.remove("mean")
        for measure in own:
            if measure == "best":
                bold |= {(row, len(columns)) for row, won in enumerate(wins) if won}
            columns[setting, measure] = _column(table, setting, measure, marks_failures=measure == own[0])

    names = list(columns)
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    closing = _closing_rows(table, names)
    headings = [_HEADINGS.get(measure, measure) for _, measure in names]
    groups = [setting for setting, _ in names]
    if len(names) - len(leading) == len(instances.settings_of(table)) and measures == ("best",):
        headings = [group or heading for group, heading in zip(groups, headings, strict=True)]
        groups = [""] * len(groups)
    numeric = [name not in (("", "problem"), ("", "instance")) for name in names]
    return FormattedTable(headings, rows + closing, numeric, groups, bold, len(closing), _note(table, names, rows))


def _short_names(names: list[str]) -> list[str]:
    """Without a folder that all share, and without the endings of file formats, as long as the names stay apart."""
    for pattern in (_ENDINGS, _FOLDER):
        shorter = [pattern.sub("", name) for name in names]
        is_shared = pattern is _ENDINGS or len({name.rpartition("/")[0] for name in names}) == 1
        if is_shared and all(shorter) and len(set(shorter)) == len(set(names)):
            names = shorter
    return names


def _column(table: pd.DataFrame, setting: str, measure: str, marks_failures: bool) -> list[str]:
    values = table[f"{setting}: {measure}"].tolist()
    texts = [seconds_cell(value) if measure == "seconds" else cell(measure, value) for value in values]
    if measure == "best" and f"{setting}: proved" in table:
        texts = _starred(texts, table[f"{setting}: proved"])
    for row, status in enumerate(table.get(f"{setting}: status", ())):
        if status in _FAILURES:
            texts[row] = _FAILURES[status][0] if marks_failures else ""
    return texts


def _starred(texts: list[str], stars: pd.Series) -> list[str]:
    return [f"{text}*" if star else text for text, star in zip(texts, stars, strict=True)]


def _closing_rows(table: pd.DataFrame, names: list[tuple[str, str]]) -> list[list[str]]:
    """Each setting's mean is over all that it solved. Where some have gaps, a last row compares like with like."""

    def row(title: str, measure: str, texts: dict[str, str]) -> list[str]:
        cells = [title if name == ("", "instance") else "" for name in names]
        for setting, text in texts.items():
            own = [index for index, name in enumerate(names) if name[0] == setting]
            cells[names.index((setting, measure)) if (setting, measure) in names else own[0]] = text
        return cells

    def means(deviations: pd.DataFrame) -> dict[str, str]:
        return {setting: cell("deviation", float(mean)) for setting, mean in deviations.mean().items()}

    settings = instances.settings_of(table)
    solved = {setting: table[f"{setting}: best"].count() for setting in settings}
    rows = [
        row("mean dev. %", "deviation", means(instances.deviations(table))),
        row("bests", "best", {setting: str(count) for setting, count in instances.bests(table).sum().items()}),
        row("best known met", "best", {setting: str(instances.known_met(table, setting)) for setting in settings}),
        row("solved", "best", {setting: f"{count} of {len(table)}" for setting, count in solved.items()}),
    ]
    shared = instances.shared_deviations(table)
    if 0 < len(shared) < len(table):
        rows.append(row(f"dev. % on {len(shared)} of {len(table)}", "deviation", means(shared)))
    return rows


def _note(table: pd.DataFrame, names: list[tuple[str, str]], rows: list[list[str]]) -> str:
    texts = {text for row in rows for text in row}
    parts = ["* proved optimal.", "Bold: no other algorithm did better."]
    parts += [f"{mark}: {meaning}." for mark, meaning in _FAILURES.values() if mark in texts]
    if MISSING in texts:
        parts.append(f"{MISSING}: no value, or not run.")
    parts.append("Solved: it gave an ordering, optimal or not.")
    parts.append("The mean deviation from the best known value is over the instances that each algorithm solved.")
    if 0 < len(instances.shared_deviations(table)) < len(table):
        parts.append("In the last row it is over those that all solved.")
    if not all(_has_one_trial(table, setting) for setting in instances.settings_of(table)):
        parts.append("A best value is the best of the trials; deviations and times are means over them.")
    if "clock" in table.attrs and any(measure == "seconds" for _, measure in names):
        parts.append(f"Seconds (s) are {CLOCKS[table.attrs['clock']]} time.")
    return " ".join(parts)


def _has_one_trial(table: pd.DataFrame, setting: str) -> bool:
    if f"{setting}: mean" not in table:
        return True
    return table[f"{setting}: mean"].dropna().tolist() == table[f"{setting}: best"].dropna().tolist()
