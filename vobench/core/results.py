"""What the user gets from `solve` and `min_cut`, and what a user's algorithm gives back."""

import html
from collections.abc import Hashable, Iterable, Mapping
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
        The subsets, search nodes and multiplications that it counted. For a solver of your own, what it reports and the
        work of its calls of `solve` and `min_cut`; None if there is neither.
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
    claimed_bound : int, Fraction, float or None
        The lower bound that a solver of your own reports. Nothing rests on it.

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
    claimed_bound: Number | None = field(default=None, repr=False)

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
class Answer:
    """What your own algorithm may return or yield, in place of a bare ordering.

    Attributes
    ----------
    ordering : iterable
        The vertices from first to last.
    work : int, optional
        The steps that it has made by itself. The work of its calls of `solve` and `min_cut` is added to that.
    lower_bound : number, optional
        A claim. It becomes ``claimed_bound``, and never makes an optimum. If an ordering contradicts it, the run is
        invalid.
    details : dict, optional
        Numbers or text by name. In a sweep, each becomes a column.

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> def as_given(graph, problem):
    ...     return vobench.Answer(list(graph), work=len(graph), lower_bound=1, details={"rounds": 1})
    >>> result = vobench.solve(nx.cycle_graph(3, nx.DiGraph), "fas", as_given)
    >>> result.work, result.claimed_bound, result.optimal, result.details
    (3, 1, False, {'rounds': 1})
    """

    ordering: Iterable[Hashable]
    work: int | None = None
    lower_bound: Number | None = None
    details: Mapping[str, Any] | None = None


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
    params = "".join(
        f" {name}={getattr(value, '__name__', value)}" for name, value in result.params.items() if value is not None
    )
    guarantee = f", guarantee {result.guarantee:g}" if result.guarantee else ""
    proof = "optimal" if result.optimal else f"not proven optimal; the optimum is at least {result.lower_bound}"
    fields = {
        "algorithm": f"{result.algorithm}{params}{guarantee}",
        result.problem: f"{result.value} ({proof})",
        "seconds": f"{result.seconds:.3g}",
    }
    if result.claimed_bound is not None:
        fields["claim"] = f"a lower bound of {result.claimed_bound}, which is not checked"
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
