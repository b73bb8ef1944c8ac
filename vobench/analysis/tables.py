"""A table as text, Markdown, LaTeX or CSV. In each, a name stays the text that it is."""

import json
import math
import re
import unicodedata
from typing import Any

import pandas as pd

from vobench.analysis.rows import FAILURES

Cells = tuple[list[str], list[list[str]], list[bool]]  # the headings, the rows, and which columns hold numbers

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
}
_INTERVALS = {"ratio_mean": ("ratio_low", "ratio_high"), "base": ("base_low", "base_high")}
_ONLY_IF_ANY = (*FAILURES, "skipped", "no_optimum", "unfinished", "baseline_unfinished", "censored_sizes")
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", "`": "{`}"},
    **{"–": "--", "∞": r"$\infty$", "ε": r"$\varepsilon$", "α": r"$\alpha$", "ß": r"\ss{}", "ø": r"\o{}"},
}
_LATEX_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"


def cells(table: pd.DataFrame) -> Cells:
    """The table as people read it: rounded, with intervals beside their values, and without counts that are all 0."""
    table = table if table.index.names == [None] else table.reset_index()
    text = {name: [_format(str(name), value) for value in table[name].tolist()] for name in table}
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
    headings = [_HEADINGS.get(name, str(name).replace("_", " ")) for name in names]
    numeric = [pd.api.types.is_numeric_dtype(table[name]) for name in names]
    return headings, [list(row) for row in zip(*(text[name] for name in names), strict=True)], numeric


def _format(name: str, value: Any) -> str:
    if value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if not isinstance(value, float):
        return " ".join(str(value).split())
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if name.endswith("share"):
        return f"{min(value, 0.99) if value < 1 else 1:.0%}" if not 0 < value < 0.005 else "<1%"
    if name.endswith("_max") and 1 < value < 1.0005:
        return "1.000+"
    if "ratio" in name or "base" in name:
        return f"{value:.3f}"
    return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.3g}"


def to_text(table: pd.DataFrame) -> str:
    """For a terminal. The problem and family head their rows, to keep the lines short."""
    headings, rows, numeric = cells(table)
    start = headings.index("algorithm") if "algorithm" in headings else 0
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]

    def line(row: list[str]) -> str:
        aligned = (
            cell.rjust(w) if right else cell.ljust(w) for cell, w, right in zip(row, widths, numeric, strict=True)
        )
        return "  " + "  ".join(list(aligned)[start:]).rstrip()

    lines = [line(headings)]
    for previous, row in zip([[], *rows], rows, strict=False):
        lines += [" on ".join(row[:start]), line(row)] if row[:start] != previous[:start] else [line(row)]
    return "\n".join(lines)


def to_markdown(table: pd.DataFrame) -> str:
    headings, rows, numeric = cells(table)
    # An interval's bracket is plain, and so is an underscore inside a word.
    special = re.compile(r"[\\`*<>|$&~]|\[(?![\d., ]+\]$)|(?<![^\W_])_|_(?![^\W_])")
    escaped = [[special.sub(r"\\\g<0>", cell) for cell in row] for row in (headings, *rows)]
    rule = ["--:" if right else "---" for right in numeric]
    return "".join(f"| {' | '.join(row)} |\n" for row in (escaped[0], rule, *escaped[1:]))


def to_latex(table: pd.DataFrame) -> str:
    """A `tabular` that needs only \\usepackage{booktabs}. A character that pdflatex lacks is shown by its code."""
    headings, rows, numeric = cells(table)
    head, *body = (" & ".join(map(_latex_cell, row)) + r" \\" for row in (headings, *rows))
    alignment = "".join("r" if right else "l" for right in numeric)
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", head, r"\midrule", *body, r"\bottomrule"]
    return "\n".join([*lines, r"\end{tabular}", ""])


def _latex_cell(text: str) -> str:
    return "-{}".join("".join(map(_latex, part)) for part in re.split("-(?=-)", text))  # two hyphens are no dash


def _latex(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if character == '"':
        return r'\texttt{"}'
    letter, *accents = list(unicodedata.normalize("NFD", character))
    accented = len(accents) == 1 and accents[0] in _LATEX_ACCENTS and ord(character) < 0x180
    return (
        character
        if letter.isascii() and letter.isprintable() and (accented or not accents)
        else f"U+{ord(character):04X}"
    )


def to_csv(table: pd.DataFrame) -> str:
    """At full precision. Lists become JSON, and text that a spreadsheet would run as a formula gets a leading '."""
    table = table if table.index.names == [None] else table.reset_index()
    safe = table.rename(columns=_inert)
    for name in safe.columns[[not pd.api.types.is_numeric_dtype(kind) for kind in safe.dtypes]]:
        safe[name] = pd.Series([_inert(value) for value in safe[name].tolist()], index=safe.index, dtype=object)
    return safe.to_csv(index=False, lineterminator="\n")


def _inert(value: Any) -> Any:
    if isinstance(value, list | tuple | dict):
        return as_json(value)
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")) else value


as_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=str).encode
