"""Dependencies: a table of names and their lists, or lines with an arrow as in PlantUML and Mermaid."""

import re
from collections.abc import Collection

from vobench.instances.reading.parsed import NUMBER, Arc, BadFile, ParsedGraph
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.columns import Columns, end_pairs, without_repeats, words
from vobench.instances.reading.tables.delimited import DelimitedText
from vobench.instances.reading.tables.doubts import check_labels

_EARLIER = re.compile(r"(immediate )?(predecessors|prerequisites)")
_LISTED = re.compile(rf"{_EARLIER.pattern}|successors|dependencies|deps|depends( on)?|requires|imports|neighbou?rs")
_NAME = r'"[^"]+"|\[[^\]]+\]|\w[\w./]*(?:-\w[\w./]*)*'
_ARROW = re.compile(rf"\s*({_NAME})\s*(<[-.]{{1,3}}|←|[-.=]{{1,3}}>|→)\s*({_NAME})\s*(?::(.*)|;)?\s*")
_FRAME = re.compile(r"\s*(@(start|end)uml.*|(graph|flowchart)( [A-Z]{2})?;?|('|%%|#).*|)\s*")


def list_columns(table: DelimitedText) -> list[int]:
    """The columns whose header says that they hold lists."""
    header = table.without_title()[0].cells
    return [i for i, cell in enumerate(header) if len(header) > 1 and _LISTED.fullmatch(words(cell))]


def dependencies(source: Source) -> ParsedGraph:
    """A row has a name, and in another cell its list. Predecessors point to the name, and it points to any others."""
    table = DelimitedText.of(source)
    header, *rows = table.body()
    if len(lists := list_columns(table)) != 1:
        raise BadFile("expected a header with one column of lists, such as `predecessors` or `dependencies`.")
    [column] = lists
    rows = without_repeats(header.cells, rows, source)
    sheet = Columns(table, header.cells, rows)
    own = _name_column(sheet, column)
    names = dict.fromkeys(row.cell(own) for row in rows)
    points_back = _EARLIER.fullmatch(words(header.cells[column]))
    are_numbered = all(map(str.isdecimal, names))
    arcs = []
    for row in rows:
        line, cells = row
        name = row.cell(own)
        if not name or any(cells[len(header.cells) :]):
            raise BadFile(f"expected a name and its list in {len(header.cells)} fields. Put a list in quotes.", line)
        for other in _split(row.cell(column), names):
            if are_numbered and not other.isdecimal():
                raise BadFile(f"the rows go by numbers, but this list has {other[:40]!r}.", line)
            arcs.append(Arc(other, name, 1, line) if points_back else Arc(name, other, 1, line))
    ends = [sheet.name_of(own), sheet.name_of(column)][:: -1 if points_back else 1]
    source.notes.append(f"arcs from {ends[0]} to {ends[1]} (--reverse turns them)")
    sheet.assign({own: "name", column: "list of names"})
    return ParsedGraph.of(names, arcs, directed=True).with_integer_labels()


def _name_column(sheet: Columns, lists: int) -> int:
    """The first column that has as many as any of the names in the lists."""

    def names_listed(column: int) -> int:
        names = dict.fromkeys(sheet.values(column))
        return len(names.keys() & {name for cell in sheet.values(lists) for name in _split(cell, names)})

    return max((i for i in range(sheet.width) if i != lists), key=names_listed)


def _split(cell: str, names: dict[str, None]) -> list[str]:
    if cell in names or cell == "|":
        return [cell]
    listed: list[str] = []
    for part in re.split(r"[,;|]", cell.strip("[]")):
        part = part.strip(" '\"")
        listed += part.split() if part not in names and names.keys() >= set(part.split()) else [part]
    return [name for name in listed if name in names or name.lower() not in ("", "-", "–", "—", "none", "na", "n/a")]


def listed_under_keys(source: Source, keys: Collection[str], arcs: list[Arc], format: str) -> ParsedGraph:
    """The graph of a map in JSON or YAML. Any file of settings could pass for one."""
    if source.strict and not any(arc.head in keys for arc in arcs):
        raise BadFile("no list in this map names one of its keys.", remedies=[{"format": format}])
    source.notes.append("arcs from each key to the names in its list (--reverse turns them)")
    graph = ParsedGraph.of(keys, arcs, directed=True).with_integer_labels()
    if source.strict:
        check_labels(graph)
    return graph


def has_arrows(source: Source) -> bool:
    lines = [text for text in source.head(200).lines if not _FRAME.fullmatch(text)]
    return 2 * sum(bool(_ARROW.fullmatch(text)) for text in lines) > len(lines)


def arrows(source: Source) -> ParsedGraph:
    """One `a --> b` or `b <-- a` a line."""
    arcs = []
    captions = []
    for line, text in enumerate(source.lines, 1):
        if _FRAME.fullmatch(text):
            continue
        if not (found := _ARROW.fullmatch(text)):
            raise BadFile(f"expected one arrow between two names, like 'a --> b', not {text.strip()[:60]!r}.", line)
        ends = [found[1].strip('"[]'), found[3].strip('"[]')]
        tail, head = ends[::-1] if found[2][0] in "<←" else ends
        arcs.append(Arc(tail, head, 1, line))
        if found[4]:
            captions.append(found[4].strip())
    if _starts_with_header(arcs):
        source.notes.append(f"header ignored: {source.lines[(arcs[0].line or 1) - 1].strip()!r}")
        del arcs[0]
    if len(captions) == len(arcs) and all(map(NUMBER.fullmatch, captions)):
        source.roles["captions"] = "weights"
        arcs = [arc._replace(weight=source.weight(text, arc.line)) for arc, text in zip(arcs, captions, strict=True)]
        captions = []
    source.ignoring("captions", captions)
    return ParsedGraph.of([], arcs, directed=True).with_integer_labels()


def _starts_with_header(arcs: list[Arc]) -> bool:
    """Such as `source -> target`, whose words are no vertices further down."""
    if len(arcs) < 2 or any(end in arcs[0][:2] for arc in arcs[1:] for end in arc[:2]):
        return False
    return end_pairs([words(str(end)) for end in arcs[0][:2]]) == [(0, 1)]
