"""One ordering as an arc diagram."""

import io
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from vobench.analysis.cells import cell
from vobench.analysis.plots import style
from vobench.core import judge
from vobench.core.adapters import as_labelled
from vobench.core.labelled import LabelledGraph
from vobench.core.problems import Problem, find_problem

_BACKWARD = "#D55E00"
_FORWARD = "#BBBBBB"
_PROFILE = "#0072B2"
_MOST_LABELS = 60
_MOST_WEIGHTS = 20  # arcs up to which each shows its weight
_BEHIND_TEXT = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
_TURN = np.linspace(0, np.pi, 33)


def plot_ordering(
    graph: Any, ordering: Iterable[Hashable], problem: str | Problem = "fas", ax: Axes | None = None
) -> Axes:
    """Draw one ordering as an arc diagram, over the weight of each cut, or for pathwidth over each boundary.

    Backward arcs are above the vertices and forward arcs below. A heavier arc is wider.

    Parameters
    ----------
    graph : graph or matrix
        Anything that `vobench.solve` accepts.
    ordering : iterable
        Every vertex once.
    problem : str
        The objective whose value goes into the title.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure one column wide.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    ValueError
        If the ordering is not a permutation of the vertices.

    Examples
    --------
    >>> import networkx as nx
    >>> from vobench import analysis
    >>> analysis.plot_ordering(nx.cycle_graph(5), range(5), "cutwidth").get_title()
    'cutwidth = 2'
    """
    problem = find_problem(problem)
    graph = as_labelled(graph, problem)
    ordering = list(ordering)
    order = judge.vertex_numbers(graph, ordering)
    position = judge.positions(graph, order).tolist()
    n = graph.n
    counts_boundary = problem is not None and find_problem(problem).counts_boundary
    measure = "boundary" if counts_boundary else "cut"
    ax = style.axes(ax, None, "", measure)
    edges = graph.arcs()
    heaviest = max((weight for _, _, weight in edges), default=0) or 1
    cuts = _boundaries(graph, position) if counts_boundary else judge.cut_profile(graph, order)
    scale = 10 ** max(0, len(str(int(max(cuts)))) - 5)  # also keeps huge integers within a float
    heights = [float(cut / scale) for cut in cuts]
    peak = max(heights) or 1

    # The diagram sits above the profile in the same axes, so that each cut lies under its gap.
    line = 2.4 * peak
    reach = 1.2 * peak
    if not graph.directed:
        line = 1.2 * peak
        reach = 2.4 * peak
    ax.stairs(heights, np.arange(-1, n + 1), fill=True, color=_PROFILE, alpha=0.6, linewidth=0)
    for backward, colour in ((False, _FORWARD), (True, _BACKWARD)):
        spans = [(position[u], position[v], weight) for u, v, weight in edges]
        spans = [span for span in spans if (span[0] >= span[1] or not graph.directed) == backward]
        curves = [_arc(tail, head, line, (reach if backward else -reach) / max(1, n - 1)) for tail, head, _ in spans]
        widths = [0.4 + 0.5 * float(weight / heaviest) ** 0.5 for _, _, weight in spans]
        ax.add_collection(LineCollection(curves, colors=colour, linewidths=widths, alpha=0.8))
        if problem.weighted and len(edges) <= _MOST_WEIGHTS and any(weight != 1 for _, _, weight in edges):
            for curve, (_, _, weight) in zip(curves, spans, strict=True):
                x, y = curve[len(curve) // 2]
                ax.text(x, y, cell("value", weight), ha="center", va="center", fontsize=style.SMALL, bbox=_BEHIND_TEXT)
    ax.plot(range(n), [line] * n, "o", color="black", markersize=min(3.5, 120 / max(n, 1)))

    ticks = MaxNLocator(3, integer=peak >= 1).tick_values(0, peak)
    ax.set(xlim=(-0.6, n - 0.4 if n else 1), ylim=(0, 3.7 * peak), yticks=[tick for tick in ticks if 0 <= tick <= peak])
    ax.set_ylabel(measure if scale == 1 else f"{measure} / 1e{len(str(scale)) - 1}", y=0.14)
    ax.spines["left"].set_bounds(0, peak)
    ax.grid(visible=False, axis="x")
    if n <= _MOST_LABELS:
        labels = [style.literal(str(vertex)[:20], 20) for vertex in ordering]
        upright = max(map(len, labels), default=0) * n <= 32
        ax.set_xticks(range(n), labels, rotation=0 if upright else 90, fontsize=min(style.SMALL, 190 / max(n, 1)))
    else:
        ax.set_xlabel("position")
    key = "\nbackward arcs above, forward arcs below" if graph.directed else ""
    value = "" if problem.takes_k else f" = {judge.score(graph, order, problem)}"
    ax.set_title(f"{problem}{value}{key}", fontsize=style.FONT)
    return ax


def plot_orderings(graph: Any, orderings: Mapping[str, Iterable[Hashable]], problem: Problem) -> Figure:
    """Several orderings of one small graph, side by side. A notebook shows the figure, and no window opens."""
    figure = _ShownFigure(figsize=(style.WIDTH * len(orderings), 1.2 * style.HEIGHT), dpi=150, layout="constrained")
    for ax, (name, ordering) in zip(
        figure.subplots(1, len(orderings), squeeze=False)[0], orderings.items(), strict=True
    ):
        plot_ordering(graph, ordering, problem, ax)
        ax.set_title(f"{style.literal(name, 40)}: {ax.get_title()}", fontsize=style.FONT)
    return figure


class _ShownFigure(Figure):
    def _repr_png_(self) -> bytes:
        self.savefig(file := io.BytesIO(), format="png")
        return file.getvalue()


def _boundaries(graph: LabelledGraph, position: list[int]) -> list[int]:
    """After each prefix, from the empty one on: how many of its vertices have an in-neighbour after it."""
    closes = list(range(graph.n))
    for tail, head, _ in graph.arcs():
        for source, target in [(tail, head)] if graph.directed else [(tail, head), (head, tail)]:
            closes[position[target]] = max(closes[position[target]], position[source])
    return [0, *np.cumsum(1 - np.bincount(closes, minlength=graph.n)).tolist()]


def _arc(tail: int, head: int, line: float, rise: float) -> np.ndarray:
    """Half an ellipse, or a small ring for a loop."""
    if tail == head:
        return np.column_stack([tail + 0.25 * np.sin(2 * _TURN), line + 0.5 * rise * (1 - np.cos(2 * _TURN))])
    span = abs(head - tail)
    return np.column_stack([(tail + head + span * np.cos(_TURN)) / 2, line + rise * span * np.sin(_TURN)])
