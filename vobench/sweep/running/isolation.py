"""Keep one call of a user's function from leaving state for the next.

Each of a user's functions has workers of its own, so none can touch another's runs or ours. This is for its own.
"""

import os
import random
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from vobench.sweep.records import Task


@contextmanager
def isolated(run: Task) -> Iterator[None]:
    """The global random generators start from the run's seeds, and the folder and the environment are put back."""
    seed = run.seed + 1_000_003 * (run.trial or 0)
    random.seed(seed)
    np.random.seed(seed % 2**32)
    folder = os.getcwd()
    environment = dict(os.environ)
    try:
        yield
    finally:
        os.chdir(folder)
        if dict(os.environ) != environment:
            os.environ.clear()
            os.environ.update(environment)
