"""What the user gets from `solve` and `min_cut`."""

import html
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from vobench.core.numbers import Number

_MOST_SHOWN = 20  # vertices of an ordering


@dataclass(frozen=True)
class Result:
    """An ordering, its value, and what is proven about it.

    Attributes
    ----------
    value : int, Fraction or float
        The objective value, recomputed from the ordering.
    ordering : list
        The vertices from first to last, in the graph's own labels.
    lower_bound : int, Fraction or float
        A proven lower bound on the optimum.
    guarantee : float or None
        The approximation factor proven for `params`. None for a heuristic, or after a time limit.
    optimal : bool
        Whether the value is proven optimal. With float weights, this holds within a relative 1e-9.
    seconds : float
        The wall time of the algorithm alone.
    work : int or None
        The subsets, search nodes and multiplications that it counted. None for a solver of your own.
    problem, algorithm : str
        What ran.
    params : dict
        The options that it ran with.
    feedback_arcs : list or None
        For ``fas``, the backward arcs and loops.
    cpu_seconds, system_seconds : float
        Its user time and system time, child processes included.
    trace : list of (seconds, value)
        Each improvement.
    stopped : bool
        Whether a time limit or Ctrl-C cut a solver short, so that its best ordering so far counts.
    details : dict
        What else the algorithm reports. ``set_aside`` gives ``cells``, ``set_aside`` and ``step``.

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> print(vobench.solve(nx.cycle_graph(3, nx.DiGraph), "fas", "held_karp"))
    algorithm  held_karp, guarantee 1
    fas        1 (optimal)
    seconds    ...
    ordering   ...
    """

    value: Number
    ordering: list[Hashable]
    lower_bound: Number
    guarantee: float | None
    optimal: bool
    seconds: float
    work: int | None
    problem: str
    algorithm: str
    params: dict[str, Any]
    feedback_arcs: list[tuple[Hashable, Hashable]] | None = field(default=None, repr=False)
    cpu_seconds: float = field(default=0.0, repr=False)
    system_seconds: float = field(default=0.0, repr=False)
    trace: list[tuple[float, Number]] = field(default_factory=list, repr=False)
    stopped: bool = field(default=False, repr=False)
    details: dict[str, Any] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if self.lower_bound > self.value:
            raise RuntimeError(f"{self.algorithm} proved {self.lower_bound} but found {self.value}: a bug in vobench.")

    def __str__(self) -> str:
        return as_lines(printed_fields(self))

    def __repr__(self) -> str:
        return (
            f"Result(problem={self.problem!r}, algorithm={self.algorithm!r}, value={self.value!r}, "
            f"lower_bound={self.lower_bound!r}, optimal={self.optimal}, guarantee={self.guarantee}, "
            f"seconds={self.seconds:.3g}, ordering=[{_shortened(self.ordering, ', ')}])"
        )

    def _repr_html_(self) -> str:
        rows = (
            f'<tr><th>{html.escape(name)}</th><td style="text-align: left">{html.escape(text)}</td></tr>'
            for name, text in printed_fields(self).items()
        )
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'


@dataclass(frozen=True)
class Cut:
    """A cut, and what is proven about it.

    Attributes
    ----------
    value : int, Fraction or float
        The weight of the arcs from the other vertices into `left`.
    left : frozenset
        The k vertices of the left side.
    lower_bound, guarantee, optimal, seconds, work
        As in `Result`.

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> cut = vobench.min_cut(nx.path_graph(5, nx.DiGraph), k=2)
    >>> sorted(cut.left), cut.value
    ([0, 1], 0)
    """

    value: Number
    left: frozenset[Hashable]
    lower_bound: Number
    guarantee: float | None
    optimal: bool
    seconds: float
    work: int | None


def printed_fields(result: Result) -> dict[str, str]:
    params = "".join(f" {name}={value}" for name, value in result.params.items() if value is not None)
    guarantee = f", guarantee {result.guarantee:g}" if result.guarantee else ""
    proof = "optimal" if result.optimal else f"not proven optimal; the optimum is at least {result.lower_bound}"
    fields = {
        "algorithm": f"{result.algorithm}{params}{guarantee}",
        result.problem: f"{result.value} ({proof})",
        "seconds": f"{result.seconds:.3g}",
    }
    if result.details:
        fields["details"] = " ".join(f"{name}={value}" for name, value in result.details.items())
    return fields | {"ordering": _shortened(result.ordering, " ")}


def as_lines(fields: dict[str, str], width: int = 10) -> str:
    return "\n".join(f"{name:{width}} {text}" for name, text in fields.items())


def _shortened(ordering: list[Hashable], separator: str) -> str:
    shown = list(map(repr, ordering[:_MOST_SHOWN]))
    if len(ordering) > _MOST_SHOWN:
        shown.append(f"... ({len(ordering):,} in all)")
    return separator.join(shown)
