"""A user's function from a path to a graph, for a layout that no format fits."""

import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np

from vobench.core.adapters import from_any
from vobench.instances.reading.parsed import ParsedGraph
from vobench.runtime import plugins

OwnReader = Callable[[Path], Any] | str


def name_of(reader: OwnReader) -> str:
    return reader if isinstance(reader, str) else getattr(reader, "__name__", type(reader).__name__)


def parse(path: Path, reader: OwnReader) -> ParsedGraph:
    function = reader if callable(reader) else plugins.load(reader)
    path.stat()  # a missing file is no fault of the reader's
    blamed = f"{path}: the reader {name_of(reader)}"
    try:
        with redirect_stdout(sys.stderr):  # what it prints must not end up inside a result in JSON
            made = function(path)
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        raise ValueError(f"{blamed} failed with {type(error).__name__}: {error}") from error
    if _is_square_list(made):
        made = np.array(made, dtype=object)
    if not hasattr(made, "is_directed") and not hasattr(made, "shape"):
        raise ValueError(f"{blamed} must return a networkx or igraph graph, or a matrix, not {type(made).__name__}.")
    try:
        graph = from_any(made)
    except ValueError as error:
        raise ValueError(f"{blamed} returned no valid graph. {error}") from None
    is_matrix = hasattr(made, "shape")
    if is_matrix and not graph.directed:
        graph = graph.two_way()  # as a file would list it
    parsed = ParsedGraph(graph.labels, graph.tails, graph.heads, graph.weights, graph.directed, is_matrix)
    parsed.states_direction = not (is_matrix and parsed.is_triangular)
    return parsed


def _is_square_list(made: Any) -> bool:
    return isinstance(made, list) and bool(made) and all(type(row) is list and len(row) == len(made) for row in made)
