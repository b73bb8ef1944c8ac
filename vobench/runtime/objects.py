"""Functions and graphs that exist only in memory, as in a notebook: their digests, their source, and their pickles."""

import dis
import functools
import hashlib
import inspect
import io
import sys
import sysconfig
import textwrap
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from vobench.runtime.digests import digest, digest_module

_PLAIN = (type(None), bool, int, float, complex, str, bytes, type(Ellipsis))
_LONGEST_VALUE = 500  # characters
_IDLE_ATTRIBUTES = {"__dict__", "__weakref__", "__doc__", "__module__", "__firstlineno__", "_abc_impl"}


class Content:
    """All that an object's behaviour rests on: a function's code, defaults, and the globals and helpers that it names.

    Comments, docstrings, line numbers and the cell that held it do not count. Nor does the code of installed libraries.
    On request, `sources` has the text of each function on the way, under the values of the names that it uses.
    """

    def __init__(self, value: Any, as_loaded: bool = False, with_sources: bool = False) -> None:
        """A function from a user's module goes by its file, unless it is to count `as_loaded`, with today's globals."""
        self._as_loaded = as_loaded
        self._with_sources = with_sources
        self.sources: list[str] = []
        self._open: list[int] = []  # the objects that are being described, lest a cycle never end
        self._defined: dict[int, int] = {}
        self.digest = digest(self._describe(value))

    def _describe(self, value: Any) -> Any:
        if type(value) in _PLAIN:
            return hex(value) if type(value) is int else repr(value)
        if id(value) in self._open:
            return ["cycle", self._open.index(id(value))]
        self._open.append(id(value))
        try:
            return self._describe_object(value)
        finally:
            self._open.pop()

    def _describe_object(self, value: Any) -> Any:
        kind = type(value).__name__
        if isinstance(value, ModuleType):
            return _module(value.__name__)
        if isinstance(value, FunctionType | type):
            return self._definition(value)
        if isinstance(value, CodeType):
            return self._code(value)
        if isinstance(value, staticmethod | classmethod):
            return [kind, self._describe(value.__func__)]
        if isinstance(value, property):
            return [kind, self._describe([value.fget, value.fset])]
        if type(value) in (list, tuple):
            return [kind, *map(self._describe, value)]
        if isinstance(value, set | frozenset):
            return [kind, *sorted(digest(self._describe(item)) for item in value)]
        if isinstance(value, Mapping):
            return [kind, *(self._describe(item) for item in value.items())]
        if callable(value) and hasattr(value, "__wrapped__"):  # as under numba.njit or functools.cache
            return [kind, self._describe(value.__wrapped__)]
        if hasattr(value, "is_multigraph"):  # networkx caches views, which come and go
            return [kind, self._describe([value.graph, list(value.nodes(data=True)), list(value.edges(data=True))])]
        return self._state(value)

    def _state(self, value: Any) -> Any:
        """What pickling would keep of it."""
        try:
            reduced = value.__reduce_ex__(4)
        except Exception:  # it cannot be pickled, and that will be said when it is
            return type(value).__name__
        if isinstance(reduced, str):
            return reduced
        parts = [list(part) if hasattr(part, "__next__") else part for part in reduced]
        return hashlib.sha256(repr(self._describe(parts)).encode()).hexdigest()

    def _definition(self, value: Any) -> Any:
        is_library = _is_library(value.__module__ or "__main__")
        has_a_home = importable_name(value) and (is_library or not self._as_loaded)
        if has_a_home or (isinstance(value, type) and is_library):
            return [value.__qualname__, _module(value.__module__)]
        if id(value) in self._defined:
            return ["defined", self._defined[id(value)]]
        self._defined[id(value)] = len(self._defined)
        if isinstance(value, type):
            attributes = {name: own for name, own in vars(value).items() if name not in _IDLE_ATTRIBUTES}
            self._note_source(value, {name: own for name, own in attributes.items() if not name.startswith("__")})
            return ["class", self._describe(list(value.__bases__)), self._describe(attributes)]
        named = {name: value.__globals__[name] for name in _global_names(value.__code__) if name in value.__globals__}
        for name, cell in zip(value.__code__.co_freevars, value.__closure__ or (), strict=True):
            with suppress(ValueError):  # a cell that is still empty
                named[name] = cell.cell_contents
        self._note_source(value, named)
        if self._as_loaded:
            named |= _module_attributes(named, value.__code__)
        context = [value.__defaults__, value.__kwdefaults__, named, vars(value)]
        return [self._code(value.__code__), self._describe(context)]

    def _note_source(self, value: Any, named: dict[str, Any]) -> None:
        if not self._with_sources:
            return
        lines = [f"# {'class' if isinstance(value, type) else 'function'} {value.__qualname__}"]
        lines += [f"#   {_assignment(name, own)}" for name, own in named.items()]
        with suppress(OSError, TypeError):
            lines.append(textwrap.dedent(inspect.getsource(value)))
        self.sources.append("\n".join(lines))

    def _code(self, code: CodeType) -> Any:
        steps = [(step.opname, step.argval) for step in dis.get_instructions(code)]
        arguments = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
        return [arguments, self._describe(steps), code.co_exceptiontable.hex()]


def importable_name(value: Any) -> str | None:
    """MODULE.NAME, if another process would find the same thing under it."""
    module = sys.modules.get(getattr(value, "__module__", None) or "__main__")
    name = getattr(value, "__qualname__", "")
    if module is None or module.__name__ == "__main__" or getattr(module, name, None) is not value:
        return None
    return f"{module.__name__}.{name}" if _is_on_the_path(module) else None


def pickled(value: Any) -> bytes:
    """With the code of whatever another process could not import."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, item: Any) -> Any:
            """A pickle may go into an archive, so it holds the names of source files without their folders."""
            if isinstance(item, CodeType):
                return self.dispatch_table[CodeType](item.replace(co_filename=Path(item.co_filename).name))
            if isinstance(item, FunctionType):
                self.globals_ref.setdefault(id(item.__globals__), {"__name__": item.__globals__.get("__name__")})
            if hasattr(item, "cache_parameters") and callable(item) and not importable_name(item):
                return _memoised, (item.__wrapped__, item.cache_parameters())  # it would go by its name alone
            if type(item).__name__ == "CPUDispatcher" and item._can_compile and not importable_name(item):
                return _jitted, (item.py_func, item.targetoptions | {"locals": item.locals})
            return super().reducer_override(item)

    home = sys.modules.get(getattr(value, "__module__", None) or "__main__")
    is_astray = home is not None and home.__name__ != "__main__" and not _is_on_the_path(home)
    if is_astray:
        cloudpickle.register_pickle_by_value(home)
    try:
        Pickler(file := io.BytesIO()).dump(value)
    finally:
        if is_astray:
            cloudpickle.unregister_pickle_by_value(home)
    return file.getvalue()


def _memoised(function: FunctionType, options: dict[str, Any]) -> Any:
    return functools.lru_cache(**options)(function)


def _jitted(function: FunctionType, options: dict[str, Any]) -> Any:
    import numba

    return numba.jit(function, **options)


def _assignment(name: str, value: Any) -> str:
    """A line that tells a reader what a name stood for."""
    if isinstance(value, ModuleType):
        return f"import {value.__name__} as {name}"
    if dotted := importable_name(value):
        return f"{name} = {dotted}"
    if callable(value) and hasattr(value, "__name__"):
        return f"{name} = {value.__name__}"
    shown = (
        value if type(value).__repr__ is not object.__repr__ else [type(value).__name__, getattr(value, "__dict__", {})]
    )
    return f"{name} = {textwrap.shorten(repr(shown), _LONGEST_VALUE)}"


def _global_names(code: CodeType) -> list[str]:
    names = [step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names += _global_names(constant)
    return names


def _module_attributes(named: dict[str, Any], code: CodeType) -> dict[str, Any]:
    """What the code may take from the user's modules among these, such as `config.LIMIT`."""
    attributes = all_names(code)
    modules = [own for own in named.values() if isinstance(own, ModuleType) and not _is_library(own.__name__)]
    found = {}
    for module in modules:
        for attribute in filter(vars(module).__contains__, attributes):
            own = found[f"{module.__name__}.{attribute}"] = vars(module)[attribute]
            if isinstance(own, ModuleType) and own not in modules and not _is_library(own.__name__):
                modules.append(own)
    return found


def all_names(code: CodeType) -> list[str]:
    """The globals and attributes that it names, also in its inner functions."""
    inner = (name for constant in code.co_consts if isinstance(constant, CodeType) for name in all_names(constant))
    return [*code.co_names, *inner]


def _module(name: str) -> list[str]:
    return [name] if _is_library(name) else [name, digest_module(name)]


def _is_library(name: str) -> bool:
    package = name.partition(".")[0]
    if package == "__main__":  # in a notebook, its file is the kernel's launcher
        return False
    if package == "vobench" or package in sys.stdlib_module_names:
        return True
    file = Path(getattr(sys.modules.get(package), "__file__", None) or "")
    return file.is_relative_to(sysconfig.get_path("purelib")) or any(part.endswith("-packages") for part in file.parts)


def _is_on_the_path(module: ModuleType) -> bool:
    if _is_library(module.__name__):
        return True
    stem = Path(*module.__name__.split("."))
    places = [Path(root, own) for root in (".", *sys.path) for own in (f"{stem}.py", stem / "__init__.py")]
    return any(place.is_file() for place in places)
