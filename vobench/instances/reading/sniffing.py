"""Tell the format of a plain table. Each format says how well it accounts for the cells, and none is preferred.

If one reading accounts for everything, it is taken. If several do and their graphs differ, or none does, the file is
refused. A reading whose header, labels or counts check out rules out those that would take them for data.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from vobench.instances.reading.columns import WEIGHT, Columns, end_pairs, words
from vobench.instances.reading.delimited import DelimitedText, is_numeric
from vobench.instances.reading.formats import FORMATS, adjlist, ballots, dependencies, matches, matrix
from vobench.instances.reading.parsed import BadFile, ParsedGraph, Row, all_whole
from vobench.instances.reading.source import Source

_NO_COINCIDENCE = 20  # edges, from which a first line that counts them exactly is not itself an edge


class Fit(IntEnum):
    NONE = 0
    BEGUN = 1  # the file starts like this format, so its reader can best say what is wrong
    POSSIBLE = 2  # every cell has a role by its position
    NAMED = 3  # and a header names the roles
    CHECKED = 4  # and counts or labels check out


_REASONS = {
    Fit.BEGUN: "no other format fits",
    Fit.POSSIBLE: "no other reading gives every cell a role",
    Fit.NAMED: "its header or its cells name the roles",
    Fit.CHECKED: "its counts or labels check out",
}
_DOUBTS = {
    "metis": "the first line may be a METIS header",
    "counted_edgelist": "the first line may count the vertices or edges",
    "ballots": "each row may be a ballot, from the top",
    "ranks": "each column may hold the ranks of one alternative",
    "matrix": "the rows may be a matrix",
    "edgelist": "each row may be an edge",
    "adjlist": "each row may list a vertex's neighbours",
}


@dataclass
class _Shape:
    """What the formats ask about a table."""

    table: DelimitedText

    @cached_property
    def rows(self) -> list[Row]:
        return self.table.without_title()

    @cached_property
    def counts(self) -> list[int]:
        """The first line, if it may be counts."""
        cells = self.rows[0].cells
        return (
            list(map(int, cells))
            if self.table.delimiter not in (",", ";") and all_whole(cells[:5]) and len(cells) < 5
            else []
        )

    @cached_property
    def widths(self) -> list[int]:
        return [sum(map(bool, row.cells)) for row in self.rows]

    @cached_property
    def sheet(self) -> Columns:
        return Columns.of(self.table.source)

    @cached_property
    def lists(self) -> list[Row]:
        return adjlist.without_title(self.table.rows)

    @cached_property
    def may_be_lists(self) -> bool:
        return adjlist.is_possible(self.lists)

    @property
    def is_uniform(self) -> bool:
        return len(set(self.widths)) == 1

    def parse(self, name: str) -> ParsedGraph | None:
        with suppress(BadFile):
            return FORMATS[name](self.table.source.on_trial())
        return None


def table_format(source: Source, among: tuple[str, ...] | None = None) -> tuple[str, str]:
    """The format, and the reason for it."""
    shape = _Shape(DelimitedText.of(source))
    fits = {name: fit(shape) for name, fit in _FITS.items() if among is None or name in among}
    best = max(fits.values())
    names = [name for name, fit in fits.items() if fit == best and fit]
    if len(names) > 1:
        graphs = {name: _content(graph) for name in names if (graph := shape.parse(name))}
        if len(set(graphs.values())) > 1:
            doubts = ", or ".join(_DOUBTS.get(name, name) for name in graphs)
            raise BadFile(f"several readings fit: {doubts}.", shape.rows[0].line, [{"format": name} for name in graphs])
        names = list(graphs) or names
    if names:
        return names[0], _REASONS[best]
    remedies = [{"format": name} for name in ("adjlist", "ballots", "matrix", "graph6") if _hangs_together(shape, name)]
    remedies += [{"columns": shape.sheet.title(*pair)} for pair in shape.sheet.label_pairs(shape.sheet.columns)[:2]]
    raise BadFile(
        f"no format fits it. Labels with spaces need quotes, commas or tabs. Split up, it starts:{shape.table.shown()}",
        remedies=remedies,
    )


def _content(graph: ParsedGraph) -> tuple:
    ends = (map(graph.labels.__getitem__, ends.tolist()) for ends in (graph.tails, graph.heads))
    return frozenset(graph.labels), graph.directed, tuple(zip(*ends, graph.weights.tolist(), strict=True))


def _hangs_together(shape: _Shape, name: str) -> bool:
    """Any text can be read as lists. That is worth offering only if it names some vertex twice."""
    graph = shape.parse(name)
    return graph is not None and graph.m > 0 and (name == "graph6" or len(graph.labels) < sum(shape.widths))


def _gra(shape: _Shape) -> Fit:
    return Fit.CHECKED if len(shape.counts) == 1 and shape.widths[1:2] == [1] and shape.parse("gra") else Fit.NONE


def _is_square_header(shape: _Shape) -> bool:
    return len(shape.counts) == 3 and shape.counts[0] == shape.counts[1] and shape.table.source.suffix != ".graph"


def _cmplib(shape: _Shape) -> Fit:
    fits = _is_square_header(shape) and shape.widths.count(2) >= max(1, len(shape.rows) - 2)
    return Fit.CHECKED if fits else Fit.NONE


def _matrix_market(shape: _Shape) -> Fit:
    fits = _is_square_header(shape) and shape.is_uniform and shape.counts[2] > 2 and shape.parse("matrix_market")
    return Fit.CHECKED if fits else Fit.NONE


def _metis(shape: _Shape) -> Fit:
    source = shape.table.source
    if len(shape.counts) < 2 or _cmplib(shape):
        return Fit.NONE
    parses = shape.counts[0] <= source.line_count and shape.parse("metis")
    if source.suffix == ".graph" and (parses or not shape.is_uniform):
        return Fit.CHECKED
    if parses and shape.counts[1]:
        return Fit.POSSIBLE if shape.is_uniform else Fit.CHECKED
    return Fit.BEGUN if shape.counts[2:] in ([0], [1]) and len(set(shape.widths[1:])) > 2 else Fit.NONE


def _counted_edgelist(shape: _Shape) -> Fit:
    first, *body = shape.rows
    if len(shape.counts) not in (1, 2) or not shape.counts[-1] or set(shape.widths[1:]) not in ({2}, {3}):
        return Fit.NONE
    if (len(shape.counts) == 2 and shape.counts[1] != len(body)) or not shape.parse("counted_edgelist"):
        is_begun = len(shape.counts) == 2 and not shape.is_uniform and len(body) > 2
        return Fit.BEGUN if is_begun else Fit.NONE
    if len(shape.counts) == 1:
        is_square = shape.counts[0] == len(body) == shape.widths[1] and all(map(is_numeric, body[0].cells))
        if is_square and _has_empty_diagonal(body):
            return Fit.NONE
        may_be_vertex = shape.may_be_lists and adjlist.is_closed(shape.rows) and is_numeric(body[0].cells[0])
        return Fit.POSSIBLE if may_be_vertex and not is_square else Fit.CHECKED
    labels = {cell for row in body for cell in row.cells[:2]}
    names_n_vertices = len(labels) == shape.counts[0] and not labels.issuperset(first.cells)
    if shape.table.source.suffix == ".graph" and _metis(shape) is Fit.CHECKED:
        return Fit.NONE
    return Fit.CHECKED if len(body) >= _NO_COINCIDENCE or names_n_vertices or not shape.is_uniform else Fit.POSSIBLE


def _matrix(shape: _Shape) -> Fit:
    rows = shape.rows
    widest = max(len(row.cells) for row in rows)
    if len(rows) <= widest + 8 and _is_labelled(rows, matrix.grid(shape.table, rows)):
        return Fit.NONE if _counted_edgelist(shape) is Fit.CHECKED else Fit.CHECKED
    if not all(matrix.is_entry(cell) for row in rows for cell in row.cells):
        return Fit.NONE
    if matrix.has_size_line(rows):
        n = int(rows[0].cells[0])
        if n > 1 and sum(len(row.cells) for row in rows[1:]) == n * n:
            is_square = len(rows) == n + 1
            return Fit.CHECKED if is_square or _counted_edgelist(shape) is Fit.NONE else Fit.POSSIBLE
        return Fit.BEGUN if widest > 3 or widest == n else Fit.NONE
    if len(rows) > 1 and all(len(row.cells) == len(rows) for row in rows):
        if _has_empty_diagonal(rows):
            return Fit.NAMED
        return Fit.POSSIBLE if len(rows) > 2 else Fit.NONE
    is_cut_short = widest > 3 and 1 < len(rows) <= widest and _has_empty_diagonal(rows) and not shape.may_be_lists
    return Fit.NAMED if is_cut_short else Fit.NONE


def _is_labelled(rows: list[Row], grid: matrix.Grid) -> bool:
    labels, row_labels, body = grid
    if not (labels or row_labels) or not body or (ballots.readings(rows) and not set(row_labels) & set(labels)):
        return False
    shared = len(set(row_labels) & set(labels))
    if shared and len(set(row_labels)) == len(row_labels) and (shared == len(row_labels) or shared == len(labels) > 2):
        is_large = shared > 2  # then the diagonal may hold anything, and the reader can name one stray cell
        entries = grid.off_diagonal() if is_large else [cell for row in body for cell in row.cells]
        return len(body[0].cells) == len(labels) and sum(not matrix.is_entry(cell) for cell in entries) <= is_large
    n = len(labels or row_labels)
    if not all(row.cells and all(map(matrix.is_entry, row.cells)) for row in body) or len(body[0].cells) != n:
        return False
    if end_pairs([words(label) for label in labels]) or len(body) > n:
        return False
    return len(body) == n > 3 or (_has_empty_diagonal(body) and len(body) > (1 if n > 3 else n - 1))


def _has_empty_diagonal(rows: list[Row]) -> bool:
    return not any(re.search("[1-9]", "".join(row.cells[i : i + 1])) for i, row in enumerate(rows))


def _ranking(name: str) -> Callable[[_Shape], Fit]:
    def fit(shape: _Shape) -> Fit:
        sheet = shape.sheet
        readings = [] if end_pairs(sheet.names) else ballots.readings(shape.rows)
        if name not in readings or (sheet.header and WEIGHT.fullmatch(sheet.names[-1]) and readings == ["ranks"]):
            return Fit.NONE
        has_rival = len(readings) > 1 or (shape.may_be_lists and adjlist.is_closed(shape.lists))
        return Fit.POSSIBLE if has_rival else Fit.NAMED

    return fit


def _dependencies(shape: _Shape) -> Fit:
    is_named = dependencies.list_columns(shape.table) and not end_pairs(shape.sheet.names) and shape.table.delimiter
    return Fit.NAMED if is_named else Fit.NONE


def _matches(shape: _Shape) -> Fit:
    return Fit.NAMED if not _is_ranking(shape) and matches.fits(shape.sheet) else Fit.NONE


def _is_ranking(shape: _Shape) -> bool:
    return any(_ranking(name)(shape) for name in ("ballots", "ranks"))


def _edgelist(shape: _Shape) -> Fit:
    widths = shape.widths
    rows = shape.rows
    if _is_ranking(shape):
        return Fit.POSSIBLE if max(widths) == 3 and all(map(is_numeric, rows[0].cells)) else Fit.NONE
    if shape.sheet.header:
        return Fit.NONE if _matches(shape) or _dependencies(shape) else Fit.NAMED
    if max(widths) == 1 or all(row.cells[0].endswith((":", "=")) for row in rows):  # the latter are settings
        return Fit.NONE
    is_even = min(widths[:-1], default=widths[0]) == max(widths)
    if max(widths) == 2:
        is_cut_short = is_even and not shape.table.source.text.endswith("\n")
        return Fit.POSSIBLE if is_cut_short or all(len(row.cells) > 1 for row in rows) else Fit.NONE
    if max(widths) == 3 and all(is_numeric(cell) for row in rows for cell in row.cells[2:] if cell):
        may_lack_weights = min(widths) > 1 and not adjlist.is_closed(shape.lists)
        return Fit.POSSIBLE if is_even or may_lack_weights else Fit.BEGUN
    return Fit.BEGUN if shape.is_uniform and len(rows) > 1 else Fit.NONE  # its reader asks which columns count


def _adjlist(shape: _Shape) -> Fit:
    widths = shape.widths
    if not shape.may_be_lists or (max(widths) == 2 and _edgelist(shape)):
        return Fit.NONE
    if max(widths) == 1:
        return Fit.POSSIBLE if all_whole([row.cells[0] for row in shape.rows]) else Fit.NONE
    thirds = {cell for row in shape.rows for cell in row.cells[2:] if cell}
    is_even = min(widths[:-1], default=widths[0]) == max(widths) > 2
    if max(widths) == 3 and is_even and _edgelist(shape) is Fit.POSSIBLE:
        ends = {cell for row in shape.rows for cell in row.cells[:2]}
        is_spreadsheet = shape.table.source.suffix in (".csv", ".tsv") and not _is_ranking(shape)
        return Fit.POSSIBLE if thirds <= ends and not is_spreadsheet else Fit.NONE
    heads = {row.cells[0] for row in shape.lists}
    ends_apart = len(heads) > 3 and min(widths) > 1 and heads.isdisjoint(row.cells[-1] for row in shape.lists)
    if ends_apart and max(widths) > 2 and adjlist.is_closed([Row(line, cells[:-1]) for line, cells in shape.lists]):
        return Fit.NONE  # the last cell of each row is something else than a vertex
    is_listed = adjlist.is_closed(shape.lists) or (not is_even and adjlist.is_listed(shape.lists))
    return Fit.POSSIBLE if is_listed and not all(row.cells[0].endswith((":", "=")) for row in shape.rows) else Fit.NONE


_FITS: dict[str, Callable[[_Shape], Fit]] = {
    "gra": _gra,
    "cmplib": _cmplib,
    "matrix_market": _matrix_market,
    "ballots": _ranking("ballots"),
    "ranks": _ranking("ranks"),
    "matrix": _matrix,
    "dependencies": _dependencies,
    "matches": _matches,
    "adjlist": _adjlist,
    "metis": _metis,
    "counted_edgelist": _counted_edgelist,
    "edgelist": _edgelist,
}
