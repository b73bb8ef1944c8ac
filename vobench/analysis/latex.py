"""A table as LaTeX that fits the text of an article.

Widths are estimated from Computer Modern's. A table that is too wide takes a smaller font and wraps long names. One of
ours then gives up its spare columns, or sets its algorithms one below the other. Only a table whose columns the user
chose is split into panels, which each repeat the naming columns. Digits align by invisible padding.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import pandas as pd

from vobench.analysis.cells import FormattedTable, Power, Title
from vobench.analysis.formatting import cells
from vobench.analysis.instance_cells import FEWER_MEASURES, Layout, compact_cells, instance_cells
from vobench.analysis.instances import settings_of
from vobench.analysis.latex_text import escaped, measure, power, stacked, words

TEXT_WIDTH = 343  # points; an article's is 345
FONTS = {"": 1.0, r"\small": 0.93, r"\footnotesize": 0.86, r"\scriptsize": 0.8}  # and their widths
SMALLEST = r"\footnotesize"
GAP = 3  # points on each side of a cell
USUAL_GAP = 6
INDENT = 15  # of a paragraph
NAME_WIDTH = 85  # to which long text wraps, if it must
TITLE_WIDTH = 290
NARROWER = (70, 62, 55, 40)
NAMING_SHARE = 0.55  # the most of the width that the repeated columns take
FLOAT_HEIGHT = 515  # points; an article's text is 550 high, and a caption needs the rest
LINE_HEIGHTS = {"": 12, r"\small": 11, r"\footnotesize": 9.5, r"\scriptsize": 8}
RULES_HEIGHT = 32  # of a panel's rules and the space around them

# Fonts, each with the width at which names wrap. The tight ones are tried once a table has no column to spare.
_ROOMY: list[tuple[str, float]] = [
    *((font, TEXT_WIDTH) for font in ("", r"\small", SMALLEST)),
    *((SMALLEST, most) for most in (2 * NAME_WIDTH, NAME_WIDTH)),
]
_TIGHT: list[tuple[str, float]] = [(font, most) for font in (SMALLEST, r"\scriptsize") for most in NARROWER]

_NUMBER = re.compile(r"([-<]?\d+)(.*)")


def to_latex(table: pd.DataFrame) -> str:
    r"""Write a table as LaTeX that fits the text of an article.

    It needs the package ``booktabs``. A table that fits one float is a ``tabular``, to put inside your own ``table``
    with your caption. A longer one is a ``longtable``, which breaks across pages.

    Parameters
    ----------
    table : pandas.DataFrame
        A table from this module, or any other, such as a pivot table.

    Returns
    -------
    str
        Names are escaped. A character that LaTeX's fonts lack shows as its code.

    Examples
    --------
    >>> import pandas as pd
    >>> from vobench import analysis
    >>> table = pd.DataFrame({"name": ["a_b"], "ratio": [1.23456]})
    >>> print(analysis.to_latex(table).splitlines()[4])
    a\_b & 1.235 \\
    """
    for shown in _versions(table):
        if text := _as_it_is(shown) or _fitted(shown, _ROOMY):
            return text
    if text := _fitted(shown, _TIGHT):
        return text
    if (stacked_version := _stacked(table)) and (text := _fitted(stacked_version, _ROOMY + _TIGHT)):
        return text
    for most in (NAME_WIDTH, *NARROWER):  # a panel without all the naming columns has rows that cannot be told apart
        if _total(widths := _widths(shown, most, FONTS[SMALLEST]), _naming(shown)) <= NAMING_SHARE * TEXT_WIDTH:
            break
    return _written(shown, _panels(shown, widths), widths, SMALLEST)


def _as_it_is(shown: FormattedTable) -> str | None:
    """A bare tabular, if it needs no adjusting."""
    whole = list(range(len(shown.headings)))
    widths = _widths(shown, TEXT_WIDTH, 1)
    if shown.note or _total(widths, whole) + 2 * (USUAL_GAP - GAP) * len(whole) + INDENT > TEXT_WIDTH:
        return None
    body = _body(shown, widths)
    if not _fits_a_float(shown, [whole], widths, body, ""):
        return None
    return "\n".join([*_panel(shown, whole, widths, body, "tabular"), ""])


def _fitted(shown: FormattedTable, choices: list[tuple[str, float]]) -> str | None:
    """In the first font, and with the first width of names, at which it fits."""
    whole = list(range(len(shown.headings)))
    for font, most in choices:
        widths = _widths(shown, most, FONTS[font])
        if _total(widths, whole) <= TEXT_WIDTH:
            return _written(shown, [whole], widths, font)
    return None


def _versions(table: pd.DataFrame) -> Iterator[FormattedTable]:
    """From the fullest to the barest."""
    shown = cells(table)
    yield shown.in_blocks()
    for heading in shown.spare:
        shown = shown.without(heading)
        yield shown.in_blocks()
    if _has_default_measures(table):
        without_arcs = table.drop(columns="m", errors="ignore")
        for measures in FEWER_MEASURES:
            yield compact_cells(Layout(table, measures))
            yield compact_cells(Layout(without_arcs, measures))
        yield _barest(compact_cells(Layout(without_arcs.drop(columns="n", errors="ignore"), ("best",))))


def _barest(shown: FormattedTable) -> FormattedTable:
    """With "5/12" in its closing rows, which would otherwise be the widest cells, and with its problems as titles."""
    body = len(shown.rows) - shown.closing
    closing = [[re.sub(r"^(\d+) of (\d+)$", r"\1/\2", text) for text in row] for row in shown.rows[body:]]
    if shown.headings[0] != "problem":
        return replace(shown, rows=shown.rows[:body] + closing)
    rows: list[list[str]] = []
    bold = set()
    for number, (problem, *rest) in enumerate(shown.rows[:body]):
        if not number or problem != shown.rows[number - 1][0]:
            rows.append(Title([problem]))
        bold |= {(len(rows), column) for column in range(len(rest)) if (number, column + 1) in shown.bold}
        rows.append(rest)
    rows += [[f"{problem}: {title}", *rest] for problem, title, *rest in closing]
    return replace(shown.without("problem"), rows=rows, bold=bold)


def _stacked(table: pd.DataFrame) -> FormattedTable | None:
    if table.attrs.get("side_by_side"):
        return cells(table).stacked()
    return instance_cells(Layout(table)).stacked() if _has_default_measures(table) else None


def _has_default_measures(table: pd.DataFrame) -> bool:
    return isinstance(table, pd.DataFrame) and bool(settings_of(table)) and not table.attrs.get("measures")


def _widths(shown: FormattedTable, most: float, scale: float) -> list[float]:
    rows = [row for row in shown.rows if not isinstance(row, Title)]
    widths = []
    for column, heading in enumerate(shown.headings):
        has_neighbours = shown.groups.count(shown.groups[column]) > 1
        own = rows[: len(rows) - shown.closing] if has_neighbours else rows  # a closing cell spans its group
        texts = {row[column] for row in own}
        if shown.numeric[column]:
            halves = zip(("", ""), *(_halves(text) for text in texts if _is_aligned(text)), strict=True)
            body = sum(max(map(measure, half)) for half in halves) * (1.15 if shown.bold else 1)
            body = max([body, *map(measure, texts)])
            body = min(body, TEXT_WIDTH * (1 - NAMING_SHARE) - 4 * GAP)
        else:
            body = min(most / scale, max(map(measure, texts), default=0))
            body = max([body, *(measure(text) for text in texts if isinstance(text, Power))])
        pieces = words(heading) if most < TEXT_WIDTH else heading.split()
        longest = min(NAME_WIDTH, max((measure(piece.strip()) for piece in pieces), default=0))
        widths.append(scale * max(body, longest, 5) + 1)
    for group, members in groupby(range(len(widths)), shown.groups.__getitem__):
        columns = list(members)
        needed = [row[column] for row in rows[len(rows) - shown.closing :] for column in columns]
        if group:
            needed += words(group) if most < TEXT_WIDTH else group.split()
        lack = scale * min(NAME_WIDTH, max(map(measure, needed), default=0)) + 2 * GAP - _total(widths, columns)
        widths[columns[0]] += max(0, lack)
    return widths


def _total(widths: list[float], columns: list[int]) -> float:
    return sum(widths[column] + 2 * GAP for column in columns)


def _naming(shown: FormattedTable) -> list[int]:
    return list(range(max(1, (*shown.numeric, True).index(True))))


def _panels(shown: FormattedTable, widths: list[float]) -> list[list[int]]:
    naming = _naming(shown)
    while len(naming) > 1 and _total(widths, naming) > NAMING_SHARE * TEXT_WIDTH:
        naming.pop()
    panels = [naming.copy()]
    for group, members in groupby(range(len(naming), len(widths)), shown.groups.__getitem__):
        columns = list(members)
        together = group and _total(widths, naming + columns) <= TEXT_WIDTH
        for part in [columns] if together else [[column] for column in columns]:
            if _total(widths, panels[-1] + part) > TEXT_WIDTH and panels[-1] != naming:
                panels.append(naming.copy())
            panels[-1] += part
    return panels


def _written(shown: FormattedTable, panels: list[list[int]], widths: list[float], font: str) -> str:
    unscaled = [width / FONTS[font] for width in widths]
    body = _body(shown, unscaled)
    lines = [rf"\begingroup{font}\setlength{{\tabcolsep}}{{{GAP}pt}}\setlength{{\parindent}}{{0pt}}%"]
    kind = "tabular" if _fits_a_float(shown, panels, unscaled, body, font) else "longtable"
    for panel in panels:
        if panel is not panels[0]:
            lines.append(r"\par\medskip")
        lines += _panel(shown, panel, unscaled, body, kind)
    if shown.note:
        lines.append(rf"\par\smallskip{{\footnotesize\raggedright {escaped(shown.note)}\par}}")
    return "\n".join([*lines, r"\endgroup", ""])


def _fits_a_float(
    shown: FormattedTable, panels: list[list[int]], widths: list[float], body: list[list[str]], font: str
) -> bool:
    lines = 0.0
    for panel in panels:
        for heading in _head(shown, panel, widths):
            lines += max(part.count(r"\\") for part in heading.split(" & ")) + 0.5
        for row in shown.rows[len(body) - shown.closing :]:
            lines += _closing_row(shown, row, panel, widths).count(r"\\")
        for texts, row in zip(shown.rows[: len(body) - shown.closing], body, strict=False):
            if isinstance(texts, Title):
                lines += 1.5 + measure(texts[0]) // TITLE_WIDTH
            else:
                lines += 1 + max(row[column].count(r"\\") for column in panel)
    note_lines = 2 + measure(shown.note) // TEXT_WIDTH if shown.note else 0
    height = lines * LINE_HEIGHTS[font] + note_lines * LINE_HEIGHTS[SMALLEST] + len(panels) * RULES_HEIGHT
    return height <= FLOAT_HEIGHT


def _body(shown: FormattedTable, widths: list[float]) -> list[list[str]]:
    """Each row's cells."""
    return [list(row) for row in zip(*(_column(shown, *column) for column in enumerate(widths)), strict=True)]


def _panel(shown: FormattedTable, panel: list[int], widths: list[float], body: list[list[str]], kind: str) -> list[str]:
    alignment = "".join("r" if shown.numeric[column] else "l" for column in panel)
    lines = [rf"\begin{{{kind}}}{{{alignment}}}", r"\toprule", *_head(shown, panel, widths), r"\midrule"]
    if kind == "longtable":
        lines.append(r"\endhead % needs \usepackage{longtable}, and must stand outside a table float")
    for number, row in enumerate(shown.rows):
        if number == len(shown.rows) - shown.closing:
            lines.append(r"\midrule")
        if isinstance(row, Title):
            title = stacked(row[0], TITLE_WIDTH, "l", "t")
            if number:
                lines.append(r"\addlinespace")
            lines.append(rf"\multicolumn{{{len(panel)}}}{{l}}{{\itshape {title}}} \\")
        elif number >= len(shown.rows) - shown.closing:
            lines.append(_closing_row(shown, row, panel, widths))
        else:
            lines.append(" & ".join(body[number][column] for column in panel) + r" \\")
    return [*lines, r"\bottomrule", rf"\end{{{kind}}}"]


def _closing_row(shown: FormattedTable, row: list[str], panel: list[int], widths: list[float]) -> str:
    """The title spans the columns before the first algorithm, and each algorithm's figure spans its columns."""
    leading = shown.headings.index("best known") + 1
    spans = groupby(panel, lambda column: "" if column < leading else shown.groups[column] or column)
    parts = []
    for group, members in spans:
        columns = list(members)
        text = ": ".join(row[column] for column in columns if row[column])
        text = stacked(text, _total(widths, columns) - 2 * GAP, "l", "t") if group == "" else escaped(text)
        text = re.sub(r"^-(?=\d)", "$-$", text)
        side = "l" if group == "" else "c" if len(columns) > 1 else "r"
        parts.append(rf"\multicolumn{{{len(columns)}}}{{{side}}}{{{text}}}")
    return " & ".join(parts) + r" \\"


def _head(shown: FormattedTable, panel: list[int], widths: list[float]) -> list[str]:
    spans = []
    rules = []
    at = 1
    for group, members in groupby(panel, shown.groups.__getitem__):
        columns = list(members)
        spans.append(
            rf"\multicolumn{{{len(columns)}}}{{c}}{{{stacked(group, _total(widths, columns) - 2 * GAP, 'c', 'b')}}}"
        )
        if group:
            rules.append(rf"\cmidrule(lr){{{at}-{at + len(columns) - 1}}}")
        at += len(columns)
    names = (
        stacked(shown.headings[column], widths[column], "r" if shown.numeric[column] else "l", "b") for column in panel
    )
    over = [" & ".join(spans) + r" \\", "".join(rules)] if rules else []
    return [*over, " & ".join(names) + r" \\"]


def _is_aligned(text: str) -> bool:
    """A number is. A mark such as "t.o." or "5 of 12" only stands to the right."""
    return bool(_NUMBER.fullmatch(text)) and " of " not in text and "/" not in text


def _halves(text: str) -> tuple[str, str]:
    """Before and after the point at which numbers align."""
    match = _NUMBER.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def _column(shown: FormattedTable, column: int, width: float) -> list[str]:
    rows = shown.rows[: len(shown.rows) - shown.closing]
    texts = {row[column] for row in rows if not isinstance(row, Title)}
    tails = {_halves(text)[1] for text in texts if _is_aligned(text)}
    longest = escaped(max(sorted(tails), key=measure, default=""))
    return [_cell(shown, row, column, width, longest) for row in range(len(shown.rows))]


def _cell(shown: FormattedTable, row: int, column: int, width: float, tail: str) -> str:
    if isinstance(shown.rows[row], Title):
        return ""
    text = shown.rows[row][column]
    if isinstance(text, Power):
        return power(text)
    if not shown.numeric[column] or measure(text) > width:
        return stacked(text, width, "r" if shown.numeric[column] else "l", "t")
    if not _is_aligned(text):
        return escaped(text)
    whole, rest = (escaped(half) for half in _halves(text))
    whole = whole.replace("-", "$-$")
    if (row, column) in shown.bold:
        whole, rest = (rf"\textbf{{{half}}}" if half else "" for half in (whole, rest))
    if re.sub(r"\d", "0", rest) == re.sub(r"\d", "0", tail) or not text:  # all digits have one width
        return whole + rest
    return whole + (rf"\rlap{{{rest}}}" if rest else "") + (rf"\phantom{{{tail}}}" if tail else "")
