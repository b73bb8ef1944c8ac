"""A sweep's records. A `Task` is a run that is planned, and a `Row` is one that is over. docs/ explains each field."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple

from vobench.core.numbers import Number

Kind = Literal["run", "reference", "known", "graph"]
IN_MEMORY = "memory:"  # starts the name of a function or graph that `vobench.run` was given as an object


def cut_function(params: Mapping[str, Any]) -> str | None:
    cut = params.get("cut")
    return cut if isinstance(cut, str) and "." in cut else None


class Published(NamedTuple):
    value: Number
    proven: bool


@dataclass(kw_only=True, slots=True)
class Run:
    """What a task and a row share. A stored row may lack any field, so all have defaults."""

    key: str = ""
    kind: Kind = "run"
    attempt: int = 0
    # The case: one graph and one problem.
    case: str = ""
    problem: str = ""
    k: int | None = None
    instance: str = ""
    family: str = ""
    n: int | None = None
    seed: int = 0
    instance_params: dict[str, Any] = field(default_factory=dict)
    weights: str | None = None
    weight_params: dict[str, Any] = field(default_factory=dict)
    generator: str | None = None  # a user's function
    size: int | None = None  # the n that it was called with, which need not be that of its graph
    file: str | None = None  # relative to the output folder, or a benchmark file's name
    source: str | None = None  # a digest of the file and its reader, or of the generator
    # The setting: one algorithm with its parameters.
    algorithm: str = ""
    setting: str = ""
    params: dict[str, Any] = field(default_factory=dict)
    trial: int | None = None  # None in rows from before there were trials
    function: str | None = None
    command: str | None = None
    input: str | None = None
    guarantee: float | None = None
    code: str = ""
    # The limits.
    threads: int | None = None
    timeout: float | None = None
    memory_limit: int | None = None
    repeats: int | None = None

    @property
    def is_built_in(self) -> bool:
        return not (self.function or self.command)

    @property
    def cut_function(self) -> str | None:
        """The dotted name of a user's cut, inside a built-in algorithm."""
        return cut_function(self.params) if self.is_built_in else None

    @property
    def is_users_graph(self) -> bool:
        """Whether making its graph runs code that is not vobench's."""
        return bool(self.generator or self.instance_params.get("reader") or (self.file or "").startswith(IN_MEMORY))

    @property
    def runs_users_code(self) -> bool:
        return not self.is_built_in or bool(self.cut_function) or self.is_users_graph


@dataclass(kw_only=True, slots=True)
class Task(Run):
    """With what only the scheduler and the worker need."""

    path: str | None = None
    known: Published | None = None
    given: dict[str, Any] = field(default_factory=dict)  # the parameters that the algorithm is called with
    setting_key: str = ""
    module: str | None = None  # a user's, for the worker to digest what it really loads
    output: str | None = None  # the sweep's folder, where the worker keeps the graphs that a user's code makes

    def row(self, **outcome: Any) -> "Row":
        return Row(**{name: getattr(self, name) for name in _SHARED} | outcome)


@dataclass(kw_only=True, slots=True)
class Row(Run):
    # The graph, once it has been built.
    m: int | None = None
    directed: bool | None = None
    graph: str | None = None
    labels: str | None = None  # a digest of what the fingerprint `graph` leaves out
    read_as: str | None = None
    total_weight: Number | None = None  # of a file's arcs, under fas
    formula: Number | None = None  # an optimum that is known by construction
    # The outcome.
    status: str = ""
    message: str | None = None
    cause: str | None = None
    log: str | None = None
    value: Any = None
    ordering: list | None = None
    lower_bound: Any = None
    claimed_bound: Any = None
    optimal: bool | None = None
    stopped: bool | None = None
    best_known: Any = None
    seconds: float | None = None
    cpu_seconds: float | None = None
    system_seconds: float | None = None
    peak_bytes: int | None = None
    work: int | None = None
    trace: list | None = None
    details: dict[str, Any] = field(default_factory=dict)
    finished: float = 0.0
    # Worked out at loading, and never stored.
    optimum: Any = None
    optimum_source: str | None = None
    ratio: float | None = None
    ratio_bound: float | None = None
    deviation: float | None = None
    stale: bool | None = None
    writer: str | None = None
    host: str | None = None
    output: str | None = None

    @property
    def age(self) -> tuple[int, float]:
        """Of two rows with one key, the greater counts. Attempts come first, because hosts' clocks may differ."""
        return self.attempt, self.finished

    @property
    def question(self) -> tuple[str | None, str, int | None]:
        """Rows that agree in this share an optimum."""
        return self.graph, self.problem, self.k


_SHARED = [one.name for one in fields(Run)]
ROW_FIELDS = frozenset(one.name for one in fields(Row))


def as_dict(record: Run) -> dict[str, Any]:
    """The fields that have a value."""
    values = ((one.name, getattr(record, one.name)) for one in fields(record))
    return {name: value for name, value in values if value is not None and value != {} and value != ""}
