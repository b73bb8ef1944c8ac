"""Find a user's function or problem from its dotted name."""

import importlib
import inspect
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import Any

from vobench.core.errors import unknown
from vobench.core.problems import Problem, find_problem
from vobench.runtime.digests import digest_module

_imported: dict[str, str] = {}  # the digest that each module had
in_memory: dict[str, Any] = {}  # functions and problems that have no module, by the names that a sweep gave them


def load(name: Any) -> Callable[..., Any]:
    if isinstance(name, str) and name in in_memory:
        return in_memory[name]
    module, attribute = _import(name)
    if not callable(function := getattr(module, attribute, None)):
        functions = dict(inspect.getmembers(module, inspect.isfunction))
        raise unknown(f"{module.__name__} function", attribute, functions)
    return function


def load_problem(name: Any) -> Problem:
    """A built-in problem, or MODULE.NAME for a `Problem` record from outside the package."""
    if isinstance(name, str) and name in in_memory:
        return in_memory[name]
    if "." not in str(name):
        return find_problem(name)
    module, attribute = _import(name)
    if not isinstance(problem := getattr(module, attribute, None), Problem):
        raise ValueError(f"{name} is not a Problem.")
    return problem


def _import(name: Any) -> tuple[ModuleType, str]:
    """Import from the working directory, and again if the source has changed since, as it does under a notebook."""
    module_name, _, attribute = str(name).rpartition(".")
    if not all(part.isidentifier() for part in (*module_name.split("."), attribute)) or module_name == "__main__":
        raise ValueError(f"function must be MODULE.FUNCTION, in a file that can be imported, not {name!r}.")
    before = sys.dont_write_bytecode
    folder = os.getcwd()
    sys.path.insert(0, folder)
    sys.dont_write_bytecode = True  # cached bytecode misses an edit made within the same second
    try:
        importlib.invalidate_caches()
        digest = digest_module(module_name)
        if _imported.get(module_name, digest) != digest:
            sys.modules.pop(module_name, None)
        module = importlib.import_module(module_name)
        _imported[module_name] = digest
    except (Exception, SystemExit) as error:
        raise ValueError(f"Cannot import {module_name} from {folder}: {type(error).__name__}: {error}") from None
    finally:
        os.chdir(folder)  # the import may have left it
        sys.path.remove(folder)
        sys.dont_write_bytecode = before
    return module, attribute


def parameters(name: Any) -> Mapping[str, inspect.Parameter]:
    function = load(name)
    try:
        return inspect.signature(function).parameters
    except ValueError:  # compiled, with no signature
        return {}


def check(name: Any, arguments: Sequence[str], params: Mapping[str, Any]) -> None:
    """Raise unless the function can be called with these arguments and parameters."""
    function = load(name)
    try:
        signature = inspect.signature(function)
    except ValueError:  # compiled, with no signature to check
        return
    own = list(signature.parameters.values())
    if all(parameter.kind is not parameter.VAR_KEYWORD for parameter in own):
        for key in params.keys() - signature.parameters.keys():
            raise unknown(f"{name} parameter", key, [parameter.name for parameter in own[len(arguments) :]])
    try:
        signature.bind(*arguments, **params)
    except TypeError as error:
        raise ValueError(f"{name} is called as f({', '.join([*arguments, *params])}), but: {error}.") from None
