"""The digest of one of vobench's own algorithms: of all the code that its results rest on, and of no more.

An algorithm's modules and kernels count whole. Of the modules that all algorithms share, only the definitions count
that it uses. So a new problem, algorithm or theorem outdates no other rows. The text of an error counts nowhere.
"""

import ast
from collections.abc import Iterator
from functools import cache

from vobench.runtime import digests

Name = tuple[str, str | None]  # a module and a definition in it, or None for the whole module

_WHOLE = ("vobench.algorithms", "vobench.kernels", "vobench.instances")
_SHARED = ("vobench.algorithms.catalogue",)
# Packages whose modules are loaded with no import statement.
_LOAD_BY_NAME = {"vobench.algorithms.min_cut", "vobench.algorithms.exact.bounds"}
# These only list things. What a run takes from them is in its resolved settings, and in the digest of its problem.
_REGISTRIES = {"ALGORITHMS", "PROBLEMS", "ORDERING_PROBLEMS"}


def digest_definitions(*names: Name) -> str:
    found: dict[Name, str] = {}
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        path = digests.own_file(name[0])
        if name in found or path is None or name[0] == "vobench":
            continue
        found[name], used = _definition(*name, path.read_bytes())
        waiting += used
        if name[0] in _LOAD_BY_NAME:
            waiting += [(f"{name[0]}.{sibling.stem}", None) for sibling in path.parent.glob("[!_]*.py")]
    return digests.digest(sorted(found.values()))


@cache
def _definition(module: str, name: str | None, source: bytes) -> tuple[str, list[Name]]:
    """Its digest, and what it uses."""
    tree = _parsed(source)
    statements = [statement for statement in tree.body if name is None or name in _defined_by(statement)]
    imported = dict(_imports(tree))
    own = {defined for statement in tree.body for defined in _defined_by(statement)}
    used: list[Name] = []
    for word, attribute in _words(statements):
        if word in imported:
            used.append(_target(imported[word], attribute))
        elif word in own and name is not None:
            used.append((module, word))
    used = [target for target in used if target[1] not in _REGISTRIES]
    return digests.digest(digests.canonical(statements)), used


@cache
def _parsed(source: bytes) -> ast.Module:
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call):
            node.exc.args = []
    return tree


def _defined_by(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    stored = (node for node in ast.walk(statement) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store))
    return [node.id for node in stored]


def _imports(tree: ast.Module) -> Iterator[tuple[str, tuple[str, str]]]:
    """Each name that is imported from the package, with its module and its name there."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and (module := node.module or "").startswith("vobench"):
            for alias in node.names:
                yield alias.asname or alias.name, (module, alias.name)


def _words(statements: list[ast.stmt]) -> Iterator[tuple[str, str | None]]:
    """The names in this code, each with the attribute that is taken from it."""
    nodes = [node for statement in statements for node in ast.walk(statement)]
    attributes = {node.value: node.attr for node in nodes if isinstance(node, ast.Attribute)}
    for node in nodes:
        if isinstance(node, ast.Name):
            yield node.id, attributes.get(node)


def _target(origin: tuple[str, str], attribute: str | None) -> Name:
    module = origin[0]
    name: str | None = origin[1]
    if digests.own_file(f"{module}.{name}"):  # a module was imported, and not a definition
        module = f"{module}.{name}"
        name = attribute
    if module.startswith(_WHOLE) and module not in _SHARED:
        return module, None
    return module, name
