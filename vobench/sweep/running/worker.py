"""The worker process: take planned runs from the watcher one at a time, and report on each."""

import sys
import threading
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from vobench.algorithms.external import program
from vobench.runtime import clock, memory
from vobench.sweep.records import Task
from vobench.sweep.running.meter import Meter
from vobench.sweep.running.one_run import Executor
from vobench.sweep.storing.store import dumps, loads


def serve(watcher: Connection, threads: int) -> None:
    lock = threading.RLock()

    def send(*message: Any) -> None:
        with lock:
            watcher.send_bytes(dumps(message).encode())

    def reserve(size: int) -> None:
        with clock.paused(), lock:
            send("reserve", size)
            watcher.recv_bytes()

    with suppress(OSError):  # if the system runs out of memory, it should kill a worker and not the sweep
        Path("/proc/self/oom_score_adj").write_text("1000")
    meter = Meter(send)
    clock.current().on_pause = meter.on_pause
    memory.reserve = reserve
    execute = Executor(meter, send)
    while True:
        task = Task(**loads(watcher.recv_bytes().decode()))
        if task.threads != threads:
            threads = task.threads or 1
            threadpool_limits(threads)
        send("done", execute(task))


if __name__ == "__main__":
    with suppress(EOFError, ConnectionError):
        program.scratch_folder = sys.argv[3]
        serve(Connection(int(sys.argv[1])), int(sys.argv[2]))
