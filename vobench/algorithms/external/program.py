"""Any program as an algorithm. The protocol is in docs/guides/your-solver.md."""

import errno
import os
import re
import shlex
import shutil
import signal
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from vobench.algorithms.external import claims, inputs
from vobench.algorithms.external.output import Output
from vobench.algorithms.external.process import Process
from vobench.core.errors import InvalidOrdering, ProgramTimedOut, suggestion, unknown
from vobench.core.instance import Instance
from vobench.core.parameters import at_least
from vobench.core.solutions import UncheckedResult
from vobench.runtime import clock
from vobench.runtime.tracking import Tracker

# A placeholder, or one in doubled braces, which stands for itself. A shell's ${NAME} and a regex's {3} are neither.
_FIELD = re.compile(r"\{\{(?P<literal>[^\W\d]\w*)\}\}|(?P<dollar>\$)?\{(?P<name>[^\W\d]\w*)\}")
_BUILT_IN_FIELDS = ("file", "problem", "directed", "k", "threads", "seed", "time_limit")

# Where the graph's file goes. A sweep's worker sets a folder that is removed even if the worker is killed.
scratch_folder: str | None = None


def is_command(algorithm: str) -> bool:
    return "/" in algorithm or " " in algorithm.strip()


@dataclass(frozen=True)
class Program:
    """A solver in any language, to pass to `solve` as the algorithm.

    The program reads the graph from its standard input or from ``{file}``. It prints one or more orderings as vertex
    numbers, and the best one counts. A line ``c vobench NAME VALUE`` reports its ``work``, a ``lower_bound`` or a
    detail.

    Parameters
    ----------
    command : str
        The command line. It is split into words as a shell would split it, but no shell runs. Placeholders such as
        ``{seed}`` are then filled in. For the literal text ``{word}``, write ``{{word}}``.
    input : {"edgelist", "dimacs", "metis", "pace", "matrix"}
        The format in which the program gets the graph.

    Raises
    ------
    ValueError
        If the command is empty or its quotes do not match, or the format is unknown.

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> vobench.solve(nx.cycle_graph(3, nx.DiGraph), "fas", vobench.Program("echo 2 1 0")).value
    2
    """

    command: str
    input: str = "edgelist"

    def __post_init__(self) -> None:
        if self.input not in inputs.INPUTS:
            raise unknown("input", self.input, inputs.INPUTS)
        if not isinstance(self.command, str) or not self.words({}):
            raise ValueError(f"command must be one line of text that names a program, not {self.command!r}.")

    @property
    def fields(self) -> set[str]:
        return {field["name"] for field in _FIELD.finditer(self.command) if field["name"]}

    def words(self, values: Mapping[str, Any]) -> list[str]:
        """Values go in after the splitting, and only once, so none can become syntax."""
        try:
            words = shlex.split(self.command)
        except ValueError as error:
            raise ValueError(f"Cannot split the command {self.command!r}: {error}.") from None
        words = [os.path.expanduser(word) for word in words]
        return [_FIELD.sub(lambda field: _filled(field, values), word) for word in words]

    def check(self, params: Mapping[str, Any]) -> None:
        """Raise unless it can be started with these parameters."""
        if os.name != "posix":
            raise ValueError("A program needs Linux or macOS to enforce its limits. On Windows, use WSL.")
        if not shutil.which(name := self.words(params)[0]):
            cause = "it is not executable" if os.sep in name and os.path.exists(name) else "there is no such program"
            is_here = os.sep not in name and os.path.exists(name)
            hint = f" For one in this folder, write ./{name}." if is_here else ""
            raise ValueError(f"Cannot run {name}: {cause}.{hint}")
        known = [*_BUILT_IN_FIELDS, *params]
        for field in _FIELD.finditer(self.command):
            if (word := field["name"]) and word not in known and not field["dollar"]:
                raise ValueError(
                    f"The command has the unknown placeholder {{{word}}}.{suggestion(word, known)} "
                    f"Give {word} a value, or use one of {', '.join(known)}. "
                    f"For the literal text {{{word}}}, write {{{{{word}}}}}."
                )
        at_least(None, 0).check("time_limit", params.get("time_limit"))
        for key in params.keys() - self.fields - {"time_limit", "k"}:
            raise ValueError(f"The parameter {key} would have no effect: the command has no {{{key}}}.")

    def run(self, instance: Instance, threads: int, params: dict[str, Any], tracker: Tracker) -> UncheckedResult:
        self.check(params)
        limit = params.get("time_limit")
        if limit is None and "time_limit" in self.fields:
            raise ValueError("The command has {time_limit}, so give it one.")
        n = instance.graph.n
        with tempfile.TemporaryDirectory(prefix="vobench-", dir=scratch_folder) as folder:
            file = Path(folder, "graph")
            with clock.paused():
                file.write_text(inputs.text(instance.graph, self.input, instance.problem.weighted))
                instance.cost(range(n))  # so that the first ordering need not wait for the encoding
            facts = {"problem": instance.problem.name, "directed": int(instance.graph.directed), "k": instance.k}
            words = self.words({"seed": 0, "threads": threads, **params, **facts, "file": file})
            with closing(_start(words, file, limit)) as process:
                fault = self._follow(process, instance, tracker, limit)
        ending = process.ending
        tracker.log = process.stderr.decode(errors="replace").strip()
        said = f" Its stderr ends: {tracker.log}" if tracker.log else ""
        killed_for_fault = fault and ending.status == -signal.SIGKILL
        if ending.status and not process.stopped and not killed_for_fault:
            raise ValueError(f"{words[0]} {ending.describe()}.{said}")
        if fault:
            raise type(fault)(f"{fault}{said}")
        if n and not tracker.trace:
            if process.stopped:
                raise ProgramTimedOut(f"{words[0]} printed no whole ordering within {limit:g} s.{said}")
            raise InvalidOrdering(f"{words[0]} printed no whole ordering of the {n} vertices.{said}")
        return UncheckedResult(
            tracker.order(), ending.times, self.command, params, stopped=process.stopped, peak_bytes=ending.peak_bytes
        )

    def _follow(self, process: Process, instance: Instance, tracker: Tracker, limit: float | None) -> ValueError | None:
        """Score the orderings as they come. Returns the fault in the output, if any."""
        first_vertex = inputs.INPUTS[self.input].first_vertex
        output = Output(instance.graph.n, first_vertex, partial(claims.note, tracker))
        seconds = 0.0

        def score(orders: Iterable[list[int]], seconds: float) -> None:
            for order in orders:
                tracker.found(instance.value(instance.cost(order)), order.copy, seconds)

        try:
            for seconds, chunk in process.output():
                score(output.orderings(chunk), seconds)
            score(output.last(is_cut_off=process.stopped or process.ending.status != 0), seconds)
        except InvalidOrdering as fault:
            was_torn = limit is not None and seconds >= limit and tracker.trace  # SIGTERM came in mid-ordering
            return None if was_torn else fault
        except ValueError as fault:
            return fault
        return None


def _start(words: list[str], file: Path, limit: float | None) -> Process:
    try:
        return Process(words, file, limit)
    except OSError as error:
        hint = " A script needs a first line such as #!/bin/sh." if error.errno == errno.ENOEXEC else ""
        raise ValueError(f"Cannot start {words[0]}: {error.strerror}.{hint}") from None


def _filled(field: re.Match, values: Mapping[str, Any]) -> str:
    if field["literal"]:
        return f"{{{field['literal']}}}"
    if field["name"] not in values:
        return field[0]
    return (field["dollar"] or "") + _text(values[field["name"]])


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
