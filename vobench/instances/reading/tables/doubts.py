"""Labels and rows that look like a part of the file's structure. They are a doubt, and never silently a vertex.

Most checks work on the graph that a reading gives, so they hold for every table format, and for files of any size.
"""

import re
import shlex
import string
import unicodedata
from collections import Counter
from decimal import Decimal

import numpy as np

from vobench.instances.reading.parsed import BadFile, ParsedGraph, Row, all_whole
from vobench.instances.reading.tables.columns import Columns
from vobench.instances.reading.tables.delimited import is_numeric

_ARROW = r".*[-=.]+>+|<+[-=.]+.*|[→←↔⇒]"
_SEPARATOR = r"[-=+:|]{2,}|\||.+:|.*\|.*\|.*|@(?:start|end)\w+|\{\}"
_HALF_A_PAIR = r"\w*[(\[][\w'\"]+,?"  # of `(1,2)`, split at its comma
_STRUCTURE = re.compile(f"^(?:{_ARROW}|{_SEPARATOR}|{_HALF_A_PAIR})$", re.MULTILINE)
_WHOLE_AS_FLOAT = re.compile(r"^(?:\d+[.,]0+|\d(?:\.\d+)?[eE]\+\d\d)$", re.MULTILINE)
_LIST = re.compile(r"^.*\w[,;|] ?\w.*$", re.MULTILINE)
_WORD = re.compile(r"[^\W\d].")
_PROSE = re.compile(r"^[*†].* |: |(?:\S+ ){3}|^(?:END|EOF)$")
_SHEET_ERRORS = {"#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}
_LETTERS = set(string.ascii_letters)  # a and A are usually meant as two
_MISSING = {"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "BYE"}


class LabelDoubt(BadFile):
    """The reading works, but gives a vertex that may not be one."""


def check_labels(graph: ParsedGraph) -> None:
    texts = [label for label in graph.labels if isinstance(label, str)]
    if not texts:
        return
    joined = "\n".join(texts)
    if found := _STRUCTURE.search(joined):
        raise _doubt(graph, found[0], "looks like an arrow, a rule, a bracket or a separator")
    labels = set(texts)
    if errors := labels & _SHEET_ERRORS:
        raise _doubt(graph, min(errors), "is a spreadsheet's error")
    for spelling in _WHOLE_AS_FLOAT.findall(joined):
        has_exponent = "e" in spelling.lower()
        whole = f"{Decimal(spelling).normalize():f}" if has_exponent else re.split("[.,]", spelling)[0]
        if whole in labels:
            raise _doubt(graph, whole, f"also comes as {spelling}, which may be the same vertex")
    lists = _LIST.findall(joined)
    if lists and all(labels.issuperset(re.split(r" ?[,;|] ?", text)) for text in lists):
        raise _doubt(graph, lists[0], "looks like a list of other vertices")
    for sign in sorted(labels & {"-", "–", "—", "?"}):
        if graph.m > 3 and _is_at_one_end(graph, sign):
            raise _doubt(graph, sign, "stands at one end only, like an empty cell")
    _check_strays(graph)


def likely_slips(graph: ParsedGraph) -> list[str]:
    """Notes of labels that are more often slips than not, but may well be vertices."""
    texts = [label for label in graph.labels if isinstance(label, str)]
    missing = [label for label in sorted(_MISSING.intersection(texts)) if _is_at_one_end(graph, label)]
    notes = [f"{label!r} taken for a vertex, not for a missing value" for label in missing]
    for arc in (0, -1) if graph.m > 2 else ():
        if graph.tails[arc] == graph.heads[arc] and _apart(graph)[arc]:
            notes.append(
                f"the lone loop at {graph.labels[graph.tails[arc]]!r} taken for data, not for a header or an end"
            )
    seen: dict[str, str] = {}
    for label in texts:
        if label not in _LETTERS:
            other = seen.setdefault(unicodedata.normalize("NFKC", label).casefold().rstrip("."), label)
            if other != label:
                return [*notes, f"similar labels kept apart, such as {other[:40]!r} and {label[:40]!r}"]
    return notes


def check_unnamed_ends(graph: ParsedGraph, sheet: Columns) -> None:
    """Of an edge list with no header that we know. Its first row may be an unknown one, or may count the rest."""
    if graph.m < 4:
        return
    line, cells = sheet.rows[0]
    apart = _apart(graph)
    are_words = sheet.table.delimiter and max(map(len, cells)) > 2 and all(map(_WORD.match, cells))
    are_letters = all(len(cell) == 1 and cell.isalpha() for cell in cells)
    is_unlike = are_words or (are_letters and all(len(str(label)) > 1 for label in graph.labels[2:]))
    if is_unlike and apart[0] and 2 * apart.sum() <= graph.m:
        remedies = [{"columns": ",".join(cells[:2])}, {"columns": "1,2"}]
        raise BadFile(f"the first row, {shlex.join(cells)}, may be a header or an edge.", line, remedies)
    names = sheet.values(0)
    numbers_follow_names = not sheet.is_numeric(0) and sheet.is_all_numeric(1)
    if numbers_follow_names and len(cells) == 3 and len(set(names)) == 1:
        raise BadFile(f"each row starts with {cells[0][:40]!r}, which may be a keyword.", line, [{"columns": "2,3"}])
    if numbers_follow_names and len(cells) == 2 and len(set(names)) == len(names):
        raise BadFile("each name has one number, as in a table of vertices.", line, [{"format": "edgelist"}])
    if isinstance(graph.labels[0], int) and all_whole(cells) and sheet.table.delimiter not in (",", ";"):
        _check_counts(graph, sheet.rows[0])


def _check_counts(graph: ParsedGraph, first: Row) -> None:
    """`n m` or `n n m` above a list that has lost or gained lines would pass for an edge."""
    *sizes, m = map(int, first.cells)
    n = sizes[0]
    labels = np.array(graph.labels)
    last = max(labels[graph.tails[1:]].max(), labels[graph.heads[1:]].max())
    is_the_only_loop = sizes == [n, n] and np.count_nonzero(graph.tails == graph.heads) == 1
    is_no_vertex = sizes == [n] and graph.m > 5 and m > last + 1
    if (is_the_only_loop or is_no_vertex) and last <= n <= 2 * last and graph.m // 3 < m < 50 * graph.m:
        cause = f"the first line seems to count {n:,} vertices and {m:,} edges, but {graph.m - 1:,} follow."
        raise BadFile(cause, first.line, [{"format": "edgelist"}])


def check_header(graph: ParsedGraph, sheet: Columns, ends: tuple[int, int]) -> None:
    """Of an edge list. If the words above its two ends are vertices too, the header may be an edge."""
    names = [sheet.header[end] for end in ends]
    if all(len(name) > 1 and name in graph.labels for name in names):
        cause = f"{' and '.join(names)} are labels further down, so the first row may be a header or an edge."
        raise BadFile(cause, None, [{"columns": ",".join(names)}])


def check_lists(rows: list[Row]) -> None:
    """Of adjacency lists. A sentence is a row too, but its words are nowhere else, and only they lack rows."""
    uses = Counter(cell for row in rows for cell in set(row.cells) if cell)
    lone = [row for row in rows if any(row.cells[2:]) and all(uses[cell] < 2 for cell in row.cells)]
    known = {row.cells[0] for row in rows}.union(*(row.cells for row in lone))
    if 0 < 2 * len(lone) < len(rows) and known.issuperset(uses) and not all_whole(lone[0].cells):
        cause = f"the row {' '.join(lone[0].cells)[:60]!r} shares no label with the others, like a title or a note."
        raise LabelDoubt(f"{cause} If it is one, remove it.", lone[0].line)


def check_totals(graph: ParsedGraph) -> None:
    """Of an edge list. Under any name, its first or last row may be a total, or one target may stand for subtotals."""
    if graph.m < 4 or not graph.weights.min() < graph.weights.max() < 2**900:
        return
    weights = graph.weights.astype(float)
    for arc in (0, -1):
        if np.isclose(2 * weights[arc], weights.sum(), rtol=1e-9, atol=0) and _apart(graph)[arc]:
            raise _doubt(graph, graph.labels[graph.tails[arc]], "is in a row that sums the others, like a total")
    leaving = np.bincount(graph.tails, weights)
    heaviest = graph.heads[weights.argmax()]
    into = graph.heads == heaviest
    sums_its_source = np.isclose(2 * weights[into], leaving[graph.tails[into]], rtol=1e-9, atol=0)
    if sums_its_source.all() and 2 < into.sum() == np.count_nonzero(leaving) < graph.m / 2:
        raise _doubt(graph, graph.labels[heaviest], "has the sum of each source's other weights, like a total")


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
    among_single_words = not any(" " in label for label in inner)
    among_words = not any(map(is_numeric, inner))
    for v in np.flatnonzero(~is_inner).tolist():
        label = str(graph.labels[v])
        is_other_kind = among_words and degrees[v] if is_numeric(label) else among_numbers
        is_title = " " in label and not degrees[v] and among_single_words
        if is_other_kind or is_title or (among_names and _PROSE.search(label)):
            raise _doubt(graph, label, "is unlike the other labels and joins none of them, like a note or a header")


def _is_at_one_end(graph: ParsedGraph, label: str) -> bool:
    vertex = graph.labels.index(label)
    return (vertex in graph.tails) != (vertex in graph.heads)


def _apart(graph: ParsedGraph) -> np.ndarray:
    """Whether each arc is the only one at both its ends."""
    degrees = _degrees(graph)
    return (degrees[graph.tails] == 1 + (graph.tails == graph.heads)) & (degrees[graph.heads] == degrees[graph.tails])


def _degrees(graph: ParsedGraph) -> np.ndarray:
    n = len(graph.labels)
    return np.bincount(graph.tails, minlength=n) + np.bincount(graph.heads, minlength=n)


def _doubt(graph: ParsedGraph, label: object, cause: str) -> BadFile:
    v = graph.labels.index(label) if label in graph.labels else -1
    arcs = np.flatnonzero((graph.tails == v) | (graph.heads == v))
    line = graph.line_of(arcs[0]) if len(arcs) else None
    return LabelDoubt(f"the label {str(label)[:60]!r} {cause}. If it is no vertex, remove or correct it.", line)
