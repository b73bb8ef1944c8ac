"""The arguments that name a problem, an algorithm and its parameters."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import wraps
from inspect import Parameter
from typing import Any

from vobench.algorithms.catalogue import find
from vobench.algorithms.external.function import arguments_for
from vobench.algorithms.external.inputs import INPUTS
from vobench.algorithms.external.program import Program, is_command
from vobench.api import Solver
from vobench.core.problems import PROBLEMS, Problem
from vobench.runtime import plugins


def add_arguments(parser: ArgumentParser, default: str) -> None:
    parser.add_argument("--problem", default="fas", help=f"{', '.join(PROBLEMS)} (default: fas)")
    parser.add_argument(
        "--algorithm", default=default, help=f"a name from `vobench list`, or your MODULE.FUNCTION (default: {default})"
    )
    parser.add_argument("--command", help="your own program in place of --algorithm, such as './solver --seed {seed}'")
    parser.add_argument("--input", choices=INPUTS, default="edgelist", help="the format that the program reads")
    parser.add_argument("params", nargs="*", metavar="KEY=VALUE", help="the algorithm's parameters, such as level=3")


def chosen(options: Namespace, problem: Problem) -> tuple[Solver, dict[str, Any]]:
    params = dict(map(_parameter, options.params))
    if options.command or is_command(options.algorithm):
        options.algorithm = options.command or options.algorithm
        program = Program(options.algorithm, options.input)
        program.check(params)
        return program, params
    if "." not in options.algorithm:
        find(options.algorithm).resolve({key: params[key] for key in params if key != "k" or not problem.takes_k})
        return options.algorithm, params

    function = plugins.load(options.algorithm)
    params = {"seed": 0, **params} if _needs_seed(plugins.parameters(options.algorithm)) else params
    plugins.check(options.algorithm, ("graph", "problem"), arguments_for(function, params))

    @contextmanager
    def plainly() -> Iterator[None]:
        try:
            yield
        except Exception as error:
            raise ValueError(f"{options.algorithm} raised {type(error).__name__}: {error}") from error

    def steps(answer: Iterator[Any]) -> Iterator[Any]:
        with plainly():
            yield from answer

    @wraps(function)
    def guarded(*arguments: Any, **keywords: Any) -> Any:
        with plainly():
            answer = function(*arguments, **keywords)
        return steps(answer) if isinstance(answer, Iterator) else answer

    return guarded, params


def _needs_seed(parameters: Mapping[str, Parameter]) -> bool:
    return "seed" in parameters and parameters["seed"].default is Parameter.empty


def _parameter(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise ValueError(f"Unexpected argument {text!r}. A parameter is written KEY=VALUE.")
    if key in ("graph", "problem", "algorithm", "threads"):
        raise ValueError(f"{key} is not a parameter of the algorithm. See --help for the options.")
    for parse in (json.loads, float):
        with suppress(ValueError):
            return key, parse(value)
    return key, value
