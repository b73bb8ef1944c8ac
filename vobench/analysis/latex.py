"""A table as LaTeX that fits the text of an article.

Widths are estimated from Computer Modern's. A table that is too wide wraps its headings and long names, takes a smaller
font, and at last is split into panels that each repeat the naming columns. Digits align by invisible padding.
"""

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

import pandas as pd

from vobench.analysis.formatting import FormattedTable, cells

TEXT_WIDTH = 340  # points; an article's is 345
FONTS = {"": 1.0, r"\small": 0.93, r"\footnotesize": 0.86}  # and their widths
GAP = 3  # points on each side of a cell
USUAL_GAP = 6
INDENT = 15  # of a paragraph
NAME_WIDTH = 85  # to which long text wraps, if it must
TITLE_WIDTH = 290
NARROWER = (70, 55, 40)
NAMING_SHARE = 0.55  # the most of the width that the repeated columns take
PAGE_LINES = 42  # past which it is a longtable

_WIDTHS = {
    2.8: "il.,:;![]'|",
    3.4: " fj-",
    4: "()rstI",
    4.5: "cez",
    5: "0123456789ago/*$–",
    5.6: "bdhknpquvxy",
    8.4: "mw%+=<>#&_",
    10.3: "MW∞",
}
_WIDTH = {character: width for width, characters in _WIDTHS.items() for character in characters}
_NUMBER = re.compile(r"([-<]?\d+)(.*)")
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", "`": "{`}"},
    **{"–": "--", "∞": r"$\infty$", "ε": r"$\varepsilon$", "α": r"$\alpha$", "ß": r"\ss{}", "ø": r"\o{}"},
}
_LATEX_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"


def to_latex(table: pd.DataFrame) -> str:
    """It needs the package booktabs, and past a page longtable. Unknown characters show their code."""
    shown = _by_blocks(cells(table))
    whole = list(range(len(shown.headings)))
    widths = _widths(shown, TEXT_WIDTH, 1)
    if _total(widths, whole) + 2 * (USUAL_GAP - GAP) * len(whole) + INDENT <= TEXT_WIDTH and not shown.note:
        return "\n".join([*_panel(shown, whole, widths, _body(shown, widths)), ""])  # it needs no adjusting
    for font, scale in FONTS.items():
        for most in (TEXT_WIDTH, NAME_WIDTH) if font == list(FONTS)[-1] else (TEXT_WIDTH,):
            if _total(widths := _widths(shown, most, scale), whole) <= TEXT_WIDTH:
                return _written(shown, [whole], widths, font)
    for most in (NAME_WIDTH, *NARROWER):  # a panel without all the naming columns has rows that cannot be told apart
        if _total(widths := _widths(shown, most, scale), _naming(shown)) <= NAMING_SHARE * TEXT_WIDTH:
            break
    return _written(shown, _panels(shown, widths), widths, font)


def _by_blocks(shown: FormattedTable) -> FormattedTable:
    """Where several columns of text lead up to the algorithm, they head its rows."""
    start = shown.headings.index("algorithm") if "algorithm" in shown.headings else 0
    if start < 2 or any(shown.numeric[:start]) or shown.bold:
        return shown
    rows: list[list[str]] = []
    for title, block in groupby(shown.rows, lambda row: " on ".join(row[:start])):
        rows += [_Title([title]), *(row[start:] for row in block)]
    return replace(
        shown, headings=shown.headings[start:], rows=rows, numeric=shown.numeric[start:], groups=shown.groups[start:]
    )


class _Title(list):
    """A row that spans the table."""


@lru_cache(2**16)
def _measure(text: str) -> float:
    return sum(_WIDTH.get(character, 7.9 if _latex(character)[:2] != "U+" else 42) for character in text)


def _widths(shown: FormattedTable, most: float, scale: float) -> list[float]:
    rows = [row for row in shown.rows if not isinstance(row, _Title)]
    widths = []
    for column, heading in enumerate(shown.headings):
        texts = {row[column] for row in rows}
        if shown.numeric[column]:
            halves = zip(("", ""), *map(_halves, texts), strict=True)
            body = sum(max(map(_measure, half)) for half in halves) * (1.15 if shown.bold else 1)
            body = min(body, TEXT_WIDTH * (1 - NAMING_SHARE) - 4 * GAP)
        else:
            body = min(most / scale, max(map(_measure, texts), default=0))
        words = min(NAME_WIDTH, max(map(_measure, heading.split()), default=0))
        widths.append(scale * max(body, words, 5) + 1)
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
    for panel in panels:
        lines += [r"\par\medskip"] * (panel is not panels[0]) + _panel(shown, panel, unscaled, body)
    if shown.note:
        lines.append(rf"\par\smallskip{{\footnotesize\raggedright {_escaped(shown.note)}\par}}")
    return "\n".join([*lines, r"\endgroup", ""])


def _body(shown: FormattedTable, widths: list[float]) -> list[list[str]]:
    """Each row's cells."""
    return [list(row) for row in zip(*(_column(shown, *column) for column in enumerate(widths)), strict=True)]


def _panel(shown: FormattedTable, panel: list[int], widths: list[float], body: list[list[str]]) -> list[str]:
    height = sum(1 + max(cell.count(r"\\") for cell in row) for row in body)
    kind = "longtable" if height > PAGE_LINES else "tabular"
    alignment = "".join("r" if shown.numeric[column] else "l" for column in panel)
    lines = [rf"\begin{{{kind}}}{{{alignment}}}", r"\toprule", *_head(shown, panel, widths), r"\midrule"]
    if kind == "longtable":
        lines.append(r"\endhead % needs \usepackage{longtable}")
    for number, row in enumerate(shown.rows):
        if number == len(shown.rows) - shown.closing:
            lines.append(r"\midrule")
        if isinstance(row, _Title):
            title = _stacked(row[0], TITLE_WIDTH, "l", "t")
            lines += [r"\addlinespace"] * bool(number) + [rf"\multicolumn{{{len(panel)}}}{{l}}{{\itshape {title}}} \\"]
        else:
            lines.append(" & ".join(body[number][column] for column in panel) + r" \\")
    return [*lines, r"\bottomrule", rf"\end{{{kind}}}"]


def _head(shown: FormattedTable, panel: list[int], widths: list[float]) -> list[str]:
    spans = []
    rules = []
    at = 1
    for group, members in groupby(panel, shown.groups.__getitem__):
        columns = list(members)
        spans.append(
            rf"\multicolumn{{{len(columns)}}}{{c}}{{{_stacked(group, _total(widths, columns) - 2 * GAP, 'c', 'b')}}}"
        )
        if group:
            rules.append(rf"\cmidrule(lr){{{at}-{at + len(columns) - 1}}}")
        at += len(columns)
    names = (
        _stacked(shown.headings[column], widths[column], "r" if shown.numeric[column] else "l", "b") for column in panel
    )
    return [*[" & ".join(spans) + r" \\", "".join(rules)] * bool(rules), " & ".join(names) + r" \\"]


def _halves(text: str) -> tuple[str, str]:
    """Before and after the point at which numbers align."""
    match = _NUMBER.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def _column(shown: FormattedTable, column: int, width: float) -> list[str]:
    tails = {_halves(row[column])[1] for row in shown.rows if not isinstance(row, _Title)}
    longest = _escaped(max(sorted(tails), key=_measure, default=""))
    return [_cell(shown, row, column, width, longest) for row in range(len(shown.rows))]


def _cell(shown: FormattedTable, row: int, column: int, width: float, tail: str) -> str:
    if isinstance(shown.rows[row], _Title):
        return ""
    text = shown.rows[row][column]
    if not shown.numeric[column] or _measure(text) > width:
        return _stacked(text, width, "r" if shown.numeric[column] else "l", "t")
    whole, rest = (_escaped(half) for half in _halves(text))
    whole = whole.replace("-", "$-$")
    if (row, column) in shown.bold:
        whole, rest = (rf"\textbf{{{half}}}" if half else "" for half in (whole, rest))
    if rest == tail or not text:
        return whole + rest
    return whole + (rf"\rlap{{{rest}}}" if rest else "") + (rf"\phantom{{{tail}}}" if tail else "")


def _stacked(text: str, width: float, side: str, anchor: str) -> str:
    """In lines of at most this width, broken after a space or a mark where there is one."""
    lines = [""]
    for word in re.findall(r"\(?[^ (/_,]*[ /_,]?", text):
        for part in [word] if _measure(word.rstrip()) <= width else word:
            if lines[-1] and _measure((lines[-1] + part).rstrip()) > width:
                lines.append("")
            lines[-1] += part
    stack = r"\\".join(_escaped(line.strip()) for line in lines)
    return stack if len(lines) == 1 else rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{stack}\end{{tabular}}"


def _escaped(text: str) -> str:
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
