"""Edge lists and adjacency lists."""

import re
from dataclasses import replace

from vobench.instances.formats.listing import Arc, BadFile, Listing, Row
from vobench.instances.formats.source import Source
from vobench.instances.formats.table import Table, is_numeric

_END = r"(node|vertex|id|v|n)?"
_TAIL = re.compile(rf"(source|src|from|tail|start|origin|winner|parent|u|i){_END}|(node|vertex|id|v|n)[1a]")
_HEAD = re.compile(rf"(target|tgt|dst|dest|destination|to|head|end|loser|child|v|j){_END}|(node|vertex|id|v|n)[2b]")
_WEIGHT = re.compile(r"(edge|arc)?weights?.*|w|wt|count|value|cost|capacity|wins")
_NOT_A_WEIGHT = re.compile(r"id|key|label|name|type|time|timestamp|date|year|index|row")
_ATTRIBUTES = re.compile(r"[ \t]+\{(.*)\}[ \t]*$", re.MULTILINE)


def edgelist(source: Source) -> Listing:
    """`u v [weight]` rows, in any columns that a header names. A row with an empty target is a lone vertex."""
    table = Table.of(_without_attribute_dicts(source))
    header, rows = split_header(table)
    tail, head, weight = _columns(header, rows, source.weighted)
    if rows and rows[0].line > table.rows[0].line:
        source.notes.append(f"edges from line {rows[0].line}")
    vertices, arcs = [], []
    for line, cells in rows:
        filled = {i for i, cell in enumerate(cells) if cell}
        if len(cells) > max(tail, head) and filled & {tail, head, weight} == {tail}:
            vertices.append(cells[tail])
            continue
        if {tail, head, weight} - {None} - filled:
            wanted = "a source and a target" if weight is None else "a source, a target and a weight"
            raise BadFile(f"expected {wanted}, not {' '.join(cells)[:60]!r}. The file may be truncated.", line)
        if header and any(cells[len(header) :]):
            raise BadFile(f"this row has {len(cells)} fields, but the header has {len(header)}.", line)
        vertices += [cells[tail], cells[head]]
        arcs.append(Arc(cells[tail], cells[head], 1 if weight is None else table.number(cells[weight], line), line))
    return Listing(vertices, arcs, directed=True).with_integer_labels()


def adjlist(source: Source) -> Listing:
    """`u v1 v2 ...` or `u: v1, v2, ...` rows."""
    if has_colons(source):
        source = replace(
            source, text=re.sub(r"^([^:#\n]*):", r"\1," if "," in source.text else r"\1 ", source.text, flags=re.M)
        )
    rows = Table.of(source).rows
    if len(rows) > 1 and not is_numeric(rows[0].cells[0]) and all(is_numeric(row.cells[0]) for row in rows[1:]):
        rows = rows[not any(rows[0].cells[0] in row.cells for row in rows[1:]) :]  # a title
    for row in rows:
        if not row.cells[0]:
            raise BadFile("the row has neighbours but no vertex.", row.line)
    arcs = [Arc(cells[0], head, 1, line) for line, cells in rows for head in cells[1:] if head]
    return Listing([row.cells[0] for row in rows], arcs, directed=True).with_integer_labels()


def has_colons(source: Source) -> bool:
    return all(re.match(r"[^:,;]+:(\s|$)", " ".join(row.cells)) for row in source.rows())


def has_attribute_dicts(source: Source) -> bool:
    return bool(_ATTRIBUTES.search(source.text))


def _without_attribute_dicts(source: Source) -> Source:
    """networkx writes `u v {'weight': 3}`."""

    def weight(match: re.Match) -> str:
        found = re.search(r"""['"]weight['"]:\s*(?:np\.\w+\()?([^,)\s]+)""", match[1])
        return f" {found[1] if found else 1}"

    return replace(source, text=_ATTRIBUTES.sub(weight, source.text)) if has_attribute_dicts(source) else source


def split_header(table: Table) -> tuple[list[str] | None, list[Row]]:
    """(the column names if there are any, the data rows). A column that only numbers the rows is dropped."""
    for i, row in enumerate(table.rows[:8]):
        if names_ends(row.cells) and not _reappear(row.cells, table.rows[:i] + table.rows[i + 1 :]):
            return _without_index([_name(cell) for cell in row.cells], table.rows[i + 1 :])
    first, *rows = table.without_title()
    numeric = [all(len(row.cells) > i and is_numeric(row.cells[i]) for row in rows) for i in range(len(first.cells))]
    words = [not is_numeric(cell) for cell in first.cells]
    by_type = (any(numeric[2:]) and all(words)) or (all(numeric) and all(words) and not _reappear(first.cells, rows))
    if rows and (by_type or not first.cells[0] or (first.cells == ["u", "v"] and not _reappear(first.cells, rows))):
        return _without_index([_name(cell) for cell in first.cells], rows)
    return None, [first, *rows]


def _reappear(cells: list[str], rows: list[Row]) -> bool:
    """Whether some of these words are vertices elsewhere, and so no column names."""
    words = {cell for cell in cells if cell and not is_numeric(cell)}
    return any(not words.isdisjoint(row.cells) for row in rows)


def _without_index(names: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    if rows and all(len(row.cells) == len(names) + 1 and row.cells[0] == str(i) for i, row in enumerate(rows, 1)):
        names = ["", *names]  # R writes no name above its row numbers
    while len(names) > 2 and names[0] in ("", "unnamed0", "index"):
        names, rows = names[1:], [Row(line, cells[1:]) for line, cells in rows]
    return names, rows


def _columns(header: list[str] | None, rows: list[Row], weighted: bool) -> tuple[int, int, int | None]:
    if header is None:
        widest = max(rows, key=lambda row: sum(map(bool, row.cells)))
        if sum(map(bool, widest.cells)) > 3 and weighted:
            raise BadFile(
                "an edge list without a header has at most three columns. Add a header such as source,target,weight, "
                "or use --unweighted or --format adjlist.",
                widest.line,
            )
        return 0, 1, 2 if weighted and any(widest.cells[2:]) else None
    tail, head = _find(_TAIL, header), _find(_HEAD, header)
    if tail is None or head is None:
        tail, head = 0, 1
    others = [i for i in range(len(header)) if i not in (tail, head) and not _NOT_A_WEIGHT.fullmatch(header[i])]
    named = [i for i in others if header[i] == "weight"] or [i for i in others if _WEIGHT.fullmatch(header[i])]
    numeric = [i for i in others if any(is_numeric(cell) for row in rows for cell in row.cells[i : i + 1])]
    candidates = (named or numeric) if weighted else []
    if len(candidates) > 1:
        names = " and ".join(repr(header[i]) for i in candidates)
        raise BadFile(f"the columns {names} could each be the weight. Name one 'weight', or use --unweighted.")
    return tail, head, candidates[0] if candidates else None


def _name(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def _find(pattern: re.Pattern, names: list[str]) -> int | None:
    return next((i for i, name in enumerate(names) if pattern.fullmatch(name)), None)


def names_ends(cells: list[str]) -> bool:
    """Whether these are column names that include a source and a target. Single letters may as well be vertices."""
    names = [_name(cell) for cell in cells if len(cell) > 1]
    return _find(_TAIL, names) is not None and _find(_HEAD, names) is not None
