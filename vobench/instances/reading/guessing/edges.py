"""The `Reading` of an edge list."""

import re
from fractions import Fraction

from vobench.instances.reading import columnar
from vobench.instances.reading.cells import ATTRIBUTES, DRAWS, is_draw, value
from vobench.instances.reading.formats.edgelist import DIRECTIONS, by_columns
from vobench.instances.reading.guessing.columns import Columns
from vobench.instances.reading.guessing.delimited import DELIMITER_LINES
from vobench.instances.reading.guessing.names import DRAW, RESULT, end_pairs, names_a_direction
from vobench.instances.reading.guessing.roles import edge_columns, gives_direction
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import BadFile, ParsedGraph
from vobench.instances.reading.source import Source

SAMPLE_LINES = DELIMITER_LINES + 200  # of a large file, from which its layout is told

_LETTER = "[A-DF-Za-df-z#]"  # but for the e of an exponent
_TELLING = "(?i)" + "|".join(map(re.escape, [*sorted(DRAWS), *DIRECTIONS, "#"])).replace("\\ ", " ")


def edge_reading(source: Source) -> Reading:
    if reading := large_reading(source):
        return reading
    if has_attribute_dicts(source):
        dicts = ATTRIBUTES.findall(source.text)
        keys = {key for text in dicts for key in re.findall(r"""['"](\w+)['"]:""", text)}
        source.ignoring("attributes", keys - {"weight"})
        return _reading(Columns.of(source, "attributes"))
    return _reading(Columns.of(source))


def has_attribute_dicts(source: Source) -> bool:
    """networkx writes `u v {'weight': 3}`."""
    return "{" in source.text and bool(ATTRIBUTES.search(source.text))


def sample_of(source: Source) -> Source:
    return source.head(SAMPLE_LINES)


def _reading(sheet: Columns) -> Reading:
    source = sheet.table.source
    reading = sheet.table.reading
    tail, head, *weight = sheet.chosen() or edge_columns(sheet)
    if not source.weighted:
        weight = []
    others = [i for i in sheet.columns if i not in (tail, head, *weight)]
    draws = [i for i in others if DRAW.fullmatch(sheet.names[i])]
    remarks = [i for i in others if sheet.is_event_log(tail) and any(map(is_draw, sheet.values(i)))]
    direction = [i for i in others if gives_direction(sheet, i)][:1]
    if weight:
        reading.decimal = sheet.table.decimal_in(slice(weight[0], weight[0] + 1))
        _leave_out_total(sheet, tail, head, weight[0])
    if _has_float_ids(sheet, tail, head) or _has_float_ids(sheet, head, tail):
        reading.label_suffix = ".0"
        source.notes.append("labels like 1.0 taken for 1")
    if sheet.width > 2 or tail > head:
        source.notes.append(f"columns {sheet.title(tail, head, *weight)}")
    if direction:
        source.notes.append(f"direction from column {sheet.title(*direction)}")
    reading.directed = _stated_direction(sheet, tail, head)
    roles = {tail: "source", head: "target"}
    roles |= dict.fromkeys(weight, "weight")
    roles |= dict.fromkeys(direction, "direction")
    roles |= dict.fromkeys(draws + remarks, "marks draws")
    columns = {"ends": [tail, head], "weight": weight, "direction": direction, "draws": draws, "remarks": remarks}
    sheet.assign(columns, roles)
    return reading


def _stated_direction(sheet: Columns, tail: int, head: int) -> bool | None:
    """SNAP's `# Undirected graph` or `# Directed graph`, or ends like `winner,loser`."""
    if said := re.match(r"#\s*(un)?directed graph", sheet.table.source.text, re.IGNORECASE):
        return not said[1]
    for pair in end_pairs(sheet.names):
        if set(pair) == {tail, head} and names_a_direction(sheet.names[pair[0]]):
            return True
    return None


def _leave_out_total(sheet: Columns, tail: int, head: int, weight: int) -> None:
    """`Total,,9`: a last row that lacks an end, and whose weight is the sum of the others."""
    if len(sheet.rows) < 3:
        return
    last = sheet.rows[-1]
    if len(last.cells) != sheet.width or (last.cells[tail] and last.cells[head]):
        return
    if not last.cells[weight] or not sheet.is_all_numeric(weight):
        return
    decimal = sheet.table.reading.decimal
    *weights, total = (Fraction(value(cell, last.line, decimal)) for cell in sheet.values(weight))
    if abs(sum(weights) - total) <= abs(total) / 10**9:
        sheet.table.leave_out(last, "totals")
        sheet.table.source.notes.append("totals dropped")


def _has_float_ids(sheet: Columns, plain: int, floats: int) -> bool:
    """pandas writes a column of integers as 1.0, 2.0, ... once one of its cells is empty."""
    written = sheet.values(floats)
    if not written or not all(re.fullmatch(r"\d+\.0", cell) for cell in written):
        return False
    others = sheet.values(plain)
    return bool(others) and all(map(str.isdecimal, others))


def large_reading(source: Source) -> Reading | None:
    """From a large file's first lines, if the columnar reader finds nothing further down that could change it."""
    if not columnar.is_large(source) or has_attribute_dicts(source) or source.decimal == ",":
        return None
    sample = sample_of(source)
    try:
        sheet = Columns.of(sample)
        reading = _reading(sheet)
    except BadFile:
        return None
    used = reading.columns["ends"] + reading.columns.get("weight", [])
    ignored = [i for i in range(sheet.width) if i not in used]
    if not _is_plain(sheet, reading, ignored):
        return None
    reading.regular_from = sheet.rows[0].line
    reading.surprises = {i: _LETTER if sheet.is_numeric(i) else _TELLING for i in ignored}
    if reading.delimiter == ";":
        reading.surprises |= dict.fromkeys(reading.columns.get("weight", []), r"\.")  # which may group thousands
    graph = by_columns(source, reading)
    if graph is None:
        return None
    if not source.has_header and _names_a_label(sample.lines[: reading.regular_from - 1], reading, graph):
        return None
    source.notes += sample.notes
    source.roles |= sample.roles
    return reading


def _is_plain(sheet: Columns, reading: Reading, ignored: list[int]) -> bool:
    """Each row under the header is one arc, with its labels as typed."""
    if not sheet.rows or max(reading.left_out, default=0) > sheet.rows[0].line:
        return False
    if reading.label_suffix or not reading.columns.keys() <= {"ends", "weight"}:
        return False
    if ignored and sheet.named(RESULT):
        return False
    return all(map(sheet.values, ignored))


def _names_a_label(skipped: list[str], reading: Reading, graph: ParsedGraph) -> bool:
    """Whether the lines above the data may be data themselves."""
    words: set[str | int] = set()
    for text in skipped:
        cells = [cell.strip(' "') for cell in text.split(reading.delimiter)]
        if len(cells) != reading.width:
            cells = cells[:1]
        words.update(cells)
        words.update(int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19)
    return not words.isdisjoint(graph.labels)
