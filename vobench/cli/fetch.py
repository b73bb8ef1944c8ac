"""Download benchmark sets into the cache. VOBENCH_CACHE moves the cache, and VOBENCH_MIRROR names another server."""

from argparse import ArgumentParser
from collections.abc import Sequence

from vobench.instances.benchmarks.fetching import fetch
from vobench.instances.benchmarks.sets import SETS, cache_folder, find_set


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench fetch", description=__doc__)
    parser.add_argument("sets", nargs="+", metavar="SET", help=f"{', '.join(SETS)}, or all")
    names = parser.parse_args(arguments).sets
    for benchmark in list(map(find_set, SETS if names == ["all"] else names)):
        new = fetch(benchmark.files)
        print(
            f"{benchmark.name}: {len(benchmark.files)} files, {new} of them new, in {cache_folder() / benchmark.name}"
        )
        print(f"  Cite: {benchmark.citation}.\n  Best-known values: {benchmark.values_from}.")
        if benchmark.shortfall:
            print(f"  Partial: {benchmark.shortfall}")
