"""The functions and graphs that `vobench.run` is given as objects.

Each goes by the name `memory:KEY`. Workers get it from a pickle in the sweep's `inputs/`, which is named by its digest.
"""

import pickle
from dataclasses import replace
from pathlib import Path
from typing import Any

from vobench.core.adapters import from_any
from vobench.core.labelled import LabelledGraph
from vobench.core.problems import PROBLEMS
from vobench.runtime import objects
from vobench.runtime.files import replacing, write_text
from vobench.sweep.records import IN_MEMORY

PREFIX = IN_MEMORY
FOLDER = "inputs"

graphs: dict[str, Any] = {}  # of the sweep that this process is running


def holds(name: str | None) -> bool:
    return name is not None and name.startswith(PREFIX)


def holds_problem(name: str) -> bool:
    """A problem that `define_problem` made in memory goes by its own name. Any other is built in, or has a module."""
    return "." not in name and name not in PROBLEMS


def path(output: Path | str, digest: str) -> Path:
    return Path(output, FOLDER, f"{digest.partition('-')[0]}.pickle")


def save(name: str, value: Any, file: Path) -> None:
    """A function's source goes beside its pickle, for people to read."""
    try:
        content = objects.pickled(value)
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        raise ValueError(
            f"Cannot send {name.removeprefix(PREFIX)} to a worker process: {error}. "
            "It uses an object that cannot be pickled, such as an open file. Make that inside the function."
        ) from None
    with replacing(file) as temporary:
        temporary.write_bytes(content)
    if callable(value):
        write_text(file.with_suffix(".py"), "\n\n".join(objects.Content(value, with_sources=True).sources))


def graph(name: str, file: str) -> LabelledGraph:
    """It may be an edited graph from `generate`, so the optima noted on it do not count."""
    made = from_any(graphs[name] if name in graphs else load(file))
    attributes = {key: value for key, value in made.attributes.items() if not str(key).startswith("optimum_")}
    return replace(made, attributes={"description": "a graph in memory"} | attributes)


def load(file: Path | str) -> Any:
    return pickle.loads(Path(file).read_bytes())
