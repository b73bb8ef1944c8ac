import pytest

from vobench.sweep.records import Row
from vobench.sweep.storing.frame import to_frame


@pytest.fixture
def frame():
    """Results from dicts that give only what a test cares about."""

    def row(algorithm="a", n=10, seed=0, value=1, optimum=1, status="ok", **rest):
        ratio = value / optimum if optimum else None
        outcome = {"value": value, "optimum": optimum, "ratio": ratio, "ratio_bound": value, "seconds": 1.0, "work": 1}
        graph = {"problem": "fas", "instance": "g", "family": "g", "directed": True, "graph": f"{n}-{seed}"}
        run = {"algorithm": algorithm, "setting": algorithm, "n": n, "seed": seed, "status": status, "threads": 1}
        return graph | run | (outcome if status == "ok" else {"message": status}) | rest

    return lambda rows: to_frame([Row(**row(**given)) for given in rows])
