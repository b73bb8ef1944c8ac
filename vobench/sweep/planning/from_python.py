"""Add the functions and graphs that `vobench.run` is given to its config."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from vobench.algorithms.external.program import Program
from vobench.core.adapters import from_any
from vobench.runtime import objects, plugins
from vobench.sweep.planning import config, in_memory
from vobench.sweep.planning.in_memory import PREFIX


@contextmanager
def selected(
    overrides: Sequence[str], algorithms: Mapping[str, Any], graphs: Mapping[str, Any], folder: str | os.PathLike | None
) -> Iterator[config.Config]:
    """The config that has these algorithms. While it lasts, the objects can be looked up by name in this process."""
    keys = {override.partition("=")[0] for override in overrides}
    given = {"algorithm": algorithms, "instance": graphs}
    replaced = [group for group, own in given.items() if own and not keys & {group, "experiment"}]
    settings = config.load(overrides, folder, replaced)
    try:
        for name, algorithm in _checked("algorithms", algorithms).items():
            section = settings.setdefault("algorithm", {})
            section[name] = {**(section.get(name) or {}), **_entry(name, algorithm)}
        for name, graph in _checked("graphs", graphs).items():
            in_memory.graphs[PREFIX + name] = _checked_graph(name, graph)
        yield settings
    finally:
        for name in algorithms:
            plugins.in_memory.pop(f"{PREFIX}{name}", None)
        in_memory.graphs.clear()


def _checked(what: str, given: Any) -> Mapping[str, Any]:
    if not isinstance(given, Mapping) or not all(isinstance(name, str) and name for name in given):
        raise ValueError(f"{what} must be a dict whose keys are names, as in {what}={{'mine': ...}}.")
    return given


def _checked_graph(name: str, graph: Any) -> Any:
    try:
        from_any(graph)
    except ValueError as error:
        raise ValueError(f"graphs[{name!r}]: {error}") from None
    return graph


def _entry(name: str, algorithm: Any) -> dict[str, str]:
    if isinstance(algorithm, Program):
        return {"command": algorithm.command, "input": algorithm.input}
    if not callable(algorithm):
        raise ValueError(f"algorithms[{name!r}] must be a function or a Program. Choose ours with algorithm=NAME.")
    if dotted := objects.importable_name(algorithm):
        return {"function": dotted}
    plugins.in_memory[PREFIX + name] = algorithm
    return {"function": PREFIX + name}
