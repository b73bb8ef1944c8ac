"""Dependencies: a table of names and their lists, or lines with an arrow as in PlantUML and Mermaid."""

import re
from collections.abc import Collection

from vobench.instances.reading import cells
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph
from vobench.instances.reading.source import Source

_NAME = r'"[^"]+"|\[[^\]]+\]|\w[\w./]*(?:-\w[\w./]*)*'
ARROW = re.compile(
    rf"\s*(?P<left>{_NAME})\s*(?P<arrow><[-.]{{1,3}}|←|[-.=]{{1,3}}>|→)\s*(?P<right>{_NAME})\s*(?::(?P<caption>.*)|;)?\s*"
)
_NOTHING = ("", "-", "–", "—", "none", "na", "n/a")


def dependencies(source: Source, reading: Reading) -> ParsedGraph:
    """A row has a name, and in another cell its list. Predecessors point to the name, and it points to any others."""
    [own] = reading.columns["name"]
    points_back = "predecessors" in reading.columns
    [column] = reading.columns["predecessors" if points_back else "successors"]
    rows = cells.rows(source, reading)
    names = dict.fromkeys(row.cell(own) for row in rows)
    are_numbered = all(map(str.isdecimal, names))
    arcs = []
    lone = {}
    for row in rows:
        name = row.cell(own)
        if not name or any(row.cells[reading.width :]):
            raise BadFile(f"expected a name and its list in {reading.width} fields. Put a list in quotes.", row.line)
        listed = split_list(row.cell(column), names)
        if not listed:
            lone[row.line] = "a lone vertex"
        for other in listed:
            if are_numbered and not other.isdecimal():
                raise BadFile(f"the rows go by numbers, but this list has {other[:40]!r}.", row.line)
            tail, head = (other, name) if points_back else (name, other)
            arcs.append(Arc(tail, head, 1, row.line))
    graph = ParsedGraph.of(names, arcs, directed=True)
    graph.other_lines = lone
    graph.states_direction = bool(reading.directed)
    return graph.with_integer_labels()


def split_list(cell: str, names: dict[str, None]) -> list[str]:
    if cell in names or cell == "|":
        return [cell]
    listed: list[str] = []
    for part in re.split(r"[,;|]", cell.strip("[]")):
        part = part.strip(" '\"")
        if part not in names and names.keys() >= set(part.split()):
            listed += part.split()
        else:
            listed.append(part)
    return [name for name in listed if name in names or name.lower() not in _NOTHING]


def listed_under_keys(source: Source, keys: Collection[str], arcs: list[Arc], format: str) -> ParsedGraph:
    """The graph of a map in JSON or YAML. Any file of settings could pass for one."""
    if source.strict and not any(arc.head in keys for arc in arcs):
        raise BadFile("no list in this map names one of its keys.", remedies=[{"format": format}])
    source.notes.append("arcs from each key to the names in its list (--reverse turns them)")
    graph = ParsedGraph.of(keys, arcs, directed=True)
    graph.is_map = True
    graph.states_direction = False
    return graph.with_integer_labels()


def arrows(source: Source, reading: Reading) -> ParsedGraph:
    """One `a --> b` or `b <-- a` a line, perhaps with `: caption`."""
    arcs = []
    captions = []
    for line, text in enumerate(source.lines, 1):
        if line in reading.left_out or not text.strip():
            continue
        found = ARROW.fullmatch(text)
        if not found:
            raise BadFile(f"expected one arrow between two names, like 'a --> b', not {text.strip()[:60]!r}.", line)
        weight: int | float = 1
        if "weight" in reading.columns:
            weight = source.weight(found["caption"], line)
        elif found["caption"]:
            captions.append(found["caption"].strip())
        arcs.append(Arc(*arrow_ends(found), weight, line))
    source.ignoring("captions", captions)
    return ParsedGraph.of([], arcs, directed=True).with_integer_labels()


def arrow_ends(found: re.Match) -> tuple[str, str]:
    """The tail and the head."""
    left = found["left"].strip('"[]')
    right = found["right"].strip('"[]')
    if found["arrow"][0] in "<←":
        return right, left
    return left, right
