"""`part=train` and `part=test`: two fixed halves of any set of instances, to tune on one and report on the other."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import PurePath

from vobench.sweep.planning.instance_files import File

PARTS = ("train", "test")


def of_files(files: list[File], part: str | None) -> list[File]:
    """A file's name alone decides, without its folder and endings. So adding, moving or packing files moves none."""
    if part is None:
        return files
    chosen = [file for file in files if PARTS[hashlib.sha256(_stem(file.name).encode()).digest()[0] % 2] == part]
    if files and not chosen:
        raise ValueError(f"None of these {len({file.name for file in files})} graph(s) is in the part {part}.")
    return chosen


def of_seeds(seeds: Sequence[int], part: str | None) -> Sequence[int]:
    """Generated graphs with an even seed are for training."""
    if part is None:
        return seeds
    chosen = [seed for seed in seeds if PARTS[seed % 2] == part]
    if not chosen:
        raise ValueError(f"No seed is in the part {part}. The even seeds are for training, and the odd ones for tests.")
    return chosen


def _stem(name: str) -> str:
    """A graph that is one line of a file keeps its number."""
    file, _, line = PurePath(name).name.partition(":")
    return re.sub(r"(\.[A-Za-z]\w{0,7})+$", "", file) + line
