import shutil
from pathlib import Path

import pytest

import vobench


@pytest.fixture
def sweep(here, blank_figures):
    """`vobench.run` into `out`, beside the module `unruly`."""
    shutil.copy(Path(__file__).with_name("unruly.py"), here)
    return lambda overrides: vobench.run(f"output=out {overrides}")
