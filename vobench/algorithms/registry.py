"""Where each algorithm of the catalogue lives. Its module has order(...), and may have check(...) to refuse early."""

from types import ModuleType

from vobench.algorithms.catalogue import CUT_METHODS
from vobench.runtime import clock

_FOLDERS = {
    "paper": ("balanced_cut", "boosted", "prefix_split"),
    "heuristics": ("greedy", "kwiksort", "spectral", "local_search", "anytime"),
    "exact": ("exact", "certified", "ilp", "commitment_search"),
    "external": ("igraph", "sage"),
}
_MODULES = {
    **{name: f"{folder}.{name}" for folder, names in _FOLDERS.items() for name in names},
    **dict.fromkeys(CUT_METHODS, "min_cut.single_cut"),
    "held_karp": "held_karp",
    "random": "heuristics.random_order",
}


def module_name(algorithm: str) -> str:
    return f"{__package__}.{_MODULES[algorithm]}"


def load(algorithm: str) -> ModuleType:
    return clock.load(module_name(algorithm))
