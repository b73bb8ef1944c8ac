import shutil
from pathlib import Path

import pytest

import vobench


def blank(panels, paths, dpi):
    for path in paths:
        path.parent.mkdir(exist_ok=True)
        path.touch()


@pytest.fixture
def sweep(here, monkeypatch):
    """`vobench.run` into `out`, beside the module `unruly`, and without the figures, which take seconds."""
    shutil.copy(Path(__file__).with_name("unruly.py"), here)
    monkeypatch.setattr("vobench.analysis.figures.save", blank)
    return lambda overrides: vobench.run(f"output=out {overrides}")
