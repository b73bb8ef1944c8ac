import shutil
from pathlib import Path

import pytest

import vobench


@pytest.fixture
def sweep(here, monkeypatch):
    """`vobench.run` into `out`, beside the module `unruly`, and without the figures, which take seconds."""
    shutil.copy(Path(__file__).with_name("unruly.py"), here)
    monkeypatch.setattr("vobench.analysis.figures.save", lambda *arguments, **keywords: None)
    return lambda overrides: vobench.run(f"output=out {overrides}")
