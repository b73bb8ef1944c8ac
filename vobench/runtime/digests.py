"""Digests that tell when code or a file has changed."""

import ast
import glob
import hashlib
import json
import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).resolve().parents[2]


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=repr).encode()).hexdigest()[:16]


def digest_file(path: str | Path) -> str:
    try:
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:16]
    except OSError:
        return "unreadable"


def digest_paths(patterns: Iterable[str]) -> str:
    """Of the files that these name, match or hold."""
    found = [Path(match) for pattern in patterns for match in glob.glob(pattern, recursive=True) or [pattern]]
    inside = (inner for path in found for inner in sorted(path.rglob("*")) if "__pycache__" not in inner.parts)
    return digest([digest_file(path) for path in (*sorted(found), *inside) if path.is_file()])


def digest_command(words: Sequence[str]) -> str:
    """Of the executable, and of each file that a word names, alone or after `=`."""
    named = [name for word in words[1:] for name in (word, word.partition("=")[2]) if os.path.isfile(name)]
    return digest([digest_file(path) for path in (shutil.which(words[0]) or words[0], *named)])


def digest_module(name: str) -> str:
    """Of the module's code and all that it imports from its own project. Nothing is executed.

    Comments, docstrings and formatting do not count, and every supported Python gives the same digest.
    """
    files = module_files(name)
    if not files:
        return _digest_by_finder(name)
    return digest([_digest_source(_source(files[module])) for module in sorted(files)])


def module_files(name: str, folder: Path | None = None) -> dict[str, Path]:
    """The file of the module, and of all that it imports from its own project. Empty if it has no source file."""
    package = name.partition(".")[0]
    roots = [_ROOT] if package == "vobench" else [Path(entry) for entry in (folder or os.getcwd(), *sys.path)]
    root = next((root for root in roots if _file(root, name)), None)
    if root is None:
        return {}
    # Among installed packages, the project is the module's own package alone.
    inside = package if package == "vobench" or root.name.endswith("-packages") else None
    files: dict[str, Path] = {}
    waiting = [name]
    while waiting:
        module = waiting.pop()
        path = _file(root, module)
        if path and module not in files and module != "vobench" and inside in (None, module.partition(".")[0]):
            files[module] = path.absolute()
            parent = module if path.stem == "__init__" else module.rpartition(".")[0]
            waiting += [other for other in _imports(_source(path), parent) if inside or other[:8] != "vobench."]
    return files


def _source(path: Path) -> bytes:
    return path.read_bytes().replace(b"\r\n", b"\n")


def own_file(module: str) -> Path | None:
    """The source of one of vobench's modules."""
    return _file(_ROOT, module)


@cache
def _digest_source(source: bytes) -> str:
    try:
        return digest(canonical(ast.parse(source)))
    except (SyntaxError, ValueError, RecursionError):
        return hashlib.sha256(source).hexdigest()


def canonical(node: Any) -> Any:
    """A syntax tree as nested lists. `ast.dump` will not do, because each Python version adds empty fields to it."""
    if isinstance(node, list):
        return [canonical(item) for item in node if not _is_bare_string(item)]
    if not isinstance(node, ast.AST):
        return node
    if isinstance(node, ast.Constant):
        return hex(node.value) if type(node.value) is int else ascii(node.value)
    fields = dict(ast.iter_fields(node))
    if isinstance(node, ast.JoinedStr):  # some versions put empty strings between the parts of an f-string
        fields["values"] = [part for part in node.values if not (isinstance(part, ast.Constant) and part.value == "")]
    converted = {name: canonical(value) for name, value in fields.items() if name != "ctx"}
    return [type(node).__name__, {name: value for name, value in converted.items() if value not in (None, [])}]


def _is_bare_string(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)


def _digest_by_finder(name: str) -> str:
    """For a compiled module, or an editable install that is not on the path."""
    for finder in sys.meta_path:
        spec = finder.find_spec(name.partition(".")[0], None)
        if spec and spec.origin:
            inner = _file(Path(spec.origin).parent, name.partition(".")[2]) if "." in name else None
            return digest_file(inner or spec.origin)
    return "unreadable"


def _file(root: Path, module: str) -> Path | None:
    stem = root.joinpath(*module.split("."))
    return next((path for path in (stem / "__init__.py", Path(f"{stem}.py")) if path.is_file()), None)


@cache
def _imports(source: bytes, package: str) -> list[str]:
    try:
        return [name for node in ast.walk(ast.parse(source)) for name in _names(node, package)]
    except (SyntaxError, ValueError):
        return []  # the import will say so


def _names(node: ast.AST, package: str) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        above = [package.rsplit(".", node.level - 1)[0]] if node.level else []
        base = ".".join(filter(None, [*above, node.module]))
        yield base
        yield from (f"{base}.{alias.name}" for alias in node.names)
