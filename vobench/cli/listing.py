"""Show the algorithms, families, benchmark sets, formats and experiments; or all about one algorithm."""

import textwrap
from argparse import ArgumentParser
from collections.abc import Mapping, Sequence

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.algorithms.help import describe
from vobench.core.parameters import Parameter
from vobench.core.problems import PROBLEMS
from vobench.instances.benchmarks.sets import SETS, cache_folder
from vobench.instances.generating.families import FAMILIES
from vobench.instances.generating.weights import WEIGHT_MODELS
from vobench.instances.reading.formats import FORMATS
from vobench.sweep.planning.benchmark_files import BENCHMARK_PARAMETERS
from vobench.sweep.planning.config import CONF
from vobench.sweep.planning.instance_files import FILE_PARAMETERS


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench list", description=__doc__)
    parser.add_argument("algorithm", nargs="?", help="show its options, guarantee and reference")
    if name := parser.parse_args(arguments).algorithm:
        print(describe(name))
        return
    print("problem=")
    for name, problem in PROBLEMS.items():
        _entry(name, problem.summary, {})
    print("\nalgorithm=  (`vobench list NAME` explains one)")
    for name, algorithm in ALGORITHMS.items():
        _entry(name, f"{algorithm.summary} [{', '.join(map(str, algorithm.problems))}]", algorithm.parameters)
    print("\ninstance=")
    for name, family in FAMILIES.items():
        _entry(name, f"{family.summary} [{'directed' if family.directed else 'undirected'}]", family.parameters)
    _entry("files", "the graphs in a folder, or that match a glob", FILE_PARAMETERS)
    _entry("benchmark", "one of the sets below", BENCHMARK_PARAMETERS)
    print(f"\ninstance.benchmark.set=  (cached in {cache_folder()})")
    for name, benchmark in SETS.items():
        cached = sum(file.cached_path.is_file() for file in benchmark.files)
        _entry(name, f"{len(benchmark.files)} files, {cached} cached: {benchmark.summary} [{benchmark.problem}]", {})
        if benchmark.shortfall:
            print(f"{'':23}Partial: {benchmark.shortfall}")
    print("\nweights=")
    for name, model in WEIGHT_MODELS.items():
        _entry(name, model.summary, model.parameters)
    print("\nexperiment=")
    for path in sorted((CONF / "experiment").glob("*.yaml")):
        _entry(path.stem, path.read_text(encoding="utf-8").splitlines()[1].removeprefix("# "), {})
    print("\n--format\n" + textwrap.fill(", ".join(FORMATS), 100, initial_indent="  ", subsequent_indent="  "))


def _entry(name: str, summary: str, parameters: Mapping[str, Parameter]) -> None:
    print(f"  {name:19}{summary}")
    if parameters:
        defaults = (key if spec.default is None else f"{key}={spec.default}" for key, spec in parameters.items())
        print(f"{'':23}{' '.join(defaults)}")
