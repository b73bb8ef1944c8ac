"""Tell the format of a plain table from its shape. Where two readings fit, or none, say so and do not choose."""

import re
from collections import Counter
from contextlib import suppress

from vobench.instances.reading.columns import WEIGHT, Columns, end_pairs, words
from vobench.instances.reading.delimited import DelimitedText, is_numeric
from vobench.instances.reading.formats import FORMATS, adjlist, ballots, matches, matrix
from vobench.instances.reading.parsed import BadFile, Row, all_whole, ambiguous
from vobench.instances.reading.source import Source

_SPREADSHEETS = (".csv", ".tsv")
_NO_COINCIDENCE = 20  # edges, from which a first line that counts them exactly is not itself an edge


def by_columns(source: Source) -> str:
    return "matches" if matches.fits(Columns.of(source)) else "edgelist"


def of_edge_list(source: Source) -> str:
    """The suffix says that the rows are edges, but they may stand under their count."""
    with suppress(_Doubt):
        if _by_counts(source, DelimitedText.of(source)) == "counted_edgelist":
            return "counted_edgelist"
    return by_columns(source)


def of_table(source: Source) -> str:
    table = DelimitedText.of(source)
    try:
        found = _by_counts(source, table) or _by_labels(table) or _by_numbers(table) or _by_widths(table)
    except _Doubt as doubt:
        what, *formats = doubt.args
        if len(working := [name for name in formats if _parses(name, source)]) > 1:
            raise ambiguous(what, *working, line=table.rows[0].line) from None
        found = working[0] if working else None
    if found:
        return found
    ways = [
        f"--format {name}" for name in ("adjlist", "ballots", "ranks", "matrix", "graph6") if _parses(name, source, 1)
    ]
    if min(len(row.cells) for row in table.rows) > 1:
        ways.append("--columns SOURCE,TARGET[,WEIGHT] for one edge a row")
    raise BadFile(
        f"no format fits it. Split into cells, it starts:{table.shown()}\n"
        f"If it is a graph, use {'; or '.join([*ways, 'a header source,target,weight'])}. "
        "Labels with spaces need quotes, commas or tabs."
    )


class _Doubt(Exception):
    """What is in doubt, and the formats that it may be."""


def _parses(name: str, source: Source, least_arcs: int = 0) -> bool:
    with suppress(BadFile):
        return len(FORMATS[name](source.on_trial()).arcs) >= least_arcs
    return False


def _by_counts(source: Source, table: DelimitedText) -> str | None:
    """The formats whose first line counts what follows."""
    first, *body = table.without_title()
    if table.delimiter in (",", ";") or not all_whole(first.cells) or not 1 <= len(first.cells) <= 4:
        return None
    counts = [int(cell) for cell in first.cells]
    widths = Counter(len(row.cells) for row in body)
    if len(counts) == 1:
        return _under_one_count(source, counts[0], [first, *body], set(widths))
    if len(counts) == 3 and counts[0] == counts[1] and source.suffix != ".graph":
        if widths[2] >= max(1, len(body) - 1):
            return "cmplib"
        if widths[3] == counts[2] > 2 and _parses("matrix_market", source):
            return "matrix_market"
    uniform = set(widths) <= {len(counts)}
    if source.suffix == ".graph" and not uniform:
        return "metis"
    if counts[0] <= len(source.lines) and _parses("metis", source):
        if uniform and source.suffix != ".graph" and counts[1]:
            raise _Doubt("the first line may be an edge or a METIS header", "edgelist", "metis")
        return "metis" if counts[1] or source.suffix == ".graph" else None
    if len(counts) == 2 and counts[1] == len(body) > 0 and _parses("counted_edgelist", source):
        labels = {cell for row in body for cell in row.cells[:2]}
        certain = len(body) >= _NO_COINCIDENCE or (len(labels) == counts[0] and not labels.issuperset(first.cells))
        if uniform and not certain:
            raise _Doubt(
                "the first line may be an edge or count the vertices and edges", "edgelist", "counted_edgelist"
            )
        return "counted_edgelist"
    if len(counts) == 2 and uniform and _nearly_counts(counts, body):
        raise BadFile(
            f"the first line seems to count {counts[0]:,} vertices and {counts[1]:,} edges, but {len(body):,} follow. "
            "Correct it; or if it is an edge, use --format edgelist.",
            first.line,
        )
    if adjlist.is_possible([first, *body]):
        return None
    if len(counts) == 2 and set(widths) == {3} and len(body) > 2:
        return "counted_edgelist"  # whose count is off, as its parser will say
    return "metis" if counts[2:] in ([0], [1]) and len(widths) > 2 else None  # likewise


def _nearly_counts(counts: list[int], body: list[Row]) -> bool:
    """Whether the second number is far past every vertex, and the first near the last."""
    labels = list({cell for row in body for cell in row.cells})
    last = max(map(int, labels)) if len(body) > 4 and all_whole(labels) else -1
    return (
        0 <= last <= counts[0] <= 2 * last and counts[1] > max(last + 1, len(body) // 3) and counts[1] <= 50 * len(body)
    )


def _under_one_count(source: Source, count: int, rows: list[Row], widths: set[int]) -> str | None:
    body = rows[1:]
    if body and len(body[0].cells) == 1 and _parses("gra", source):
        return "gra"
    if widths not in ({2}, {3}) or not count or not _parses("counted_edgelist", source):
        return None
    if count == len(body) == len(body[0].cells) and all(map(is_numeric, body[0].cells)):
        if _has_empty_diagonal(body):
            return "matrix"
        raise _Doubt("under their count, these rows may be a matrix or edges", "matrix", "counted_edgelist")
    if adjlist.is_possible(rows) and adjlist.is_closed(rows):
        if widths == {2}:
            return None  # both readings have the same arcs
        raise _Doubt("the first line may be a lone vertex or a count", "adjlist", "counted_edgelist")
    return "counted_edgelist"


def _by_labels(table: DelimitedText) -> str | None:
    """What a header, or the labels around a matrix, tell."""
    rows = table.without_title()
    if _is_labelled_matrix(matrix.without_totals(rows)):
        return "matrix"
    sheet = Columns.of(table.source)
    rankings = [] if end_pairs(sheet.names) else ballots.readings(rows)
    if rankings and not (sheet.header and WEIGHT.fullmatch(sheet.names[-1]) and rankings == ["ranks"]):
        rivals = ["adjlist"] * (adjlist.is_possible(rows) and adjlist.is_closed(rows))
        if len(rows[0].cells) == 3 and len(rankings) > 1:
            rivals.append("edgelist")
        if len(rows) == len(rows[0].cells) and len(rankings) > 1:
            rivals.append("matrix")
        raise _Doubt(
            "each row may be a ranking (ballots: from the top; ranks: a rank in each column)", *rankings, *rivals
        )
    if matches.fits(sheet):
        return "matches"
    return "edgelist" if sheet.header else None


def _by_numbers(table: DelimitedText) -> str | None:
    """Bare matrices."""
    rows = table.without_title()
    if not all(matrix.is_entry(cell) for row in rows for cell in row.cells):
        return None
    possible = adjlist.is_possible(rows)
    widest = max(len(row.cells) for row in rows)
    if matrix.has_size_line(rows):
        n = int(rows[0].cells[0])
        entries = sum(len(row.cells) for row in rows[1:])
        if (n > 1 and entries == n * n) or (not possible and (widest > 3 or widest == n)):
            return "matrix"
    if len(rows) > 1 and all(len(row.cells) == len(rows) for row in rows):
        if _has_empty_diagonal(rows) or (len(rows) > 3 and not possible):
            return "matrix"
        if len(rows) == 3:
            raise _Doubt("three rows of three numbers may be weighted edges or a matrix", "edgelist", "matrix")
        if len(rows) > 3:
            raise _Doubt("these rows may be a matrix or adjacency lists", "matrix", "adjlist")
    cut_short = widest > 3 and 1 < len(rows) <= widest and _has_empty_diagonal(rows) and not possible
    return "matrix" if cut_short else None


def _by_widths(table: DelimitedText) -> str | None:
    """Edge lists and adjacency lists with no header."""
    rows = table.without_title()
    listed = adjlist.without_title(table.rows)
    widths = [sum(map(bool, row.cells)) for row in rows]
    possible = adjlist.is_possible(listed)
    closed = possible and adjlist.is_closed(listed)
    if max(widths) == 1:
        return "adjlist" if possible and all_whole([row.cells[0] for row in rows]) else None
    is_even = min(widths[:-1], default=widths[0]) == max(widths)
    if max(widths) == 2:
        cut_short = is_even and not table.source.text.endswith("\n")
        if all(row.cells[0].endswith((":", "=")) for row in rows):
            return None  # settings
        if min(widths) == 2 or cut_short or all(len(row.cells) > 1 for row in rows):
            return "edgelist"
        return "adjlist" if possible and adjlist.is_listed(listed) else None
    thirds = [cell for row in rows for cell in row.cells[2:] if cell]
    if max(widths) == 3 and all(map(is_numeric, thirds)):
        ends = {cell for row in rows for cell in row.cells[:2]}
        if not is_even and possible and adjlist.is_listed(listed):
            if closed or min(widths) == 1:
                return "adjlist"
            raise _Doubt("the third number may be a weight or a second neighbour", "edgelist", "adjlist")
        if possible and ends.issuperset(thirds) and table.source.suffix not in _SPREADSHEETS:
            raise _Doubt("the third column may be a weight or a second neighbour", "edgelist", "adjlist")
        return "edgelist"
    if closed or (possible and not is_even and adjlist.is_listed(listed)):
        return "adjlist"
    if possible and all_whole(thirds) and adjlist.is_listed(listed):
        return None  # even rows of numbers, which may as well be edges with more columns
    return "edgelist" if min(widths) == max(widths) and len(rows) > 1 else None  # whose parser asks which columns count


def _has_empty_diagonal(rows: list[Row]) -> bool:
    return not any(re.search("[1-9]", "".join(row.cells[i : i + 1])) for i, row in enumerate(rows))


def _is_labelled_matrix(rows: list[Row]) -> bool:
    labels, row_labels, body = matrix.split_labels(rows)
    if ballots.readings(rows) and not set(row_labels) & set(labels):
        return False
    if not (labels or row_labels) or not all(matrix.is_entry(cell) for row in body for cell in row.cells[1:]):
        return False
    if labels and row_labels and set(row_labels) <= set(labels) and len(set(row_labels)) == len(row_labels):
        return all(matrix.is_entry(cell) for row in body for cell in row.cells) and len(body[0].cells) == len(labels)
    n = len(labels or row_labels)
    if not all(row.cells and matrix.is_entry(row.cells[0]) for row in body) or len(body[0].cells) != n:
        return False
    if end_pairs([words(label) for label in labels]):
        return False
    return len(body) <= n and ((_has_empty_diagonal(body) and len(body) > 1 + (n < 4) * (n - 2)) or len(body) == n > 3)
