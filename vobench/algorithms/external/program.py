"""Any program as an algorithm. The protocol is in docs/your-solver.md."""

import math
import os
import re
import shlex
import shutil
import signal
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from vobench.algorithms.external import inputs
from vobench.algorithms.external.process import Process
from vobench.core.errors import InvalidOrdering, ProgramTimedOut, unknown
from vobench.core.instance import Instance
from vobench.core.parameters import at_least
from vobench.core.solutions import UncheckedResult
from vobench.runtime import clock
from vobench.runtime.tracking import Tracker

_FIELD = re.compile(r"\{(\w+)\}")
_LONGEST_WORD = 100  # bytes of output with no white space


def is_command(algorithm: str) -> bool:
    return "/" in algorithm or " " in algorithm.strip()


@dataclass(frozen=True)
class Program:
    """`command` is split into words as a shell would, but none is run. `input` is the format of the graph.

    The program reads the graph from its standard input or from {file}, and prints orderings as vertex numbers.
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
        return set(_FIELD.findall(self.command))

    def words(self, values: Mapping[str, Any]) -> list[str]:
        """Values go in after the splitting, and only once, so none can become syntax. Other braces stay as they are."""
        try:
            words = shlex.split(self.command)
        except ValueError as error:
            raise ValueError(f"Cannot split the command {self.command!r}: {error}.") from None
        words = [os.path.expanduser(word) for word in words]
        return [_FIELD.sub(lambda field: _text(values.get(field[1], field[0])), word) for word in words]

    def check(self, params: Mapping[str, Any]) -> None:
        """Raise unless it can be started with these parameters."""
        if not shutil.which(name := self.words(params)[0]):
            cause = "it is not executable" if os.sep in name and os.path.exists(name) else "there is no such program"
            hint = f" For one in this folder, write ./{name}." * (os.sep not in name and os.path.exists(name))
            raise ValueError(f"Cannot run {name}: {cause}.{hint}")
        at_least(None, 0).check("time_limit", params.get("time_limit"))
        for key in params.keys() - self.fields - {"time_limit", "k"}:
            raise ValueError(f"The parameter {key} would have no effect: the command has no {{{key}}}.")

    def run(self, instance: Instance, threads: int, params: dict[str, Any], tracker: Tracker) -> UncheckedResult:
        self.check(params)
        limit = params.get("time_limit")
        first = inputs.INPUTS[self.input][1]
        if limit is None and "time_limit" in self.fields:
            raise ValueError("The command has {time_limit}, so give it one.")
        with tempfile.TemporaryDirectory(prefix="vobench-") as folder:
            with clock.paused():
                (file := Path(folder, "graph")).write_text(inputs.text(instance, self.input))
                instance.cost(range(len(instance.labels)))  # so that the first ordering need not wait for the encoding
            facts = {"problem": instance.problem, "directed": int(instance.graph.is_directed()), "k": instance.k}
            words = self.words({"seed": 0, "threads": threads, **params, **facts, "file": file})
            with (
                file.open("rb") as stdin,
                closing(Process(words, stdin, math.inf if limit is None else limit)) as process,
            ):
                try:
                    for seconds, order in _orders(_numbers(process), len(instance.labels), first):
                        tracker.found(instance.value(instance.cost(order)), partial(instance.ordering, order), seconds)
                    fault = None
                except InvalidOrdering as error:
                    fault = error
        said = process.stderr.decode(errors="replace").strip()
        said = f" Its stderr ends: {said}" if said else ""
        if process.status and not process.stopped and not (fault and process.status == -signal.SIGKILL):
            how = f"was killed by {signal.Signals(-process.status).name}" if -32 < process.status < 0 else None
            raise ValueError(f"{words[0]} {how or f'exited with status {process.status}'}.{said}")
        if fault:
            raise InvalidOrdering(f"{fault}{said}")
        if instance.labels and not tracker.trace:
            if process.stopped:
                raise ProgramTimedOut(f"{words[0]} printed no whole ordering within {limit:g} s.{said}")
            raise InvalidOrdering(f"{words[0]} printed no whole ordering of the {len(instance.labels)} vertices.{said}")
        return UncheckedResult(tracker.ordering(), process.times, self.command, params, stopped=process.stopped)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _numbers(process: Process) -> Iterator[tuple[float, list[bytes]]]:
    """The words outside comments, as they come."""
    rest = b""
    seconds = 0.0
    in_comment = False
    line_start = True
    for seconds, chunk in process.output():
        words = []
        for line in (rest + chunk).splitlines(keepends=True):
            rest = b""
            in_comment |= line_start and line.lstrip()[:1] in (b"c", b"#")
            if not in_comment:
                words += line.split()
                rest = b"" if line[-1:].isspace() else words.pop()
            ended = line.endswith((b"\n", b"\r"))
            in_comment = in_comment and not ended
            line_start = ended or (line_start and line.isspace())
        yield seconds, words + [rest] * (len(rest) > _LONGEST_WORD)
    if rest and process.status >= 0:  # the word of a program that was killed may be cut short
        yield seconds, [rest]


def _orders(numbers: Iterable[tuple[float, list[bytes]]], n: int, first: int) -> Iterator[tuple[float, list[int]]]:
    order: list[int] = []
    seen = set()
    for seconds, words in numbers:
        for word in words:
            v = int(word) - first if word.isdigit() and len(word) < 19 else -1
            if not 0 <= v < n or v in seen:
                cause = "comes twice" if v in seen else f"is not a vertex from {first} to {first + n - 1}"
                shown = word[:40].decode(errors="replace")
                raise InvalidOrdering(f"The output is not an ordering: {shown!r} {cause}.")
            seen.add(v)
            order.append(v)
            if len(order) == n:
                yield seconds, order
                order = []
                seen = set()
