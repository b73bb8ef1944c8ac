"""Edge lists: a source, a target and perhaps a weight, in whichever columns the header or the content shows."""

import re
from typing import NamedTuple

import numpy as np

from vobench.instances.reading import columnar
from vobench.instances.reading.columns import ASIDE, RESULT, SCORE, TIME, WEIGHT, Columns, end_pairs
from vobench.instances.reading.delimited import is_numeric
from vobench.instances.reading.doubts import check_first_row, check_header, check_last_row
from vobench.instances.reading.formats.matches import DRAWS, OUTCOMES, is_draw
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, two_way
from vobench.instances.reading.source import Source

SAMPLE_LINES = 2200  # of a large file, from which its layout is told. The delimiter is told from the first 2,000.

_ATTRIBUTES = re.compile(r"[ \t,;]\{((?:['\"].*)?)\}[ \t]*$", re.MULTILINE)
_DRAW = re.compile(r"(\w+ )?(draw|drawn|tie|tied)")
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
    if sheet.width > 2:
        source.notes.append(f"columns {sheet.title(*(i for i in layout[:3] if i is not None))}")
    if layout.direction is not None:
        source.notes.append(f"direction from column {sheet.title(layout.direction)}")
    sheet.assign(layout.roles)
    if source.strict:
        check_last_row(graph)
        if sheet.header:
            check_header(graph, sheet, (layout.tail, layout.head))
        else:
            check_first_row(graph, sheet)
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
    tail, head, *rest = sheet.chosen() or _find_columns(sheet)
    weight = rest[0] if rest and sheet.table.source.weighted else None
    others = [i for i in sheet.columns if i not in (tail, head, weight)]
    draws = [i for i in others if _DRAW.fullmatch(sheet.names[i])]
    remarks = [i for i in others if sheet.is_event_log(tail) and any(map(is_draw, sheet.values(i)))]
    direction = next((i for i in others if _gives_direction(sheet, i)), None)
    return _Layout(tail, head, weight, direction, draws, remarks)


def _row_by_row(sheet: Columns, layout: _Layout) -> ParsedGraph:
    source = sheet.table.source
    if layout.weight is not None:
        sheet.table.number_columns = slice(layout.weight, layout.weight + 1)
    suffix = ".0" if _has_float_ids(sheet, layout) else ""
    vertices = []
    edges = []
    drawn = 0
    for line, cells in sheet.rows:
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


def _find_columns(sheet: Columns) -> tuple[int, ...]:
    """The source, the target and perhaps the weight. Every other column needs a name that says what it is not."""
    if sheet.width < 2:
        raise sheet.doubt("an edge list needs two columns")
    if len(sheet.columns) < 2:
        return 0, 1
    if not sheet.header:
        return _by_position(sheet)
    pairs = [pair for pair in end_pairs(sheet.names) if not sheet.is_date(pair[0])]
    if len({_shape(sheet, *pair) for pair in pairs}) > 1:
        raise sheet.doubt("several pairs of columns could be the ends", *pairs[:3])
    ends = pairs[0] if pairs else _unnamed_ends(sheet)
    others = [i for i in sheet.columns if i not in ends and not any(i in pair for pair in pairs)]
    others = [i for i in others if not _DRAW.fullmatch(sheet.names[i]) and not _gives_direction(sheet, i)]
    weights = [i for i in others if sheet.names[i] == "weight"] or [i for i in others if i in sheet.named(WEIGHT)]
    explained = (*weights, *sheet.named(TIME), *sheet.named(ASIDE))
    unknown = [i for i in others if i not in explained and not sheet.is_date(i)]
    numeric = [i for i in unknown if sheet.is_numeric(i)]
    if not pairs and len(unknown) > (0 if weights or not numeric else 1):
        choices = [ends, *((*ends, i) for i in weights + numeric)]
        raise sheet.doubt(f"the header does not say what the column {sheet.title(unknown[-1])} means", *choices)
    if sheet.is_event_log(ends[0]):  # its rows are single events, whose numbers are seldom how many
        numeric = [i for i in numeric if i not in sheet.named(SCORE)]
    candidates = (weights or numeric) if sheet.table.source.weighted else []
    if len(candidates) > 1 or (candidates and not weights and sheet.is_event_log(ends[0])):
        choices = [ends, *((*ends, i) for i in candidates)]
        raise sheet.doubt("it is not clear which column is the weight, if any", *choices)
    if candidates and not weights:
        _refuse_times(sheet, ends, candidates[0])
    return *ends, *candidates


def _unnamed_ends(sheet: Columns) -> tuple[int, int]:
    """The only two columns left, or the only two that share their labels."""
    left = [i for i in sheet.columns if i not in sheet.named(TIME) and not sheet.is_date(i)]
    left = [i for i in left if i not in sheet.named(WEIGHT) or i < 2 == len(sheet.columns)]
    pairs = sheet.label_pairs(left)
    if len(left) == 2 and (len(sheet.columns) == 2 or sheet.named(WEIGHT) or sheet.share_labels(*left)):
        if sheet.is_numeric(left[0]) == sheet.is_numeric(left[1]) or sheet.share_labels(*left):
            return left[0], left[1]
    elif len(pairs) == 1:
        return pairs[0]
    elif left == sheet.columns and len(left) == 3 and not pairs and sheet.share_labels(*left[:2]):
        numbers_rows = left[0] in sheet.named(ASIDE) and left[1] not in sheet.named(ASIDE)
        if not numbers_rows:
            return left[0], left[1]
    raise sheet.doubt("the header does not say which columns are an edge's two ends", *pairs or [(0, 1)])


def _by_position(sheet: Columns) -> tuple[int, ...]:
    """With no header the ends come first, and only one number can follow."""
    extra = [i for i in sheet.columns[2:] if not sheet.is_date(i)]
    pairs = sheet.label_pairs(sheet.columns)[:1]
    if sheet.is_date(0) or sheet.is_date(1) or (sheet.may_be_times(0) and not sheet.share_labels(0, 1)):
        raise sheet.doubt("there is no header, and the first columns hold times", *pairs or [(1, 2), (0, 1)])
    numbers = [i for i in extra if all(map(is_numeric, sheet.values(i)))]
    if len(extra) == len(numbers) == 2 and all(
        len(value) < 4 and value.isdecimal() for i in extra for value in sheet.values(i)
    ):
        cause = "the two numbers may be the scores of a match"
        raise sheet.doubt(cause, (0, 1), (0, 1, extra[0]), remedies=[{"format": "matches"}])
    texts = {value for i in extra if i not in numbers for value in sheet.values(i)}
    if not extra or (not sheet.table.source.weighted and _only_remarks(sheet, texts)):
        return 0, 1
    if len(extra) > 1 or not sheet.is_numeric(extra[0]):
        ends = pairs[0] if pairs else (0, 1)
        choices = [ends, *((*ends, i) for i in numbers if i not in ends)]
        raise sheet.doubt("there is no header to say what the columns mean", *choices)
    _refuse_times(sheet, (0, 1), extra[0])
    return 0, 1, extra[0]


def _only_remarks(sheet: Columns, texts: set[str]) -> bool:
    """Whether the text after the ends is neither a part of a label nor a result."""
    are_results = {text.lower() for text in texts} <= OUTCOMES.keys()
    are_apart = texts.isdisjoint(sheet.values(0) + sheet.values(1)) and not are_results
    return not texts or (are_apart and sheet.share_labels(0, 1) and len({len(row.cells) for row in sheet.rows}) == 1)


def _refuse_times(sheet: Columns, ends: tuple[int, int], column: int) -> None:
    if sheet.may_be_times(column):
        raise sheet.doubt(f"column {sheet.title(column)} may hold times or weights", ends, (*ends, column))


def _shape(sheet: Columns, tail: int, head: int) -> tuple[int, ...]:
    """The same for columns that differ only in how they call the vertices."""
    numbers: dict[str, int] = {}
    return tuple(numbers.setdefault(cell, len(numbers)) for cell in sheet.values(tail) + sheet.values(head))


def _gives_direction(sheet: Columns, column: int) -> bool:
    values = {value.lower() for value in sheet.values(column)}
    if sheet.names[column] in ("directed", "is directed"):
        return bool(values)
    return not values.isdisjoint(("directed", "undirected")) or values == {"mutual"}


def _is_directed(cell: str, line: int) -> bool:
    known = _DIRECTED | _TRUTH | {"": True}
    if cell.lower() not in known or cell.lower() == "na":
        raise BadFile(f"the column of directions must hold directed or undirected, not {cell[:40]!r}.", line)
    return known[cell.lower()]


def _truth(cell: str, line: int) -> bool:
    if cell.lower() not in _TRUTH and cell.lower() not in DRAWS:
        raise BadFile(f"the column of draws must hold true or false, not {cell[:40]!r}.", line)
    return _TRUTH.get(cell.lower(), True)
