"""One run of a program: its output with the time at which it came, its end, and that nothing of it is left behind."""

import math
import os
import queue
import signal
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

from vobench.runtime.clock import Times

GRACE_SECONDS = 1  # from SIGTERM to SIGKILL
CHUNK = 2**16  # bytes, and chunks that may wait to be checked before the program has to
BACKLOG = 64
STDERR_BYTES = 2000  # the last ones are kept


class Process:
    """Threads read and wait, so that checking one ordering neither delays the program nor blurs the next one's time."""

    def __init__(self, words: list[str], stdin: IO[bytes], limit: float) -> None:
        self.stopped = False
        self.status = 0
        self.stderr = b""
        self.times = Times(0, 0, 0)
        self._chunks: queue.Queue[tuple[float, bytes]] = queue.Queue(BACKLOG)
        self._ended = threading.Event()
        self._closing = False
        # However this process ends, the pipe closes, and this shell kills the group. It never sees the user's command.
        guard = ["/bin/sh", "-c", "trap '' TERM; echo; read _; kill -s KILL 0"]
        self._guard = subprocess.Popen(guard, stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0)
        _open(self._guard.stdout).readline()
        self._began = time.perf_counter()
        try:
            self._child = subprocess.Popen(
                words, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE, process_group=self._guard.pid
            )
        except OSError as error:
            self._guard.communicate()
            raise ValueError(f"Cannot start {words[0]}: {error.strerror}.") from None
        jobs = self._wait, self._read_output, self._read_errors, lambda: self._stop_at(limit)
        self._threads = [threading.Thread(target=job, daemon=True) for job in jobs]
        for thread in self._threads:
            thread.start()

    def output(self) -> Iterator[tuple[float, bytes]]:
        """(seconds, bytes) until the program has ended."""
        while True:
            try:
                seconds, chunk = self._chunks.get(timeout=0.2)
            except queue.Empty:
                if self._ended.is_set():  # a child that left the group still holds the pipe
                    return
                continue
            if not chunk:
                self._ended.wait()
                return
            yield seconds, chunk

    def close(self) -> None:
        self._closing = True
        self._signal(signal.SIGKILL)
        self._guard.communicate()
        while not self._chunks.empty():
            self._chunks.get()
        for thread in self._threads:
            thread.join(0.5)

    def _wait(self) -> None:
        _, status, usage = os.wait4(self._child.pid, 0)
        self.times = Times(time.perf_counter() - self._began, usage.ru_utime + usage.ru_stime, usage.ru_stime)
        self.status = self._child.returncode = os.waitstatus_to_exitcode(status)
        if self.stopped:  # a wrapper script dies at once, and the solver under it may still be answering
            self._threads[1].join(GRACE_SECONDS)
        self._signal(signal.SIGKILL)
        self._ended.set()

    def _read_output(self) -> None:
        with _open(self._child.stdout) as pipe:
            while not self._closing:
                chunk = os.read(pipe.fileno(), CHUNK)
                self._chunks.put((time.perf_counter() - self._began, chunk))
                if not chunk:
                    return

    def _read_errors(self) -> None:
        with _open(self._child.stderr) as pipe:
            while chunk := os.read(pipe.fileno(), CHUNK):
                self.stderr = (self.stderr + chunk)[-STDERR_BYTES:]

    def _stop_at(self, limit: float) -> None:
        if not self._ended.wait(None if limit == math.inf else limit):
            self.stopped = True
            self._signal(signal.SIGTERM)
            if not self._ended.wait(GRACE_SECONDS):
                self._signal(signal.SIGKILL)

    def _signal(self, number: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            if self._guard.returncode is None:  # or the group's number may be someone else's by now
                os.killpg(self._guard.pid, number)


def _open(pipe: IO[bytes] | None) -> IO[bytes]:
    assert pipe
    return pipe
