"""Put a sweep into one zip for a referee: its rows and orderings, configs, graphs, solvers and versions."""

import warnings
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench archive", description=__doc__)
    parser.add_argument("folder", type=Path, metavar="DIR", help="the output of a sweep")
    parser.add_argument("--output", type=Path, metavar="ZIP", required=True)
    options = parser.parse_args(arguments)

    from vobench.sweep.sharing.archive import archive

    contents = archive(options.folder, options.output)
    print(f"{options.output} holds:")
    for sentence in contents.included:
        print(f"  {sentence}")
    for caution in contents.cautions:
        warnings.warn(caution, stacklevel=1)
    print(f"To check it: vobench verify {options.output}")
