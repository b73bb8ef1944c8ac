"""Between `LabelledGraph` and the graphs and matrices of other libraries."""

from __future__ import annotations

import math
import warnings
from collections.abc import Hashable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from operator import itemgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from vobench.core.labelled import UNSTATED_DIRECTION, LabelledGraph, is_symmetric
from vobench.core.numbers import Number, weight_array
from vobench.core.problems import PROBLEMS, Problem

if TYPE_CHECKING:
    import networkx as nx


def as_labelled(data: Any, problem: Problem) -> LabelledGraph:
    """Any graph or matrix that `solve` accepts, as the problem takes it."""
    if isinstance(data, LabelledGraph):
        return data.for_problem(problem)
    if problem.needs_direction and _is_symmetric_matrix(data):
        data = data.to_directed(as_view=True)
    graph = from_any(data)
    taken = graph.for_problem(problem)
    if graph.direction_matters(problem):
        warnings.warn(f"{UNSTATED_DIRECTION} Read it with directed=False or directed=True.", stacklevel=3)
    return taken


def from_any(data: Any) -> LabelledGraph:
    if hasattr(data, "get_edgelist"):
        return _from_igraph(data)
    if hasattr(data, "is_directed"):
        return from_networkx(data)
    if hasattr(data, "shape"):
        return _from_matrix(data)
    raise ValueError(
        "Expected a networkx or igraph graph, or a square numpy, scipy or pandas matrix, "
        f"not {type(data).__name__}. For a file, use read_graph first."
    )


def _is_symmetric_matrix(data: Any) -> bool:
    """Whether it is the networkx graph that `read_graph` made of one."""
    attributes = getattr(data, "graph", None)
    return isinstance(attributes, dict) and bool(attributes.get("symmetric_matrix")) and not data.is_directed()


def to_networkx(graph: LabelledGraph) -> nx.Graph:
    """A new graph, which the caller may change."""
    import networkx as nx

    if graph.original is not None:
        return graph.original.copy()
    if graph.has_parallel_arcs:
        made = nx.MultiDiGraph() if graph.directed else nx.MultiGraph()
    else:
        made = nx.DiGraph() if graph.directed else nx.Graph()
    made.graph.update(graph.attributes)
    made.add_nodes_from(graph.labels)
    tails = graph.labels_of(graph.tails)
    heads = graph.labels_of(graph.heads)
    if graph.implicit_weights:
        made.add_edges_from(zip(tails, heads, strict=True))
    else:
        made.add_weighted_edges_from(zip(tails, heads, graph.weights.tolist(), strict=True))
    return made


def forget_optima(graph: nx.Graph) -> nx.Graph:
    """Remove the optima that `generate` notes on a graph, in place."""
    for name in PROBLEMS:
        graph.graph.pop(f"optimum_{name}", None)
    return graph


def from_networkx(graph: nx.Graph) -> LabelledGraph:
    labels = list(graph)
    index = dict(zip(labels, range(len(labels)), strict=True))
    edges = list(iter(graph.edges(data="weight", default=1)))  # without iter, list() would count the edges first
    tails = np.fromiter(map(index.__getitem__, map(itemgetter(0), edges)), np.int64, len(edges))
    heads = np.fromiter(map(index.__getitem__, map(itemgetter(1), edges)), np.int64, len(edges))
    weights = _checked(labels, tails, heads, list(map(itemgetter(2), edges)))
    return LabelledGraph(
        labels,
        tails,
        heads,
        weights,
        graph.is_directed(),
        dict(graph.graph),
        has_parallel_arcs=graph.is_multigraph(),
        original=graph,
    )


def matrix_entries(matrix: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rows, columns and values of a dense or sparse matrix, without its diagonal, zeros and NaN."""
    if hasattr(matrix, "tocoo"):
        matrix = matrix.tocoo(copy=True)
        matrix.sum_duplicates()
        kept = (matrix.data != 0) & (matrix.data == matrix.data) & (matrix.row != matrix.col)
        return matrix.row[kept].astype(np.int64), matrix.col[kept].astype(np.int64), matrix.data[kept]
    matrix = np.asarray(np.ma.filled(matrix, 0))
    kept = (matrix != 0) & (matrix == matrix)
    np.fill_diagonal(kept, False)
    rows, columns = np.divmod(np.flatnonzero(kept), max(1, len(matrix)))
    return rows, columns, matrix[kept]


def _from_matrix(matrix: Any) -> LabelledGraph:
    """A matrix is taken as in a file: the diagonal, zeros and NaN are no arcs, and symmetry means undirected."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"A graph's matrix must be square, and this one has the shape {matrix.shape}.")
    labels: list[Hashable] = list(range(matrix.shape[0]))
    if hasattr(matrix, "columns"):
        labels, matrix = _aligned(matrix)
    tails, heads, values = matrix_entries(matrix)
    weights = _checked(labels, tails, heads, values)
    if not is_symmetric(len(labels), tails, heads, weights):
        return LabelledGraph(labels, tails, heads, weights, directed=True)
    upper = tails < heads
    return LabelledGraph(labels, tails[upper], heads[upper], weights[upper], False, {"symmetric_matrix": True})


def _aligned(frame: Any) -> tuple[list, Any]:
    """A DataFrame's labels, and its values with the columns in the rows' order."""
    rows = list(frame.index)
    columns = list(frame.columns)
    numbered = list(range(len(frame)))
    for spelling in (lambda label: label, str):  # a CSV's header is text, though its index may be numbers
        place = {spelling(label): i for i, label in enumerate(columns)}
        if len(place) == len(rows) and place.keys() == set(map(spelling, rows)):
            frame = frame.iloc[:, [place[spelling(label)] for label in rows]]
            break
    else:
        if numbered not in (rows, columns) or min(len(set(rows)), len(set(columns))) < len(rows):
            raise ValueError("A DataFrame's rows and columns must have the same labels, each once.")
        rows = columns if rows == numbered else rows
    types = set(frame.dtypes)
    if len(types) == 1 and all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in types):
        return rows, frame.to_numpy()
    return rows, frame.astype(object).where(frame.notna(), 0).to_numpy()  # a common type could round the integers


def _from_igraph(graph: Any) -> LabelledGraph:
    """Vertices go by their `name` if those are distinct."""
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    labels = names if len(set(names) - {None}) == graph.vcount() else list(range(graph.vcount()))
    given = graph.es["weight"] if "weight" in graph.es.attributes() else np.ones(graph.ecount(), np.int64)
    tails, heads = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2).T.copy()
    weights = _checked(labels, tails, heads, given)
    return LabelledGraph(labels, tails, heads, weights, graph.is_directed(), has_parallel_arcs=True)


def _checked(labels: list, tails: np.ndarray, heads: np.ndarray, given: list | np.ndarray) -> np.ndarray:
    """The weights as `LabelledGraph` holds them. Raises unless all are finite, non-negative numbers."""
    if isinstance(given, np.ndarray) and np.can_cast(given.dtype, np.int64):
        weights = given.astype(np.int64, copy=False)
    elif isinstance(given, np.ndarray) and given.dtype.kind == "f":
        weights = given.astype(np.float64, copy=False)
    else:
        listed = given.tolist() if isinstance(given, np.ndarray) else given
        is_plain = set(map(type, listed)) <= {int, float}
        weights = weight_array(listed if is_plain else list(map(_python_number, listed)))
    if weights.dtype == np.int64 and weights.min(initial=0) >= 0:
        return weights
    with np.errstate(invalid="ignore"):
        valid = (weights >= 0) & (weights < math.inf)
    if not valid.all():
        arc = int(valid.argmin())
        shown = given[arc : arc + 1].tolist()[0] if isinstance(given, np.ndarray) else given[arc]
        raise ValueError(
            f"The edge ({labels[tails[arc]]!r}, {labels[heads[arc]]!r}) has weight {shown!r}, but weights must be "
            "finite, non-negative numbers. Correct it, or remove the 'weight' attribute to count edges."
        )
    return weights


def _python_number(weight: Any) -> Number:
    """NaN for what is no number. numpy's scalars must go, because they overflow."""
    number = weight.item() if hasattr(weight, "item") else weight
    if isinstance(number, Integral):
        return int(number)
    if isinstance(number, Rational) or (isinstance(number, Decimal) and number.is_finite()):
        return Fraction(number)
    return float(number) if isinstance(number, Real) else math.nan
