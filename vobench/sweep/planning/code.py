"""A row's `code`: the digest of all that its result rests on, apart from its graph.

What comes before the first hyphen is the algorithm's own, and a change there outdates all its rows. What follows
outdates only one setting on one problem.
"""

from functools import cache
from typing import Any

from vobench.algorithms.catalogue import ALGORITHMS, Algorithm
from vobench.core.problems import PROBLEMS, Problem
from vobench.runtime import plugins
from vobench.runtime.definitions import digest_definitions
from vobench.runtime.digests import digest, digest_command, digest_module, digest_paths
from vobench.runtime.objects import Content
from vobench.sweep.planning import in_memory
from vobench.sweep.planning.settings import Setting

_ENCODING = "vobench.core.instance", "encode"  # every built-in algorithm gets its integers from it


class CodeDigests:
    """They are remembered, so one of these serves one plan."""

    def __init__(self) -> None:
        self._own = cache(digest_definitions)
        self._problem = cache(plugins.load_problem)
        self._module = cache(digest_module)
        self.of_name = cache(self._of_name)
        self._known: dict[tuple[str, str], str] = {}

    def of(self, algorithm: Setting, problem: str) -> str:
        key = repr(algorithm.identity), problem
        if key not in self._known:
            parts = self._solver(algorithm, problem)
            if problem not in PROBLEMS:  # its score is a part of what ran
                parts.append(self.of_name(problem))
            self._known[key] = "-".join(parts)
        return self._known[key]

    def _of_name(self, name: str) -> str:
        """Of a user's function or problem, by its dotted name or its name in memory."""
        if in_memory.holds_problem(name) or in_memory.holds(name):
            return Content(plugins.in_memory[name]).digest
        return self._module(name.rpartition(".")[0])

    def of_reading(self) -> str:
        return self._own(("vobench.instances.reading.read", None))

    def of_generating(self) -> str:
        return self._own(("vobench.instances.generating.generate", None))

    def _solver(self, algorithm: Setting, problem: str) -> list[str]:
        if program := algorithm.program:
            as_typed = digest_command(program.words({}))
            in_full = digest_command(program.words(algorithm.given))  # a parameter may name a file
            code = digest([as_typed, program.input, digest_paths(algorithm.depends)])
            return [code] if in_full == as_typed else [code, in_full]
        if algorithm.function:
            code = self.of_name(algorithm.function)
            return [digest([code, digest_paths(algorithm.depends)]) if algorithm.depends else code]
        record = self._problem(problem)
        entry = ALGORITHMS[algorithm.name]
        inputs = _resolved(algorithm, record)
        inputs.append(self._own((_running(algorithm, record).module_name(record), None)))
        if problem in PROBLEMS:
            inputs.append(self._own(("vobench.core.problems", problem.upper())))
        if algorithm.cut_function:
            inputs.append(self.of_name(algorithm.cut_function))
        return [self._own((f"vobench.algorithms.{entry.module}", None), _ENCODING), digest(inputs)]


def _running(algorithm: Setting, problem: Problem) -> Algorithm:
    return ALGORITHMS["auto" if problem.takes_k and algorithm.name == "exact" else algorithm.name]


def _resolved(algorithm: Setting, record: Problem) -> list[Any]:
    """The settings that would run and their factor, on a directed graph and on an undirected one."""
    entry = _running(algorithm, record)
    given = {name: value for name, value in algorithm.given.items() if name != "seed"}
    found: list[Any] = []
    for directed in (True, False):
        try:
            settings = entry.settings(record, directed, given)
            found.append([settings, entry.factor(record, directed, settings)])
        except ValueError:  # it does not apply
            found.append(None)
    return found
