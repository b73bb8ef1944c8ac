"""Pajek's .net, and the one network of a .paj project.

networkx's reader skips lists and matrices in silence, and takes edges among arcs for arcs.
"""

import re

from vobench.instances.reading.parsed import (
    Arc,
    BadFile,
    ParsedGraph,
    Row,
    check_counts,
    check_promise,
    named,
    need_fields,
    number,
    two_way,
    vertex,
    whole,
)
from vobench.instances.reading.source import Source

_OTHER_PARTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")  # of a project, beside its network
_SECTIONS = ("*vertices", "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def pajek(source: Source) -> ParsedGraph:
    sections = _sections(source)
    if not sections or sections[0][0].cells[0].lower() != "*vertices" or not sections[0][0].cells[1:]:
        raise BadFile("expected '*Vertices N' first.", 1)
    (header, rows), *others = sections
    check_counts(n := whole(header.cells[1], header.line), line=header.line)
    labels: dict[int, str | None] = dict.fromkeys(range(1, n + 1))
    first_mode = whole(header.cells[2], header.line) if header.cells[2:] else 0
    first = 0 if any(row.cells[0] == "0" for row in rows) else 1  # networkx keeps a node's `id`
    for line, cells in rows:
        labels[vertex(cells[0], n, line, first) + 1 - first] = "".join(cells[1:2])
    if first_mode:
        source.notes.append(f"two-mode, with {first_mode:,} vertices in the first mode")
    edges = []
    for header, rows in others:
        kind = header.cells[0].lower()
        if kind == "*vertices":
            raise BadFile("the file holds more than one network.", header.line)
        if kind == "*matrix":
            edges += [(arc, not first_mode) for arc in _matrix(rows, n, first_mode, header.line)]
            continue
        for row in rows:
            is_list = kind.endswith("list")
            need_fields(row, 2 - is_list, len(row.cells), "an edge")
            tail, *heads = (
                vertex(cell, n, row.line, first) + 1 - first for cell in row.cells[: None if is_list else 2]
            )
            weight = (
                source.weight(row.cells[2], row.line)
                if row.cells[2:] and not is_list and not _is_attribute(row.cells[2])
                else 1
            )
            edges += [(Arc(tail, head, weight, row.line), kind.startswith("*arcs")) for head in heads]
    return named(labels, *two_way(edges, any(header.cells[0].lower() == "*arcs" for header, _ in others)))


def _sections(source: Source) -> list[tuple[Row, list[Row]]]:
    sections: list[tuple[Row, list[Row]]] = []
    skipped = []
    skipping = False
    for line, _ in source.rows(("%",)):
        row = Row(line, [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', source.lines[line - 1])])
        if row.cells[0].lower() in (*_OTHER_PARTS, "*network"):
            skipping = row.cells[0].lower() != "*network"
            if skipping:
                skipped.append(":".join(row.cells[:2]).lstrip("*"))
        elif skipping:
            continue
        elif row.cells[0].lower() in _SECTIONS:
            sections.append((row, []))
        elif row.cells[0].startswith("*") or not sections:
            raise BadFile(f"expected one of {', '.join(_SECTIONS)}, not {row.cells[0][:40]!r}.", line)
        else:
            sections[-1][1].append(row)
    source.ignoring("parts of the project", skipped)
    return sections


def _matrix(rows: list[Row], n: int, first_mode: int, line: int) -> list[Arc]:
    """In a two-mode network, the rows are the first mode's vertices, and the columns the others."""
    entries = [(number(cell, line), line) for line, cells in rows for cell in cells]
    width = n - first_mode
    check_promise((first_mode or n) * width, len(entries), "entries", line)
    return [
        Arc(i // width + 1, first_mode + i % width + 1, weight, line)
        for i, (weight, line) in enumerate(entries)
        if weight
    ]


def _is_attribute(cell: str) -> bool:
    return cell.isalpha() and cell.lower() not in ("nan", "inf")
