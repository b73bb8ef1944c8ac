"""Benchmarks for exponential-time approximation of vertex-ordering problems."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from vobench import analysis, theory
    from vobench.algorithms.external.program import Program
    from vobench.algorithms.help import describe
    from vobench.analysis.export import export_results
    from vobench.api import min_cut, solve
    from vobench.core.errors import NotApplicable, TooLarge
    from vobench.core.judge import evaluate, feedback_arcs
    from vobench.core.results import Answer, Cut, Result
    from vobench.defining import define_problem
    from vobench.instances.generating.generate import generate
    from vobench.instances.reading.read import read_graph
    from vobench.sweep.main_loop import run
    from vobench.sweep.storing.loading import load_provenance, load_results
    from vobench.worst_case import find_worst_case

# Names load on first use, so that a command pays only for the libraries it needs.
_HOMES = {
    "defining": ("define_problem",),
    "worst_case": ("find_worst_case",),
    "api": ("min_cut", "solve"),
    "algorithms.help": ("describe",),
    "core.results": ("Answer", "Cut", "Result"),
    "algorithms.external.program": ("Program",),
    "analysis.export": ("export_results",),
    "core.errors": ("NotApplicable", "TooLarge"),
    "instances.generating.generate": ("generate",),
    "instances.reading.read": ("read_graph",),
    "core.judge": ("evaluate", "feedback_arcs"),
    "sweep.storing.loading": ("load_provenance", "load_results"),
    "sweep.main_loop": ("run",),
}

__all__ = [
    "Answer",
    "Cut",
    "NotApplicable",
    "Program",
    "Result",
    "TooLarge",
    "analysis",
    "define_problem",
    "describe",
    "evaluate",
    "export_results",
    "feedback_arcs",
    "find_worst_case",
    "generate",
    "load_provenance",
    "load_results",
    "min_cut",
    "read_graph",
    "run",
    "solve",
    "theory",
]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("vobench.version").version()
    if name in ("analysis", "theory"):
        return import_module(f"vobench.{name}")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"vobench.{home}"), name)
    raise AttributeError(f"module 'vobench' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
