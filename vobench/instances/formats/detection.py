"""Tell a file's format: by its signature, then by its suffix, then by the shape of its table."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress

from vobench.instances.formats import counted, lists, matrix
from vobench.instances.formats.listing import BadFile, Row, all_whole, ambiguous
from vobench.instances.formats.source import Source
from vobench.instances.formats.table import Table, is_numeric

_SIGNATURES = {
    "matrix_market": r"\s*%+matrixmarket",
    "graphml": r"\s*<(\?xml|!|graphml)",
    "gml": r"(\s*(#|creator|version|comment)[^\n]*\n)*\s*graph\s*\[",
    "dot": r"(\s*((#|//)[^\n]*\n|/\*([^*]|\*(?!/))*\*/))*\s*(strict\s+)?(di)?graph\b[^\n{,;]*\s*\{",
    "digraph6": r"\s*(>>digraph6<<|&[?-~]+\s*$)",
    "graph6": r"\s*>>graph6<<",
    "preflib": r"(\s*#[^\n]*\n)*?\s*#\s*number alternatives",
    "dimacs": r"(\s*(c\b|[#%])[^\n]*\n)*\s*p[ \t]+[^\s\d]\S*[ \t]+\d+[ \t]+\d+",
    "cmplib": r"\s*nombre del problema",
    "gra": r"\s*opt[ \t]+\d+\s*\n\s*\d+\s*\n",
}
_SUFFIXES = {
    "edgelist": ".edges .edgelist .el .ncol .arcs",
    "adjlist": ".al .adjlist",
    "dimacs": ".gr .col .clq .dimacs",
    "metis": ".metis",
    "cmplib": ".rnd",
    "gra": ".gra",
    "matrix_market": ".mtx",
    "graphml": ".graphml",
    "gml": ".gml",
    "dot": ".dot .gv",
    "graph6": ".g6 .graph6",
    "digraph6": ".d6 .digraph6",
    "preflib": ".soc .soi .toc .toi .wmd .cat",
    "matrix": ".mat .matrix .lop",
}
SPREADSHEETS = (".csv", ".tsv")


def detect(source: Source) -> str:
    for name, signature in _SIGNATURES.items():
        if re.match(signature, source.text[:100_000], re.IGNORECASE):
            return name
    for name, suffixes in _SUFFIXES.items():
        if source.suffix in suffixes.split():
            return name
    if lists.has_attribute_dicts(source):
        return "edgelist"
    if lists.has_colons(source) and list(source.rows()):
        return "adjlist"
    table = Table.of(source)
    return (None if table.delimiter in (",", ";") else _by_counts(source, table.without_title())) or _by_shape(table)


def _by_counts(source: Source, rows: list[Row]) -> str | None:
    """The formats whose first line counts what follows."""
    if not all_whole(rows[0].cells) or not 1 <= len(rows[0].cells) <= 4:
        return None
    counts, widths = [int(cell) for cell in rows[0].cells], Counter(len(row.cells) for row in rows[1:])
    if len(counts) == 1:
        return "gra" if rows[1:] and len(rows[1].cells) == 1 and _parses(counted.gra, source) else None
    if len(counts) == 3 and counts[0] == counts[1] and widths[2] >= max(1, len(rows) - 2) and source.suffix != ".graph":
        return "cmplib"
    uniform = set(widths) <= {len(counts)}
    if source.suffix == ".graph" and not uniform:
        return "metis"
    if _parses(counted.metis, source) and counts[0] <= len(source.lines):
        if uniform and source.suffix != ".graph" and counts[1]:
            raise ambiguous("the first line may be an edge or a METIS header", "edgelist", "metis", line=rows[0].line)
        return "metis" if counts[1] or source.suffix == ".graph" else None
    if len(counts) == 2 and counts[1] and _parses(counted.counted_edgelist, source):
        if uniform:
            formats = "edgelist", "counted_edgelist"
            raise ambiguous(
                "the first line may be an edge or count the vertices and edges", *formats, line=rows[0].line
            )
        return "counted_edgelist"
    if len(counts) == 2 and set(widths) == {3} and len(rows) > 3 and not _could_be_adjacency(rows):
        return "counted_edgelist"  # whose count is off, as its parser will say
    if counts[2:] in ([0], [1]) and len(widths) > 2 and not _could_be_adjacency(rows):
        return "metis"  # likewise
    return None


def _parses(parser: Callable[[Source], object], source: Source) -> bool:
    with suppress(BadFile):
        parser(source)
        return True
    return False


def _by_shape(table: Table) -> str:
    rows = table.without_title()
    if _is_labelled_matrix(rows):
        return "matrix"
    if lists.split_header(table)[0] is not None:
        return "edgelist"
    numeric = all(matrix.is_entry(cell) for row in rows for cell in row.cells)
    adjacency = _could_be_adjacency(table.rows if not numeric else rows)
    if matrix.has_size_line(rows) and numeric:
        n = int(rows[0].cells[0])
        if not adjacency or (n > 1 and sum(len(row.cells) for row in rows[1:]) == n * n):
            return "matrix"

    if numeric and all(len(row.cells) == len(rows) for row in rows) and len(rows) > 1:
        empty_diagonal = all(not re.search("[1-9]", row.cells[i]) for i, row in enumerate(rows))
        if empty_diagonal or (len(rows) > 3 and not adjacency):
            return "matrix"
        if len(rows) == 3:
            raise ambiguous("three rows of three numbers may be weighted edges or a matrix", "edgelist", "matrix")
        if len(rows) > 3:
            raise ambiguous("these rows may be a matrix or adjacency lists", "matrix", "adjlist")

    widths = [len([cell for cell in row.cells if cell]) for row in rows]
    if max(widths) > 3 or not all(is_numeric(cell) for row in rows for cell in row.cells[2:] if cell):
        return "adjlist" if adjacency else "matrix" if numeric and len(rows) <= len(rows[0].cells) + 1 else "edgelist"
    if max(widths) == 3:
        known = {cell for row in rows for cell in row.cells[:2]}
        if not adjacency or any(cell not in known for row in rows for cell in row.cells[2:] if cell):
            return "edgelist" if min(widths[:-1], default=3) == 3 or not adjacency or not numeric else "adjlist"
        if min(widths[:-1], default=3) < 3:
            return "adjlist"
        if table.source.suffix not in SPREADSHEETS:
            raise ambiguous("the third column may be a weight or a second neighbour", "edgelist", "adjlist")
        return "edgelist"
    cut_short = widths[-1] == 1 and not table.source.text.endswith("\n")
    return "adjlist" if min(widths) == 1 and adjacency and not cut_short else "edgelist"


def _is_labelled_matrix(rows: list[Row]) -> bool:
    labels, row_labels, body = matrix.split_labels(rows)
    if not (labels or row_labels) or not all(matrix.is_entry(cell) for row in body for cell in row.cells[1:]):
        return False
    if labels and row_labels and set(row_labels) <= set(labels) and len(set(row_labels)) == len(row_labels):
        return all(matrix.is_entry(cell) for row in body for cell in row.cells) and len(body[0].cells) == len(labels)
    n = len(labels or row_labels)
    if not all(row.cells and matrix.is_entry(row.cells[0]) for row in body) or len(body[0].cells) != n:
        return False
    empty_diagonal = all(not re.search("[1-9]", "".join(row.cells[i : i + 1])) for i, row in enumerate(body))
    return len(body) <= n and (
        (empty_diagonal and len(body) > 1 + (n < 4) * (n - 2))
        or (n > 3 and len(body) == n and not lists.names_ends(labels))
    )


def _could_be_adjacency(rows: list[Row]) -> bool:
    """No vertex has two rows, and no row repeats a neighbour."""
    neighbours = ([cell for cell in row.cells[1:] if cell] for row in rows)
    return len({row.cells[0] for row in rows}) == len(rows) and all(
        len(set(cells)) == len(cells) for cells in neighbours
    )
