"""`instance=benchmark`: the files of a named set, with their best-known values."""

from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any

from vobench.core.parameters import Parameter, flag
from vobench.instances.benchmarks.sets import BenchmarkFile, BenchmarkSet, find_set
from vobench.sweep.planning.instance_files import File
from vobench.sweep.planning.options import OWN
from vobench.sweep.records import Published

PLACE_PREFIX = "benchmark:"  # of a row's `file`, which is then the same on every machine

_TEXT = Parameter(None, "text", lambda value: type(value) in (str, int), str)
BENCHMARK_PARAMETERS = {"set": _TEXT, "files": _TEXT, "values": flag(True)}


def select(settings: Sequence[Mapping[str, Any]], problems: list[str]) -> Iterator[File]:
    """A set runs on the problem that its values are for. With values=false, it runs on every problem asked for."""
    for params in settings:
        benchmark = find_set(params.get("set"))
        chosen = [file for file in benchmark.files if fnmatchcase(file.name, params.get("files", "*"))]
        if not chosen:
            names = ", ".join(file.name for file in benchmark.files[:3])
            raise ValueError(f"No file of {benchmark.name} matches {params['files']!r}. They are {names} and so on.")
        own = benchmark.problem.name
        if problems == [OWN] or (params["values"] and own in problems):
            wanted = [own]
        elif params["values"]:
            raise ValueError(
                f"The values of the set {benchmark.name} are for {own}, not for {', '.join(problems)}. "
                f"Write problem={own}, or run it without its values by instance.benchmark.values=false."
            )
        else:
            wanted = problems
        for file in chosen:
            yield from (_as_file(benchmark, file, problem, params["values"]) for problem in wanted)


def _as_file(benchmark: BenchmarkSet, file: BenchmarkFile, problem: str, with_value: bool) -> File:
    name = f"{benchmark.name}/{file.name}"
    reading: dict[str, Any] = {"format": benchmark.format}
    if not benchmark.weighted:
        reading["weighted"] = False
    known = Published(file.best_known, file.proven) if with_value and file.best_known is not None else None
    return File(file.cached_path, name, problem, reading, known, PLACE_PREFIX + name, benchmark.name, file)
