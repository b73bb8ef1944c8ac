"""Other libraries' graphs and matrices as networkx graphs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import networkx as nx


def to_networkx(data: Any) -> nx.Graph:
    """A matrix is taken as in a file: the diagonal, zeros and NaN are no arcs, and symmetry means undirected."""
    if hasattr(data, "get_edgelist"):
        return _from_igraph(data)
    if hasattr(data, "is_directed"):
        return data
    if not hasattr(data, "shape"):
        raise ValueError(
            "Expected a networkx or igraph graph, or a square numpy, scipy or pandas matrix, "
            f"not {type(data).__name__}. For a file, use read_graph first."
        )
    if len(data.shape) != 2 or data.shape[0] != data.shape[1]:
        raise ValueError(f"A graph's matrix must be square, and this one has the shape {data.shape}.")
    labels = list(range(data.shape[0]))
    if hasattr(data, "columns"):
        labels, data = _aligned(data)
    return _from_entries(labels, entries(data))


def entries(matrix: Any) -> list[tuple[int, int, Any]]:
    """(row, column, value) for what a dense or sparse matrix holds, as Python numbers."""
    if hasattr(matrix, "tocoo"):
        matrix = matrix.tocoo(copy=True)
        matrix.sum_duplicates()
        rows = matrix.row
        columns = matrix.col
        values = matrix.data
    else:
        import numpy as np

        matrix = np.asarray(np.ma.filled(matrix, 0))
        rows, columns = matrix.nonzero()
        values = matrix[rows, columns]
    found = zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True)
    return [(u, v, value) for u, v, value in found if value == value and value != 0]


def _aligned(frame: Any) -> tuple[list, Any]:
    """The labels, and the values with the columns in the rows' order."""
    rows = list(frame.index)
    columns = list(frame.columns)
    plain = list(range(len(frame)))
    for spelling in (lambda label: label, str):  # a CSV's header is text, though its index may be numbers
        place = {spelling(label): i for i, label in enumerate(columns)}
        if len(place) == len(rows) and place.keys() == set(map(spelling, rows)):
            frame = frame.iloc[:, [place[spelling(label)] for label in rows]]
            break
    else:
        if plain not in (rows, columns) or min(len(set(rows)), len(set(columns))) < len(rows):
            raise ValueError("A DataFrame's rows and columns must have the same labels, each once.")
        rows = columns if rows == plain else rows
    return rows, frame.astype(object).where(frame.notna(), 0).to_numpy()


def _from_entries(labels: list, found: list[tuple[int, int, Any]]) -> nx.Graph:
    import networkx as nx

    weights = {(labels[u], labels[v]): weight for u, v, weight in found if u != v}
    symmetric = all(weights.get((v, u)) == weight for (u, v), weight in weights.items())
    graph = nx.Graph(symmetric_matrix=True) if symmetric else nx.DiGraph()
    graph.add_nodes_from(labels)
    graph.add_weighted_edges_from((u, v, weight) for (u, v), weight in weights.items())
    return graph


def _from_igraph(theirs: Any) -> nx.Graph:
    """Vertices go by their `name` if those are distinct."""
    import networkx as nx

    names = theirs.vs["name"] if "name" in theirs.vs.attributes() else []
    labels = names if len(set(names) - {None}) == theirs.vcount() else range(theirs.vcount())
    weights = theirs.es["weight"] if "weight" in theirs.es.attributes() else [1] * theirs.ecount()
    graph = nx.MultiDiGraph() if theirs.is_directed() else nx.MultiGraph()
    graph.add_nodes_from(labels)
    graph.add_weighted_edges_from(
        (labels[u], labels[v], w) for (u, v), w in zip(theirs.get_edgelist(), weights, strict=True)
    )
    return graph
