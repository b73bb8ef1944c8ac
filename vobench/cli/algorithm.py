"""The arguments that name a problem, an algorithm and its parameters."""

import json
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from functools import wraps
from typing import Any

from vobench.algorithms.api import Function
from vobench.catalogue import find
from vobench.problems import PROBLEMS


def add_arguments(parser: ArgumentParser, default: str) -> None:
    parser.add_argument("--problem", choices=PROBLEMS, default="fas", help="default: fas")
    parser.add_argument(
        "--algorithm", default=default, help=f"a name from `vobench list`, or your MODULE.FUNCTION (default: {default})"
    )
    parser.add_argument("params", nargs="*", metavar="KEY=VALUE", help="the algorithm's parameters, such as level=3")


def chosen(options: Namespace) -> tuple[str | Function, dict[str, Any]]:
    params = dict(map(_parameter, options.params))
    if "." not in options.algorithm:
        find(options.algorithm).resolve(
            {key: params[key] for key in params if (key, options.problem) != ("k", "min_cut")}
        )
        return options.algorithm, params

    from vobench import plugins

    plugins.check(options.algorithm, ("graph", "problem"), params)
    function = plugins.load(options.algorithm)

    @wraps(function)
    def guarded(*arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except Exception as error:
            raise ValueError(f"{options.algorithm} raised {type(error).__name__}: {error}") from error

    return guarded, params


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
