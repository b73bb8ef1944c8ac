import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", derandomize=True, max_examples=25, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=400)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def public():
    """The folder of public instances."""
    if not os.environ.get("VOBENCH_INSTANCES"):
        pytest.skip("VOBENCH_INSTANCES is not set")
    return Path(os.environ["VOBENCH_INSTANCES"]).resolve()
