"""Read the body of a large, regular file with pyarrow. Each function gives up, with None, at anything unusual.

The reader then goes on line by line, which gives the same graph or names the bad line.
"""

import re
import sys
from typing import Any

import numpy as np

from vobench.core.numbers import weight_array
from vobench.core.sorting import interleaved
from vobench.instances.reading.parsed import BadFile, ParsedGraph, check_counts, number
from vobench.instances.reading.source import Source

LARGE = 200_000  # characters; a smaller file is read line by line in less time than pyarrow takes to load
_DECIMAL = r"^\d{1,15}(\.\d{1,25})?([eE][-+]?\d\d?)?$"
_UNUSUAL_LABEL = r'^$|^[\s\pZ#%]|^//|[\s\pZ]$|["\n(\pC]'


def is_large(source: Source) -> bool:
    return len(source.text) >= LARGE


def read_columns(source: Source, after_line: int, delimiter: str | None, width: int) -> list[Any] | None:
    """The columns as text. `delimiter` None stands for one space or one tab."""
    if not is_large(source):
        return None
    check_counts(0, source.line_count - after_line - source.text.count("\n\n") - source.text.count("\n#"))
    import pyarrow
    from pyarrow import csv

    body = source.text[source.offset_after(after_line) :].encode()
    separator = delimiter or ("\t" if b"\t" in body[:200] else " ")
    names = [str(column) for column in range(width)]
    try:
        table = csv.read_csv(
            pyarrow.BufferReader(body),
            csv.ReadOptions(column_names=names, use_threads=False),
            csv.ParseOptions(delimiter=separator, quote_char='"' if delimiter else False),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pyarrow.string())),
            memory_pool=pyarrow.system_memory_pool(),
        )
    except pyarrow.ArrowException:
        return None
    if delimiter and b'"' in body and _has_open_quote(body, table.num_rows):
        return None
    if delimiter is None and any(any_matches(column, r"^$|[\s\pZ\pC]") for column in table.columns):
        return None
    return table.columns


def _has_open_quote(body: bytes, rows: int) -> bool:
    """pyarrow lets a quoted cell run over any number of lines, and to the end of the file."""
    body = body.strip(b"\n")
    lines = body.count(b"\n") + 1
    if lines > rows:
        lines -= len(re.findall(rb"\n(?=\n)", body))
    return lines != rows or body[body.rfind(b"\n") + 1 :].count(b'"') % 2 == 1


def release_memory() -> None:
    """pyarrow keeps what it has freed, which for a large file is as much as the graph takes."""
    if pyarrow := sys.modules.get("pyarrow"):
        pyarrow.default_memory_pool().release_unused()
        pyarrow.system_memory_pool().release_unused()


def any_matches(column: Any, pattern: str) -> bool:
    from pyarrow import compute

    return not _all_digits(column) and bool(compute.any(compute.match_substring_regex(column, pattern)).as_py())


def labelled_arcs(tails: Any, heads: Any, weights: Any | None) -> ParsedGraph | None:
    """From columns of text. The vertices come in the order in which the rows name them."""
    import pyarrow
    from pyarrow import compute

    values = np.ones(len(tails), np.int64) if weights is None else _weights(weights)
    if values is None:
        return None
    ends = pyarrow.chunked_array([*tails.chunks, *heads.chunks])
    is_numbered = _all_digits(ends) and not compute.any(_has_leading_zero(ends)).as_py()
    if is_numbered:
        ends = ends.cast(pyarrow.int64())
    encoded = ends.dictionary_encode().combine_chunks()
    if not is_numbered and any_matches(encoded.dictionary, _UNUSUAL_LABEL):
        return None
    codes = encoded.indices.to_numpy().reshape(2, -1)
    first_seen = np.full(len(encoded.dictionary), codes.size, np.int32)
    np.minimum.at(first_seen, interleaved(*codes), np.arange(codes.size, dtype=np.int32))
    order = np.argsort(first_seen)
    vertex = np.argsort(order)
    labels = encoded.dictionary.take(order)
    graph = ParsedGraph(labels.to_pylist(), vertex[codes[0]], vertex[codes[1]], values, directed=True)
    graph.data_lines = graph.m
    return graph if is_numbered else graph.with_integer_labels()


def numbered_arcs(source: Source, after_line: int, vertices: range, prefix: str = "") -> ParsedGraph | None:
    """Lines of `[prefix] u v [weight]`, whose ends are all among these vertices."""
    width = len(source.text[source.offset_after(after_line) : source.offset_after(after_line + 1)].split())
    if width - len(prefix) not in (2, 3) or (columns := read_columns(source, after_line, None, width)) is None:
        return None
    if prefix and columns.pop(0).unique().to_pylist() != [prefix]:
        return None
    if not all(map(_all_digits, columns[:2])):
        return None
    tails, heads = (column.cast("int64").to_numpy() - vertices.start for column in columns[:2])
    weights = _weights(columns[2]) if columns[2:] else np.ones(len(tails), np.int64)
    if weights is None or min(tails.min(), heads.min()) < 0 or max(tails.max(), heads.max()) >= len(vertices):
        return None
    return ParsedGraph(list(vertices), tails, heads, weights, directed=True, data_lines=len(tails))


def _all_digits(column: Any) -> bool:
    from pyarrow import compute

    is_decimal = compute.all(compute.ascii_is_decimal(column)).as_py()
    return bool(is_decimal) and compute.max(compute.binary_length(column)).as_py() <= 18


def _has_leading_zero(column: Any) -> Any:
    from pyarrow import compute

    return compute.and_(compute.starts_with(column, "0"), compute.greater(compute.binary_length(column), 1))


def _weights(column: Any) -> np.ndarray | None:
    """What `number` would make of each cell."""
    from pyarrow import compute

    if _all_digits(column):
        return column.cast("int64").to_numpy()
    if not compute.all(compute.match_substring_regex(column, _DECIMAL)).as_py():
        return None
    floats = column.cast("float64").to_numpy()
    whole = floats == np.floor(floats)
    if not whole.any():
        return floats
    texts = column.filter(whole).dictionary_encode().combine_chunks()
    try:
        exact = weight_array([number(text, None) for text in texts.dictionary.to_pylist()])[texts.indices.to_numpy()]
    except BadFile:
        return None
    if whole.all():
        return exact
    mixed = floats.astype(object)
    mixed[whole] = exact
    return mixed
