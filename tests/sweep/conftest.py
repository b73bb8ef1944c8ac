import shutil
from pathlib import Path

import pytest

import vobench
from vobench.analysis.figures import Drawn


def blank(name, panels, folder):
    folder.mkdir(exist_ok=True)
    for kind in ("png", "pdf"):
        (folder / f"{name}.{kind}").touch()
    return [Drawn(title, folder / f"{name}.png", "") for title, _ in panels]


@pytest.fixture
def sweep(here, monkeypatch):
    """`vobench.run` into `out`, beside the module `unruly`, and without the figures, which take seconds."""
    shutil.copy(Path(__file__).with_name("unruly.py"), here)
    monkeypatch.setattr("vobench.analysis.figures.save", blank)
    return lambda overrides: vobench.run(f"output=out {overrides}")
