"""One run of a user's program: its output, with the time at which each part came, and how it ended."""

import os
import subprocess
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from vobench.runtime import clock
from vobench.runtime.supervised import Ending, Supervised

CHUNK = 2**16  # bytes
MOST_WAITING = 2**22  # bytes that may wait to be checked
BACKLOG_SECONDS = 0.2  # of checking. Past that the program has to wait, or a flood would keep us long after its end.
FIRST_SECONDS_PER_BYTE = 2e-6  # until the speed of checking has been measured
STDERR_BYTES = 2000  # the last ones are kept
SAMPLE_SECONDS = 0.02


class Process:
    """Threads read its pipes, so that checking one ordering neither delays the program nor blurs the next one's time.

    `stopped` says that it met the time limit.
    """

    def __init__(self, words: list[str], graph_file: Path, limit: float | None) -> None:
        self.stopped = False
        self.stderr = b""
        self._chunks: deque[tuple[float, bytes]] = deque()
        self._waiting = 0  # bytes
        self._seconds_per_byte = FIRST_SECONDS_PER_BYTE
        self._changed = threading.Condition()
        self._psutil = clock.load("psutil") if limit is not None else None
        self._sampled: dict[Any, tuple[float, float]] = {}  # each process's user and system seconds
        self._closing = False
        with graph_file.open("rb") as stdin:
            self._command = Supervised(
                words, graph_file.parent, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE
            )
        self._threads = [
            threading.Thread(target=self._read_output, args=[self._command.supervisor.stdout], daemon=True),
            threading.Thread(target=self._read_errors, args=[self._command.supervisor.stderr], daemon=True),
            threading.Thread(target=self._stop_at, args=[limit], daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    @property
    def ending(self) -> Ending:
        """Waits for the end."""
        ending = self._command.wait()
        assert ending
        sampled = list(self._sampled.values())
        system = sum(own for _, own in sampled)
        cpu = system + sum(user for user, _ in sampled)
        if cpu > ending.times.cpu:
            return ending._replace(times=ending.times._replace(cpu=cpu, system=system))
        return ending

    def output(self) -> Iterator[tuple[float, bytes]]:
        """(seconds, bytes) until the program has ended."""
        spent = 0.0
        checked = 0
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._chunks)
                seconds, chunk = self._chunks.popleft()
            if not chunk:
                break
            began = time.perf_counter()
            yield seconds, chunk
            spent += time.perf_counter() - began
            checked += len(chunk)
            with self._changed:
                self._waiting -= len(chunk)
                self._seconds_per_byte = spent / checked
                self._changed.notify_all()
        self._command.wait()

    def close(self) -> None:
        self._command.close()  # before its pipes, or it could fail at a broken pipe and be blamed for that
        with self._changed:
            self._closing = True
            self._changed.notify_all()
        for thread in self._threads:
            thread.join(0.5)

    def _has_room(self) -> bool:
        is_short = self._waiting < MOST_WAITING and self._waiting * self._seconds_per_byte < BACKLOG_SECONDS
        return is_short or self._closing

    def _read_output(self, pipe: IO[bytes]) -> None:
        with pipe:
            while not self._closing:
                chunk = os.read(pipe.fileno(), CHUNK)
                with self._changed:
                    self._chunks.append((time.monotonic() - self._command.began, chunk))
                    self._waiting += len(chunk)
                    self._changed.notify_all()
                    if not chunk:
                        return
                    self._changed.wait_for(self._has_room)

    def _read_errors(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), CHUNK):
                self.stderr = (self.stderr + chunk)[-STDERR_BYTES:]

    def _stop_at(self, limit: float | None) -> None:
        if limit is not None and self._command.wait(min(limit, 2e6)) is None:  # poll takes 31 bits of milliseconds
            self.stopped = True
            self._sample()
            self._command.terminate()
            while self._command.wait(SAMPLE_SECONDS) is None:
                self._sample()

    def _sample(self) -> None:
        """A script dies at SIGTERM. Where its solver is then nobody's child, only samples tell its CPU time."""
        psutil: Any = self._psutil
        with suppress(psutil.Error):
            for process in psutil.Process(self._command.supervisor.pid).children(recursive=True):
                self._sampled.setdefault(process, (0.0, 0.0))
        for process in self._sampled:
            with suppress(psutil.Error):
                times = process.cpu_times()
                self._sampled[process] = times.user, times.system
