"""One run of a user's program: its output, with the time at which each part came, and how it ended."""

import os
import queue
import subprocess
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from vobench.runtime.supervised import Ending, Supervised

CHUNK = 2**16  # bytes
MOST_WAITING = 64  # chunks that may wait to be checked before the program has to wait
STDERR_BYTES = 2000  # the last ones are kept


class Process:
    """Threads read its pipes, so that checking one ordering neither delays the program nor blurs the next one's time.

    `stopped` says that it met the time limit.
    """

    def __init__(self, words: list[str], graph_file: Path, limit: float | None) -> None:
        self.stopped = False
        self.stderr = b""
        self._chunks: queue.Queue[tuple[float, bytes]] = queue.Queue(MOST_WAITING)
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
        return ending

    def output(self) -> Iterator[tuple[float, bytes]]:
        """(seconds, bytes) until the program has ended."""
        while (part := self._chunks.get())[1]:
            yield part
        self._command.wait()

    def close(self) -> None:
        self._command.close()  # before its pipes, or it could fail at a broken pipe and be blamed for that
        self._closing = True
        while not self._chunks.empty():
            self._chunks.get()
        for thread in self._threads:
            thread.join(0.5)

    def _read_output(self, pipe: IO[bytes]) -> None:
        with pipe:
            while not self._closing:
                chunk = os.read(pipe.fileno(), CHUNK)
                self._chunks.put((time.monotonic() - self._command.began, chunk))
                if not chunk:
                    return

    def _read_errors(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), CHUNK):
                self.stderr = (self.stderr + chunk)[-STDERR_BYTES:]

    def _stop_at(self, limit: float | None) -> None:
        if limit is not None and self._command.wait(min(limit, 2e6)) is None:  # poll takes 31 bits of milliseconds
            self.stopped = True
            self._command.terminate()
