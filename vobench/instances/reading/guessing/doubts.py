"""Labels and rows that look like a part of the file's structure. They are a doubt, and never silently a vertex.

Most checks work on the graph that a reading gives, so they hold for every table format, and for files of any size.
"""

import re
import shlex
import string
import unicodedata
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from vobench.instances.reading.cells import is_numeric
from vobench.instances.reading.guessing.columns import Columns
from vobench.instances.reading.guessing.edges import sample_of
from vobench.instances.reading.guessing.rules import first_answer
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import BadFile, ParsedGraph, all_whole
from vobench.instances.reading.source import Source

# In these, nothing but its place makes a cell a label, so a stray cell could pass for a vertex.
_PLAIN_TABLES = ("edgelist", "counted_edgelist", "adjlist", "dependencies", "matches", "ballots")
_AS_EDGES = [{"format": "edgelist"}]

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


class _Stray(NamedTuple):
    """A label, and why it may be no vertex. `may_be_vertex` is false if keeping it would give a senseless graph."""

    label: object
    cause: str
    may_be_vertex: bool = True


def review(source: Source, reading: Reading, graph: ParsedGraph) -> None:
    """Refuse a doubtful graph, or only note the doubt if the user gave the format or the columns."""
    check_edge_list(source, reading, graph)
    is_table = reading.format in _PLAIN_TABLES
    if not is_table and not graph.is_map:
        return
    texts = [label for label in graph.labels if isinstance(label, str)]
    if texts and (stray := first_answer(_LABEL_RULES, graph, texts)):
        if source.strict:
            raise _doubt(graph, stray, reading.format)
        source.notes.append(f"doubtful: the label {str(stray.label)[:60]!r} {stray.cause}")
    if is_table:
        reading.slips += _missing_values(graph, texts) + _lone_loops(graph) + _similar_labels(texts)


# The rules on labels.


def _structure(graph: ParsedGraph, texts: list[str]) -> _Stray | None:
    """`-->`, `|`, `judge:` or `(1,`"""
    found = _STRUCTURE.findall("\n".join(texts))
    if not found:
        return None
    return _Stray(found[0], "looks like an arrow, a rule, a bracket or a separator", may_be_vertex=len(found) == 1)


def _sheet_error(graph: ParsedGraph, texts: list[str]) -> _Stray | None:
    """`#REF!`"""
    errors = _SHEET_ERRORS.intersection(texts)
    return _Stray(min(errors), "is a spreadsheet's error") if errors else None


def _two_spellings(graph: ParsedGraph, texts: list[str]) -> _Stray | None:
    """`1` beside `1.0` or `1E+00`"""
    labels = set(texts)
    for spelling in _WHOLE_AS_FLOAT.findall("\n".join(texts)):
        whole = re.split("[.,]", spelling)[0]
        if "e" in spelling.lower():
            whole = f"{Decimal(spelling).normalize():f}"
        if whole in labels:
            return _Stray(whole, f"also comes as {spelling}, which may be the same vertex")
    return None


def _list_in_a_cell(graph: ParsedGraph, texts: list[str]) -> _Stray | None:
    """`ash,box` beside `ash` and `box`"""
    labels = set(texts)
    lists = _LIST.findall("\n".join(texts))
    if lists and all(labels.issuperset(re.split(r" ?[,;|] ?", text)) for text in lists):
        return _Stray(lists[0], "looks like a list of other vertices")
    return None


def _sign_for_nothing(graph: ParsedGraph, texts: list[str]) -> _Stray | None:
    """`-` or `?`, only ever as a target"""
    for sign in sorted({"-", "–", "—", "?"}.intersection(texts)):
        if graph.m > 3 and _is_at_one_end(graph, sign):
            return _Stray(sign, "stands at one end only, like an empty cell")
    return None


def _footnote(graph: ParsedGraph, texts: list[str]) -> _Stray | None:
    """It touches nothing else, and is words among numbers, a number among words, or a sentence among names."""
    joined = ~_apart(graph)
    is_inner = np.zeros(len(graph.labels), bool)
    is_inner[graph.tails[joined]] = True
    is_inner[graph.heads[joined]] = True
    outer = np.flatnonzero(~is_inner).tolist()
    if not outer or not is_inner.any() or len(outer) > is_inner.sum() + 1:
        return None
    inner = [str(graph.labels[v]) for v in np.flatnonzero(is_inner).tolist()]
    among_numbers = all(map(str.isdecimal, inner))
    among_words = not any(map(is_numeric, inner))
    among_single_words = not any(" " in label for label in inner)
    among_names = not any(map(_PROSE.search, inner))
    has_arcs = _degrees(graph) > 0
    for v in outer:
        label = str(graph.labels[v])
        is_stray_word = among_numbers and not is_numeric(label)
        is_stray_number = among_words and is_numeric(label) and has_arcs[v]
        is_title = among_single_words and " " in label and not has_arcs[v]
        is_sentence = among_names and _PROSE.search(label)
        if is_stray_word or is_stray_number or is_title or is_sentence:
            cause = "is unlike the other labels and joins none of them, like a note or a header"
            return _Stray(label, cause, may_be_vertex=not among_numbers)
    return None


_LABEL_RULES = (_structure, _sheet_error, _two_spellings, _list_in_a_cell, _sign_for_nothing, _footnote)


# Labels that are more often slips than not, but may well be vertices. They are kept, with a warning.


def _missing_values(graph: ParsedGraph, texts: list[str]) -> list[str]:
    missing = [label for label in sorted(_MISSING.intersection(texts)) if _is_at_one_end(graph, label)]
    return [f"{label!r} taken for a vertex, not for a missing value" for label in missing]


def _lone_loops(graph: ParsedGraph) -> list[str]:
    if graph.m < 3:
        return []
    loops = [arc for arc in (0, -1) if graph.tails[arc] == graph.heads[arc] and _apart(graph)[arc]]
    labels = [graph.labels[graph.tails[arc]] for arc in loops]
    return [f"the lone loop at {label!r} taken for data, not for a header or an end" for label in labels]


def _similar_labels(texts: list[str]) -> list[str]:
    seen: dict[str, str] = {}
    for label in texts:
        plain = unicodedata.normalize("NFKC", label).casefold().strip('"').rstrip(".")
        other = seen.setdefault(label if label in _LETTERS else plain, label)
        if other != label:
            return [f"similar labels kept apart, such as {other[:40]!r} and {label[:40]!r}"]
    return []


# The rules on the rows of an edge list. Each raises, or lets it pass.


def check_edge_list(source: Source, reading: Reading, graph: ParsedGraph) -> None:
    if reading.format != "edgelist" or not source.strict:
        return
    if total := _total(graph):
        raise _doubt(graph, total, reading.format)
    if reading.header and not source.has_header:
        _header_of_labels(graph, reading)
    if not reading.header and graph.m > 3:
        part = sample_of(source) if reading.regular_from else source
        sheet = Columns.of(part.on_trial(), reading.syntax)
        for rule in (_unknown_header, _keyword_or_vertex_table, _counts_that_are_off):
            rule(graph, sheet)


def _total(graph: ParsedGraph) -> _Stray | None:
    """Under any name, the first or last row may be a total, or one target may stand for subtotals."""
    if graph.m < 4 or not graph.weights.min() < graph.weights.max() < 2**900:
        return None
    weights = graph.weights.astype(float)
    for arc in (0, -1):
        if np.isclose(2 * weights[arc], weights.sum(), rtol=1e-9, atol=0) and _apart(graph)[arc]:
            return _Stray(graph.labels[graph.tails[arc]], "is in a row that sums the others, like a total")
    leaving = np.bincount(graph.tails, weights)
    sources = np.count_nonzero(leaving)
    heaviest = graph.heads[weights.argmax()]
    into = graph.heads == heaviest
    if into.sum() != sources or not 2 < sources < graph.m / 2:
        return None
    if np.isclose(2 * weights[into], leaving[graph.tails[into]], rtol=1e-9, atol=0).all():
        return _Stray(graph.labels[heaviest], "has the sum of each source's other weights, like a total")
    return None


def _header_of_labels(graph: ParsedGraph, reading: Reading) -> None:
    """If the words above the two ends are vertices too, the header may be an edge."""
    names = [reading.header[end] for end in reading.columns["ends"]]
    if all(len(name) > 1 and name in graph.labels for name in names):
        cause = f"{' and '.join(names)} are labels further down, so the first row may be a header or an edge."
        raise BadFile(cause, None, [{"columns": ",".join(names)}])


def _unknown_header(graph: ParsedGraph, sheet: Columns) -> None:
    """`pecker,pecked`, or `x y` above longer labels: words that touch no other edge."""
    line, cells = sheet.rows[0]
    are_words = sheet.table.delimiter and max(map(len, cells)) > 2 and all(map(_WORD.match, cells))
    are_letters = all(len(cell) == 1 and cell.isalpha() for cell in cells)
    if not are_words and not (are_letters and all(len(str(label)) > 1 for label in graph.labels[2:])):
        return
    apart = _apart(graph)
    if apart[0] and 2 * apart.sum() <= graph.m:
        remedies = [{"columns": ",".join(cells[:2])}, {"columns": "1,2"}]
        raise BadFile(f"the first row, {shlex.join(cells)}, may be a header or an edge.", line, remedies)


def _keyword_or_vertex_table(graph: ParsedGraph, sheet: Columns) -> None:
    """`e 1 2` in every row; or `ash,3` with each name once."""
    if sheet.is_numeric(0) or not sheet.is_all_numeric(1):
        return
    line, cells = sheet.rows[0]
    names = sheet.values(0)
    if len(cells) == 3 and len(set(names)) == 1:
        raise BadFile(f"each row starts with {cells[0][:40]!r}, which may be a keyword.", line, [{"columns": "2,3"}])
    if len(cells) == 2 and len(set(names)) == len(names):
        raise BadFile("each name has one number, as in a table of vertices.", line, _AS_EDGES)


def _counts_that_are_off(graph: ParsedGraph, sheet: Columns) -> None:
    """`n m` or `n n m` above a list that has lost or gained lines would pass for an edge."""
    first = sheet.rows[0]
    if not isinstance(graph.labels[0], int) or not all_whole(first.cells) or sheet.table.delimiter in (",", ";"):
        return
    *sizes, m = map(int, first.cells)
    n = sizes[0]
    labels = np.array(graph.labels)
    highest = max(labels[graph.tails[1:]].max(), labels[graph.heads[1:]].max())
    is_the_only_loop = sizes == [n, n] and np.count_nonzero(graph.tails == graph.heads) == 1
    is_no_vertex = sizes == [n] and graph.m > 5 and m > highest + 1
    may_count_vertices = highest <= n <= 2 * highest
    may_count_edges = graph.m // 3 < m < 50 * graph.m
    if (is_the_only_loop or is_no_vertex) and may_count_vertices and may_count_edges:
        cause = f"the first line seems to count {n:,} vertices and {m:,} edges, but {graph.m - 1:,} follow."
        # As an edge, `n m` would add a vertex far beyond the others.
        raise BadFile(f"{cause} Correct or remove that line.", first.line, [] if is_no_vertex else _AS_EDGES)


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


def _doubt(graph: ParsedGraph, stray: _Stray, format: str) -> LabelDoubt:
    v = graph.labels.index(stray.label) if stray.label in graph.labels else -1
    arcs = np.flatnonzero((graph.tails == v) | (graph.heads == v))
    line = graph.line_of(arcs[0]) if len(arcs) else None
    cause = f"the label {str(stray.label)[:60]!r} {stray.cause}. If it is no vertex, remove or correct it."
    return LabelDoubt(cause, line, [{"format": format}] if stray.may_be_vertex else [])
