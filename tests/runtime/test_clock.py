import threading
import time

from vobench.runtime import clock


def test_a_pause_in_one_thread_leaves_the_clock_of_another_running():
    paused = threading.Event()
    done = threading.Event()

    def pause():
        with clock.paused():
            paused.set()
            done.wait()

    other = threading.Thread(target=pause)
    other.start()
    paused.wait()
    deadline = clock.Deadline(0.01)
    time.sleep(0.02)
    passed = deadline.passed
    done.set()
    other.join()
    assert passed
