"""Show how a file is read, without solving it."""

import json
from argparse import ArgumentParser
from collections.abc import Sequence
from typing import Any

from vobench.cli import reading
from vobench.core.labelled import LabelledGraph
from vobench.core.results import as_lines
from vobench.instances.reading.formats import TABLES
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.orderings import quoted
from vobench.instances.reading.read import read

_ARCS_SHOWN = 5
_LINES_SHOWN = 8
_DELIMITER_NAMES = {" ": "white space", "\t": "tab", ",": "comma", ";": "semicolon"}


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench inspect", description=__doc__)
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    reading.add_arguments(parser)
    options = parser.parse_args(arguments)
    graph, how, roles, notes = read(options.file, reading.flags(options))
    facts = {
        "file": options.file,
        "format": how.format,
        "reason": how.reason,
        "n": graph.n,
        "m": graph.m,
        "directed": graph.directed,
        "direction_stated": how.directed is not None,
        "weighted": bool((graph.weights != 1).any()),
        "delimiter": _delimiter(how),
        "header": how.header,
        "roles": roles,
        "left_out": _lines_by_reason(how),
        "first_arcs": [(graph.labels[u], graph.labels[v], weight) for u, v, weight in graph.arcs(slice(_ARCS_SHOWN))],
        "notes": notes,
        "loops": int((graph.tails == graph.heads).sum()),
        "components": _components(graph, "weak"),
        "strong_components": _components(graph, "strong") if graph.directed else None,
        "read_as": graph.attributes["description"],
    }
    print(json.dumps(facts, default=str) if options.json else _as_text(facts))


def _delimiter(how: Reading) -> str | None:
    """None unless the file is a table of cells."""
    if how.format not in TABLES or how.format == "arrows" or how.syntax == "written":
        return None
    return how.delimiter or " "


def _lines_by_reason(how: Reading) -> dict[str, list[int]]:
    lines: dict[str, list[int]] = {}
    for line, reason in sorted(how.left_out.items()):
        lines.setdefault(reason, []).append(line)
    return lines


def _components(graph: LabelledGraph, connection: str) -> dict[str, int]:
    sizes = graph.component_sizes(connection)
    return {"count": len(sizes), "largest": int(sizes.max(initial=0))}


def _as_text(facts: dict[str, Any]) -> str:
    edges = "arcs" if facts["directed"] else "edges"
    arrow = "->" if facts["directed"] else "--"
    direction = "directed" if facts["directed"] else "undirected"
    if not facts["direction_stated"]:
        direction = "not stated, so taken as directed (--undirected or --directed settles it)"
    delimiter = _DELIMITER_NAMES.get(facts["delimiter"], facts["delimiter"])
    components = {"connected": facts["components"], "strongly connected": facts["strong_components"]}
    lists = {
        "file": [facts["file"]],
        "format": [f"{facts['format']}, because {facts['reason']}"],
        "graph": [f"{facts['n']:,} vertices, {facts['m']:,} {edges}, {facts['loops']:,} loops"],
        "direction": [direction],
        "delimiter": [delimiter],
        "header": [" | ".join(facts["header"])[:200]],
        "roles": [f"{name}: {role}" for name, role in facts["roles"].items()],
        "left out": [f"{_line_numbers(lines)}: {reason}" for reason, lines in facts["left_out"].items()],
        f"first {edges}": [f"{quoted(u)} {arrow} {quoted(v)}, weight {weight}" for u, v, weight in facts["first_arcs"]],
        "notes": facts["notes"] or ["nothing was ignored or merged"],
        "components": [
            f"{found['count']:,} {kind}, the largest with {found['largest']:,} vertices"
            for kind, found in components.items()
            if found
        ],
    }
    return as_lines({name: f"\n{'':12}".join(lines) for name, lines in lists.items() if any(lines)}, width=11)


def _line_numbers(lines: list[int]) -> str:
    if len(lines) == 1:
        return f"line {lines[0]}"
    shown = ", ".join(map(str, lines[:_LINES_SHOWN]))
    if len(lines) > _LINES_SHOWN:
        return f"lines {shown} and {len(lines) - _LINES_SHOWN:,} more"
    return f"lines {shown}"
