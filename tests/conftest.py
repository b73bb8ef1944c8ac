import os
import shlex
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", derandomize=True, max_examples=25, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=400)
settings.load_profile("quick")

# A job started in the background ignores SIGINT, and so would every process that the tests of Ctrl-C start.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def public():
    """The folder of public instances."""
    if not os.environ.get("VOBENCH_INSTANCES"):
        pytest.skip("VOBENCH_INSTANCES is not set")
    return Path(os.environ["VOBENCH_INSTANCES"]).resolve()


@pytest.fixture(scope="session")
def field():
    """The folder of the field's benchmark sets."""
    if not os.environ.get("VOBENCH_FIELD"):
        pytest.skip("VOBENCH_FIELD is not set")
    return Path(os.environ["VOBENCH_FIELD"]).resolve()


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command(here, capfd):
    """Run the command line in this process, for (status, standard output, standard error)."""
    from vobench.cli import main

    def run(line):
        capfd.readouterr()
        return main(shlex.split(line)), *capfd.readouterr()

    return run


@pytest.fixture
def blank_figures(monkeypatch):
    """Empty files in place of a sweep's figures, which take seconds to draw."""
    from vobench.analysis.figures import Drawn

    def save(name, panels, folder):
        folder.mkdir(exist_ok=True)
        for kind in ("png", "pdf"):
            (folder / f"{name}.{kind}").touch()
        return [Drawn(title, folder / f"{name}.png", "") for title, _ in panels]

    monkeypatch.setattr("vobench.analysis.figures.save", save)
