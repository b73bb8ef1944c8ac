import ast
from graphlib import TopologicalSorter
from pathlib import Path

import vobench

ROOT = Path(vobench.__file__).parent
LAYERS = [("kernels",), ("algorithms", "instances"), ("analysis",), ("sweep",), ("cli",)]


def imports():
    """Each module's imports from the package, those inside functions too."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in ROOT.rglob("*.py")
    }
    found = {}
    for module, path in paths.items():
        nodes = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom)]
        named = [
            (node.module[8:], alias.name) for node in nodes if node.module.startswith("vobench") for alias in node.names
        ]
        found[module] = {inner if (inner := f"{home}.{name}".lstrip(".")) in paths else home for home, name in named}
    return found


def test_imports_point_one_way():
    graph = imports()
    assert len(list(TopologicalSorter(graph).static_order())) > 100  # it raises at a circle
    level = {folder: height for height, folders in enumerate(LAYERS) for folder in folders}
    for module, others in graph.items():
        if (own := level.get(module.partition(".")[0])) is not None:
            assert all(level.get(other.partition(".")[0], 0) <= own for other in others), module
    for judge in ("theory", "algorithms.catalogue", "core.judge"):
        assert not any(other.startswith(("algorithms", "kernels")) for other in graph[judge] - {"algorithms.catalogue"})
