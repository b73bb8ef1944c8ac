"""Write a sweep's graphs, the best ordering of each, and an index that serves as a CSV of known values."""

from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench export", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="DIR", help="the output of a sweep")
    parser.add_argument("--output", type=Path, metavar="FOLDER", required=True)
    parser.add_argument("--format", choices=("graphml", "dimacs"), default="graphml", help="dimacs numbers from 1")
    options = parser.parse_args(arguments)

    from vobench.sweep.sharing.export import export

    count = export(options.folders, options.output, options.format)
    print(f"{count:,} best ordering(s) and their graphs are in {options.output}, listed in index.csv.")
