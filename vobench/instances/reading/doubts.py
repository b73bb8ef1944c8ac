"""Labels and rows that look like a part of the file's structure. They are a doubt, and never silently a vertex.

The checks work on the graph that a reading gives, so they hold for every table format, and for files of any size.
"""

import re
import shlex
import unicodedata
from decimal import Decimal

import numpy as np

from vobench.instances.reading.columns import Columns
from vobench.instances.reading.delimited import is_numeric
from vobench.instances.reading.parsed import BadFile, ParsedGraph

_STRUCTURE = re.compile(
    r"^(?:.*[-=.]+>+|<+[-=.]+.*|[-=+:|]{2,}|[|→←↔⇒]|(?:\d+:){2,}|.*\|.*\|.*|@(?:start|end)\w+)$", re.M
)
_WHOLE_AS_FLOAT = re.compile(r"^(?:\d+[.,]0+|\d(?:\.\d+)?[eE]\+\d\d)$", re.M)
_PROSE = re.compile(r"^[*†].* |: |:$|(?:\S+ ){3}")


def check_labels(graph: ParsedGraph) -> None:
    texts = [label for label in graph.labels if isinstance(label, str)]
    if not texts:
        return
    joined = "\n".join(texts)
    if found := _STRUCTURE.search(joined):
        raise _doubt(graph, found[0], "looks like an arrow, a rule or a separator")
    labels = set(texts)
    for spelling in _WHOLE_AS_FLOAT.findall(joined):
        has_exponent = "e" in spelling.lower()
        whole = f"{Decimal(spelling).normalize():f}" if has_exponent else re.split("[.,]", spelling)[0]
        if whole in labels:
            raise _doubt(graph, whole, f"also comes as {spelling}, which may be the same vertex")
    lists = re.findall(r"^.*\w[,;|] ?\w.*$", joined, re.MULTILINE)
    if lists and all(labels.issuperset(re.split(r" ?[,;|] ?", text)) for text in lists):
        raise _doubt(graph, lists[0], "looks like a list of other vertices")
    _check_strays(graph)


def look_alikes(graph: ParsedGraph) -> list[str]:
    """A note of two labels that differ only in case, width, or a final full stop. They may well be two vertices."""
    seen: dict[str, str] = {}
    for label in graph.labels:
        if isinstance(label, str) and (len(label) > 1 or not label.isascii()):
            other = seen.setdefault(unicodedata.normalize("NFKC", label).casefold().rstrip("."), label)
            if other != label:
                return [f"similar labels kept apart, such as {other[:40]!r} and {label[:40]!r}"]
    return []


def check_first_row(graph: ParsedGraph, sheet: Columns) -> None:
    """Of an edge list with no header that we know. Its first row may be an unknown one, or may count the rest."""
    if sheet.width != 2 or graph.m < 4:
        return
    cells = sheet.rows[0].cells
    apart = _apart(graph)
    are_words = all(len(cell) > 2 and not is_numeric(cell) for cell in cells)
    if sheet.table.delimiter and are_words and apart[0] and 2 * apart.sum() <= graph.m:
        remedies = [{"columns": ",".join(cells)}, {"columns": "1,2"}]
        cause = f"the first row, {shlex.join(cells)}, may be a header or an edge."
        raise BadFile(cause, sheet.rows[0].line, remedies)
    if graph.m > 5 and isinstance(graph.labels[0], int) and sheet.table.delimiter not in (",", ";"):
        n, m = graph.labels[graph.tails[0]], graph.labels[graph.heads[0]]
        labels = np.array(graph.labels)
        last = max(labels[graph.tails[1:]].max(), labels[graph.heads[1:]].max())
        if last <= n <= 2 * last and max(last + 1, graph.m // 3) < m < 50 * graph.m:
            cause = f"the first line seems to count {n:,} vertices and {m:,} edges, but {graph.m - 1:,} follow."
            raise BadFile(cause, sheet.rows[0].line, [{"format": "edgelist"}])


def check_header(graph: ParsedGraph, sheet: Columns, ends: tuple[int, int]) -> None:
    """Of an edge list. If the names of its two ends are vertices too, the header may be an edge."""
    names = [sheet.header[end] for end in ends]
    if isinstance(graph.labels[0] if graph.labels else 0, str) and all(name in graph.labels for name in names):
        cause = f"{' and '.join(names)} are labels further down, so the first row may be a header or an edge."
        raise BadFile(cause, None, [{"columns": ",".join(names)}])


def check_last_row(graph: ParsedGraph) -> None:
    """Of an edge list. Its last row may be a total, under any name."""
    if graph.m > 3 and graph.weights[-1] > 1 and _apart(graph)[-1]:
        rest = graph.weights[:-1].astype(float).sum() if graph.weights.max() < 2**900 else 0
        if rest and abs(graph.weights[-1] - rest) <= 1e-9 * rest:
            raise _doubt(graph, graph.labels[graph.tails[-1]], "is in a last row that sums the others, like a total")


def _check_strays(graph: ParsedGraph) -> None:
    """A footnote touches nothing else, and is words among numbers, a number among words, or a sentence."""
    joined = ~_apart(graph)
    degrees = _degrees(graph)
    is_inner = np.zeros(len(graph.labels), bool)
    is_inner[graph.tails[joined]] = is_inner[graph.heads[joined]] = True
    if not 0 < (~is_inner).sum() < is_inner.sum() + 2 or not is_inner.any():
        return
    inner = [str(graph.labels[v]) for v in np.flatnonzero(is_inner).tolist()]
    among_numbers = all(map(str.isdecimal, inner))
    among_names = not any(map(_PROSE.search, inner))
    among_words = not any(map(is_numeric, inner))
    for v in np.flatnonzero(~is_inner).tolist():
        label = str(graph.labels[v])
        is_other_kind = among_words and degrees[v] if is_numeric(label) else among_numbers
        if is_other_kind or (among_names and _PROSE.search(label)):
            raise _doubt(graph, label, "is unlike the other labels and joins none of them, like a note or a header")


def _apart(graph: ParsedGraph) -> np.ndarray:
    """Whether each arc is the only one at both its ends."""
    degrees = _degrees(graph)
    return (degrees[graph.tails] == 1 + (graph.tails == graph.heads)) & (degrees[graph.heads] == degrees[graph.tails])


def _degrees(graph: ParsedGraph) -> np.ndarray:
    n = len(graph.labels)
    return np.bincount(graph.tails, minlength=n) + np.bincount(graph.heads, minlength=n)


class LabelDoubt(BadFile):
    """The reading works, but gives a vertex that may not be one."""


def _doubt(graph: ParsedGraph, label: object, cause: str) -> BadFile:
    v = graph.labels.index(label) if label in graph.labels else -1
    arcs = np.flatnonzero((graph.tails == v) | (graph.heads == v))
    line = graph.line_of(arcs[0]) if len(arcs) else None
    return LabelDoubt(f"the label {str(label)[:60]!r} {cause}. If it is no vertex, remove or correct it.", line)
