"""Edge lists: a source, a target and perhaps a weight, in whichever columns the header or the content shows."""

import re
import shlex

import networkx as nx

from vobench.instances.reading.columns import ASIDE, SCORE, TIME, WEIGHT, Columns, end_pairs
from vobench.instances.reading.delimited import is_numeric
from vobench.instances.reading.formats.matches import DRAWS, OUTCOMES
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, once, two_way
from vobench.instances.reading.source import Source

_ATTRIBUTES = re.compile(r"[ \t,;]\{((?:['\"].*)?)\}[ \t]*$", re.MULTILINE)
_DRAW = re.compile(r"(\w+ )?(draw|drawn|tie|tied)")
_DIRECTED = {"directed": True, "undirected": False, "mutual": False}
_TRUTH = dict.fromkeys(("true", "t", "yes", "y", "1", "x"), True) | dict.fromkeys(
    ("false", "f", "no", "n", "0", "na", ""), False
)


def edgelist(source: Source) -> ParsedGraph:
    """A row with an empty target is a lone vertex."""
    sheet = Columns.of(_without_attribute_dicts(source))
    tail, head, *rest = sheet.chosen() or _find_columns(sheet)
    weight = rest[0] if rest and source.weighted else None
    others = [i for i in sheet.columns if i not in (tail, head, weight)]
    draws = [i for i in others if _DRAW.fullmatch(sheet.names[i])]
    remarks = [i for i in others if DRAWS & {value.lower() for value in sheet.values(i)} and sheet.is_event_log(tail)]
    kind = next((i for i in others if _gives_direction(sheet, i)), None)

    vertices = []
    edges = []
    drawn = 0
    for line, cells in sheet.rows:
        if any(cells[sheet.width :]):
            raise BadFile(f"this row has {len(cells)} fields, but the header has {sheet.width}.", line)
        is_whole = len(cells) > max(tail, head)
        cells = cells + [""] * (sheet.width - len(cells))
        if is_whole and cells[tail] and not cells[head] and (weight is None or not cells[weight]):
            vertices.append(cells[tail])
            continue
        if not (cells[tail] and cells[head] and (weight is None or cells[weight])):
            wanted = "a source and a target" if weight is None else "a source, a target and a weight"
            last = line == sheet.rows[-1].line and (sheet.header or not source.text.endswith("\n"))
            hint = " The file may be truncated." * bool(last)
            raise BadFile(f"expected {wanted}, not {' '.join(cells).strip()[:60]!r}.{hint}", line)
        vertices += [cells[tail], cells[head]]
        if any(_truth(cells[i], line) for i in draws) or any(cells[i].lower() in DRAWS for i in remarks):
            drawn += 1
            continue
        arc = Arc(cells[tail], cells[head], 1 if weight is None else sheet.table.number(cells[weight], line), line)
        edges.append((arc, kind is None or _is_directed(cells[kind], line)))

    if sheet.width > 2:
        source.notes.append(f"columns {sheet.title(tail, head, *[weight] if weight is not None else [])}")
    source.ignoring("columns", (sheet.title(i) for i in others if i not in (*draws, kind)))
    if drawn:
        source.notes.append(f"{drawn:,} draw(s) dropped")
    source.notes += [f"direction from column {sheet.title(kind)}"] if kind is not None else []
    arcs, directed = two_way(edges, True)
    if re.match(r"#\s*undirected graph", source.text, re.IGNORECASE):  # as SNAP says it
        arcs = once(arcs)
        directed = False
    return ParsedGraph(vertices, arcs, directed).with_integer_labels()


def has_attribute_dicts(source: Source) -> bool:
    return bool(_ATTRIBUTES.search(source.text))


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
    if len(sheet.columns) < 2:
        if sheet.width < 2:
            raise BadFile(f"an edge list needs two columns. It starts:{sheet.table.shown()}")
        return 0, 1
    if not sheet.header:
        return _by_position(sheet)
    pairs = [pair for pair in end_pairs(sheet.names) if not sheet.is_date(pair[0])]
    if len({_shape(sheet, *pair) for pair in pairs}) > 1:
        raise sheet.ask("several pairs of columns could be the ends", *pairs[:3])
    ends = pairs[0] if pairs else _unnamed_ends(sheet)
    others = [i for i in sheet.columns if i not in ends and not any(i in pair for pair in pairs)]
    others = [i for i in others if not _DRAW.fullmatch(sheet.names[i]) and not _gives_direction(sheet, i)]
    weights = [i for i in others if sheet.names[i] == "weight"] or [i for i in others if i in sheet.named(WEIGHT)]
    unknown = [
        i for i in others if i not in (*weights, *sheet.named(TIME), *sheet.named(ASIDE)) and not sheet.is_date(i)
    ]
    numeric = [i for i in unknown if sheet.is_numeric(i)]
    if not pairs and len(unknown) > (0 if weights or not numeric else 1):
        raise sheet.ask(f"the header does not say what the column {sheet.title(unknown[-1])} means", ends)
    if sheet.is_event_log(ends[0]):  # its rows are single events, whose numbers are seldom how many
        numeric = [i for i in numeric if i not in sheet.named(SCORE)]
    candidates = (weights or numeric) if sheet.table.source.weighted else []
    if len(candidates) > 1 or (candidates and not weights and sheet.is_event_log(ends[0])):
        raise sheet.ask(
            "it is not clear which column is the weight, if any", ends, *((*ends, i) for i in candidates[:3])
        )
    if candidates and not weights:
        _refuse_times(sheet, ends, candidates[0])
    return *ends, *candidates


def _unnamed_ends(sheet: Columns) -> tuple[int, int]:
    """The only two columns left, or the only two that share their labels."""
    open_ = [i for i in sheet.columns if i not in sheet.named(TIME) and not sheet.is_date(i)]
    open_ = [i for i in open_ if i not in sheet.named(WEIGHT) or i < 2 == len(sheet.columns)]
    pairs = sheet.label_pairs(open_)
    if len(open_) == 2 and (len(sheet.columns) == 2 or sheet.named(WEIGHT) or sheet.share_labels(*open_)):
        if sheet.is_numeric(open_[0]) == sheet.is_numeric(open_[1]) or sheet.share_labels(*open_):
            return open_[0], open_[1]
    elif len(pairs) == 1:
        return pairs[0]
    elif open_ == sheet.columns and len(open_) == 3 and not pairs and sheet.share_labels(*open_[:2]):
        numbers_rows = open_[0] in sheet.named(ASIDE) and open_[1] not in sheet.named(ASIDE)
        if not numbers_rows:
            return open_[0], open_[1]
    raise sheet.ask("the header does not say which columns are an edge's two ends", *pairs[:2])


def _by_position(sheet: Columns) -> tuple[int, ...]:
    """With no header the ends come first, and only one number can follow."""
    extra = [i for i in sheet.columns[2:] if not sheet.is_date(i)]
    if sheet.is_date(0) or sheet.is_date(1) or (sheet.may_be_times(0) and not sheet.share_labels(0, 1)):
        raise sheet.ask("there is no header, and the first columns hold times", *sheet.label_pairs(sheet.columns)[:1])
    _refuse_unknown_header(sheet)
    numbers = [i for i in extra if all(map(is_numeric, sheet.values(i)))]
    if len(extra) == len(numbers) == 2 and all(
        value.isdecimal() and len(value) < 4 for i in extra for value in sheet.values(i)
    ):
        raise sheet.ask(
            "the two numbers may be the scores of a match (then use --format matches)", (0, 1), (0, 1, extra[0])
        )
    texts = {value for i in extra if i not in numbers for value in sheet.values(i)}
    if not extra or (not sheet.table.source.weighted and _only_remarks(sheet, texts)):
        return 0, 1
    if len(extra) > 1 or not sheet.is_numeric(extra[0]):
        choices = sheet.label_pairs(sheet.columns)[:1] or [(0, 1)]
        choices += [(*choices[0], i) for i in numbers[:1] if i not in choices[0]]  # type: ignore[misc]
        raise sheet.ask("there is no header to say what the columns mean", *choices)
    _refuse_times(sheet, (0, 1), extra[0])
    return 0, 1, extra[0]


def _only_remarks(sheet: Columns, texts: set[str]) -> bool:
    """Whether the text after the ends is neither a part of a label nor a result."""
    apart = (
        texts.isdisjoint(sheet.values(0) + sheet.values(1)) and not {text.lower() for text in texts} <= OUTCOMES.keys()
    )
    return not texts or (apart and sheet.share_labels(0, 1) and len({len(row.cells) for row in sheet.rows}) == 1)


def _refuse_times(sheet: Columns, ends: tuple[int, int], column: int) -> None:
    if sheet.may_be_times(column):
        raise sheet.ask(f"column {sheet.title(column)} may hold times or weights", ends, (*ends, column))


def _refuse_unknown_header(sheet: Columns) -> None:
    """Two words that never come again, above one connected graph, are more likely names of columns than an edge."""
    first, *rest = (row.cells[:2] for row in sheet.rows)
    if (
        sheet.width == 2
        and len(rest) > 2
        and sheet.table.delimiter
        and all(len(cell) > 2 and not is_numeric(cell) for cell in first)
    ):
        graph = nx.Graph(cells for cells in rest if len(cells) == 2)
        if len(graph) and not any(cell in graph for cell in first) and nx.is_connected(graph):
            ways = f"--columns {shlex.quote(','.join(first))} if it is a header, or --columns 1,2 if not"
            raise BadFile(f"the first row may be a header or an edge. Use {ways}.", sheet.rows[0].line)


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
