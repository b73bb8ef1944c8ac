import time


def wait_for(condition, seconds=60):
    """The limit is there only so that a failure cannot hang the tests."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
