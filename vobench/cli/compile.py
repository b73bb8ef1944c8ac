"""Compile the kernels now, as for a cluster or a container. Otherwise each is compiled on its first use.

The code is kept beside the package, or in NUMBA_CACHE_DIR if that is set. It is for this kind of CPU.
"""

from argparse import ArgumentParser
from collections.abc import Sequence


def main(arguments: Sequence[str]) -> None:
    ArgumentParser("vobench compile", description=__doc__).parse_args(arguments)

    from vobench.cli.warm_up import exercises

    pending = exercises()
    for number, (title, exercise) in enumerate(pending, 1):
        print(f"[{number}/{len(pending)}] {title}", flush=True)
        exercise()
    print("The kernels are compiled.")
