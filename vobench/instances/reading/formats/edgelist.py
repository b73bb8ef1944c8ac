"""Edge lists: a source, a target and perhaps a weight, in whichever columns the header or the content shows."""

import re
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from vobench.instances.reading import columnar
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, Row, two_way
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.columns import RESULT, Columns
from vobench.instances.reading.tables.doubts import check_header, check_totals, check_unnamed_ends
from vobench.instances.reading.tables.results import DRAWS, is_draw
from vobench.instances.reading.tables.roles import DRAW, edge_columns, gives_direction

SAMPLE_LINES = 2200  # of a large file, from which its layout is told. The delimiter is told from the first 2,000.

_ATTRIBUTES = re.compile(r"[ \t,;]\{((?:['\"].*)?)\}[ \t]*$", re.MULTILINE)
_DIRECTED = {"directed": True, "undirected": False, "mutual": False}
_TRUTH = {
    **dict.fromkeys(("true", "t", "yes", "y", "1", "x"), True),
    **dict.fromkeys(("false", "f", "no", "n", "0", "na", ""), False),
}


class _Layout(NamedTuple):
    """The column for each role. `draws` hold true or false, and `remarks` may say "draw"."""

    tail: int
    head: int
    weight: int | None
    direction: int | None
    draws: list[int]
    remarks: list[int]

    @property
    def roles(self) -> dict[int, str]:
        roles = {self.tail: "source", self.head: "target", self.weight: "weight", self.direction: "direction"}
        roles |= dict.fromkeys(self.draws + self.remarks, "marks draws")
        return {column: role for column, role in roles.items() if column is not None}


def edgelist(source: Source) -> ParsedGraph:
    """A row with an empty target is a lone vertex."""
    if found := large_edgelist(source):
        sheet, layout, graph = found
    else:
        sheet = Columns.of(_without_attribute_dicts(source))
        layout = _layout(sheet)
        graph = _row_by_row(sheet, layout)
    if sheet.width > 2 or layout.tail > layout.head:
        source.notes.append(f"columns {sheet.title(*(i for i in layout[:3] if i is not None))}")
    if layout.direction is not None:
        source.notes.append(f"direction from column {sheet.title(layout.direction)}")
    sheet.assign(layout.roles)
    if source.strict:
        check_totals(graph)
        if sheet.header:
            check_header(graph, sheet, (layout.tail, layout.head))
        else:
            check_unnamed_ends(graph, sheet)
    return graph.as_edges() if re.match(r"#\s*undirected graph", source.text, re.IGNORECASE) else graph  # as in SNAP


def has_attribute_dicts(source: Source) -> bool:
    return "{" in source.text and bool(_ATTRIBUTES.search(source.text))


def large_edgelist(source: Source) -> tuple[Columns, _Layout, ParsedGraph] | None:
    """Tell the layout from the first lines, and read the rest by columns, if nothing there could change the layout."""
    if not columnar.is_large(source) or has_attribute_dicts(source) or source.decimal == ",":
        return None
    sample = source.head(SAMPLE_LINES)
    try:
        sheet = Columns.of(sample)
        layout = _layout(sheet)
    except BadFile:
        return None
    others = [i for i in range(sheet.width) if i not in layout[:3]]
    if not sheet.rows or len(layout.roles) + len(others) > sheet.width or (others and sheet.named(RESULT)):
        return None
    if not all(map(sheet.values, others)) or any("repeated" in note for note in sample.notes):
        return None
    skipped = sheet.rows[0].line - 1
    key = f"columns {layout[:3]}"  # detection has mostly read them already
    if key not in source.parsed:
        source.parsed[key] = _by_columns(source, sheet, layout, others)
    graph = source.parsed[key]
    if graph is None or _has_float_ids(sheet, layout) or _names_a_label(sample.lines[:skipped], sheet, graph):
        return None
    source.notes += sample.notes
    sample.notes = source.notes
    sample.roles = source.roles
    return sheet, layout, graph


def _by_columns(source: Source, sheet: Columns, layout: _Layout, others: list[int]) -> ParsedGraph | None:
    delimiter = sheet.table.delimiter
    if (columns := columnar.read_columns(source, sheet.rows[0].line - 1, delimiter, sheet.width)) is None:
        return None
    telling = "(?i)" + "|".join(map(re.escape, [*DRAWS, *_DIRECTED, "#"])).replace("\\ ", " ")
    if any(columnar.any_matches(columns[i], "[A-DF-Za-df-z#]" if sheet.is_numeric(i) else telling) for i in others):
        return None
    weights = None if layout.weight is None else columns[layout.weight]
    if delimiter == ";" and weights is not None and columnar.any_matches(weights, r"\."):
        return None
    graph = columnar.labelled_arcs(columns[layout.tail], columns[layout.head], weights)
    if graph and sheet.rows[0].line + graph.m - 1 == source.line_count:  # no line is blank
        graph.lines = np.arange(sheet.rows[0].line, source.line_count + 1, dtype=np.int32)
    return graph


def _names_a_label(skipped: list[str], sheet: Columns, graph: ParsedGraph) -> bool:
    """Whether the lines above the data may be data themselves."""
    words = set()
    for text in skipped:
        cells = [cell.strip(' "') for cell in text.split(sheet.table.delimiter)]
        words.update(cells if len(cells) == sheet.width else cells[:1])
    words |= {int(word) for word in words if word.isdecimal() and len(word) < 19}  # type: ignore[misc]
    return not words.isdisjoint(graph.labels)


def _layout(sheet: Columns) -> _Layout:
    tail, head, *rest = sheet.chosen() or edge_columns(sheet)
    weight = rest[0] if rest and sheet.table.source.weighted else None
    others = [i for i in sheet.columns if i not in (tail, head, weight)]
    draws = [i for i in others if DRAW.fullmatch(sheet.names[i])]
    remarks = [i for i in others if sheet.is_event_log(tail) and any(map(is_draw, sheet.values(i)))]
    direction = next((i for i in others if gives_direction(sheet, i)), None)
    return _Layout(tail, head, weight, direction, draws, remarks)


def _row_by_row(sheet: Columns, layout: _Layout) -> ParsedGraph:
    source = sheet.table.source
    if layout.weight is not None:
        sheet.table.number_columns = slice(layout.weight, layout.weight + 1)
    suffix = ".0" if _has_float_ids(sheet, layout) else ""
    vertices = []
    edges = []
    drawn = 0
    for line, cells in _without_total(sheet, layout):
        if any(cells[sheet.width :]):
            raise BadFile(f"this row has {len(cells)} fields, but the header has {sheet.width}.", line)
        has_both_cells = len(cells) > max(layout.tail, layout.head)
        cells = cells + [""] * (sheet.width - len(cells))
        tail = cells[layout.tail].removesuffix(suffix)
        head = cells[layout.head].removesuffix(suffix)
        weight = None if layout.weight is None else cells[layout.weight]
        if has_both_cells and tail and not head and not weight:
            vertices.append(tail)
            continue
        if not tail or not head or weight == "":
            wanted = "a source and a target" if weight is None else "a source, a target and a weight"
            is_last = line == sheet.rows[-1].line and (sheet.header or not source.text.endswith("\n"))
            hint = " The file may be truncated." if is_last else ""
            raise BadFile(f"expected {wanted}, not {' '.join(cells).strip()[:60]!r}.{hint}", line)
        vertices += [tail, head]
        if any(_truth(cells[i], line) for i in layout.draws) or any(is_draw(cells[i]) for i in layout.remarks):
            drawn += 1
            continue
        arc = Arc(tail, head, 1 if weight is None else sheet.table.number(weight, line), line)
        edges.append((arc, layout.direction is None or _is_directed(cells[layout.direction], line)))
    if drawn:
        source.notes.append(f"{drawn:,} draw(s) dropped")
    if suffix:
        source.notes.append("labels like 1.0 taken for 1")
    return ParsedGraph.of(vertices, *two_way(edges, True)).with_integer_labels()


def _without_total(sheet: Columns, layout: _Layout) -> list[Row]:
    """A last row that lacks an end is a total, if its weight is the sum of the others."""
    if layout.weight is None or len(sheet.rows) < 3 or len(sheet.rows[-1].cells) != sheet.width:
        return sheet.rows
    *rows, (line, cells) = sheet.rows
    if (
        (cells[layout.tail] and cells[layout.head])
        or not cells[layout.weight]
        or not sheet.is_all_numeric(layout.weight)
    ):
        return sheet.rows
    *weights, total = (Fraction(sheet.table.number(cell, line)) for cell in sheet.values(layout.weight))
    if abs(sum(weights) - total) > abs(total) / 10**9:
        return sheet.rows
    sheet.table.source.notes.append("totals dropped")
    return rows


def _has_float_ids(sheet: Columns, layout: _Layout) -> bool:
    """pandas writes a column of integers as 1.0, 2.0, ... once one of its cells is empty."""
    ends = [sheet.values(layout.tail), sheet.values(layout.head)]
    return any(
        plain and floats and all(map(str.isdecimal, plain)) and all(re.fullmatch(r"\d+\.0", cell) for cell in floats)
        for plain, floats in (ends, ends[::-1])
    )


def _without_attribute_dicts(source: Source) -> Source:
    """networkx writes `u v {'weight': 3}`."""

    def weight(match: re.Match) -> str:
        found = re.search(r"""['"]weight['"]:\s*(?:np\.\w+\()?([^,)\s]+)""", match[1])
        keys.update(re.findall(r"""['"](\w+)['"]:""", match[1]))
        return f"{match[0][0]}{found[1] if found else 1}"

    keys: set[str] = set()
    plain = source.rewritten(_ATTRIBUTES.sub(weight, source.text)) if has_attribute_dicts(source) else source
    source.ignoring("attributes", keys - {"weight"})
    return plain


def _is_directed(cell: str, line: int) -> bool:
    known = _DIRECTED | _TRUTH | {"": True}
    if cell.lower() not in known or cell.lower() == "na":
        raise BadFile(f"the column of directions must hold directed or undirected, not {cell[:40]!r}.", line)
    return known[cell.lower()]


def _truth(cell: str, line: int) -> bool:
    if cell.lower() not in _TRUTH and cell.lower() not in DRAWS:
        raise BadFile(f"the column of draws must hold true or false, not {cell[:40]!r}.", line)
    return _TRUTH.get(cell.lower(), True)
